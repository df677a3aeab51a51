"""A table with one edge in each row."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._words import counted
from ..network import Floats, Indices, Mask, Network, coordinate, second_kind
from ..reading import Reading, listed, quoted
from . import ids as numbering
from . import weights, years
from .roles import Roles
from .table import Table, cell_text, distinct
from .vocabulary import ITEMS, TOTAL_STEM, Ends, is_total, words

_GAP = r"^(#?n/a|null|nan|#ref!|#value!|#div/0!|#num!|#null!|#name\?|\\N|\?|-)$"
_FOOTNOTE = re.compile(
    r"(sources?|notes?|quelle|copyright|exported|generated)\b.|[*©(\[]|.*(: |https?:)|(\S+ ){4}",
    re.I,
)


def read(reading: Reading, table: Table, roles: Roles) -> Network:
    ids, source, target = _ends(reading, table, roles)
    reading.report(0.7, "Reading the weights")
    network = Network(ids, source, target, np.empty(0), hint=roles.hint)
    network.directed = table.directed
    if table.headed:
        network.column_names = table.names[roles.source], table.names[roles.target]
    if roles.weight is None:
        network.weight = np.ones(len(table))
    else:
        column, network.weight_name = table.columns[roles.weight], table.names[roles.weight]
        network.weight = weights.read_weights(reading, column, table.separator, table.where)
    if roles.time is not None:
        network.year = years.read_years(reading, table.columns[roles.time], table.where)
    if roles.kind is not None:
        kinds, rows = distinct(table.columns[roles.kind])
        mutual = np.array([cell_text(k).strip().lower() == "undirected" for k in kinds.to_pylist()])
        network.mutual, network.directed = mutual[rows], not mutual[rows].all()
    reading.report(0.8, "Checking the rows")
    good = _good_rows(reading, table, roles, network)
    _describe_nodes(reading, table, roles, network)
    if not good.all():
        network.take(good)
        _drop_unused(network)
    return network


def _ends(reading: Reading, table: Table, roles: Roles) -> tuple[list[str], Indices, Indices]:
    columns = [table.columns[roles.source], table.columns[roles.target]]
    items = [not ITEMS.isdisjoint(words(table.names[at])) for at in (roles.source, roles.target)]
    two_kinds = table.bipartite or (items[0] != items[1] and roles.hint is None)
    if not reading.choose("bipartite", two_kinds):
        ids, (source, target) = numbering.number(reading, columns)
        return ids, source, target
    (ids, [source]), (others, [target]) = (numbering.number(reading, [c]) for c in columns)
    named = iter(second_kind(reading, [node for node in others if node], ids))
    return ids + [node and next(named) for node in others], source, target + len(ids)


def without_footnotes(reading: Reading, table: Table) -> Table:
    end, notes = len(table), []
    while end > max(len(table) - 30, 1):
        cells = [cell_text(column[end - 1].as_py()).strip() for column in table.columns[:200]]
        if any(cells[1:]) or (cells[0] and not _FOOTNOTE.match(cells[0])):
            break
        end -= 1
        notes += cells[:1] if cells[0] else []
    if not notes:
        return table
    reading.note(f"Left out the text below the table: {listed(notes[::-1], 2)}.")
    return table.keep(np.arange(len(table)) < end)


def _good_rows(reading: Reading, table: Table, roles: Roles, network: Network) -> Mask:
    """Leave out the rows that are no edges, and refuse those that should be."""
    good = np.ones(len(table), bool)

    def nodes(test: Callable[[str], object]) -> Mask:
        return np.fromiter(map(test, network.ids), bool, len(network.ids))

    def refuse(rows: Mask, cause: Callable[[int], str]) -> None:
        if (rows := rows & good).any():
            row = int(rows.argmax())
            reading.bad_rows(int(rows.sum()), f"{table.where(row)} of {reading.name} {cause(row)}")
            good[rows] = False

    def leave_out(rows: Mask, what: str) -> None:
        if (rows := rows & good).any():
            first = table.where(int(rows.argmax())).lower()
            reading.note(f"Left out {counted(int(rows.sum()), 'row')} {what}, first in {first}.")
            good[rows] = False

    source, target, weight = network.source, network.target, network.weight
    blank = nodes(lambda node: not node) if "" in network.ids else None
    if blank is not None:
        empty = blank[source] & blank[target]
        if roles.weight is not None:
            good[empty & np.isnan(weight)] = False
            leave_out(_sum_row(weight, empty), "of totals")
        else:
            good[empty] = False
    heads = [name.casefold() for name in network.column_names]
    suspects = _containing(
        network.ids, "|".join([TOTAL_STEM, *(re.sub(r"\W", ".", head[:100]) for head in heads)])
    )
    if heads and {*heads} <= {node.casefold() for node in suspects}:
        first, second = (nodes(lambda node, head=head: node.casefold() == head) for head in heads)  # type: ignore[misc]
        leave_out(first[source] & second[target], "with the header again")
    if totals := set(filter(is_total, suspects)):
        total = nodes(totals.__contains__)
        leave_out(_totals(reading, network, total, blank, roles.weight is not None), "of totals")
    if gaps := _containing(network.ids, _GAP):
        reading.note(f"Kept as nodes, though they may stand for missing values: {listed(gaps)}.")
    if blank is not None:
        refuse(blank[source], lambda _: "has no source")
        last = len(table) - 1
        cut = "has no target, so the file may be cut off"
        refuse(blank[target], lambda row: cut if row == last else "has no target")
    if (at := roles.weight) is not None:
        refuse(np.isnan(weight), lambda row: weights.complaint(table.columns[at][row].as_py()))
    if (when := roles.time) is not None:
        undated = np.asarray(network.year) == years.MISSING
        refuse(undated, lambda row: years.complaint(table.columns[when][row].as_py()))
    return good


def _containing(ids: list[str], pattern: str) -> list[str]:
    """A quick sieve, so that a million ids need no look from Python."""
    texts = pa.array(ids, pa.large_string())
    found: list[str] = texts.filter(
        pc.match_substring_regex(texts, pattern, ignore_case=True)
    ).to_pylist()
    return found


def _sum_row(weight: Floats, unnamed: Mask) -> Mask:
    return unnamed & np.isclose(weight, np.nansum(weight[~unnamed]))


def _totals(
    reading: Reading, network: Network, total: Mask, blank: Mask | None, weighted: bool
) -> Mask:
    """A node called Total may be an oil company, so its weight must be that of a total too."""
    source, target, weight = network.source, network.target, network.weight
    rows = total[source] | total[target]
    if reading.choose("keep_totals", False):
        return np.zeros_like(rows)
    nameless = total if blank is None else total | blank
    found = rows & nameless[source] & nameless[target]
    for end, other in (source, target), (target, source):
        for node in np.flatnonzero(total):
            own = (end == node) & ~nameless[other]
            partners = np.zeros(len(total), bool)
            partners[other[own]] = True
            parts = np.nansum(np.abs(weight[partners[other] & ~rows]))
            if weighted and parts and np.nansum(np.abs(weight[own])) >= 0.99 * parts:
                found |= own
    if (kept := rows & ~found).any():
        row = int(kept.argmax())
        node = network.ids[source[row] if total[source[row]] else target[row]]
        reading.note(f"{quoted(node)} is kept as a node: its weights are no sums of the others.")
    return found


def _describe_nodes(reading: Reading, table: Table, roles: Roles, network: Network) -> None:
    def of_nodes(pair: Ends) -> list[str]:
        cells = [""] * len(network.ids)
        for at, end in (pair.target, network.target), (pair.source, network.source):
            rows = np.full(len(cells), -1)
            rows[end] = np.arange(len(end))
            own = table.columns[at].take(pa.array(rows, mask=rows < 0)).to_pylist()
            cells = [cell_text(new).strip() or old for new, old in zip(own, cells, strict=True)]
        return cells

    if pair := roles.names:
        network.names = [
            name or node for name, node in zip(of_nodes(pair), network.ids, strict=True)
        ]
        columns = listed([table.names[pair.source], table.names[pair.target]])
        reading.note(f"The nodes' names are from the columns {columns}.")
    if roles.latitude and roles.longitude:
        axes = [of_nodes(roles.longitude), of_nodes(roles.latitude)]
        network.degrees = np.array([list(map(coordinate, axis)) for axis in axes]).T


def _drop_unused(network: Network) -> None:
    used = np.zeros(len(network.ids), bool)
    used[network.source] = used[network.target] = True
    moved, kept = np.cumsum(used, dtype=np.int32) - 1, np.flatnonzero(used).tolist()
    network.source, network.target = moved[network.source], moved[network.target]
    network.ids = [network.ids[at] for at in kept]
    network.names = network.names and [network.names[at] for at in kept]
    network.degrees = None if network.degrees is None else network.degrees[used]
