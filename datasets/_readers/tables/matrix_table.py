"""An origin–destination matrix, with or without labels and totals."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._maps.recognition import is_place
from ..._words import counted
from .. import limits
from ..network import Floats, Mask, Network, from_matrix, second_kind
from ..reading import Reading, listed
from . import ids as numbering
from . import reshaping, vocabulary, weights
from .aggregates import aggregate_rows
from .header import names_both_ends, share_labels
from .roles import may_be_times
from .table import Table, as_text, cell_text, is_missing, is_number, mostly, text_column


def guess_rows(table: Table) -> str:
    """What the table's rows seem to be."""
    filled = _filled(table)
    if not table.headed:
        return "sources" if _is_bare_matrix(table, filled) else "edges"
    if len(filled) < 3 or (len(table) > 10 * len(filled) and names_both_ends(table.names[:10])):
        return "edges"
    label, columns = _arrangement(table)
    if len(columns) < 2 or not _is_labelled_matrix(table, label, columns):
        return "edges"
    return "targets" if _corner(table, label)[:1] == [True] else "sources"


def _corner(table: Table, label: int) -> list[bool]:
    """For each word above the rows' labels that names an end, whether that is the target."""
    corner = vocabulary.words(table.names[label])
    return [w in vocabulary.TARGET for w in corner if w in vocabulary.SOURCE | vocabulary.TARGET]


def _layers(table: Table, label: int) -> list[int]:
    """If the table holds a matrix for each year, the columns that tell them apart."""
    timely = [at for _, at in vocabulary.ranked(table.names, vocabulary.TIMES) if at != label]
    timely = [at for at in timely if may_be_times(table, at)]
    if not timely or len(_labels(table, timely[0])) >= min(len(table), limits.COLUMNS):
        return []
    heads = {name.casefold() for name in table.names}
    labels = _labels(table, label)
    if len(heads & labels) < 3 and not share_labels(heads, labels):
        return []
    texts = [at for at in _filled(table) if at != label and not _may_be_weights(table, at)]
    return sorted({timely[0], *texts})


def _is_bare_matrix(table: Table, filled: list[int]) -> bool:
    """A small square of numbers may be a list of edges, unless its diagonal is empty."""
    size = len(table)
    if not (len(filled) == size > 2 and all(map(table.is_numeric, filled[:50]))):
        return False
    return size > 4 or all(re.fullmatch(r"0[.,0e+]*|-", table.sample(at)[at]) for at in range(size))


def _is_labelled_matrix(table: Table, label: int, columns: list[int]) -> bool:
    heads = {table.names[at].casefold() for at in columns}
    labels, rows = _labels(table, label), min(len(table), limits.COLUMNS)
    if _layers(table, label):
        return True
    if len(heads & labels) > 10:  # which no heading or footnote among the rows can undo
        return not all(map(is_number, heads)) or len(labels) >= rows - 3
    if len(labels) < max(rows - 3, 0.6 * rows):
        return False  # a matrix names each row once
    numbered_frame = all(map(is_number, heads)) and len(table) > 2 * len(heads)
    if share_labels(heads, labels) and not numbered_frame:
        return True
    return (  # rows and columns are two kinds of node
        len(columns) == len(_filled(table)) - 1
        and (len(columns) > 2 or not _head(table, label))
        and not table.is_numeric(label)
        and not any(pair.directed for pair in vocabulary.ends(table.names))
        and not any(map(vocabulary.is_column_name, heads))
    )


def _labels(table: Table, at: int) -> set[str]:
    cells = table.columns[at][: limits.COLUMNS].to_pylist()
    return {cell_text(cell).strip().casefold() for cell in cells}


def _arrangement(table: Table) -> tuple[int, list[int]]:
    """The column that labels the rows, and the columns of weights."""
    filled = _filled(table)
    heads = {name.casefold() for name in table.names}
    texts = [at for at in filled if not _may_be_weights(table, at)]
    at = max([filled[0], *texts[:5]], key=lambda at: len(heads & _labels(table, at)))
    labels = _labels(table, at)
    return at, [
        column
        for column in filled
        if column != at and (column not in texts or table.names[column].casefold() in labels)
    ]


