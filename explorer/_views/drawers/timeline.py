"""Window by window: which side each place was on for the seed, or else the main pairs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from bokeh.events import PointEvent
from bokeh.models import BoxAnnotation, ColumnDataSource

from twosides.algorithms import Pair
from twosides.algorithms._seam import PairTies
from twosides.datasets._seam import Progress, Years

from ..._drawing.palette import Palette, hue, palette
from ..._drawing.whole import mark
from ..._model import time_windows
from ..._model.history import Bands, History, bands, history
from ..._model.question import Question
from ..._model.state import State
from ..._words import story, whole
from .drawer import Drawer

_Drawn = tuple[History | Bands, list[Any], str]  # with its charts and a hint
_Task = tuple[str, Callable[[Progress], _Drawn]]  # a title, and the work
_CLICK = "Click a column to go to its window."


class Timeline(Drawer):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._asked: Any = None
        self._windows: list[Years] = []
        self._frames: list[BoxAnnotation] = []
        self._bands: tuple[Bands, ColumnDataSource] | None = None
        self.follow(self._draw, "answer", "target", "drawer", "theme", "system_dark")

    def _draw(self) -> None:
        state, key = self._state, f"timeline-{self.name}"
        if state.drawer != "timeline" or not (state.answer and state.answer.question.years):
            self._asked = None
            state.jobs.cancel(key)
            return
        shown, colours = state.answer.question, palette(state.dark)
        question, windows = (
            replace(shown, years=None),
            time_windows.series(shown.dataset.years, shown.years),
        )
        subject = (shown.dataset, shown.weighting) if state.whole else (question, state.target)
        self._frame()
        if self._asked == (subject, windows, colours):
            self._paint()
            return
        self._asked, self._bands = (subject, windows, colours), None
        start = self._of_main_pairs if state.whole else self._of_seed
        title, work = start(question, windows, colours)

        def show(result: _Drawn) -> None:
            found, charts, hint = result
            self._windows = list(found.windows)
            self._frames = [
                BoxAnnotation(
                    fill_color=colours.ink, fill_alpha=0.08, line_color=colours.ink, line_alpha=0.8
                )
                for _ in charts
            ]
            for chart, frame in zip(charts, self._frames, strict=True):
                chart.add_layout(frame)
            self._frame()
            if isinstance(found, Bands):
                self._bands = found, charts[-1].select_one({"name": "timeline-bands"})
            self._paint()
            self._hang(charts)
            self._head(title, hint)

        if not self._windows:
            self._head(title, "Searching each window…")
        state.run(key, "Searching each window", work, show)

    def _of_seed(self, question: Question, windows: list[Years], colours: Palette) -> _Task:
        pair, target = self._state.pair, self._state.target
        heaviest = [rows[:3] for rows, _ in PairTies(pair).ranked] if pair else []
        leading = [pair.graph.labels[row] for rows in heaviest for row in rows]

        def work(progress: Progress) -> _Drawn:
            from . import charts

            found = history(question, windows, target, leading, progress)
            more = f" {found.left_out:,} lesser members are left out." if found.left_out else ""
            hint = f"Stronger colour, stronger tie. {_CLICK}{more}"
            return found, charts.timeline(found, story.symbol(question.dataset), colours), hint

        return f"{question.facets.names.shown(question.seed)} through time", work

    def _of_main_pairs(self, question: Question, windows: list[Years], colours: Palette) -> _Task:
        def work(progress: Progress) -> _Drawn:
            from . import charts

            found = bands(question, windows, partial(_name, question), progress)
            hint = "No window has a main pair."
            if found.bands:
                most = whole.amount(question, max(max(band.amounts) for band in found.bands))
                hint = f"The widest band is {most}. {_CLICK}"
            return found, charts.bands(found, colours), hint

        return "The main pairs through time", work

    def _paint(self) -> None:
        """Give the bands of the window on show the colours and numbers that the map has."""
        state, drawn, main = self._state, self._bands, self._state.whole
        if not (drawn and main):
            return
        (found, source), question, colours = drawn, state.answer.question, palette(state.dark)

        def paint(held: dict[int, tuple[int, str]]) -> None:
            text = [band.name for band in found.bands]
            fill, ink = [colours.land] * len(text), [colours.muted] * len(text)
            for number, (band, name) in held.items():
                fill[band], ink[band] = hue(main.colours[number])[state.dark], colours.ink
                text[band] = f"{mark(number)} {name}"
            source.data.update(fill=fill, ink=ink, text=text)

        state.jobs.start(
            f"bands-{self.name}",
            "",
            lambda _: found.holding(question, main.pairs),
            paint,
            lambda error: state.tell(str(error)),
            quiet=True,
        )

    def _frame(self) -> None:
        """Box the window on show, between two columns if it is none of them, or not at all."""
        window = self._state.answer.question.years
        starts = [start for start, _ in self._windows]
        for frame in self._frames:
            at = float(np.interp(window[0], starts, range(len(starts))))
            same_width = window[1] - window[0] == self._windows[0][1] - starts[0]
            within = starts[0] <= window[0] <= starts[-1]
            frame.update(left=at - 0.5, right=at + 0.5, visible=same_width and within)

    def _tapped(self, event: PointEvent) -> None:
        if event.x is not None and 0 <= (column := round(event.x)) < len(self._windows):
            self._state.change(years=self._windows[column])


def _name(question: Question, pair: Pair) -> str:
    """Its heaviest tie. The heaviest members of the two sides may have none with each other."""
    tie, labels = PairTies(pair).crossing(1), pair.graph.labels
    sides = whole.short_names(question, [labels[tie.source[0]], labels[tie.target[0]]])
    link = " → " if pair.graph.directed else " ↔ "
    return link.join(side[:21] + "…" if side[22:] else side for side in sides)
