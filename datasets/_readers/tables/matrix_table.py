"""An origin–destination matrix, with or without labels and totals, or one for each year or kind."""

import re
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..._maps.recognition import is_place
from ..._words import counted
from .. import limits
from ..network import Floats, Network, from_matrix, second_kind
from ..reading import Reading, listed
from . import ids as numbering
from . import reshaping, vocabulary, weights
from .aggregates import aggregate_rows, no_flows
from .header import share_labels
from .profile import Profile
from .roles import may_be_times
from .table import Table, as_text, cell_text, is_missing, is_number, mostly, text_column
from .years import is_year

_MARK = r"( ?(\[\w+\]|\(\w{1,3}\)|\*+|(?<=\D{3})[\d, ]{1,12}))?$"  # a code, or a footnote's
_CUT = re.compile(r"\b|(?<=[_\u3400-\u9fff])|(?=[_\u3400-\u9fff])")  # where a word may end


class Grid:
    """A table seen as a matrix: the column of labels, those of weights, and those of layers."""

    def __init__(self, table: Table) -> None:
        filled = _filled(table)
        texts = [at for at in filled if not _may_be_weights(table, at)]
        table, label, self.affixes = _with_plain_labels(table, filled[0], texts)
        self.table, self.label = table, label
        self.labels = {cell.casefold() for cell in _cells(table, label, limits.COLUMNS)} - {""}
        shared = {at for at in filled if table.names[at].casefold() in self.labels}
        others = [Profile(table, at) for at in filled if at != label and at not in shared]
        times = [c for c in others[:20] if _holds_times(table, c)]
        first = min(shared, default=len(table.names))
        keys = times + [c for c in others if c.at in texts or c.at < label < first]
        keys += [c for c in others if shared and c.at < first and c.words & vocabulary.CODES]
        repeats = Counter(_head(table, c.at) for c in others if _head(table, c.at))
        unused = {c.at for c in keys} | {
            c.at for c in others if repeats[_head(table, c.at)] >= len(shared) > 2
        }
        for way, _ in _plainer([c.name for c in others]):  # a second figure, such as a margin
            unused |= {c.at for c in others if re.sub(way, "", c.name).casefold() in self.labels}
        self.columns = [at for at in filled if at != label and at not in unused]
        self.layers: list[Profile] = []  # the columns that tell several matrices apart
        if times or len(self.labels) <= 0.7 * min(len(table), limits.COLUMNS):
            for key in keys:
                if not any(map(key.says_the_same_as, [Profile(table, label), *self.layers])):
                    self.layers.append(key)
        self.timed = bool(times) and times[0] in self.layers
        self.unused = [c.name for c in others if c.at in unused and c not in self.layers]

    def said(self) -> str | None:
        """What the words beside the labels, or else those above them, say that the rows are."""
        for pair in vocabulary.ends(self.affixes):
            return "targets" if pair.source else "sources"
        words = vocabulary.words(f"{self.affixes[0]} {self.table.names[self.label]}")
        ends = [word for word in words if word in vocabulary.SOURCE | vocabulary.TARGET]
        return None if not ends else "targets" if ends[0] in vocabulary.TARGET else "sources"


def _holds_times(table: Table, column: Profile) -> bool:
    years = all(map(is_year, column.values)) and 0 < 2 * len(column.values) <= len(column.cells)
    return years or (column.is_time and may_be_times(table, column.at))


def _with_plain_labels(table: Table, first: int, texts: list[int]) -> tuple[Table, int, list[str]]:
    """The table less the words that keep its labels from its heads; their column; those words."""
    timely = first + 1 < len(table.names) and _holds_times(table, Profile(table, first))
    starts = [*texts[:5], first + 1, first] if timely else [first, *texts[:5]]
    heads = _plainer([name for at, name in enumerate(table.names[:300]) if at not in texts])
    rows = [(at, *way) for at in starts for way in _plainer(table.sample(at))]
    ways = [(len(a & b), at, own, theirs) for (at, own, a), (theirs, b) in product(rows, heads)]
    _, label, own, theirs = max(ways, key=lambda way: max(way[0], 1))
    names = [n if at in texts else re.sub(theirs, "", n) for at, n in enumerate(table.names)]
    columns = list(table.columns)
    if own:
        columns[label] = text_column([re.sub(own, "", cell) for cell in _cells(table, label)])
    affixes = [way.replace(_MARK, "") for way in (own, theirs)]
    return replace(table, names=names, columns=columns), label, affixes


