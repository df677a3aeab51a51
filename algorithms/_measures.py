"""How good a pair or a set is: β, the flow ratio, cut imbalance and conductance."""

from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import NDArray

from ._compile import kernel
from ._cover import LEFT, OUTSIDE, RIGHT, Cover, Floats, Nodes, Sides, weight_across
from ._errors import InputError
from ._graph import Graph

Rows = NDArray[np.integer]


def ratio(graph: Graph, left: Iterable[Hashable], right: Iterable[Hashable]) -> float:
    """The bipartiteness β of a pair, or its flow ratio F if the graph is directed.

    Both are 1 − 2·e(L,R) / (vol_out(L) + vol_in(R)): 0 is perfect and 1 is worst.

    >>> ratio(Graph.from_scipy([[0, 1, 0], [1, 0, 1], [0, 1, 0]]), [1], [0, 2])
    0.0
    """
    return measure(graph, *pair_rows(graph, left, right))[1]


def cut_imbalance(graph: Graph, left: Iterable[Hashable], right: Iterable[Hashable]) -> float:
    """½·|e(L,R) − e(R,L)| / (e(L,R) + e(R,L)): ½ if all runs one way, 0 if balanced or empty."""
    return imbalance(graph, *pair_rows(graph, left, right))


def conductance(graph: Graph, nodes: Iterable[Hashable]) -> float:
    """The weight that leaves a set, over the smaller of its volume and that of the rest."""
    if graph.directed:
        raise InputError("Conductance needs an undirected graph, such as this one's double_cover.")
    rows = _rows(graph, nodes)
    edges = graph._out[rows]
    volume = edges.data.sum()
    smaller = min(volume, graph.volume - volume)
    if smaller <= 1e-12 * volume:
        raise InputError("Conductance needs edges both in the set and outside it.")
    return float(edges.data[~np.isin(edges.indices, rows)].sum() / smaller)


def pair_rows(
    graph: Graph, left: Iterable[Hashable], right: Iterable[Hashable]
) -> tuple[Rows, Rows]:
    rows = _rows(graph, left), _rows(graph, right)
    for row in np.intersect1d(*rows)[:1]:
        raise InputError(f"The two sides must not overlap, but both hold {graph._name(row)}.")
    return rows


def _rows(graph: Graph, labels: Iterable[Hashable]) -> Rows:
    return np.unique(np.fromiter(map(graph.index, labels), np.int32))


def measure(graph: Graph, left: Rows, right: Rows) -> tuple[float, float]:
    """The volume and the ratio of a pair."""
    volume = float(graph._out_degree[left].sum() + graph._in_degree[right].sum())
    crossing = float(weights_across(graph, left, right)[0].sum())
    return volume, max(0.0, 1 - 2 * crossing / volume) if volume else 1.0


def imbalance(graph: Graph, left: Rows, right: Rows) -> float:
    there = weights_across(graph, left, right)[0].sum()
    back = weights_across(graph, right, left)[0].sum()
    return float(abs(there - back) / (there + back) / 2) if there + back else 0.0


def weights_across(graph: Graph, left: Rows, right: Rows) -> tuple[Floats, Floats]:
    """For each member of L and of R, the weight of its edges that run from L to R."""
    members = np.concatenate([left, right]).astype(np.int32)
    across = np.empty(len(members))
    with graph._scratch() as scratch:
        _fill_across(graph._cover, scratch.sides, members, len(left), across)
    return across[: len(left)], across[len(left) :]


@kernel
def _fill_across(cover: Cover, sides: Sides, members: Nodes, lefts: int, across: Floats) -> None:
    for i in range(len(members)):
        sides[members[i]] = LEFT if i < lefts else RIGHT
    for i in range(len(members)):
        across[i] = weight_across(cover, sides, members[i], sides[members[i]])
    for i in range(len(members)):
        sides[members[i]] = OUTSIDE
