"""The sliders and switches under the map."""

from dataclasses import replace
from typing import Any, NotRequired, TypedDict

from twosides.algorithms._seam import NATURAL, TUNING
from twosides.datasets._seam import DOWNLOADS, Facets, Years

from .._model import links, settings, time_windows
from .._model.question import methods_for
from .._model.state import QUESTION, State
from .._wiring.component import script, styles
from .._words import story
from .recorded import Json, Publishable, Published, Recording, Scope


class ControlsPayload(TypedDict):
    data: str
    more_years: str | None
    target: float | None
    own_ratio: float | None
    picked: bool
    overview: bool
    symbol: str
    size: float
    directed: bool
    sides: list[str]
    covered: Years | None
    years: Years | None
    versus: Years | None
    breaks: list[tuple[int, str]]
    unusual: bool
    period: str
    can_step: list[bool]
    settled: bool
    side: str
    method: str
    methods: list[tuple[str, str, str]]
    weighting: str
    weightings: list[tuple[str, str]]
    tuning: list[tuple[str, str, float | None, str]]
    drawer: str
    typed: int
    windows: NotRequired[list[tuple[str, str]]]  # of a published page


class Controls(Publishable):
    published = Published(
        window="* overview", seed="own_ratio", overview="overview", live="target can_step unusual"
    )

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._typed = 0
        self.follow(self._draw, *QUESTION, "target", "cut", "versus", "answer", "drawer")

    def on_method(self, method: str) -> None:
        self._state.switch(method)

    def on_type(self, values: dict[str, Any]) -> None:
        """A year that is refused, or cut to the data, may change nothing. Its box must go back."""
        try:
            self._state.change(**values)
        finally:
            self._typed += 1
            self._draw()

    def on_step(self, direction: int) -> None:
        state = self._state
        if window := time_windows.step(state.dataset.years, state.years, direction):
            state.change(years=window)

    def on_rewind(self, _: None) -> None:
        self._state.change(
            years=time_windows.series(self._state.dataset.years, self._state.years)[0]
        )

    def on_compare(self, _: None) -> None:
        self._state.compare()

    def record(self, scope: Scope, page: Recording) -> Json:
        own, question = super().record(scope, page), self._state.question
        if scope == "seed":
            return {"own_ratio": own["own_ratio"] and round(own["own_ratio"], 4)}
        if scope == "overview":
            return own
        spans = {w: settings.read("years", w, question.dataset) for w in page.windows if w}
        own["windows"] = [
            [links.text("years", window), story.period(replace(question, years=years))]
            for window, years in spans.items()
        ]
        return own if len(spans) > 1 else own | {"covered": None}

    def _draw(self) -> None:
        state, dataset = self._state, self._state.dataset
        if dataset is None:
            return
        covered = dataset.years if dataset.years and dataset.years[0] < dataset.years[1] else None
        yearly = state.offer.downloads and state.key in DOWNLOADS and DOWNLOADS[state.key].years
        payload = ControlsPayload(
            data=dataset.name,
            more_years=f"download:{state.key}" if yearly else None,
            target=state.target,
            own_ratio=self._own_ratio(),
            overview=bool(state.whole),
            picked=bool(state.cut),
            symbol=story.symbol(dataset),
            size=state.size,
            directed=dataset.directed,
            sides=[name.removesuffix("s") for name in story.side_names(dataset)],
            covered=covered,
            years=state.years,
            versus=state.versus,
            breaks=[
                (one.year, story.break_in_series(one))
                for one in Facets(dataset).time.breaks_in(covered)
            ],
            unusual=(state.method, state.size, state.weighting)
            != (NATURAL.key, 1, dataset.weightings[0]),
            period=story.period(state.question),
            can_step=[
                bool(covered and time_windows.step(covered, state.years, d)) for d in (-1, 1)
            ],
            settled=bool(state.answer and state.answer.question == state.question)
            and (not state.whole or state.whole.done),
            side=state.side or "either",
            method=state.method,
            methods=[(key, m.label, m.about) for key, m in methods_for(dataset).items()],
            weighting=state.weighting,
            weightings=[(key, story.WEIGHTINGS[key]) for key in dataset.weightings],
            tuning=self._tuning(),
            drawer=state.drawer,
            typed=self._typed,
        )
        self.present(payload)

    def _own_ratio(self) -> float | None:
        """Where the thumb stands on Auto."""
        answer = self._state.answer
        natural = answer and answer.search and answer.question.way.own_size
        return answer.search.ratio if natural else None

    def _tuning(self) -> list[tuple[str, str, float | None, str]]:
        """The paper's knobs: the value that was set, and the one that really ran."""
        state = self._state
        found = state.answer and state.answer.search
        if not found or state.method != state.answer.question.method:
            return []
        return [
            (name, label, getattr(state, name), f"{found.parameters[name]:.3g}")
            for name, label in TUNING.items()
            if name in state.answer.question.variant.options
        ]
