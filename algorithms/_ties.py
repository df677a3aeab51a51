"""What the layers above ask of a graph's arrays, and the edges that explain a pair."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ._cover import Floats
from ._graph import Graph
from ._pair import Pair, Rows


@dataclass(frozen=True)
class Crossing:
    """Edges from left to right, heaviest first, as rows of the graph."""

    source: Rows
    target: Rows
    weight: NDArray[np.float64]


@dataclass(frozen=True)
class Tie:
    other: str
    weight: float
    outward: bool  # it leaves the member; always true in an undirected graph


def degrees(graph: Graph) -> tuple[Floats, Floats]:
    """The weight that leaves each row, and that enters it."""
    return graph._out_degree, graph._in_degree


def edges_of(graph: Graph) -> sparse.coo_array:
    """A copy of the edges, in which an undirected one stands once."""
    return sparse.coo_array(graph._out if graph.directed else sparse.triu(graph._out), copy=True)


def fingerprint(graph: Graph, *, named: bool = False) -> str:
    """A hash of the weights, and if `named` of the labels and names too."""
    if named not in graph._fingerprints:
        naming = (graph.labels, graph._names) if named else ()
        digest = hashlib.sha256(ascii((graph.directed, graph.nodes, naming)).encode())
        for part in (graph._out.indptr, graph._out.indices, graph._out.data):
            digest.update(np.ascontiguousarray(part).data)
        graph._fingerprints[named] = digest.hexdigest()
    return graph._fingerprints[named]


def rows_of(pair: Pair) -> tuple[Rows, Rows]:
    return pair._rows


def ranked(pair: Pair) -> list[tuple[Rows, Floats]]:
    return pair._ranked


def crossing(pair: Pair, most: int, member: str | None = None) -> Crossing:
    """The heaviest edges from left to right, or those of one member."""
    graph, (left, right) = pair.graph, pair._rows
    if member is not None:
        row = np.array([graph.index(member)])
        left, right = (row, right) if row[0] in left else (left, row)
    return between(pair, left, right, most)


def between(pair: Pair, left: Rows, right: Rows, most: int) -> Crossing:
    """The heaviest edges from some rows to others. Among equals, the seed's come first."""
    source, target, weight = _leaving(pair.graph._out, left)
    across = np.flatnonzero(np.isin(target, right))
    source, target, weight = source[across], target[across], weight[across]
    seed = pair.graph.index(pair.seed)
    rank = -weight * (1 + 1e-12 * ((source == seed) | (target == seed)))
    top = np.argpartition(rank, most)[:most] if len(rank) > most else np.arange(len(rank))
    top = top[np.argsort(rank[top], kind="stable")]
    return Crossing(source[top], target[top], weight[top])


def _leaving(matrix: sparse.csr_array, rows: Rows) -> tuple[Rows, Rows, Floats]:
    """The entries in these rows. SciPy's own indexing takes several times as long for a few."""
    starts = matrix.indptr[rows]
    counts = matrix.indptr[rows + 1] - starts
    at = np.arange(counts.sum()) + np.repeat(starts - counts.cumsum() + counts, counts)
    return np.repeat(rows, counts), matrix.indices[at], matrix.data[at]


def total(pair: Pair) -> float:
    """The weight that runs from left to right."""
    return float(pair._ranked[0][1].sum())


def sent_and_received(graph: Graph, node: Hashable) -> tuple[float, float]:
    """All the weight that leaves a node, and all that enters it. A stranger has none."""
    row = graph._find(node)
    return (0, 0) if row is None else (graph._out_degree.item(row), graph._in_degree.item(row))


def weight_of_rows(graph: Graph) -> Floats:
    """All the weight at each row, either way."""
    return graph._out_degree + graph._in_degree


def flow_shares(pair: Pair) -> tuple[float, float]:
    """The flow from left to right, as a share of all that leaves L and of all that enters R."""
    (left, right), flow = pair._rows, total(pair)
    out, into = pair.graph._out_degree[left].sum(), pair.graph._in_degree[right].sum()
    return (flow / out, flow / into) if flow else (0.0, 0.0)


def own_share(pair: Pair, member: Hashable) -> float | None:
    """The share of a member's weight that crosses to the other side. None for an outsider."""
    graph, row = pair.graph, pair.graph.index(member)
    for (rows, across), degree in zip(pair._ranked, degrees(graph), strict=True):
        for at in np.flatnonzero(rows == row):
            return float(across[at] / degree[row]) if degree[row] else 0.0
    return None


def strongest(pair: Pair, member: str, limit: int) -> list[Tie]:
    """A member's heaviest ties among those that its side counts: out of L, into R."""
    graph = pair.graph
    outward = not graph.directed or member in pair.left
    matrix = graph._out if outward else graph._in
    part = slice(*matrix.indptr[graph.index(member) :][:2])
    others, weights = matrix.indices[part], matrix.data[part]
    order = np.argsort(-weights, kind="stable")[:limit]
    return [Tie(str(graph.labels[others[i]]), float(weights[i]), outward) for i in order]


def outside(pair: Pair, most: int) -> tuple[Rows, Floats]:
    """The outsiders to which the members are most tied, and the weight of those ties.

    They are the ties that the ratio counts against the pair: out of L, and into R.
    """
    graph, (left, right) = pair.graph, pair._rows
    _, ends, weights = map(
        np.concatenate, zip(_leaving(graph._out, left), _leaving(graph._in, right), strict=True)
    )
    totals = np.bincount(ends, weights, graph.nodes).astype(float, copy=False)
    totals[left] = totals[right] = 0
    rows = np.flatnonzero(totals)
    top = rows[np.argsort(-totals[rows], kind="stable")[:most]]
    return top, totals[top]
