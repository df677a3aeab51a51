"""Which side each place was on in each window, for the seed."""

from dataclasses import replace
from typing import Any

import numpy as np
from bokeh.events import PointEvent
from bokeh.models import BoxAnnotation

from twosides.algorithms._seam import PairTies
from twosides.datasets._seam import Progress, Years

from ..._drawing.palette import palette
from ..._model import time_windows
from ..._model.history import History, history
from ..._model.state import State
from ..._words import story
from .drawer import Drawer


class Timeline(Drawer):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._asked: Any = None
        self._windows: list[Years] = []
        self._frames: list[BoxAnnotation] = []
        self.follow(self._draw, "answer", "target", "drawer", "theme", "system_dark")

    def _draw(self) -> None:
        state, key = self._state, f"timeline-{self.name}"
        if state.drawer != "timeline" or not (state.answer and state.answer.question.years):
            self._asked = None
            state.jobs.cancel(key)
            return
        shown = state.answer.question
        question, target, colours = replace(shown, years=None), state.target, palette(state.dark)
        windows = time_windows.series(shown.dataset.years, shown.years)
        self._frame()
        if self._asked == (question, windows, target, colours):
            return
        self._asked = question, windows, target, colours
        heaviest = [rows[:3] for rows, _ in PairTies(state.pair).ranked] if state.pair else []
        leading = [state.pair.graph.labels[row] for rows in heaviest for row in rows]
        title = f"{question.facets.names.shown(question.seed)} through time"

        def work(progress: Progress) -> tuple[History, list[Any]]:
            from . import charts

            found = history(question, windows, target, leading, progress)
            return found, charts.timeline(found, story.symbol(question.dataset), colours)

        def show(result: tuple[History, list[Any]]) -> None:
            found, charts = result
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
            self._hang(charts)
            more = f" {found.left_out:,} lesser members are left out." if found.left_out else ""
            hint = "Stronger colour, stronger tie. Click a column to go to its window."
            self._head(title, hint + more)

        if not self._windows:
            self._head(title, "Searching each window…")
        state.run(key, "Searching each window", work, show)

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
