"""The atlas: a search from every seed, which shades the map."""

import time
from dataclasses import dataclass, replace
from typing import TypedDict

from twosides.algorithms import InputError
from twosides.algorithms._seam import METHODS, TIGHTEST, Method
from twosides.datasets._seam import Facets, Plan, Progress

from .._model import parsing
from .._model.atlases.digest import Digest, Shading
from .._model.atlases.store import STORE, Shelf, content_key
from .._model.state import State
from .._wiring.component import Running, View, script, styles
from .._words import story

_SHADES = {"best": "", "target": "ratio at the target", "none": "nothing"}
_SMALL_SEEDS, _SMALL_EDGES = 300, 20_000  # an atlas within both starts by itself
_MOST_SEEDS, _MOST_MEMBERS = 50_000, 30_000_000  # a server should not hold more
_NATURAL_MEMBERS = 1_000  # to allow for each seed; natural pairs do not grow to the limit
_PAUSE = 0.25  # seconds for a slider to come to rest


@dataclass(frozen=True)
class _Outlook:
    """What is known of a plan: how large it is, and its atlas or why it can have none."""

    seeds: int = 0
    small: bool = False
    digest: Digest | None = None
    problem: str = ""


class _Shades(TypedDict):
    about: str
    advice: str
    stale: bool
    shades: list[tuple[str, str]]
    shade: str
    keep: bool


class AtlasPayload(TypedDict):
    intro: str
    scope: str
    problem: str
    progress: Running | None
    atlas: _Shades | None


