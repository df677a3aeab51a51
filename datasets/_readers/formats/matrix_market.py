"""Matrix Market files. SciPy's reader takes 1,5 for 1 and may crash on a cut-off line, so the
entries go through the reader of tables."""

import re
from collections.abc import Sequence
from dataclasses import replace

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


def read(reading: Reading, data: bytes) -> Network:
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
    limits.check_nodes(reading, max(rows, columns), min(entries, len(data)))
    if not entries:
        raise reading.refusal("has no edges")
    names = ["weight"] if dense else ["row", "column", "weight"][: 2 + (kind[2] != "pattern")]
    table = delimited.spaced(reading, data, line + 1, names)
    if len(table) != entries:
        fault = "cut off" if len(table) < entries else "damaged"
        raise reading.refusal(
            f"is {fault}: it declares {entries:,} entries, but has {len(table):,}"
        )
    ends: Sequence[np.ndarray]
    if not dense:
        axes = ("row", rows), ("column", columns)
        ends = [_numbers(reading, table, *axis).astype(np.int32) - 1 for axis in axes]
    elif symmetry == "general":  # it stands column by column
        ends = np.divmod(np.arange(entries), rows)[::-1]
    else:
        ends = np.triu_indices(rows, int(symmetry == "skew-symmetric"))[::-1]
    weight = _numbers(reading, table, "weight") if "weight" in names else np.ones(entries)
    matrix = sparse.coo_array((weight, tuple(ends)), shape=(rows, columns))
    if dense:
        matrix.eliminate_zeros()
    return _unfolded(reading, matrix, symmetry)


def _unfolded(reading: Reading, matrix: sparse.coo_array, symmetry: str) -> Network:
    halved = symmetry in ("symmetric", "hermitian")
    if symmetry == "skew-symmetric":
        matrix = matrix - matrix.T
    elif halved and reading.options.get("bipartite"):  # the two halves are different edges
        matrix, halved = matrix + matrix.T - sparse.diags_array(matrix.diagonal()), False
    network = from_matrix(reading, matrix, 1)
    if halved:
        network.matrix, network.directed = False, False
        network.mutual = np.ones(len(network.weight), bool)
    return network


def _stored_cells(reading: Reading, symmetry: str, rows: int, columns: int) -> int:
    if symmetry == "general":
        return rows * columns
    if symmetry not in ("symmetric", "hermitian", "skew-symmetric") or rows != columns:
        raise reading.refusal(f"cannot be a {symmetry[:20]} matrix of {rows:,} by {columns:,}")
    return rows * (rows - 1 if symmetry == "skew-symmetric" else rows + 1) // 2


def _numbers(reading: Reading, table: Table, name: str, most: int | None = None) -> Floats:
    """A column of any numbers, or of whole ones from 1 to `most`."""
    column = table.columns[table.names.index(name)]
    strict = replace(reading, options={"decimal": "point"}, used={})
    values = weights.read_weights(strict, column, ",", table.where)
    bad = np.isnan(values) if most is None else (values < 1) | (values > most) | (values % 1 != 0)
    if not bad.any():
        return values
    row = int(bad.argmax())
    cause = (
        f"names no {name} from 1 to {most:,}" if most else weights.complaint(column[row].as_py())
    )
    raise reading.refusal(f"is damaged or cut off: {table.where(row).lower()} {cause}")
