"""An origin–destination matrix, with or without labels and totals."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from ..._words import counted
from .. import limits
from ..network import Floats, Mask, Network, from_matrix, second_kind
from ..options import Unsettled
from ..reading import Reading, listed
from . import ids as numbering
from . import vocabulary, weights
from .header import names_both_ends, share_labels
from .table import Table, as_text, cell_text, distinct, is_number, text_column

_NOTHING = {"", "-", "–", "—", "−"}
_NOT_APPLICABLE = {"x", ".", "na", "n/a", "nan", "*"}  # on the diagonal alone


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
    corner = vocabulary.words(table.names[label])
    ends = [w in vocabulary.TARGET for w in corner if w in vocabulary.SOURCE | vocabulary.TARGET]
    return "targets" if ends[:1] == [True] else "sources"


def _is_bare_matrix(table: Table, filled: list[int]) -> bool:
    """A small square of numbers may be a list of edges, unless its diagonal is empty."""
    size = len(table)
    if not (len(filled) == size > 2 and all(map(table.is_numeric, filled[:50]))):
        return False
    return size > 4 or all(re.fullmatch(r"0[.,0e+]*|-", table.sample(at)[at]) for at in range(size))


def _is_labelled_matrix(table: Table, label: int, columns: list[int]) -> bool:
    heads = {table.names[at].casefold() for at in columns}
    labels, rows = _labels(table, label), min(len(table), limits.COLUMNS)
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
    return [at for at, bare in enumerate(unnamed) if not bare or any(table.sample(at))]


def _may_be_weights(table: Table, at: int) -> bool:
    nothing = _NOTHING | _NOT_APPLICABLE
    return table.is_numeric(at) or all(cell.lower() in nothing for cell in table.sample(at))


def read(reading: Reading, table: Table, rows_are: str) -> Network:
    filled = _filled(table)
    if not table.headed:
        values = _values(reading, table, filled, np.eye(len(table), len(filled), dtype=bool))
        reading.note("The table is a matrix with no labels: its nodes are numbered from 1.")
        return from_matrix(reading, values, 1)
    label, columns = _arrangement(table)
    if not columns:
        raise reading.refusal("has no column of numbers, so it is no matrix")
    if unused := [table.names[at] for at in sorted({*filled} - {label, *columns})]:
        reading.note(f"Columns that are not used: {listed(unused)}.")
    heads = text_column([_head(table, at) for at in columns])
    ids, (of_row, of_column) = numbering.number(reading, [table.columns[label], heads])
    values = _values(reading, table, columns, of_row[:, None] == of_column)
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
    network.column_names = (table.names[label],)
    return network


def _head(table: Table, at: int) -> str:
    """A column's label as it was typed."""
    name, suffix = table.names[at], f"column {at + 1}"
    return "" if name == suffix else name.removesuffix(f" ({suffix})")


def _values(reading: Reading, table: Table, columns: list[int], diagonal: np.ndarray) -> Floats:
    own = [table.columns[at] for at in columns]
    texts = not all(pa.types.is_floating(c.type) or pa.types.is_integer(c.type) for c in own)
    own = [as_text(column) if texts else column.cast(pa.float64(), safe=False) for column in own]
    stacked = pa.chunked_array([chunk for column in own for chunk in column.chunks], own[0].type)
    height = len(table)
    values = weights.read_weights(
        reading, stacked, table.separator, lambda cell: table.where(cell % height)
    )
    if len(gaps := np.flatnonzero(np.isnan(values))):
        cells, which = distinct(stacked.take(gaps))
        spelt = [cell_text(cell).strip().lower() for cell in cells.to_pylist()]
        fine = np.isin(spelt, [*_NOTHING])[which]
        fine |= np.isin(spelt, [*_NOT_APPLICABLE])[which] & diagonal.T.ravel()[gaps]
        if not fine.all():
            first = int(gaps[~fine][np.argmin(gaps[~fine] % height)])
            place = f"{table.where(first % height)} of {reading.name}"
            under = table.names[columns[first // height]]
            cause = f"{place} {weights.complaint(stacked[first].as_py())}, under {under!r}"
            if not reading.choose("skip_bad_rows", False):
                raise Unsettled(cause, "skip_bad_rows", "correct it, or pass --skip-bad-rows")
            reading.note(f"Left out {counted(int((~fine).sum()), 'bad cell')}. {cause}.")
        if fine.any():
            reading.note("An empty cell or a dash in the matrix is no tie.")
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
                reading.bad_rows(1, f"{place} of {reading.name} has weights, but no name")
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
