"""What every format is read into, before it becomes a data set."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from . import limits
from .reading import Reading

Indices = NDArray[np.int32]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass
class Network:
    ids: list[str]
    source: Indices
    target: Indices
    weight: Floats  # finite, of either sign
    year: NDArray[np.int16] | None = None
    names: list[str] | None = None
    directed: bool | None = None  # what the file says
    hint: bool | None = None  # what its column names suggest
    mutual: Mask | None = None  # the edges with no direction, in a file that has both kinds
    matrix: bool = False  # where a symmetric one has each edge twice
    layout: Floats | None = None
    degrees: Floats | None = None  # each node's longitude and latitude
    column_names: tuple[str, ...] = ()
    weight_name: str = ""
    aliases: Sequence[tuple[str, str]] = ()
    spells: NDArray[np.object_] | None = None  # each edge's first and last years, in order
    attributes: dict[str, dict[str, Any]] = field(default_factory=dict)  # of nodes, by their ids
    by_convention: bool = False  # whether nothing in the file says which way its edges run
    unit: str = ""
    stocks: bool = False
    partial: bool = False
    row: Callable[[int], int] = int  # for an edge, its number as it was read
    where: Callable[[int], str] | None = None  # for that, its place in the file, such as "Line 12"
    cells: Callable[[int], list[str]] | None = None

    def take(self, rows: Any) -> None:
        """Keep these edges, and all nodes."""
        earlier = self.row
        self.row = lambda at: earlier((np.flatnonzero(rows) if rows.dtype == bool else rows)[at])
        self.source, self.target = self.source[rows], self.target[rows]
        self.weight = self.weight[rows]
        self.year = None if self.year is None else self.year[rows]
        self.mutual = None if self.mutual is None else self.mutual[rows]
        self.spells = None if self.spells is None else self.spells[rows]

    def drop_unused(self) -> None:
        """Keep only the nodes that an edge names."""
        used = np.zeros(len(self.ids), bool)
        used[self.source] = used[self.target] = True
        moved, kept = np.cumsum(used, dtype=np.int32) - 1, np.flatnonzero(used).tolist()
        self.source, self.target = moved[self.source], moved[self.target]
        self.ids = [self.ids[at] for at in kept]
        self.names = self.names and [self.names[at] for at in kept]
        self.degrees = None if self.degrees is None else self.degrees[used]

    def face(self, reading: Reading) -> None:
        """Turn a matrix round, if the user says that its rows are the targets."""
        if reading.choose("rows", "sources", ["sources", "targets"]) == "targets":
            self.source, self.target = self.target, self.source


def second_kind(reading: Reading, ids: list[str], others: list[str]) -> list[str]:
    """Ids for the targets of a bipartite graph, which must differ from the sources' `others`."""
    taken, prefix = set(others), ""
    while not taken.isdisjoint(prefix + node for node in ids):
        prefix += "b"
    if prefix:
        reading.note(
            "Sources and targets are two kinds of node, each with its own ids: "
            f"target {ids[0]} is called {prefix}{ids[0]}."
        )
    return [prefix + node for node in ids]


def from_matrix(reading: Reading, matrix: Any, first: int) -> Network:
    """A SciPy or NumPy matrix, whose rows and columns are numbered from `first`."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise reading.refusal("is no two-dimensional matrix of real numbers")
    rows, columns = map(int, matrix.shape)
    if not sparse.issparse(matrix):
        matrix = np.ma.filled(matrix, 0)
        matrix = matrix.astype(np.float32) if matrix.dtype == np.float16 else matrix
        matrix = matrix.astype(matrix.dtype.newbyteorder("="), copy=False)
        limits.check_nodes(reading, max(rows, columns), matrix.size)
    cells = sparse.coo_array(matrix)
    limits.check_nodes(reading, max(rows, columns), cells.nnz)
    if (cells.data < 0).any():  # a cell's value is the sum of its entries, whatever their signs
        cells = cells.tocsr().tocoo()
    source, target = (axis.astype(np.int32) for axis in cells.coords)
    weight = cells.data.astype(np.float64)
    if not (finite := np.isfinite(weight)).all():
        at = int(finite.argmin())
        raise reading.refusal(
            f"has {weight[at]} in row {source[at] + first:,}, column {target[at] + first:,}, "
            "which is not a number"
        )
    ids = list(map(str, range(first, first + rows)))
    network = Network(ids, source, target, weight, matrix=True)
    if reading.choose("bipartite", rows != columns) or rows != columns:
        reading.note(f"The matrix has {rows:,} rows, tied to {columns:,} columns of another kind.")
        ids += second_kind(reading, list(map(str, range(first, first + columns))), ids)
        network.target, network.matrix, network.hint = target + rows, False, False
    network.face(reading)
    return network


def coordinate(cell: Any) -> float:
    """NaN where a node has no usable position, which the map then reports."""
    try:
        return float(cell.replace(",", ".").replace("−", "-") if isinstance(cell, str) else cell)
    except (TypeError, ValueError, OverflowError):
        return np.nan