def _filled(table: Table) -> list[int]:
    unnamed = [name == f"column {at + 1}" for at, name in enumerate(table.names)]
    filled = [at for at, bare in enumerate(unnamed) if not bare or any(table.sample(at))]
    return [at for at in filled if not vocabulary.is_margin(table.names[at])]


def _may_be_weights(table: Table, at: int) -> bool:
    return table.is_numeric(at) or all(map(is_missing, table.sample(at)))


def as_edges(reading: Reading, table: Table, rows_are: str) -> Table | None:
    """A matrix for each year, as a table of edges. None for a single matrix."""
    label, columns = _arrangement(table) if table.headed else (0, [])
    if not columns or not (layers := _layers(table, label)):
        return None
    table, columns = _nodes_only(reading, table, label, [at for at in columns if at not in layers])
    reading.assume("rows", f"The table is a matrix for each year, whose rows are the {rows_are}.")
    heads = (
        "destination" if rows_are == "sources" else "origin",
        [_head(table, at) for at in columns],
    )
    cells = {"weight": reshaping.end_to_end(table, *columns)}
    long = reshaping.stacked_up(reading, table, [*layers, label], heads, cells)
    ends = (len(layers), len(layers) + 1)[:: 1 if rows_are == "sources" else -1]
    return replace(long, ends=vocabulary.Ends(ends[0], ends[1], frozenset(), True), matrix=True)


def _nodes_only(
    reading: Reading, table: Table, label: int, columns: list[int]
) -> tuple[Table, list[int]]:
    """Without headings among the rows. In a matrix of known places, without what is no place."""
    labels = [cell_text(cell).strip() for cell in table.columns[label].to_pylist()]
    heads = {at: _head(table, at) for at in columns}
    shared = {head.casefold() for head in heads.values()} & {text.casefold() for text in labels} - {
        ""
    }
    figures = np.zeros(len(table), bool)
    for at in columns[:60]:
        figures |= np.asarray(
            pc.match_substring_regex(as_text(table.columns[at]).fill_null(""), r"^\W?\d")
        )
    placed = (
        len(shared) > 2
        and mostly(is_place, sorted(shared))
        and not reading.choose("keep_totals", False)
    )

    def is_node(text: str) -> bool:
        return (
            text.casefold() in shared or not placed or (is_place(text) and not text[-1].isdigit())
        )

    nodes = {text: is_node(text) for text in dict.fromkeys([*heads.values(), *labels])}
    worded = [text == table.names[label] or len(text) > 60 or text.endswith(":") for text in labels]
    kept = np.array([nodes[text] for text in labels]) & (figures | ~np.array(worded))
    left_out = [head for head in heads.values() if not nodes[head]]
    left_out += [text for text, keep in zip(labels, kept | ~figures, strict=True) if not keep]
    if left_out := [text for text in dict.fromkeys(left_out) if text]:
        reading.note(f"Left out the rows and columns that are no places: {listed(left_out)}.")
    return table.keep(kept), [at for at in columns if nodes[heads[at]]]


