"""Matrix Market files. SciPy's reader takes 1,5 for 1 and may crash on a cut-off line, so the
entries go through the reader of tables."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
from scipy import sparse

from . import delimited, limits, weights
from .network import Network, from_matrix
from .reading import Reading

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
    line = data.count(b"\n", 0, head.start("size")) + 1
    sizes = [int(word) for word in head["size"].split() if word.isdigit() and len(word) < 19]
    if len(sizes) != 3 - dense or len(head["size"].split()) != len(sizes):
        raise reading.refusal(f"does not give the matrix's size in line {line:,}")
    rows, columns = sizes[:2]
    if symmetry not in ("general", "symmetric", "hermitian", "skew-symmetric") or (
        symmetry != "general" and rows != columns
    ):
        raise reading.refusal(f"cannot be a {symmetry[:20]} matrix of {rows:,} by {columns:,}")
    skew = symmetry == "skew-symmetric"
    whole = rows * columns if symmetry == "general" else rows * (rows + 1 - 2 * skew) // 2
    promised = whole if dense else sizes[2]
    limits.check_nodes(reading, max(rows, columns), min(promised, len(data)))
    if not promised:
        raise reading.refusal("has no edges")
    names = ["weight"] if dense else ["row", "column", "weight"][: 3 - (kind[2] == "pattern")]
    table = delimited.spaced(reading, data, line + 1, names)
    if len(table) != promised:
        fault = "is cut off: it" if len(table) < promised else "is damaged: it"
        raise reading.refusal(f"{fault} declares {promised:,} entries, but has {len(table):,}")
    strict = replace(reading, options={"decimal": "point"}, used={})
    found = {}
    for name, column, most in zip(
        names, table.columns, [*sizes[: 2 * (not dense)], 0], strict=False
    ):
        values = found[name] = weights.read_weights(strict, column, ",", table.where)
        bad = (values < 1) | (values > most) | (values % 1 != 0) if most else np.isnan(values)
        if bad.any():
            row = int(bad.argmax())
            cause = (
                f"names no {name} from 1 to {most:,}"
                if most
                else weights.complaint(column[row].as_py())
            )
            raise reading.refusal(f"is damaged or cut off: {table.where(row).lower()} {cause}")
    source: np.ndarray
    target: np.ndarray
    if not dense:
        source, target = (found[name].astype(np.int32) - 1 for name in names[:2])
    elif symmetry == "general":
        target, source = np.divmod(np.arange(promised), rows)
    else:
        target, source = np.triu_indices(rows, int(skew))
    weight = found.get("weight", np.ones(promised))
    matrix = sparse.coo_array((weight, (source, target)), shape=(rows, columns))
    if skew:
        matrix = (matrix - matrix.T).tocoo()
    network = from_matrix(reading, matrix, 1)
    if symmetry in ("symmetric", "hermitian"):
        network.matrix, network.directed = False, False
        network.mutual = np.ones(promised, bool)
    return network
