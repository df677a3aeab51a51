"""The paper's steps as it writes them, on dense vectors: for teaching, and as a test oracle.

A vector on a cover is an array of shape (2, n): `p[0, u]` is p(u₁) and `p[1, u]` is p(u₂), where
u is a row of the graph. Flattened, it lines up with the rows of `double_cover(graph)`.
"""

from collections.abc import Hashable, Iterator

import numpy as np
from scipy import sparse

from .._checks import check_count, check_positive, check_share
from .._cover import Floats
from .._cuts import after_moves
from .._errors import InputError
from .._graph import Graph
from .._pair import Curve
from .._query import Query, check_graph
from .evolving import Vertex
from .sweep import curve_of, descending, first_sides


def double_cover(graph: Graph) -> Graph:
    """The double cover of an undirected graph, or the semi-double cover of a directed one.

    Its nodes are (label, 1) for every label, then (label, 2). An arc u → v becomes the edge
    {u₁, v₂}, and an undirected edge is an arc each way.
    """
    arcs = check_graph(graph)._out
    return Graph.from_scipy(
        sparse.block_array([[None, arcs], [arcs.T, None]]),
        labels=[(label, copy) for copy in (1, 2) for label in graph.labels],
        names=[graph._name(row) + mark for mark in "₁₂" for row in range(graph.nodes)],
    )


def simplify(p: Floats) -> Floats:
    """σ∘p: each node keeps the excess of its heavier copy over its lighter one.

    >>> simplify(np.array([[0.5, 0.125], [0.25, 0.25]])).tolist()
    [[0.25, 0.0], [0.0, 0.125]]
    """
    p = _vector(p)
    return np.maximum(0, p - p[::-1])


def dcpush(
    graph: Graph, alpha: float, vertex: Vertex, p: Floats, r: Floats
) -> tuple[Floats, Floats]:
    """Algorithm 3: push the residual at `vertex`, a (label, 1 or 2), and give the new p and r."""
    alpha = check_share(alpha, "α")
    u, i = check_graph(graph).index(vertex[0]), check_count(vertex[1], "The copy", 1, 2) - 1
    p, r = _vector(p, graph), _vector(r, graph)
    arcs = (graph._out, graph._in)[i]
    edges = slice(arcs.indptr[u], arcs.indptr[u + 1])
    neighbours, weights = arcs.indices[edges], arcs.data[edges]

    residual = r[i, u]
    p[i, u] += alpha * residual
    r[i, u] = (1 - alpha) * residual / 2
    r[1 - i, neighbours] += (1 - alpha) * residual * weights / (2 * weights.sum())
    return p, r


def approximate_pagerank_dc(
    graph: Graph, seed: Hashable, alpha: float, epsilon: float
) -> tuple[Floats, Floats]:
    """Algorithm 2: the approximate PageRank p of the seed's first copy, and its residual r."""
    for _, p, r in pushes(graph, seed, alpha, epsilon):  # noqa: B007
        pass
    return p, r


def pushes(
    graph: Graph, seed: Hashable, alpha: float, epsilon: float
) -> Iterator[tuple[Vertex, Floats, Floats]]:
    """Algorithm 2, a step at a time: the vertex that was pushed, and p and r after that.

    The largest residual for its degree goes first. The seed is pushed once whatever ε is.
    """
    u, i = Query.checked(graph, seed, side="left").row, 0
    epsilon = check_positive(epsilon, "ε")
    degrees = _degrees(graph)
    p, r = np.zeros((2, graph.nodes)), np.zeros((2, graph.nodes))
    r[i, u] = 1
    while True:
        vertex = graph.labels[u], i + 1
        p, r = dcpush(graph, alpha, vertex, p, r)
        yield vertex, p, r
        density = np.divide(r, degrees, out=np.zeros_like(r), where=degrees > 0)
        if density.max() < epsilon:
            return
        i, u = divmod(int(density.argmax()), graph.nodes)


def sweep_curve(graph: Graph, p: Floats) -> Curve:
    """The Lovász–Simonovits curve of p, whose `cuts` give the ratio of every sweep set.

    Vertices with mass join by falling p/degree. A node whose two copies both have mass, which
    cannot be after `simplify`, stays on the side of the first. A one-sided set has ratio 1.
    """
    p, degrees = _vector(p, check_graph(graph)), _degrees(graph)
    copies, nodes = np.nonzero((p > 0) & (degrees > 0))
    if not len(nodes):
        raise InputError("The vector has no mass to sweep.")
    order = descending(p[copies, nodes] / degrees[copies, nodes])
    copies, nodes = copies[order], nodes[order]
    rows = (nodes + copies * graph._cover.shift).astype(np.int32)
    moved = nodes.astype(np.int32)
    sides = first_sides(moved, (1 - 2 * copies).astype(np.int8))
    return curve_of(graph, rows, p[copies, nodes], after_moves(graph, moved, sides))


def _degrees(graph: Graph) -> Floats:
    return np.stack([graph._out_degree, graph._in_degree])


def _vector(values: Floats, graph: Graph | None = None) -> Floats:
    """A checked copy."""
    vector = np.array(values, np.float64)
    if vector.ndim != 2 or len(vector) != 2 or (graph and vector.shape[1] != graph.nodes):
        raise InputError(
            f"A vector on the cover has two rows and a column for each node, not {vector.shape}."
        )
    return vector
