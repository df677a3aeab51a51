"""A weighted graph in compressed sparse rows, checked once at the door."""

from __future__ import annotations

import operator
import sys
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from ._adjacency import clean_adjacency
from ._budget import Cache
from ._cover import Cover, Floats, Scratch
from ._errors import InputError
from ._sizing import Shared, size_of

_INT = 32  # bytes of a Python integer


@dataclass(eq=False)
class _Spares:
    """Sets of scratch arrays: as many as there were searches at once."""

    made: list[Scratch] = field(default_factory=list)
    idle: list[Scratch] = field(default_factory=list)


class _Workshop:
    """Owns the scratch arrays that a graph shares with its shuffles."""


_SPARES: Cache[_Spares] = Cache()


class Graph(Shared):
    """A weighted graph with no self-loops. It never changes, so threads can share it.

    Build one with `Graph.from_scipy`. `nodes` and `edges` are counts, `labels` name the rows,
    and `volume` is twice the `total_weight`.
    """

    def __init__(
        self,
        out: sparse.csr_array,
        directed: bool,
        labels: Sequence[Hashable],
        names: Sequence[str] | None,
    ) -> None:
        self.nodes: int = out.shape[0]
        self.edges: int = out.nnz if directed else out.nnz // 2
        self.directed = bool(directed)
        self.labels: Sequence[Hashable] = _one_each(labels, self.nodes, "labels")
        self._names = None if names is None else _one_each(names, self.nodes, "names")
        self._rows = None if isinstance(self.labels, range) else _rows_by_label(self.labels)
        self._cover = _stack(out, self.directed)
        self._out = _matrix(self._cover, 0, self.nodes)
        self._in = _matrix(self._cover, self.nodes, self.nodes) if directed else self._out
        self._out_degree: Floats = self._cover.degrees[: self.nodes]
        self._in_degree: Floats = self._cover.degrees[self._cover.shift :]
        self.total_weight = float(self._out_degree.sum()) / (1 if directed else 2)
        self.volume = 2 * self.total_weight
        self._workshop = _Workshop()
        self._fingerprints: dict[bool, str] = {}
        # The labels and names themselves belong to whoever gave them.
        naming = sum(map(sys.getsizeof, (self.labels, self._names, self._rows)))
        arrays, _ = size_of((self._cover, self._out, self._in))
        self._bytes = arrays + naming + _INT * len(self._rows or ())

    @classmethod
    def from_scipy(
        cls,
        adjacency: Any,
        directed: bool = False,
        *,
        labels: Sequence[Hashable] | None = None,
        names: Sequence[str] | None = None,
    ) -> Graph:
        """Make a graph whose edge from row to column weighs the matrix entry.

        The matrix may be sparse or dense, and is copied. Its diagonal is left out. It must be
        symmetric, up to rounding, unless `directed`. `labels` default to 0..n-1; `names` are for
        display alone.

        >>> Graph.from_scipy([[0, 3], [3, 0]], labels=["a", "b"])
        <Graph: undirected, 2 nodes, 1 edge, total weight 3>
        """
        out = clean_adjacency(adjacency, directed)
        return cls(out, directed, range(out.shape[0]) if labels is None else labels, names)

    def to_scipy(self) -> sparse.csr_array:
        """A copy of the adjacency matrix, row to column."""
        return self._out.copy()

    def index(self, label: Hashable) -> int:
        """The row of the node with this label."""
        row = self._find(label)
        if row is None:
            raise InputError(f"The graph has no node {label!r}.")
        return row

    def __contains__(self, label: Hashable) -> bool:
        return self._find(label) is not None

    def __repr__(self) -> str:
        return (
            f"<Graph: {'directed' if self.directed else 'undirected'}, "
            f"{self.nodes:,} node{'s' if self.nodes != 1 else ''}, "
            f"{self.edges:,} edge{'s' if self.edges != 1 else ''}, "
            f"total weight {self.total_weight:,.10g}>"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # Scratch arrays and all that follows from the matrix stay behind.
        return type(self), (self._out, self.directed, self.labels, self._names)

    def _find(self, label: Any) -> int | None:
        try:
            if self._rows is None:
                # A range finds a plain int at once, but would scan for anything else.
                return self.labels.index(operator.index(label))
            return self._rows.get(label)
        except (TypeError, ValueError):
            return None

    def _name(self, row: int) -> str:
        return str(self.labels[row] if self._names is None else self._names[row])

    @contextmanager
    def _scratch(self) -> Iterator[Scratch]:
        """Borrow clean scratch arrays. After an error they may be dirty, and are dropped."""
        spares = _SPARES.get(self._workshop, None, _Spares)
        try:
            scratch, new = spares.idle.pop(), False
        except IndexError:
            scratch, new = Scratch(self.nodes, len(self._cover.degrees)), True
            spares.made.append(scratch)
        board = scratch.board
        try:
            yield scratch
        except BaseException:
            spares.made.remove(scratch)
            raise
        spares.idle.append(scratch)
        if new or scratch.board is not board:
            _SPARES.put(self._workshop, None, spares)


def _one_each(values: Any, nodes: int, what: str) -> Sequence[Any]:
    if not isinstance(values, range):
        values = tuple(values.tolist() if hasattr(values, "tolist") else values)
    if len(values) != nodes:
        raise InputError(f"There are {len(values):,} {what} for {nodes:,} nodes.")
    return values


def _rows_by_label(labels: Sequence[Hashable]) -> dict[Hashable, int]:
    try:
        rows = dict(zip(labels, range(len(labels)), strict=True))
    except TypeError:
        raise InputError("Labels must be hashable, as numbers and strings are.") from None
    if len(rows) < len(labels):
        repeated = next(label for row, label in enumerate(labels) if rows[label] != row)
        raise InputError(f"The label {repeated!r} is given to more than one node.")
    return rows


def _stack(out: sparse.csr_array, directed: bool) -> Cover:
    rows = sparse.vstack([out, out.T.tocsr()], format="csr") if directed else out
    # One set of array types means one compiled version of each kernel.
    return Cover(
        np.require(rows.indptr, np.int32, ["C", "A", "W"]).view(np.uint32),
        np.require(rows.indices, np.int32, ["C", "A", "W"]).view(np.uint32),
        np.require(rows.data, np.float64, ["C", "A", "W"]),
        np.asarray(rows.sum(axis=1), np.float64),
        out.shape[0] if directed else 0,
    )


def _matrix(cover: Cover, first: int, nodes: int) -> sparse.csr_array:
    """`nodes` rows of the cover as a matrix that shares its memory."""
    starts = cover.starts[first : first + nodes + 1].view(np.int32)
    edges = slice(starts[0], starts[-1])
    parts = cover.weights[edges], cover.neighbours[edges].view(np.int32)
    return sparse.csr_array((*parts, starts - starts[0] if first else starts), shape=(nodes, nodes))
