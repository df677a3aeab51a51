"""Matrix Market files. SciPy's reader takes 1,5 for 1 and may crash on a cut-off line, so the
entries go through the reader of tables."""

import re
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from .. import limits
from ..decoding import line_of
from ..network import Floats, Network, from_matrix
from ..reading import Reading
from ..tables import weights
from ..tables.table import Table
from . import delimited

_HEAD = re.compile(
    rb"\s*%+ ?matrixmarket[ \t]+(?P<kind>[^\n]*)\n(?:[ \t]*(?:%[^\n]*)?\n)*+(?P<size>[^\n]*)\n?",
    re.I,
)


@dataclass(frozen=True)
class _Header:
    dense: bool
    weighted: bool
    symmetry: str
    shape: tuple[int, int]
    entries: int
    line: int  # of the size, after which the entries come


def read(reading: Reading, data: bytes) -> Network:
    header = _header(reading, data)
    limits.check_nodes(reading, max(header.shape), min(header.entries, len(data)))
    if not header.entries:
        raise reading.refusal("has no edges")
    table = _entries(reading, data, header)
    ends = _ends(reading, table, header)
    weight = _numbers(reading, table, "weight") if header.weighted else np.ones(len(table))
    matrix = sparse.coo_array((weight, ends), shape=header.shape)
    if header.dense:
        matrix.eliminate_zeros()
    halved = header.symmetry in ("symmetric", "hermitian")
    if header.symmetry == "skew-symmetric":
        matrix = matrix - matrix.T
    elif halved and reading.options.get("bipartite"):  # the two halves are different edges
        matrix, halved = matrix + matrix.T - sparse.diags_array(matrix.diagonal()), False
    network = from_matrix(reading, matrix, 1)
    if halved:
        network.matrix, network.directed = False, False
        network.mutual = np.ones(len(network.weight), bool)
    return network


def _header(reading: Reading, data: bytes) -> _Header:
    head = _HEAD.match(data)
    kind = head["kind"].decode().lower().split() if head else []
    if not head or len(kind) < 3 or kind[1] not in ("coordinate", "array"):
        raise reading.refusal("does not start with a valid Matrix Market header")
    if kind[2] == "complex":
        raise reading.refusal("holds complex numbers, which are no weights")
    dense, symmetry = kind[1] == "array", (*kind[3:], "general")[0]
    line, sizes = line_of(data, head.start("size")), head["size"].split()
    if len(sizes) != 3 - dense or not all(word.isdigit() and len(word) < 19 for word in sizes):
        raise reading.refusal(f"does not give the matrix's size in line {line:,}")
    rows, columns = map(int, sizes[:2])
    cells = _stored_cells(reading, symmetry, rows, columns)
    entries = cells if dense else int(sizes[2])
    return _Header(dense, dense or kind[2] != "pattern", symmetry, (rows, columns), entries, line)


def _stored_cells(reading: Reading, symmetry: str, rows: int, columns: int) -> int:
    if symmetry == "general":
        return rows * columns
    if symmetry not in ("symmetric", "hermitian", "skew-symmetric") or rows != columns:
        raise reading.refusal(f"cannot be a {symmetry[:20]} matrix of {rows:,} by {columns:,}")
    return rows * (rows - 1 if symmetry == "skew-symmetric" else rows + 1) // 2


def _entries(reading: Reading, data: bytes, header: _Header) -> Table:
    names = (["row", "column"] if not header.dense else []) + (
        ["weight"] if header.weighted else []
    )
    table = delimited.spaced(reading, data, header.line + 1, names)
    if len(table) != header.entries:
        fault = "cut off" if len(table) < header.entries else "damaged"
        raise reading.refusal(
            f"is {fault}: it declares {header.entries:,} entries, but has {len(table):,}"
        )
    return table


def _ends(reading: Reading, table: Table, header: _Header) -> tuple[np.ndarray, np.ndarray]:
    """Each entry's row and column, from 0. A dense matrix stands column by column."""
    rows, columns = header.shape
    row: np.ndarray
    column: np.ndarray
    if not header.dense:
        row = _numbers(reading, table, "row", rows).astype(np.int32) - 1
        column = _numbers(reading, table, "column", columns).astype(np.int32) - 1
    elif header.symmetry == "general":
        column, row = np.divmod(np.arange(header.entries), rows)
    else:
        column, row = np.triu_indices(rows, int(header.symmetry == "skew-symmetric"))
    return row, column


def _numbers(reading: Reading, table: Table, name: str, most: int | None = None) -> Floats:
    """A column of any numbers, or of whole ones from 1 to `most`."""
    column = table.columns[table.names.index(name)]
    strict = replace(reading, options={"decimal": "point"}, used={})
    values = weights.read_weights(strict, column, ",", table.where)
    bad = np.isnan(values) if most is None else (values < 1) | (values > most) | (values % 1 != 0)
    if not bad.any():
        return values
    row = int(bad.argmax())
    if most is None:
        cause = weights.complaint(column[row].as_py())
    else:
        cause = f"names no {name} from 1 to {most:,}"
    raise reading.refusal(f"is damaged or cut off: {table.where(row).lower()} {cause}")
