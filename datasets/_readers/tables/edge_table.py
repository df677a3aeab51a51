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
from . import selection, trade, unused, weights, years
from .aggregates import aggregate_rows
from .profile import Profile
from .publishers import both_ways, column_like, holds_stocks
from .roles import Roles, tell
from .table import Table, cell_text, distinct
from .vocabulary import ITEMS, TOTAL_STEM, UNITS, Ends, is_total, words

_GAP = r"^(#?n/a|null|nan|#ref!|#value!|#div/0!|#num!|#null!|#name\?|\\N|\?|-)$"
_MOST_CODED = 50_000  # nodes, whose other codes are kept for the search
_FOOTNOTE = re.compile(
    r"(sources?|notes?|quelle|copyright|exported|generated)\b."
    r"|[*©(\[]|.*(: |https?:)|(\S+ ){4}|footnotes?:",
    re.I,
)


def read(reading: Reading, table: Table, roles: Roles) -> Network:
    convention, columns = table.convention, roles.columns
    weight_name = "" if roles.weight is None else table.names[roles.weight]
    # Columns that the user names run as she names them.
    chosen = not {"source_column", "target_column"}.isdisjoint(reading.options)
    inward, flows, ends = None, list[Profile](), (columns[roles.source], columns[roles.target])
    if not chosen:
        unused.ask_about_finer_ends(reading, table, ends, roles.further)
        inward, flows = trade.inward_rows(reading, table, ends, weight_name, roles.unused)
    signs = unused.signs(reading, table, roles.unused)
    tell(reading, table, roles, inward is not None and bool(inward.all()))
    _ask_about_stocks(reading, table, roles, weight_name)
    kinds = selection.categories([column for column in roles.unused if column not in flows])
    back = column_like(table, convention.back)
    turned = inward
    if (
        back is not None
        and roles.weight is not None
        and not chosen
        and "weight_column" not in reading.options
    ):
        (table, turned), kinds = both_ways(table, roles.weight, back), []

    ids, source, target = _ends(reading, table, roles)
    reading.report(0.7, "Reading the weights")
    network = Network(ids, source, target, np.empty(0), hint=roles.hint, weight_name=weight_name)
    if flows or (inward is not None and inward.any()):
        network.hint = True
    network.directed, network.matrix, network.where = table.directed, table.matrix, table.where
    network.by_convention = turned is not None or (
        table.ends is not None and bool(convention.source)
    )
    network.cells = lambda row: [cell_text(own[row].as_py())[:80] for own in table.columns[:40]]
    if table.headed:
        network.column_names = table.names[roles.source], table.names[roles.target]
    _read_cells(reading, table, roles, network)
    _describe_nodes(reading, table, roles, network)
    reading.report(0.8, "Checking the rows")
    good = _good_rows(reading, table, roles, network)
    if kinds:
        moves = not table.matrix and bool(
            convention.publisher
            or {"origin", "exporter"} & ends[0].words
            or UNITS & {*words(weight_name)}
        )
        keys = [network.source, network.target, *([] if inward is None else [inward])]
        keys += [] if roles.time is None else [distinct(table.columns[roles.time])[1]]
        good &= selection.once_each(reading, table, kinds, keys, network.weight, good, moves)
    if roles.weight is not None:
        unused.ask_about_measures(
            reading, table, columns[roles.weight], roles.unused, network, good
        )
    if signs is not None and back is None:
        network.weight = network.weight * signs
    if roles.time is not None:
        good &= ~selection.parts_of_years(reading, table, roles.time, network, good)
    if turned is not None:
        trade.turn(network, turned)
    if inward is not None:
        good &= ~trade.mirrored(reading, network, inward, good)
        network.column_names = network.column_names[:: -1 if inward.all() else 1]
    if not good.all():
        network.take(good)
        network.drop_unused()
    numbering.part_lists(reading, network)
    return network