def _plainer(texts: list[str]) -> list[tuple[str, set[str]]]:
    """Patterns for what many labels start or end with, and the labels that each would leave."""
    own, affixes = [text for text in dict.fromkeys(texts) if 0 < len(text) < 200], Counter[str]()
    for text in (re.sub(_MARK, "", text) for text in own[:60]):
        cuts = [cut.start() for cut in _CUT.finditer(text) if 0 < cut.start() < len(text)]
        affixes.update(re.escape(text[cut:]) + _MARK for cut in cuts)
        affixes.update(f"^{re.escape(text[:cut])}" for cut in cuts[::-1])
    common = [way for way, count in affixes.most_common(12) if count >= max(2, len(own[:60]) / 4)]
    left = [(way, [re.sub(way, "", text) for text in own]) for way in [_MARK, *common]]
    # Zone 1 and Zone 2 stay two, and Plant 1 is not Insect 1.
    wordy = [w for w in left if mostly(lambda text: sum(map(str.isalpha, text)) > 1, w[1])]
    fair = [("", own), *((way, plain) for way, plain in wordy if len({*plain}) == len(own))]
    return [(way, {text.casefold() for text in plain}) for way, plain in fair]


def _cells(table: Table, at: int, most: int | None = None) -> list[str]:
    return [cell_text(cell).strip() for cell in table.columns[at][:most].to_pylist()]


def _filled(table: Table) -> list[int]:
    unnamed = [name == f"column {at + 1}" for at, name in enumerate(table.names)]
    filled = [at for at, bare in enumerate(unnamed) if not bare or any(table.sample(at))]
    return [at for at in filled if not vocabulary.is_margin(table.names[at])]


def _may_be_weights(table: Table, at: int) -> bool:
    return table.is_numeric(at) or all(map(is_missing, table.sample(at)))


def guess_rows(table: Table) -> str:
    """What the table's rows seem to be."""
    filled = _filled(table)
    if not table.headed:
        return "sources" if _is_bare_matrix(table, filled) else "edges"
    if sum(_may_be_weights(table, at) for at in filled) < 2 or len(filled) < 3:
        return "edges"
    grid = Grid(table)
    return (grid.said() or "sources") if grid.columns[1:] and _is_matrix(grid) else "edges"


def _is_bare_matrix(table: Table, filled: list[int]) -> bool:
    """A small square of numbers may be a list of edges, unless its diagonal is empty."""
    size = len(table)
    if not (len(filled) == size > 2 and all(map(table.is_numeric, filled[:50]))):
        return False
    return size > 4 or all(re.fullmatch(r"0[.,0e+]*|-", table.sample(at)[at]) for at in range(size))


def _is_matrix(grid: Grid) -> bool:
    table, labels, rows = grid.table, grid.labels, min(len(grid.table), limits.COLUMNS)
    heads = {table.names[at].casefold() for at in grid.columns}
    once, shared = len(labels) >= max(rows - 3, 0.6 * rows), len(heads & labels)
    named = any(pair.directed for pair in table.named_pairs())
    if all(map(is_number, heads)):  # as a data frame's may be, whatever it holds
        if shared > 10 or (len(labels) <= 2 * len(heads) and share_labels(heads, labels)):
            return once or grid.timed
    elif shared > 2 or (share_labels(heads, labels) and not named):
        return True
    if named or table.is_numeric(grid.label):
        return False
    if min(map(len, heads)) > 3 and all(mostly(is_place, [*own][:99]) for own in (heads, labels)):
        return True
    plain = once and not (grid.unused or grid.layers or any(map(vocabulary.is_column_name, heads)))
    return plain and (len(heads) > 2 or not _head(table, grid.label))  # two kinds of node


def read(reading: Reading, table: Table, rows_are: str) -> Network | Table:
    """A single matrix as a network, and several as a table of edges."""
    if not table.headed:
        values = _values(reading, table, _filled(table))
        reading.note("The table is a matrix with no labels: its nodes are numbered from 1.")
        return from_matrix(reading, _gaps_as_zeros(reading, values), 1)
    grid = Grid(table)
    if not grid.columns:
        raise reading.refusal("has no column of numbers, so it is no matrix")
    layers = [layer.at for layer in grid.layers]
    if grid.unused:
        reading.note(f"Columns that are not used: {listed(grid.unused)}.")
    table, columns, values = _nodes_only(reading, grid)
    each = "" if not layers else " for each year" if grid.timed else " for each kind"
    reading.assume("rows", f"The table is a matrix{each}, whose rows are the {rows_are}.")
    heads, way = [_head(table, at) for at in columns], 1 if rows_are == "sources" else -1
    if layers:
        if grid.timed and not grid.layers[0].is_time:
            table.names[layers[0]] += " (year)"
        cells = {"weight": reshaping.end_to_end(table, *columns)}
        across = ("origin", "destination")[way > 0], heads
        long = reshaping.stacked_up(reading, table, [*layers, grid.label], across, cells)
        first, second = (len(layers), len(layers) + 1)[::way]
        return replace(long, ends=vocabulary.Ends(first, second, frozenset(), True), matrix=True)
    labels = [table.columns[grid.label], text_column(heads)]
    ids, (of_row, of_column) = numbering.number(reading, labels)
    for nodes, side in (of_row, "row"), (of_column, "column"):
        if len(twice := np.flatnonzero(np.bincount(nodes) > 1)):
            reading.note(f"Summed the {side}s of one name: {listed([ids[at] for at in twice])}.")
    if reading.choose("bipartite", False):
        of_column = of_column + len(ids)
        ids = ids + second_kind(reading, ids, ids)
    used, ends = np.unique(np.concatenate([of_row, of_column]), return_inverse=True)
    row, column = np.nonzero(_gaps_as_zeros(reading, values))
    source, target = [ends.astype(np.int32)[at] for at in (row, len(of_row) + column)][::way]
    if lone := len(used) * 2 - len({*of_row}) - len({*of_column}):
        reading.note(f"Of the matrix's {len(used):,} nodes, {lone:,} have only a row or a column.")
    network = Network([ids[at] for at in used], source, target, values[row, column], matrix=True)
    network.where = lambda at: f"{table.where(row[at])}, under {heads[column[at]]!r},"
    network.column_names = (table.names[grid.label],)
    network.by_convention = not grid.said() and "rows" not in reading.options
    if (sums := aggregate_rows(reading, network, np.ones(len(source), bool))).any():
        network.take(~sums)
        network.drop_unused()
    return network


