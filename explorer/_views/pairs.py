"""The ranked list of main pairs."""

from typing import Any, TypedDict

from twosides.algorithms import Pair

from .._drawing.palette import hue
from .._model.overview import Trend
from .._model.state import State
from .._wiring.component import script, styles
from .._words import story, whole, why
from .recorded import Publishable, Published


class PairRow(TypedDict):
    number: int | None  # from 0; None if it is a main pair of the other window alone
    seed: str
    colours: tuple[str, str]
    sides: list[str]
    amount: str
    below: str  # its share, or how it changed
    why: str
    about: str


class PairsPayload(TypedDict):
    rows: list[PairRow]
    unit: str
    link: str
    empty: str


class PairsList(Publishable):
    published = Published(overview="*")

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state, sizing_mode="stretch_both")
        self.follow(self._draw, "answer", "fit")

    def on_light(self, number: Any) -> None:
        main = self._state.whole
        self._state.lit = number if main and number in range(len(main.pairs)) else None

    def on_open(self, number: int) -> None:
        self._state.open_pair(int(number))

    def _draw(self) -> None:
        if (main := self._state.whole) is None:
            return
        question = self._state.answer.question
        shown_is_later = not main.windows or main.windows[1] == question.years

        def row(number: int | None, pair: Pair, amount: float, trend: Trend | None) -> PairRow:
            below = story.percent(amount / pair.graph.total_weight)
            if trend:
                other = ("from", trend.before) if shown_is_later else ("to", trend.after)
                below = f"{trend.kind}, {other[0]} {story.about(other[1])}"
            told = "" if number is None else why.line(question, pair, self._state.fit)
            return {
                "number": number,
                "seed": str(pair.seed),
                "colours": hue(None if number is None else main.colours[number]),
                "sides": whole.brief_sides(question, pair, 26),
                "amount": story.about(amount),
                "below": below,
                "why": told and why.brief(question, pair, self._state.fit),
                "about": "\n".join(filter(None, [whole.name(question, pair), told])),
            }

        trends = [*main.trends, *(None for _ in main.pairs)]
        rows = [row(n, p, main.amounts[n], trends[n]) for n, p in enumerate(main.pairs)]
        for gone in main.trends[len(main.pairs) :]:
            rows.append(row(None, gone.pair, gone.after if shown_is_later else gone.before, gone))
        unit = question.facets.words.unit if question.weighting != "relative" else "weight"
        payload = PairsPayload(
            rows=rows,
            unit=f"{'net ' if question.weighting == 'net' else ''}{unit}".capitalize(),
            link="→" if question.dataset.directed else "↔",
            empty="No main pairs to list." if main.done else "Searching…",
        )
        self.present(payload)