def _ask_about_stocks(reading: Reading, table: Table, roles: Roles, weight: str) -> None:
    for column in (
        c
        for c in roles.unused
        if roles.time is None and c.is_time and c.name not in reading.filters
    ):
        if len(column.values) > 1 and holds_stocks(reading, table, weight, roles.columns):
            why = "and the stocks of several years would count the same people again"
            raise selection.ask_rows(reading, column.name, sorted(column.values, reverse=True), why)


def _read_cells(reading: Reading, table: Table, roles: Roles, network: Network) -> None:
    if roles.weight is None:
        network.weight = np.ones(len(table))
    else:
        column = table.columns[roles.weight]
        network.weight = weights.read_weights(reading, column, table.separator, table.where)
    if roles.time is not None:
        network.year = years.read_years(reading, table.columns[roles.time], table.where)
    if roles.kind is not None:
        kinds, rows = selection.texts_of(table, roles.kind)
        mutual = np.array([kind.lower() == "undirected" for kind in kinds])
        network.mutual, network.directed = mutual[rows], not mutual[rows].all()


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
            text = f"{table.where(row)} of {reading.name} {cause(row)}"
            reading.bad_rows(int(rows.sum()), text, among=int(good.sum()))
            good[rows] = False

    def leave_out(rows: Mask, what: str) -> None:
        if (rows := rows & good).any():
            first = table.where(int(rows.argmax())).lower()
            reading.note(f"Left out {counted(int(rows.sum()), 'row')} {what}, first in {first}.")
            good[rows] = False

    source, target, weight = network.source, network.target, network.weight
    if roles.weight is not None and is_total(cell_text(table.columns[0][-1].as_py())):
        leave_out(_sum_row(weight, np.arange(len(table)) == len(table) - 1), "of totals")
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
    good &= ~aggregate_rows(reading, network, good)
    if totals := set(filter(is_total, suspects)):
        total = nodes(totals.__contains__)
        if (good & (total[source] | total[target])).any():
            found = _totals(reading, network, total, blank, roles.weight is not None)
            leave_out(found, "of totals")
    if gaps := _containing(network.ids, _GAP):
        reading.note(f"Kept as nodes, though they may stand for missing values: {listed(gaps)}.")
    if blank is not None:
        rest = (cell_text(column[-1].as_py()) for column in table.columns[roles.target :])
        if np.flatnonzero(blank[target] & good).tolist() == [len(table) - 1] and not (
            any(rest) or table.ends
        ):
            refuse(blank[target], lambda _: "has no target, so the file may be cut off")
        leave_out(blank[source] | blank[target], "with only one end")
    if (at := roles.weight) is not None:
        if table.convention.missing or np.isnan(weight).any():
            missing = weights.missing_among(table.columns[at], weight, table.convention.missing)
            leave_out(missing, "whose weight is missing or suppressed")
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
        renamed = table.convention.renamed
        named = list(zip(of_nodes(pair), network.ids, strict=True))
        network.names = [renamed.get(name, name) or node for name, node in named]
        network.aliases = [(name, node) for name, node in named if name in renamed]
        for name, _ in network.aliases:
            reading.note(f"This publisher's {quoted(name)} stands for {renamed[name]}.")
        columns = listed([table.names[pair.source], table.names[pair.target]])
        reading.note(f"The nodes' names are from the columns {columns}.")
    for end, at in roles.codes if len(network.ids) < _MOST_CODED else ():
        nodes, rows = np.unique(
            network.source if end == roles.source else network.target, return_index=True
        )
        codes = map(cell_text, table.columns[at].take(rows).to_pylist())
        network.aliases = [
            *network.aliases,
            *zip(codes, (network.ids[n] for n in nodes), strict=True),
        ]
    if roles.latitude and roles.longitude:
        axes = [of_nodes(roles.longitude), of_nodes(roles.latitude)]
        network.degrees = np.array([list(map(coordinate, axis)) for axis in axes]).T
