"""What holds for a whole table: its publisher's conventions, its unit, and if it has stocks."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._words import counted, displayed
from ..network import Network
from ..options import Unsettled
from ..reading import Reading, listed
from .conventions import CONVENTIONS, Convention
from .profile import Profile, profiles
from .table import Table, as_text
from .vocabulary import UNITS, Ends, words

_OF_UNITS = {"unit", "currency", "einheit", "unite", "unidad", "unita"}
_SCALES = {"mio": "million", "ths": "thousand", "1000": "thousand", "1,000": "thousand"}
_SPELT = _SCALES | {"t": "tonnes", "m3": "m³", "per": "people", "person": "people"}
_UNIT = re.compile(
    r"(?<![^\W_])((1,?000|mio|ths|thousands?|[mb]illions?)[ _])?"
    r"(usd|us ?\$|eur|gbp|chf|jpy|cny|[$€£]|kg|t|tonnes|m[3³]|[kmgt]wh|tj)(?![^\W_])",
    re.I,
)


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


def heading(table: Table) -> str:
    """What the table says of all its rows."""
    constants = (column.cells[0] for column in profiles(table)[:60] if column.is_constant)
    return " ".join([table.title, *table.names[:60], *constants]).lower()


def holds_stocks(reading: Reading, table: Table, weight: str, columns: list[Profile]) -> bool:
    if (pattern := table.convention.stocks) and re.search(pattern, heading(table)):
        return True
    constants = (c.cells[0] for c in columns[:60] if c.is_constant and c.letters > 4)
    texts = [reading.name, table.title, weight, *constants]
    return any({"stock", "stocks"} & {*words(text)} for text in texts)


def describe(reading: Reading, table: Table, network: Network) -> None:
    """Give the network its unit, and say whether it holds stocks or lacks its small ties."""
    convention, weight = table.convention, network.weight_name
    columns = profiles(table)[:60]
    network.stocks = holds_stocks(reading, table, weight, columns)
    network.partial = convention.partial
    if not ("weight_column" in reading.options and convention.weight):
        network.unit = convention.unit
    network.unit = network.unit or _unit(weight, columns)


def _unit(weight: str, columns: list[Profile]) -> str:
    """From the weights' name, or from a column that is the same in every row."""
    names = {word for column in columns for word in column.words}
    stated = [
        column.cells[0]
        for column in columns
        if weight and column.is_constant and not column.is_numeric
        if (column.words - {"of", "measure"} <= _OF_UNITS and column.words & _OF_UNITS)
        or (column.letters > 1 and _UNIT.fullmatch(column.cells[0]))
    ]
    named = [word for word in words(weight) if word in UNITS]
    inside = [found[0] for found in _UNIT.finditer(weight) if found[0] != weight]
    text = max(stated, key=len) if stated else next(iter(inside + named), "")
    if text.lower() in ("nr", "number"):
        return "people" if names & {"sex", "age"} else ""
    parts = re.split("[ _]", text.lower() if text.istitle() else text)
    return displayed(" ".join(_SPELT.get(part.lower(), part) for part in parts), 40) if text else ""


def both_ways(table: Table, weight: int, back: int) -> tuple[Table, np.ndarray]:
    """Each row twice, the second time with the weight back; and which rows those are."""
    columns = [[column, column] for column in table.columns]
    columns[weight] = [as_text(table.columns[at]) for at in (weight, back)]
    doubled = [pa.chunked_array([*one.chunks, *other.chunks]) for one, other in columns]
    rows = np.tile(np.arange(len(table)), 2)
    return table.of_rows(rows, columns=doubled), np.repeat([False, True], len(table))
