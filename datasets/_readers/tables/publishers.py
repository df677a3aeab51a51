"""Finding a table's publisher, and making the table plain by that publisher's conventions."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._words import counted
from ..options import Unsettled
from ..reading import Reading, listed
from .conventions import CONVENTIONS, Convention
from .table import Table, as_text
from .vocabulary import Ends


def column_like(table: Table, pattern: str) -> int | None:
    fits = (at for at, name in enumerate(table.names) if re.fullmatch(pattern, name.lower()))
    return next(fits, None) if pattern else None


def by_convention(reading: Reading, table: Table) -> Table:
    """The table with its `convention`, and without the rows that this says are no ties."""
    fits = (c for c in CONVENTIONS if all(column_like(table, m) is not None for m in c.marks))
    if not table.headed or (convention := next(fits, None)) is None:
        return table
    reading.note(f"The table has the layout of {convention.publisher}.")
    sheets = reading.choices.get("sheet", [])
    if convention.unlike_sheets and len(sheets) > 1 and "sheet" not in reading.options:
        cause = f"The sheets {listed(sheets)} of {reading.name} hold different ties"
        raise Unsettled(cause, "sheet", "choose one with --sheet")
    source, target = (column_like(table, end) for end in (convention.source, convention.target))
    ends = None if source is None or target is None else Ends(source, target, frozenset(), True)
    return _without_totals(reading, replace(table, convention=convention, ends=ends), convention)


def _without_totals(reading: Reading, table: Table, convention: Convention) -> Table:
    if not convention.totals or reading.choose("keep_totals", False):
        return table
    totals = np.zeros(len(table), bool)
    for pattern, cells in convention.totals.items():
        for name, column in zip(table.names, table.columns, strict=True):
            if re.fullmatch(pattern, name.lower()):
                marked = pc.match_substring_regex(as_text(column).fill_null(""), f"^({cells})$")
                totals |= np.asarray(marked)
    if totals.all() or not totals.any():
        return table
    reading.note(f"Left out {counted(int(totals.sum()), 'row')} of totals and of unnamed places.")
    return table.keep(~totals)


def both_ways(table: Table, weight: int, back: int) -> tuple[Table, np.ndarray]:
    """Each row twice, the second time with the weight back; and which rows those are."""
    columns = [[column, column] for column in table.columns]
    columns[weight] = [as_text(table.columns[at]) for at in (weight, back)]
    doubled = [pa.chunked_array([*one.chunks, *other.chunks]) for one, other in columns]
    rows = np.tile(np.arange(len(table)), 2)
    return table.of_rows(rows, columns=doubled), np.repeat([False, True], len(table))
