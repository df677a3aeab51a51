"""The base of a table of places. Its script sorts, and gets only the rows that come first."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._model import parsing
from .._model.state import State
from .._wiring.component import read_beside, styles
from .recorded import Publishable

Wanted = tuple[str, bool, int]  # the column, whether it descends, and how many rows
ROWS = 60


def table_styles(module_file: str) -> list[str]:
    return [*styles(module_file), read_beside(Path(__file__).with_suffix(".css"))]


class PlacesTable(Publishable):
    def __init__(self, state: State) -> None:
        super().__init__(state, sizing_mode="stretch_both")
        self._usual = self._wanted = "name", False, ROWS
        self._columns: Sequence[str] = ()

    def on_want(self, wanted: list[Any]) -> None:
        column, descending, limit = wanted
        self._wanted = parsing.choice(column, "column", self._columns), bool(descending), int(limit)
        self._draw()

    def on_point(self, node: str | None) -> None:
        self._state.pointed = node

    def _first(self, columns: Mapping[str, Any], by: str, descending: bool = True) -> list[int]:
        """The rows to send. The user's order stands for as long as the usual one is the same.

        A column is its values, or a function that gives them.
        """
        if (by, descending, ROWS) != self._usual or self._wanted[0] not in columns:
            self._usual = self._wanted = by, descending, ROWS
        self._columns = list(columns)
        column, descending, limit = self._wanted
        values = columns[column]() if callable(columns[column]) else columns[column]
        keys = np.array([name.casefold() for name in values] if column == "name" else values)
        ranks = np.unique(keys, return_inverse=True)[1]
        return sorted(np.argsort(-ranks if descending else ranks, kind="stable")[:limit].tolist())

    def _draw(self) -> None:
        raise NotImplementedError
