"""Tables of edges that spread one thing over several columns: an id, or the weight by period."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..options import PLUS, position
from ..reading import Reading
from . import vocabulary
from .table import Column, Table, as_text, column_names
from .vocabulary import LATITUDE, LONGITUDE, Ends
from .weights import complaint, missing_among, read_weights

_COARSE = {"state", "statefips", "country", "province", "region"}
_FINE = {"county", "countyfips", "city", "town", "municipality", "district"}
_YEAR, _WEIGHT = "year", "weight"


def with_joined_ids(reading: Reading, table: Table) -> Table:
    """Add the columns STATE+COUNTY where a county's name or code tells it only within its state."""
    pairs = [pair for pair in table.named_pairs() if pair.are_nodes]
    coarse = next((pair for pair in pairs if pair.rest & _COARSE), None)
    fine = next((pair for pair in pairs if pair.rest & _FINE), None)
    if coarse is None or fine is None or coarse is fine:
        return table
    parts = [(coarse.source, fine.source), (coarse.target, fine.target)]
    outer, inner = (end_to_end(table, pair.source, pair.target) for pair in (coarse, fine))
    counties = any(word.startswith("county") for word in fine.rest)
    fips = counties and _all_match(outer, r"^(0?\d\d?)?$") and _all_match(inner, r"^\d{0,3}$")
    if fips:
        whole = pc.binary_join_element_wise(
            pc.utf8_slice_codeunits(pc.utf8_lpad(outer, 3, "0"), 1), pc.utf8_lpad(inner, 3, "0"), ""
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


def with_weights_added(reading: Reading, table: Table) -> Table:
    """Add the column A + B, if that is the weight. A gap counts as 0 beside a figure."""
    wanted = reading.options.get("weight_column", "")
    if PLUS not in wanted or position(table.names, wanted) is not None:
        return table
    parts = [table.find(reading, "weight_column", name) for name in wanted.split(PLUS)]
    cells = end_to_end(table, *parts)
    values = read_weights(reading, cells, table.separator, lambda at: table.where(at % len(table)))
    gaps = missing_among(cells, values, table.convention.missing).reshape(len(parts), -1)
    sums = np.where(gaps, 0, values.reshape(gaps.shape)).sum(axis=0)
    if (bad := np.isnan(values) & ~gaps.ravel()).any():
        at = int(bad.argmax())
        cause = f"{table.where(at % len(table))} of {reading.name} {complaint(cells[at].as_py())}"
        reading.bad_rows(int(bad.sum()), cause, among=len(bad), what="cell")
    total = pa.chunked_array([pa.array(sums, mask=gaps.all(axis=0))])
    table = replace(table, names=[*table.names, wanted], columns=[*table.columns, total])
    table.show(reading)
    return table


def with_points_as_ends(table: Table) -> Table:
    """Where the ends have a latitude and a longitude and no name, add a column for each."""
    pairs = table.named_pairs()
    axes = [next((p for p in pairs if p.rest & axis), None) for axis in (LATITUDE, LONGITUDE)]
    texts = [
        at for at in range(len(table.names)) if not (table.is_numeric(at) or table.is_dated(at))
    ]
    if (
        not (axes[0] and axes[1])
        or table.ends
        or any(p.are_nodes for p in pairs)
        or _overlap(table, texts)
    ):
        return table
    ends = (axes[0].source, axes[1].source), (axes[0].target, axes[1].target)
    cells = ([end_to_end(table, at) for at in end] for end in ends)
    points = [
        pc.if_else(pc.equal(y, ""), "", pc.binary_join_element_wise(y, x, ", ")) for y, x in cells
    ]
    names, width = ["+".join(table.names[at] for at in end) for end in ends], len(table.names)
    made = Ends(width, width + 1, frozenset(), axes[0].directed)
    return replace(
        table, names=[*table.names, *names], columns=[*table.columns, *points], ends=made
    )


def _overlap(table: Table, columns: list[int]) -> bool:
    values = [value for at in columns for value in set(table.sample(at)) - {""}]
    return len(set(values)) < len(values)


def end_to_end(table: Table, *columns: int) -> Column:
    chunks = [chunk for at in columns for chunk in as_text(table.columns[at]).chunks]
    return pc.utf8_trim_whitespace(pa.chunked_array(chunks, pa.string()).fill_null(""))


def _all_match(texts: Column, pattern: str) -> bool:
    return bool(pc.all(pc.match_substring_regex(texts, pattern)).as_py())


def with_packed_columns_apart(table: Table) -> Table:
    r"""Eurostat's bulk files pack columns into the first: freq,partner,geo\TIME_PERIOD."""
    packed, _, axis = table.names[0].partition("\\")
    names = packed.split(",")
    if not (table.headed and axis and names[1:]):
        return table
    cells = pc.split_pattern(end_to_end(table, 0), ",")
    if not pc.all(pc.equal(pc.list_value_length(cells), len(names))).as_py():
        return table
    columns = [pc.list_element(cells, at) for at in range(len(names))]
    names = column_names([*names, *table.names[1:]], len(names) + len(table.names) - 1)
    return replace(table, names=names, columns=[*columns, *table.columns[1:]])


def with_kinds_as_rows(table: Table) -> Table:
    """A matrix with several columns for a node, as Ohio male and Ohio female, gets more rows."""
    for label in range(min(len(table.names), 4) if table.headed and table.names[6:] else 0):
        labels, kinds = set(table.sample(label)), dict[str, dict[str, int]]()
        for at, name in enumerate(table.names[:2000]):
            splits = [
                (name[: cut.start()], name[cut.end() :]) for cut in re.finditer("[ _,:]+", name)
            ]
            for node, kind in [s for s in splits if s[0] in labels and name not in labels][-1:]:
                kinds.setdefault(kind, {})[node] = at
        nodes = max(([*own] for own in kinds.values()), key=lambda own: len(own), default=[])
        kinds = {kind: own for kind, own in kinds.items() if [*own] == nodes}
        if nodes[2:] and sum(not vocabulary.is_margin(kind) for kind in kinds) > 1:
            spread = {at for own in kinds.values() for at in own.values()}
            rest = [at for at in range(len(table.names)) if at not in spread]
            which, rows = np.divmod(np.arange(len(kinds) * len(table)), len(table))
            columns = [
                *(table.columns[at].take(rows) for at in rest),
                pa.chunked_array([[*kinds]]).take(which),
            ]
            columns += [end_to_end(table, *(own[node] for own in kinds.values())) for node in nodes]
            names = [*(table.names[at] for at in rest), "kind", *nodes]
            return table.of_rows(rows, names=column_names(names, len(names)), columns=columns)
    return table


def with_periods_as_rows(reading: Reading, table: Table) -> Table:
    """A table with a column for each period, as one with a row for each."""
    series: dict[str, dict[str, int]] = {}
    for at, name in enumerate(table.names if table.headed else ()):
        if found := vocabulary.period_in(name):
            series.setdefault(found[0] or _WEIGHT, {}).setdefault(found[1], at)
    series = {stem: own for stem, own in series.items() if len(own) > 1 or "freq" in table.names}
    spread = {at for own in series.values() for at in own.values()}
    others = [at for at in range(len(table.names)) if at not in spread]
    names = [table.names[at] for at in others]
    chosen = reading.options.get("weight_column", _WEIGHT).split(PLUS)[0]
    if _WEIGHT in series:  # bare periods, beside which flow_2000 is something else
        taken = not {_YEAR, _WEIGHT}.isdisjoint(map(str.lower, names))
        taken |= position(table.names, chosen) in spread
    else:  # pop_2000 and pop_2010 may only describe a place
        taken = bool(vocabulary.ranked(names, [*vocabulary.WEIGHTS, *vocabulary.TIMES[:2]]))
        taken = chosen not in series and (taken or "weight_column" in reading.options)
    if not series or len(others) < 2 or taken:
        return table
    periods = list(dict.fromkeys(period for own in series.values() for period in own))
    blank = pa.chunked_array([pa.repeat("", len(table))])
    weights = [
        pa.chunked_array(
            [c for p in periods for c in (end_to_end(table, own[p]) if p in own else blank).chunks]
        )
        for own in series.values()
    ]
    reading.note("Each period's column holds that period's weights, and an empty cell is no tie.")
    return stacked_up(
        reading, table, others, (_YEAR, periods), dict(zip(series, weights, strict=True))
    )


def stacked_up(
    reading: Reading,
    table: Table,
    kept: list[int],
    heads: tuple[str, list[str]],
    weights: dict[str, Column],
) -> Table:
    """A row for each filled cell. Each of `weights` is one column under each head, end to end."""
    empty = [np.asarray(pc.is_in(cells, pa.array(["", "-"]))) for cells in weights.values()]
    filled = np.flatnonzero(~np.all(empty, axis=0))
    which, rows = np.divmod(filled, len(table))
    columns = [table.columns[at].take(rows) for at in kept]
    columns += [
        pa.chunked_array([heads[1]]).take(which),
        *(w.take(filled) for w in weights.values()),
    ]
    names = [*(table.names[at] for at in kept), heads[0], *weights]
    ends = table.ends and Ends(
        kept.index(table.ends.source), kept.index(table.ends.target), frozenset(), True
    )
    long = table.of_rows(rows, names=column_names(names, len(names)), columns=columns, ends=ends)
    if not len(long):
        raise reading.refusal("has no edges")
    long.show(reading)
    return long
