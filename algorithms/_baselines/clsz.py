"""The paper's baseline for directed graphs: Hermitian spectral clustering of the whole graph.

It is by Cucuringu, Li, Sun and Zanetti (2020).
"""

import contextlib
from collections.abc import Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .._budget import Cache
from .._checks import check_count, check_rng, rng_parameter
from .._cover import LEFT, RIGHT, Floats, Side
from .._cuts import select
from .._errors import InputError
from .._graph import Graph
from .._pair import Curve, Cuts, Pair, Rows
from .._paper.evo_cut import pagerank_curve
from .._query import Query, check_graph

_DENSE = 300  # nodes, up to which all eigenvectors are computed
_RESTARTS = 5  # of k-means
_DRAWS = 10  # candidates for each of its first centres


class _Ranking(NamedTuple):
    """Pairs of clusters, best first: entry i runs from cluster `ends[i, 0]` to `ends[i, 1]`."""

    cluster: Rows  # of each node; -1 if it has no edges
    ends: Rows
    cuts: Cuts
    by_volume: Cuts
    parameters: dict[str, Any]


_RANKINGS: Cache[_Ranking] = Cache()


def clsz(
    graph: Graph, clusters: int = 10, *, rng: int | np.random.Generator | None = 0
) -> list[Pair]:
    """Cluster a whole directed graph, and give every pair of clusters with flow, best first.

    k-means runs on the leading eigenvectors of i(A − Aᵀ), normalised by degree. Pairs are ranked
    by cut imbalance times the smaller cluster's volume, and the net flow runs from left to right.
    The method has no seed, so a pair's `seed` is its largest source.

    >>> ring = Graph.from_scipy([[0, 3, 0], [0, 0, 2], [1, 0, 0]], directed=True)
    >>> clsz(ring, clusters=3)[0]
    <Pair: 0 → 1 | ratio 0.000, volume 6>
    """
    ranking = _ranking(graph, clusters, rng)
    sources = {}
    for cluster in set(ranking.ends[:, 0].tolist()):
        sources[cluster] = int(np.argmax(graph._out_degree * (ranking.cluster == cluster)))
    pairs = []
    for rank, (left, _) in enumerate(ranking.ends.tolist()):
        only = select(ranking.cuts, np.array([rank]))
        # With no walk to draw, the curve is that of mass spread evenly over the pair.
        curve = Curve(only.volumes, np.ones(1), graph.volume, only)
        pairs.append(
            _answer(Query(graph, sources[left], (LEFT,), None, None), ranking, rank, curve)
        )
    return pairs


def clsz_pair(
    graph: Graph,
    seed: Hashable,
    side: Side | None = None,
    target: float | None = None,
    *,
    clusters: int = 10,
    rng: int | np.random.Generator | None = 0,
) -> Pair:
    """The best-ranked pair of `clsz` that holds the seed. The method has no limit on volume.

    Its sweep lists all pairs of clusters, and its curve is that of the seed's PageRank.
    """
    query = Query.checked(graph, seed, target, None, side)
    ranking = _ranking(graph, clusters, rng)
    allowed = [LEFT in query.sides, RIGHT in query.sides]
    for rank, end in np.argwhere((ranking.ends == ranking.cluster[query.row]) & allowed)[:1]:
        return _answer(query, ranking, int(rank), pagerank_curve(query, (LEFT, RIGHT)[end]))
    where = f" on its {side} side" if side else ""
    raise InputError(f"No pair of spectral clusters has {graph._name(query.row)}{where}.")


def _answer(query: Query, ranking: _Ranking, rank: int, curve: Curve) -> Pair:
    only = select(ranking.cuts, np.array([rank]))
    parameters = {**ranking.parameters, "rank": rank + 1}
    return query.answer("clsz", parameters, only, ranking.by_volume, curve)


