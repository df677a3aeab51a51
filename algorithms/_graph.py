"""A weighted graph in compressed sparse rows, checked once at the door."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._errors import InputError


class Graph:
    """A weighted graph with no self-loops. It never changes, so threads can share it.

    Build one with `Graph.from_scipy`.
    """

    def __init__(
        self,
        out: sparse.csr_array,
        directed: bool,
        labels: Sequence[Hashable],
        names: Sequence[str] | None,
    ) -> None:
        self.directed = directed
        self.labels = labels
        self._names = names
        self._out = out
        self._in = out.T.tocsr() if directed else out
        self._out_degree: NDArray[np.float64] = out.sum(axis=1)
        self._in_degree: NDArray[np.float64] = (
            self._in.sum(axis=1) if directed else self._out_degree
        )
        self.nodes: int = out.shape[0]
        self.edges: int = out.nnz if directed else out.nnz // 2
        self.total_weight = float(self._out_degree.sum()) / (1 if directed else 2)
        self.volume = 2 * self.total_weight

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

        The diagonal is left out. `labels` default to 0..n-1; `names` are for display alone.
        """
        matrix = sparse.coo_array(adjacency, dtype=np.float64)
        if not np.isfinite(matrix.data).all() or (matrix.data < 0).any():
            raise InputError("Weights must be finite numbers that are not negative.")
        keep = (matrix.row != matrix.col) & (matrix.data > 0)
        out = sparse.csr_array(
            (matrix.data[keep], (matrix.row[keep], matrix.col[keep])), shape=matrix.shape
        )
        if not directed and (out != out.T).nnz:
            raise InputError("The matrix is not symmetric: pass directed=True.")
        return cls(out, directed, range(out.shape[0]) if labels is None else labels, names)

    def to_scipy(self) -> sparse.csr_array:
        """A copy of the adjacency matrix, row to column."""
        return self._out.copy()

    def index(self, label: Hashable) -> int:
        """The row of the node with this label."""
        try:
            return self._rows[label]
        except KeyError:
            raise InputError(f"The graph has no node {label!r}.") from None

    def __contains__(self, label: Hashable) -> bool:
        return label in self._rows

    def _name(self, row: int) -> str:
        return str(self.labels[row]) if self._names is None else self._names[row]

    @cached_property
    def _rows(self) -> dict[Hashable, int]:
        return {label: row for row, label in enumerate(self.labels)}