def read(reading: Reading, table: Table, rows_are: str) -> Network:
    filled = _filled(table)
    if not table.headed:
        values = _values(reading, table, filled)
        reading.note("The table is a matrix with no labels: its nodes are numbered from 1.")
        return from_matrix(reading, values, 1)
    label, columns = _arrangement(table)
    if not columns:
        raise reading.refusal("has no column of numbers, so it is no matrix")
    if unused := [table.names[at] for at in sorted({*filled} - {label, *columns})]:
        reading.note(f"Columns that are not used: {listed(unused)}.")
    table, columns = _nodes_only(reading, table, label, columns)
    heads = text_column([_head(table, at) for at in columns])
    ids, (of_row, of_column) = numbering.number(reading, [table.columns[label], heads])
    values = _values(reading, table, columns)
    rows, kept = _labelled(reading, table, values, ids, of_row, of_column)
    values, of_row, of_column = values[rows][:, kept], of_row[rows], of_column[kept]
    for labels, side in (of_row, "row"), (of_column, "column"):
        if len(twice := np.flatnonzero(np.bincount(labels) > 1)):
            reading.note(f"Summed the {side}s of one name: {listed([ids[at] for at in twice])}.")
    two_kinds = reading.choose("bipartite", False)
    if two_kinds:
        of_column = of_column + len(ids)
        ids = ids + second_kind(reading, ids, ids)
    used, ends = np.unique(np.concatenate([of_row, of_column]), return_inverse=True)
    row, column = np.nonzero(values)
    source, target = (ends.astype(np.int32)[at] for at in (row, len(of_row) + column))
    if lone := len(used) * 2 - len({*of_row}) - len({*of_column}):
        reading.note(f"Of the matrix's {len(used):,} nodes, {lone:,} have only a row or a column.")
    if rows_are == "targets":
        source, target = target, source
    reading.assume("rows", f"The table is a matrix, whose rows are the {rows_are}.")
    network = Network([ids[at] for at in used], source, target, values[row, column], matrix=True)
    lines, under = np.flatnonzero(rows), [_head(table, at) for at in np.array(columns)[kept]]
    network.where = lambda at: f"{table.where(lines[row[at]])}, under {under[column[at]]!r},"
    network.column_names = (table.names[label],)
    network.by_convention = not _corner(table, label) and "rows" not in reading.options
    if (sums := aggregate_rows(reading, network, np.ones(len(source), bool))).any():
        network.take(~sums)
        network.drop_unused()
    return network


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
    if missing.any():
        count = counted(int(missing.sum()), "cell")
        reading.note(f"An empty, missing or suppressed value in the matrix is no tie: {count}.")
    values[gaps] = 0
    return values.reshape(len(columns), height).T


def _labelled(
    reading: Reading,
    table: Table,
    values: Floats,
    ids: list[str],
    of_row: np.ndarray,
    of_column: np.ndarray,
) -> list[np.ndarray]:
    """Which rows and which columns belong to nodes: not the empty ones, and not the totals."""
    kept, totals = [], []
    for labels, others, lines in (of_row, of_column, values), (of_column, of_row, values.T):
        keep = np.array([bool(ids[node]) for node in labels])
        for at, total in _suspects(lines, [ids[n] for n in labels], ~np.isin(labels, others)):
            if total and not reading.choose("keep_totals", False):
                keep[at] = False
                totals.append(ids[labels[at]] or "no name")
            elif not keep[at] and lines[at].any():
                place = table.where(at) if lines is values else "A column"
                reading.bad_rows(
                    1, f"{place} of {reading.name} has weights, but no name", among=len(lines)
                )
        kept.append(keep)
    if totals:
        reading.note(f"Left out the matrix's totals: {listed(list(dict.fromkeys(totals)))}.")
    return kept


def _suspects(lines: Floats, names: list[str], unmatched: Mask) -> Iterator[tuple[int, bool]]:
    """The last line, and those with no name or a total's, each with whether it holds totals."""
    plain = np.array([bool(name) and not vocabulary.is_total(name) for name in names])
    body = lines[plain].sum(axis=0)
    for at in sorted({*np.flatnonzero(~plain).tolist(), len(names) - 1}):
        lone = not names[at] or unmatched[at]
        rest = body - lines[at] * plain[at]
        if vocabulary.is_total(names[at]):
            # The two totals may have one name, which no node's row and column would add up to.
            yield at, lone or (lines[at] >= 0.9 * rest).all()
        else:
            sums = len(names) > 2 and rest.any() and np.allclose(lines[at], rest, rtol=1e-3)
            yield at, lone and sums
