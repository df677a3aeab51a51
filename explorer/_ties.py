"""The edges that explain a pair."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Pair


@dataclass(frozen=True)
class Crossing:
    """The edges from left to right, as rows of the graph: heaviest first, then the seed's."""

    source: NDArray[np.intp]
    target: NDArray[np.intp]
    weight: NDArray[np.float64]
    back: float  # the weight that runs from right to left


@dataclass(frozen=True)
class Tie:
    other: str
    weight: float
    outward: bool  # it leaves the member; always true in an undirected graph


def crossing(pair: Pair) -> Crossing:
    graph = pair.graph
    left, right = (np.array([graph.index(n) for n in side]) for side in (pair.left, pair.right))
    block = graph._out[left][:, right].tocoo()
    seed = graph.index(pair.seed)
    order = np.lexsort(((left[block.row] != seed) & (right[block.col] != seed), -block.data))
    back = float(graph._in[left][:, right].sum()) if graph.directed else 0.0
    return Crossing(left[block.row[order]], right[block.col[order]], block.data[order], back)


def strongest(pair: Pair, member: str, limit: int) -> list[Tie]:
    """A member's heaviest ties among those that its side counts: out of L, into R."""
    graph = pair.graph
    outward = not graph.directed or member in pair.left
    matrix = graph._out if outward else graph._in
    part = slice(*matrix.indptr[graph.index(member) :][:2])
    others, weights = matrix.indices[part], matrix.data[part]
    order = np.argsort(-weights, kind="stable")[:limit]
    return [Tie(str(graph.labels[others[i]]), float(weights[i]), outward) for i in order]
