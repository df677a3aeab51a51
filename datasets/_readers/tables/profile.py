"""What each column of a table could be, by the witness of its name and of its cells."""

import re
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._maps.recognition import is_place
from . import vocabulary
from .table import Table, cell_text, is_figure, is_missing, mostly
from .vocabulary import CODES, LATITUDE, LONGITUDE, TIMES, WEIGHTS

_SLICES, _ROWS = 20, 100  # cells are taken from all over, since a table's top is often all alike
_FRACTION = re.compile(r"-?\d+\.\d*[1-9]\d*(e-\d+)?")


class Profile:
    def __init__(self, table: Table, at: int) -> None:
        self.at, self.name, self._table = at, table.names[at], table
        self.words = frozenset(vocabulary.words(self.name) if table.headed else ())

    @cached_property
    def cells(self) -> list[str]:
        """Of the same rows in every column."""
        column = self._table.columns[self.at]
        starts = range(0, len(column), max(len(column) // _SLICES, _ROWS))
        parts = (column.slice(start, _ROWS).to_pylist() for start in starts)
        return [cell_text(cell).strip() for part in parts for cell in part]

    @cached_property
    def values(self) -> frozenset[str]:
        return frozenset(self.cells) - {""}

    @cached_property
    def is_empty(self) -> bool:
        column = self._table.columns[self.at]
        if any(self._table.sample(self.at)):
            return False
        if not pa.types.is_string(column.type):
            return bool(column.null_count == len(column))
        return not pc.any(pc.not_equal(pc.utf8_trim_whitespace(column), "")).as_py()

    @cached_property
    def is_constant(self) -> bool:
        column = self._table.columns[self.at]
        alike = len(column) > 1 and len(set(self._table.sample(self.at))) == 1
        return alike and len(pc.unique(column)) == 1

    @cached_property
    def is_numeric(self) -> bool:
        if all(map(is_missing, self._table.sample(self.at))):
            return mostly(is_figure, self.cells) or self.is_empty
        return self._table.is_numeric(self.at)

    @cached_property
    def has_fractions(self) -> bool:
        return mostly(lambda cell: bool(_FRACTION.fullmatch(cell)), self._table.sample(self.at))

    @cached_property
    def is_time(self) -> bool:
        called = self._is_called(TIMES[:2]) and not self.holds_places  # residence 1 year ago
        return called or self._table.is_dated(self.at)

    @cached_property
    def is_measure(self) -> bool:
        return self._is_called([*WEIGHTS, LATITUDE, LONGITUDE]) and self.is_numeric

    @cached_property
    def is_running_number(self) -> bool:
        """Whether each new cell is the last new one plus 1, as when rows or ties are numbered."""
        cells = self._table.sample(self.at)
        plain = CODES | {"column", "edge", str(self.at + 1), "0"}
        if self._table.headed and self.words <= plain and len(set(cells)) == len(cells):
            return True
        new = list(dict.fromkeys(cells))
        if len(new) < 4 or not all(cell.isdecimal() and len(cell) < 10 for cell in new):
            return False
        counts_rows = int(new[0]) <= 1 or (len(new) == len(cells) > 5 and self._table.headed)
        return counts_rows and bool((np.diff(np.array(new, int)) == 1).all())

    @cached_property
    def holds_places(self) -> bool:
        values = sorted(self.values)[:: 1 + len(self.values) // 60]
        return not self.is_numeric and mostly(is_place, values)

    @cached_property
    def letters(self) -> float:
        """The mean number in a cell, by which a name is told from its code."""
        return sum(sum(map(str.isalpha, value)) for value in self.values) / (len(self.values) or 1)

    def shares_values_with(self, other: "Profile") -> bool:
        return len(self.values & other.values) > 1

    def says_the_same_as(self, other: "Profile") -> bool:
        """Whether each tells the other, as a code and its name do. A rename or two is no matter."""
        both = {(a, b) for a, b in zip(self.cells, other.cells, strict=True) if a and b}
        fewest = min(len({a for a, _ in both}), len({b for _, b in both}))
        return len(both) <= 1.1 * fewest and 2 * fewest > len(self.values)

    def _is_called(self, tiers: list[frozenset[str]]) -> bool:
        return self._table.headed and bool(vocabulary.ranked([self.name], tiers))


def profiles(table: Table) -> list[Profile]:
    return [Profile(table, at) for at in range(len(table.names))]
