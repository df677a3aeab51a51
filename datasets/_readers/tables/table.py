"""Columns of cells from any tabular format."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..options import Unsettled, position
from ..reading import Reading, listed, quoted
from . import vocabulary
from .conventions import Convention

Column: TypeAlias = pa.ChunkedArray
Row = tuple[int, list[str]]  # a line number and its cells
SAMPLE = 300  # rows that guesses rest on
PREVIEW = 8  # rows that the page shows
_NUMBER = re.compile(r"[-+−(]?[$€£]? ?(\d[\d.,'’ \xa0\u202f]*|[.,]\d+)([eE][-+]?\d+)? ?[%$€£]?\)?")
FLAG = r" [bcdefnprsuz]{1,3}$| ?\*+$"  # Eurostat's letters, or a footnote's mark
_MISSING = re.compile(
    r"(|[-–—−…]|--|\.{1,3}|:( ?[a-z]{1,3})?|\*+|n\.?/?a\.?|nan|null|none|\\n"
    r"|[cdnsxz]|[(\[](na|[cdnsuxz]|low)[)\]]|< ?\d{1,2})",
    re.I,
)
_AXES = vocabulary.LATITUDE, vocabulary.LONGITUDE
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T].*)?|\d\d?[ -][^\W\d]{3,9}\.?[ -]\d{2,4}")


@dataclass
class Table:
    names: list[str]
    columns: list[Column]
    where: Callable[[int], str]  # a row's place in the file, such as "Line 12"
    headed: bool = True
    separator: str = ","  # it hints at the decimal mark
    directed: bool | None = None  # what the file says of itself
    bipartite: bool = False
    ends: vocabulary.Ends | None = None  # columns that were made to be the source and target
    convention: Convention = field(default_factory=lambda: Convention("", ()))
    title: str = ""  # the lines above it
    matrix: bool = False  # whether it was one, in which a symmetric tie stands twice
    _samples: dict[int, list[str]] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def sample(self, at: int) -> list[str]:
        if at not in self._samples:
            cells = self.columns[at].slice(0, SAMPLE).to_pylist()
            self._samples[at] = [cell_text(cell).strip() for cell in cells]
        return self._samples[at]

    def is_numeric(self, at: int) -> bool:
        """By majority, so that one bad weight is refused and does not hide its column."""
        return mostly(is_figure, self.sample(at))

    def is_dated(self, at: int) -> bool:
        return pa.types.is_temporal(self.columns[at].type) or mostly(is_date, self.sample(at))

    def named_pairs(self) -> list[vocabulary.Ends]:
        """By known words, or else by any two words that each have a point."""
        found = vocabulary.ends(self.names) if self.headed else []
        for pairs in vocabulary.twins(self.names) if self.headed and not found else ():
            if all(any(pair.rest & axis for pair in pairs) for axis in _AXES):
                return [replace(pair, directed=True) for pair in pairs]
        return found

    def show(self, reading: Reading) -> None:
        shown = [self.sample(at)[:PREVIEW] for at in range(min(len(self.names), 40))]
        reading.show(self.names, zip(*shown, strict=True))

    def keep(self, rows: Any) -> Table:
        """The rows where the mask is true, which still know their places."""
        columns = [column.filter(pa.array(rows)) for column in self.columns]
        return self.of_rows(np.flatnonzero(rows), columns=columns)

    def of_rows(self, rows: Any, **changes: Any) -> Table:
        """A table that was made of these rows, to which its messages then point."""
        return replace(self, where=lambda row: self.where(int(rows[row])), **changes)

    def find(self, reading: Reading, option: str, wanted: str) -> int:
        if (at := position(self.names, wanted)) is not None:
            return at
        cause = f"{reading.name} has no column {quoted(wanted)}"
        raise Unsettled(cause, option, f"its columns are {listed(self.names, 12)}", [])


def is_number(text: str) -> bool:
    return len(text) < 400 and bool(_NUMBER.fullmatch(text)) and not is_date(text)


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text)) and not re.fullmatch(r"\d+\.\d+\.\d{3}", text)


def is_missing(text: str) -> bool:
    """Whether a cell says that its figure is missing or suppressed."""
    return len(text) < 8 and bool(_MISSING.fullmatch(text))


def is_figure(text: str) -> bool:
    """A number, perhaps with a flag after it."""
    return is_number(re.sub(FLAG, "", text))


def mostly(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if not is_missing(cell)]
    return bool(filled) and 2 * sum(map(bool, map(test, filled))) >= len(filled)


def cell_text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float | np.floating):
        if 1e15 <= abs(cell := float(cell)) < np.inf:  # spelt so that it cannot pass for an id
            return np.format_float_scientific(cell, trim="0")
        return "" if cell != cell else str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, date):
        return cell.isoformat()
    return "" if cell is None else str(cell)


def text_column(cells: Sequence[Any]) -> Column:
    try:
        return pa.chunked_array([pa.array(cells, pa.string())])
    except (pa.ArrowException, UnicodeError, TypeError):
        texts = [cell_text(cell).encode(errors="replace") for cell in cells]
        return pa.chunked_array([pa.array(texts, pa.string())])


def distinct(column: Column) -> tuple[pa.Array, Any]:
    """The column's values without repeats, a missing one among them, and each row's index."""
    if pa.types.is_dictionary(column.type):
        whole = column.unify_dictionaries().combine_chunks()
        used, rows = distinct(pa.chunked_array([whole.indices]))
        return whole.dictionary.take(used), rows
    encoded = pc.dictionary_encode(column, null_encoding="encode")
    if not len(column):
        return column.combine_chunks(), np.zeros(0, np.int32)
    rows = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    return encoded.chunks[-1].dictionary, rows


def column_names(header: Sequence[str], width: int) -> list[str]:
    """A different name for each column."""
    names: dict[str, None] = {}
    for at in range(width):
        name = " ".join(header[at].split()) if at < len(header) else ""
        name = name or f"column {at + 1}"
        while name in names:
            name = f"{name} (column {at + 1})"
        names[name] = None
    return list(names)


def typed_column(cells: Sequence[Any]) -> Column:
    """Floats if all cells are, and otherwise text."""
    if all(isinstance(cell, float) or cell is None or cell == "" for cell in cells):
        return pa.chunked_array([[None if cell == "" else cell for cell in cells]], pa.float64())
    texts = text_column(cells)
    floats = [isinstance(cell, float) for cell in cells]
    return pc.if_else(floats, _clear_of_thousands(texts), texts) if any(floats) else texts


def as_text(column: Column) -> Column:
    texts = column.cast(pa.string())
    return _clear_of_thousands(texts) if pa.types.is_floating(column.type) else texts


def _clear_of_thousands(numbers: Column) -> Column:
    """The number 1.234 is spelt 1.2340, or beside the text 2,5 it would pass for 1234."""
    return pc.replace_substring_regex(numbers, r"^-?[1-9]\d{0,2}\.\d{3}$", r"\00")