def _nodes_only(reading: Reading, grid: Grid) -> tuple[Table, list[int], Floats]:
    """The rows, columns and cells of nodes: without headings, margins, totals and populations."""
    table, labels = grid.table, np.array(_cells(grid.table, grid.label), object)
    heads = np.array([_head(table, at) for at in grid.columns], object)
    cells = pc.match_substring_regex(reshaping.end_to_end(table, *grid.columns), r"^\W?\d")
    kept = np.asarray(cells).reshape(len(heads), -1).any(axis=0)
    placed = mostly(is_place, heads[:60].tolist())  # then any other empty row is a heading
    kept |= np.array([is_place(n) if placed else 0 < len(n) <= 60 and n[-1] != ":" for n in labels])
    kept = (kept | np.isin(labels, heads[heads != ""])) & (labels != table.names[grid.label])
    for layer in grid.layers:
        kept &= [not vocabulary.is_margin(cell) for cell in _cells(table, layer.at)]
    table, labels = table.keep(kept), labels[kept]
    values = _values(reading, table, grid.columns)
    left_out = no_flows(reading, pd.DataFrame(values, labels, heads))
    rows, columns = ~np.isin(labels, left_out[0]), ~np.isin(heads, left_out[1])
    for names, keep, lines in (labels, rows, values), (heads, columns, values.T):
        for at in np.flatnonzero(keep & (names == "") & np.nan_to_num(lines).any(axis=1)):
            place = table.where(int(at)) if lines is values else "A column"
            cause = f"{place} of {reading.name} has weights, but no name"
            reading.bad_rows(1, cause, among=len(lines))
        keep &= names != ""
    if not (rows.any() and columns.any()):
        raise reading.refusal("has no edges")
    return table.keep(rows), np.array(grid.columns)[columns].tolist(), values[rows][:, columns]


def _head(table: Table, at: int) -> str:
    """A column's label as it was typed."""
    name, suffix = table.names[at], f"column {at + 1}"
    return "" if name == suffix else name.removesuffix(f" ({suffix})")


def _values(reading: Reading, table: Table, columns: list[int]) -> Floats:
    own = [table.columns[at] for at in columns]
    texts = not all(pa.types.is_floating(c.type) or pa.types.is_integer(c.type) for c in own)
    own = [as_text(column) if texts else column.cast(pa.float64(), safe=False) for column in own]
    stacked = pa.chunked_array([chunk for column in own for chunk in column.chunks], own[0].type)
    height = len(table)
    values = weights.read_weights(
        reading, stacked, table.separator, lambda cell: table.where(cell % height)
    )
    gaps, missing = np.isnan(values), weights.missing_among(stacked, values)
    if len(bad := np.flatnonzero(gaps & ~missing)):
        first = int(bad[np.argmin(bad % height)])
        place = f"{table.where(first % height)} of {reading.name}"
        under = table.names[columns[first // height]]
        cause = f"{place} {weights.complaint(stacked[first].as_py())}, under {under!r}"
        reading.bad_rows(len(bad), cause, among=int((~missing).sum()), what="cell")
    return values.reshape(len(columns), height).T


def _gaps_as_zeros(reading: Reading, values: Floats) -> Floats:
    if gaps := int(np.isnan(values).sum()):
        count = counted(gaps, "cell")
        reading.note(f"An empty, missing or suppressed value in the matrix is no tie: {count}.")
    return np.nan_to_num(values)
