"""The paper's eight pictures: its figure beside ours, and each of ours a click from the map."""

from typing import Any, TypedDict

from twosides.algorithms import InputError, Pair
from twosides.datasets._seam import Facets

from .._model import parsing
from .._model.state import State
from .._model.tours import COMPARED, TOURS, Tour, tour_at
from .._wiring.component import View, script, styles
from .._words import story

_BY_LABEL = {tour.label: tour for tour in TOURS}


class _Cell(TypedDict):
    ratio: str
    sizes: str
    about: str
    met: bool
    shown: bool


class _Details(TypedDict):
    label: str
    figure: str
    reported: str
    imbalance: str
    rows: list[tuple[str, str, list[_Cell | None]]]
    caption: str


class ToursPayload(TypedDict):
    groups: list[tuple[str, list[str]]]
    missing: bool
    tour: _Details | None


class Tours(View):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state, sizing_mode="stretch_both")
        self._asked: tuple[Tour, Any] | None = None
        self._found: dict[str, Pair] = {}
        self.follow(self._draw, "answer", "target", "cut", "work")
        self.follow(self._compare, "answer", "tab")

    def on_open(self, label: str) -> None:
        state, tour = self._state, _BY_LABEL[parsing.choice(label, "tour", _BY_LABEL)]
        key = tour.key(state.offer)
        state.notices = ()
        if state.offer.has(key):
            state.open(key, tour.view())
            if not self._found:  # the comparison may have been cancelled
                self._asked = None
                self._compare()
        elif state.offer.downloads:
            state.param.update(awaited=(key, tour.view()), dialog=f"download:{key}")
        else:
            title = state.offer.titles()[key]
            raise InputError(f"This tour needs “{title}”, which this server does not have.")

    def on_show(self, choice: list[Any]) -> None:
        method, stop = choice
        if (tour := self._tour()) and (key := self._state.key):
            self._state.open(key, tour.view(method, bool(stop)))

    def _tour(self) -> Tour | None:
        state = self._state
        if state.answer is None or state.answer.question.dataset is not state.source:
            return None
        return tour_at(state.key, state.answer.question.seed, state.answer.question.years)

    def _compare(self) -> None:
        state, tour, dataset = self._state, self._tour(), self._state.dataset
        if tour is None or state.tab != "tours" or self._asked == (tour, dataset):
            return
        self._asked, self._found = (tour, dataset), {}

        def keep(found: dict[str, Pair]) -> None:
            self._found = found
            self._draw()

        state.run("tour", "Running both methods", lambda _: tour.run(dataset), keep)

    def _draw(self) -> None:
        state, tour = self._state, self._tour()
        groups = {"USA": TOURS[:4], "Moves": TOURS[4:]}
        payload = ToursPayload(
            groups=[(name, [each.label for each in tours]) for name, tours in groups.items()],
            missing=not all(state.offer.has(each.key(state.offer)) for each in TOURS),
            tour=self._details(tour) if tour else None,
        )
        self.present(payload)

    def _details(self, tour: Tour) -> _Details:
        state = self._state
        found = self._found if self._asked == (tour, state.dataset) else {}
        digits = 2 if state.dataset.directed else 3
        return {
            "label": tour.label,
            "figure": tour.figure,
            "reported": f"{story.symbol(state.dataset)} = {tour.reported:.{digits}f}",
            "imbalance": f"{tour.imbalance:.2f}" if tour.imbalance else "",
            "rows": [
                (m.key, m.label, [self._cell(tour, m.key, found, stop) for stop in (True, False)])
                for m in COMPARED
            ],
            "caption": tour.caption(state.dataset.name, found) if found else "",
        }

    def _cell(self, tour: Tour, method: str, found: dict[str, Pair], stop: bool) -> _Cell | None:
        if not found:
            return None
        state, target = self._state, tour.reported if stop else None
        pair = found[method].retarget(target)
        sizes = f"{len(pair.left)} {'→' if pair.graph.directed else '↔'} {len(pair.right)}"
        about = f"{sizes} {Facets(state.dataset).words.places}"
        if pair.cut_imbalance is not None:
            about += f", cut imbalance {pair.cut_imbalance:.2f}"
        if tour.years is None:
            about += f", {story.percent(tour.at_home(pair))} of the weight in {tour.label}"
        shown = state.answer.question, state.target, state.cut
        return {
            "ratio": f"{pair.ratio:.3f}",
            "sizes": sizes,
            "about": about,
            "met": pair.target_met,
            "shown": shown == (tour.question(state.dataset, method), target, None),
        }