class AtlasTab(View):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state, sizing_mode="stretch_both")
        self._job = f"atlas-{self.name}"
        self._plan: Plan | None = None  # what the controls asked for when last seen
        self._outlook: _Outlook | None = None
        self._digest: Digest | None = None  # on show: for the plan, or for it with another target
        self._pressed = False  # whether the job is one that the user asked for
        self._own = Shelf()
        self._shade: str | None = None
        self._keep = False
        self.follow(
            self._ask, "dataset", "years", "size", "side", "weighting", "target", "method", "tab"
        )
        self.follow(self._draw, "work")

    def on_start(self, _: None) -> None:
        if self._plan:
            self._start(self._plan, pressed=True)

    def on_cancel(self, _: None) -> None:
        self._state.cancel(self._job)

    def on_shade(self, shade: str) -> None:
        self._shade = parsing.choice(shade, "shading", _SHADES)
        self._show()

    def on_keep(self, keep: bool) -> None:
        self._keep = bool(keep)
        self._show()

    def _ask(self) -> None:
        state, before = self._state, self._plan
        if state.dataset is None:
            return
        view = (state.years,), state.size, None, state.target, state.side, state.weighting
        plan = Plan(state.dataset, *view, self._method().key)
        # The best ratios hold for any target.
        fits = before is not None and replace(before, target=plan.target) == plan
        if not fits:
            if before and before.data is not plan.data:
                self._own, self._shade = Shelf(), None
            self._plan = self._outlook = self._digest = None
            state.jobs.cancel(self._job)
        if plan != self._plan and self._wanted():
            self._plan = plan
            if not (
                self._pressed and self._progress(self._job)
            ):  # a long run outlives a new target
                self._start(plan, pressed=False)
        self._show()

    def _start(self, plan: Plan, *, pressed: bool) -> None:
        own = self._own if self._state.key is None else None

        def work(progress: Progress) -> _Outlook:
            outlook = _look(plan, own)
            if outlook.digest or outlook.problem or not (pressed or outlook.small):
                return outlook
            if not pressed:
                time.sleep(_PAUSE)
            progress(0, "Searching from every seed")
            return replace(outlook, digest=STORE.digest(plan, own, progress))

        def done(outlook: _Outlook) -> None:
            self._outlook, self._digest = outlook, outlook.digest or self._digest
            if self._plan and self._plan != plan:
                self._start(self._plan, pressed=False)
            self._show()

        self._pressed = pressed
        self._state.run(self._job, "Looking for the atlas", work, done)

    def _method(self) -> Method:
        return way if (way := METHODS[self._state.method]).in_atlas else TIGHTEST

    def _wanted(self) -> bool:
        return self._state.tab == "atlas" or self._keep

    def _shading(self) -> tuple[str, Shading | None]:
        digest = self._digest
        if digest is None:
            return "none", None
        targeted = digest.target is not None
        shade = self._shade or ("target" if digest.best_is_flat() else "best")
        if shade == "target" and not (targeted and digest.target == self._state.target):
            shade = "best"
        return shade, {"best": digest.best, "target": digest.at_target}.get(shade)

    def _show(self) -> None:
        shading = self._shading()[1] if self._wanted() else None
        if self._state.shading is not shading:
            self._state.shading = shading
        self._draw()

    def _draw(self) -> None:
        state, digest, outlook = self._state, self._digest, self._outlook
        if state.dataset is None or state.tab != "atlas":
            return
        places = Facets(state.dataset).words.places
        payload = AtlasPayload(
            intro=f"Try {f'all {outlook.seeds:,}' if outlook else 'all the'} {places} as the seed, "
            "to shade the map by how tight each one’s pair is. You can go on exploring meanwhile.",
            scope=self._scope(),
            problem=outlook.problem if outlook else "",
            progress=self._progress(self._job),
            atlas=self._shades(digest) if digest else None,
        )
        self.present(payload)

    def _scope(self) -> str:
        state, natural = self._state, self._method().own_size
        parts = [
            state.years and story.period(state.question),
            f"{self._method().label.lower()} pairs",
            (state.size < 1 or not natural) and f"size {story.percent(state.size)}",
            (state.target or not natural) and _target_words(state.target),
            state.side and f"seeds as {'sources' if state.side == 'left' else 'destinations'}",
            len(state.dataset.weightings) > 1 and story.WEIGHTINGS[state.weighting].lower(),
        ]
        return f"For the current view: {', '.join(part for part in parts if part)}."

    def _shades(self, digest: Digest) -> _Shades:
        state = self._state
        stale = digest.target != state.target
        targeted = digest.target is not None and not stale
        advice = ""
        if stale:
            advice = f"This atlas was made with {_target_words(digest.target)}."
        elif digest.global_share > 0.5 and not METHODS[digest.method].own_size:
            advice = "Most seeds end in one split of the whole graph. For local pairs, "
            advice += f"{'raise the' if targeted else 'set a'} target or lower the size."
        return {
            "about": f"Each of {len(digest.seeds):,} {Facets(state.dataset).words.places} was "
            "tried as the seed. The stronger its shade, the tighter its pair: click one to see it.",
            "advice": advice,
            "stale": stale,
            "shades": [
                (key, words or digest.best.title.lower())
                for key, words in _SHADES.items()
                if key != "target" or targeted
            ],
            "shade": self._shading()[0],
            "keep": self._keep,
        }


def _target_words(target: float | None) -> str:
    return "no target" if target is None else f"target {target:g}"


def _look(plan: Plan, own: Shelf | None) -> _Outlook:
    try:
        search = plan.search(plan.windows[0])
    except InputError as error:
        return _Outlook(problem=str(error))
    seeds, graph = len(search.seeds()), search.graph
    if not seeds:
        return _Outlook(problem="There are no ties in this view, so there is no pair to find.")
    members = seeds * graph.nodes * search.max_volume / graph.volume
    if METHODS[plan.method].own_size:
        members = min(members, seeds * _NATURAL_MEMBERS)
    if seeds > _MOST_SEEDS or members > _MOST_MEMBERS:
        smaller = "" if seeds > _MOST_SEEDS else "Lower the size, or use"
        problem = f"An atlas of {seeds:,} seeds is too large for the page. "
        return _Outlook(seeds, problem=f"{problem}{smaller or 'Use'} the command “twosides atlas”.")
    small = seeds <= _SMALL_SEEDS and graph.edges <= _SMALL_EDGES
    return _Outlook(seeds, small, STORE.cached(content_key(plan), own))