def _ranking(graph: Graph, clusters: int, rng: int | np.random.Generator | None) -> _Ranking:
    if not check_graph(graph).directed:
        raise InputError("clsz needs a directed graph.")
    clusters, generator = check_count(clusters, "The number of clusters", 2, 1000), check_rng(rng)
    key = rng_parameter(rng)

    def build() -> _Ranking:
        active = np.flatnonzero(graph._out_degree + graph._in_degree)
        cluster = np.full(graph.nodes, -1)
        points = _embedding(graph._out[active][:, active], clusters // 2, generator)
        cluster[active] = _k_means(points, clusters, generator)
        return _rank(graph, cluster, {"clusters": int(cluster.max()) + 1, "rng": key})

    return build() if key is None else _RANKINGS.get(graph, (clusters, key), build)


def _embedding(arcs: sparse.csr_array, count: int, rng: np.random.Generator) -> Floats:
    """A point for each node. Eigenvalues come in ± pairs with conjugate vectors: + is enough."""
    from scipy.sparse.linalg import ArpackNoConvergence, eigsh

    net = arcs - arcs.T
    if not net.nnz:
        raise InputError("clsz needs net flow, but every edge is as heavy as its reverse.")
    net /= abs(net).max()
    degrees = abs(net).sum(axis=1)
    scale = sparse.diags_array(np.where(degrees > 0, degrees, np.inf) ** -0.5)
    hermitian = 1j * (scale @ net @ scale)
    if len(degrees) <= max(_DENSE, 4 * count):
        values, vectors = np.linalg.eigh(hermitian.toarray())
        vectors = vectors[:, values > 1e-9][:, -count:]
    else:
        start = rng.standard_normal(len(degrees)).astype(complex)
        try:
            vectors = eigsh(hermitian, count, which="LA", v0=start, tol=1e-6, maxiter=1000)[1]
        except ArpackNoConvergence:
            raise InputError("clsz found no clear leading eigenvectors in this graph.") from None
    return scale @ np.hstack([vectors.real, vectors.imag])


def _k_means(points: Floats, clusters: int, rng: np.random.Generator) -> Rows:
    """The tightest of several runs. There are fewer clusters if there are few distinct points."""
    from scipy.cluster.vq import ClusterError, kmeans2

    points = (points / np.abs(points).max()).round(7)
    clusters = min(clusters, len(np.unique(points, axis=0)))
    best, least = np.zeros(len(points), np.int32), np.inf
    for _ in range(_RESTARTS):
        with contextlib.suppress(ClusterError):  # a cluster ran empty
            first = _first_centres(points, clusters, rng)
            centres, labels = kmeans2(points, first, 20, minit="matrix", missing="raise")
            if (spread := np.square(points - centres[labels]).sum()) < least * (1 - 1e-6):
                best, least = labels, spread
    return best


def _first_centres(points: Floats, clusters: int, rng: np.random.Generator) -> Floats:
    """Greedy k-means++. SciPy's plain kind, with one draw a centre, fails on many clusters."""
    from scipy.spatial.distance import cdist

    chosen: list[int] = []
    nearest = np.full(len(points), np.inf)
    for _ in range(clusters):
        draws = rng.choice(len(points), _DRAWS, p=nearest / nearest.sum() if chosen else None)
        distances = np.minimum(nearest, cdist(points[draws], points, "sqeuclidean"))
        best = distances.sum(axis=1).argmin()
        chosen.append(draws[best])
        nearest = distances[best]
    return points[chosen]


def _rank(graph: Graph, cluster: Rows, parameters: dict[str, Any]) -> _Ranking:
    active = np.flatnonzero(cluster >= 0)
    member = sparse.csr_array(
        (np.ones(len(active)), (active, cluster[active])), (graph.nodes, cluster.max() + 1)
    )
    flows = (member.T @ graph._out @ member).toarray()
    sent, received = flows.sum(axis=1), flows.sum(axis=0)
    left, right = np.nonzero(flows > flows.T * (1 + 1e-12))
    there, back = flows[left, right], flows[right, left]
    smaller = np.minimum((sent + received)[left], (sent + received)[right]) / graph.volume
    order = np.argsort(-((there - back) / (there + back) * smaller).round(12), kind="stable")
    ends, volumes = np.stack([left, right], axis=1)[order], (sent[left] + received[right])[order]
    ratios = np.maximum(0, 1 - 2 * there[order] / volumes)
    cuts = Cuts(volumes, ratios, partial(_members, cluster, ends))
    return _Ranking(cluster, ends, cuts, select(cuts, np.argsort(volumes)), parameters)


def _members(cluster: Rows, ends: Rows, index: int) -> tuple[Rows, Rows]:
    return np.flatnonzero(cluster == ends[index, 0]), np.flatnonzero(cluster == ends[index, 1])
