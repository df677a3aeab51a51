"""The pair as two columns, with the ties between them."""

from typing import Any

from bokeh.events import PointEvent

from twosides.algorithms._seam import PairTies

from ..._drawing.palette import palette
from ..._model.state import State
from .drawer import Drawer

_MOST = 40  # members of each side


class Columns(Drawer):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._ids: list[list[str]] = [[], []]
        self._asked: Any = None
        self.follow(self._draw, "pair", "member", "drawer", "theme", "system_dark")

    def _draw(self) -> None:
        state, key = self._state, f"columns-{self.name}"
        pair, member, colours = state.pair, state.member, palette(state.dark)
        if state.drawer != "columns" or pair is None:
            state.jobs.cancel(key)
            self._asked = None
            self._hang([])
            self._head("Two columns", "There is no pair to show.")
            return
        if self._asked == (pair, pair.graph, member, colours):
            return
        self._asked = pair, pair.graph, member, colours
        sides = [rows[:_MOST].tolist() for rows, _ in PairTies(pair).ranked]

        def work(_: Any) -> list[Any]:
            from . import charts

            return charts.columns(pair, sides, member, colours)

        def show(charts: list[Any]) -> None:
            self._ids = [[pair.graph.labels[row] for row in side] for side in sides]
            self._hang(charts)
            cut = (
                f"The heaviest {_MOST} of a side. "
                if max(len(pair.left), len(pair.right)) > _MOST
                else ""
            )
            way = "flows from left to right" if pair.graph.directed else "ties"
            self._head("Two columns", f"{cut}Lines are {way}. Click a name to see its own.")

        state.run(key, "Drawing the two columns", work, show)

    def _tapped(self, event: PointEvent) -> None:
        if event.x is None or event.y is None:
            return
        side, row = self._ids[event.x > 0.5], round(-event.y)
        if 0 <= row < len(side):
            self._state.member = None if side[row] == self._state.member else side[row]
