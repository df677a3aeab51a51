"""Graphs that chance could have given in the place of this one. Weight is counted in lots."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .._graph import Graph

Nodes = NDArray[np.int64]

_LOTS_A_TIE = 8  # on average at most, which bounds a shuffle's size where a few ties are huge
_MENDINGS = 20  # tries to find another partner for a lot that was dealt to its own node


def lot(graph: Graph) -> float:
    """The median tie, so that units do not matter."""
    mean = graph.total_weight / graph.edges
    return max(float(np.median(graph._out.data)), mean / _LOTS_A_TIE)


def redrawn(graph: Graph, rng: np.random.Generator) -> Graph:
    """Each tie as a Poisson number of lots, with its own weight as the mean."""
    ties, size = (graph._out if graph.directed else sparse.triu(graph._out)).tocoo(), lot(graph)
    return _like(graph, ties.row, ties.col, size * rng.poisson(ties.data / size))


def shuffled(graph: Graph, rng: np.random.Generator) -> Graph:
    """All lots dealt out again at random, each node keeping its totals to within a lot."""
    size = lot(graph)

    def dealt(degrees: NDArray[np.float64]) -> Nodes:
        counts = np.maximum(np.floor(degrees / size + rng.random(len(degrees))), degrees > 0)
        return rng.permutation(np.repeat(np.arange(len(degrees)), counts.astype(np.int64)))

    source = dealt(graph._out_degree)
    source, target = (
        (source, dealt(graph._in_degree)) if graph.directed else np.array_split(source, 2)
    )
    count = min(len(source), len(target))
    source, target = source[:count], target[:count]
    for _ in range(_MENDINGS):
        if not len(loops := np.flatnonzero(source == target)):
            break
        mixed = np.union1d(loops, rng.integers(count, size=2 * len(loops)))
        ends = [target] if graph.directed else [source, target]
        again = rng.permutation(np.concatenate([end[mixed] for end in ends]))
        for end, part in zip(ends, np.split(again, len(ends)), strict=True):
            end[mixed] = part
    return _like(graph, source, target, np.full(count, size))


def _like(graph: Graph, source: Nodes, target: Nodes, weights: NDArray[np.float64]) -> Graph:
    """A graph whose labels are the rows of `graph`."""
    matrix = sparse.csr_array((weights, (source, target)), shape=(graph.nodes, graph.nodes))
    return Graph.from_scipy(matrix if graph.directed else matrix + matrix.T, graph.directed)
