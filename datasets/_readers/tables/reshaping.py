"""Tables of edges that spread one thing over several columns: an id, or the weight by year."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..reading import Reading
from . import vocabulary
from .table import Column, Table, as_text
from .vocabulary import Ends
from .years import is_year

_COARSE = {"state", "statefips", "country", "province", "region"}
_FINE = {"county", "countyfips", "city", "town", "municipality", "district"}
_YEAR, _WEIGHT = "year", "weight"


def with_joined_ids(reading: Reading, table: Table) -> Table:
    """Add the columns STATE+COUNTY where a county's name or code tells it only within its state."""
    pairs = [p for p in vocabulary.ends(table.names) if p.are_nodes] if table.headed else []
    coarse = next((pair for pair in pairs if pair.rest & _COARSE), None)
    fine = next((pair for pair in pairs if pair.rest & _FINE), None)
    if coarse is None or fine is None or coarse is fine:
        return table
    parts = [(coarse.source, fine.source), (coarse.target, fine.target)]
    outer, inner = (_texts(table, pair.source, pair.target) for pair in (coarse, fine))
    counties = any(word.startswith("county") for word in fine.rest)
    fips = counties and _all_match(outer, r"^(\d\d?)?$") and _all_match(inner, r"^\d{0,3}$")
    if fips:
        whole = pc.binary_join_element_wise(
            pc.utf8_lpad(outer, 2, "0"), pc.utf8_lpad(inner, 3, "0"), ""
        )
    else:
        whole = pc.binary_join_element_wise(inner, outer, ", ")
    whole = pc.if_else(pc.or_(pc.equal(inner, ""), pc.equal(outer, "")), "", whole)
    if not fips and len(pc.unique(whole)) <= len(pc.unique(inner)):
        return table
    names = [f"{table.names[first]}+{table.names[second]}" for first, second in parts]
    width = len(table.names)
    joined = replace(
        table,
        names=[*table.names, *names],
        columns=[*table.columns, whole[: len(table)], whole[len(table) :]],
        ends=Ends(width, width + 1, frozenset(), fine.directed),
    )
    joined.show(reading)
    return joined


def _texts(table: Table, *columns: int) -> Column:
    chunks = [chunk for at in columns for chunk in as_text(table.columns[at]).chunks]
    return pc.utf8_trim_whitespace(pa.chunked_array(chunks, pa.string()).fill_null(""))


def _all_match(texts: Column, pattern: str) -> bool:
    return bool(pc.all(pc.match_substring_regex(texts, pattern)).as_py())


def with_years_as_rows(reading: Reading, table: Table) -> Table:
    """A table with a column for each year, as one with a row for each cell that is filled."""
    years = [at for at, name in enumerate(table.names) if is_year(name)]
    others = [at for at in range(len(table.names)) if at not in years]
    names = [table.names[at] for at in others]
    one_year = is_year(reading.options.get("weight_column", ""))
    taken = not {_YEAR, _WEIGHT}.isdisjoint(name.lower() for name in names)
    if len(years) < 2 or len(others) < 2 or one_year or taken:
        return table
    cells = _texts(table, *years)
    filled = np.flatnonzero(~np.asarray(pc.is_in(cells, pa.array(["", "-", ".."]))))
    which, rows = np.divmod(filled, len(table))
    labels = pa.chunked_array([[table.names[at] for at in years]])
    columns = [
        *(table.columns[at].take(rows) for at in others),
        labels.take(which),
        cells.take(filled),
    ]
    reading.note("Each year's column holds that year's weights, and an empty cell is no tie.")
    long = Table([*names, _YEAR, _WEIGHT], columns, lambda row: table.where(int(rows[row])))
    long.separator, long.directed = table.separator, table.directed
    long.show(reading)
    return long
