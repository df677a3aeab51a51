"""The paper's three simulated block models, each with its planted pair."""

import math
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from twosides.algorithms import Graph, InputError
from twosides.algorithms._seam import check_count, check_rng

_Arcs = tuple[NDArray[np.int32], NDArray[np.int32]]
_Rng = int | np.random.Generator | None


class Planted(NamedTuple):
    """A simulated graph, labelled 0..n-1, and the two clusters that were planted in it."""

    graph: Graph
    left: range
    right: range


def sbm(
    n1: int = 1000, p1: float | None = None, q1: float | None = None, *, rng: _Rng = 0
) -> Planted:
    """The undirected model: two clusters of `n1` nodes, beside a third that is ten times as large.

    Edges have probability `q1` between the two and `p1` inside each, 2·p1 inside the third, and
    p1/10 between it and the others. The defaults, p1 = 1/n1 and q1 = 18/n1, give β ≈ 0.1.
    """
    n1, generator = check_count(n1, "n1"), check_rng(rng)
    p1 = _chance(min(1 / n1, 0.5) if p1 is None else p1, "p1", most=0.5)
    q1 = _chance(min(18 / n1, 1) if q1 is None else q1, "q1")
    left, right, rest = range(n1), range(n1, 2 * n1), range(2 * n1, 12 * n1)
    edges = [
        _within(left, p1, generator),
        _within(right, p1, generator),
        _within(rest, 2 * p1, generator),
        _between(left, right, q1, generator),
        _between(range(2 * n1), rest, p1 / 10, generator),
    ]
    return Planted(_graph(edges + [arcs[::-1] for arcs in edges], 12 * n1, False), left, right)


def cbm(
    k: int = 5,
    n: int = 1000,
    p: float = 0.001,
    q: float = 0.01,
    eta: float = 0.9,
    *,
    rng: _Rng = 0,
) -> Planted:
    """The cyclic model: `k` clusters of `n` nodes in a ring. The pair is the first and second.

    Edges have probability `p` inside a cluster, in either direction, and `q` between one cluster
    and the next, pointing forwards with probability `eta`.
    """
    arcs = _ring(k, n, p, q, eta, check_rng(rng))
    return Planted(_graph(arcs, k * n, True), range(n), range(n, 2 * n))


def cbm_plus(
    k: int = 3,
    n: int = 1000,
    n_local: int = 100,
    p: float = 0.001,
    q: float = 0.01,
    eta: float = 0.9,
    q1: float = 0.5,
    q2: float = 0.005,
    eta_local: float = 1.0,
    *,
    rng: _Rng = 0,
) -> Planted:
    """The cyclic model, and a pair of `n_local` nodes a side that forms a small cycle with it.

    Edges between the pair's sides have probability `q1`, in either direction. Edges between the
    pair and the first cluster have probability `q2`, and with probability `eta_local` they run
    into the left side and out of the right.
    """
    generator = check_rng(rng)
    arcs = _ring(k, n, p, q, eta, generator)
    n_local, eta_local = check_count(n_local, "n_local"), _chance(eta_local, "eta_local")
    left, right = range(k * n, k * n + n_local), range(k * n + n_local, k * n + 2 * n_local)
    arcs += [
        _oriented(_within(left, p, generator), 0.5, generator),
        _oriented(_within(right, p, generator), 0.5, generator),
        _oriented(_between(left, right, _chance(q1, "q1"), generator), 0.5, generator),
        _oriented(_between(range(n), left, _chance(q2, "q2"), generator), eta_local, generator),
        _oriented(_between(right, range(n), q2, generator), eta_local, generator),
    ]
    return Planted(_graph(arcs, right.stop, True), left, right)


def _ring(k: int, n: int, p: float, q: float, eta: float, rng: np.random.Generator) -> list[_Arcs]:
    k, n = check_count(k, "k", least=3), check_count(n, "n")
    p, q, eta = _chance(p, "p"), _chance(q, "q"), _chance(eta, "eta")
    clusters = [range(i * n, (i + 1) * n) for i in range(k)]
    arcs = []
    for cluster, following in zip(clusters, clusters[1:] + clusters[:1], strict=True):
        arcs.append(_oriented(_within(cluster, p, rng), 0.5, rng))
        arcs.append(_oriented(_between(cluster, following, q, rng), eta, rng))
    return arcs


def _between(tails: range, heads: range, chance: float, rng: np.random.Generator) -> _Arcs:
    """Each pair with this chance. Drawing the gaps between successes skips all the failures."""
    pairs = len(tails) * len(heads)
    found, last = [np.empty(0, np.int64)], -1
    while chance > 0 and last < pairs:
        expected = (pairs - last) * chance
        gaps = rng.geometric(chance, int(expected + 4 * math.sqrt(expected)) + 1)
        found.append(last + np.cumsum(np.minimum(gaps, pairs + 1)))
        last = int(found[-1][-1])
    positions = np.concatenate(found)
    tail, head = np.divmod(positions[: np.searchsorted(positions, pairs)], len(heads))
    return (tail + tails.start).astype(np.int32), (head + heads.start).astype(np.int32)


def _within(nodes: range, chance: float, rng: np.random.Generator) -> _Arcs:
    tails, heads = _between(nodes, nodes, chance, rng)
    once = tails < heads
    return tails[once], heads[once]


def _oriented(edges: _Arcs, forwards: float, rng: np.random.Generator) -> _Arcs:
    kept = rng.random(len(edges[0])) < forwards
    return np.where(kept, edges[0], edges[1]), np.where(kept, edges[1], edges[0])


def _graph(arcs: list[_Arcs], nodes: int, directed: bool) -> Graph:
    tails, heads = map(np.concatenate, zip(*arcs, strict=True))
    ones = np.ones(len(tails), np.int8)
    return Graph.from_scipy(sparse.csr_array((ones, (tails, heads)), (nodes, nodes)), directed)


def _chance(value: float, name: str, most: float = 1) -> float:
    if not isinstance(value, Real) or not 0 <= value <= most:
        raise InputError(f"{name} must be a probability from 0 to {most:g}, not {value!r}.")
    return value
