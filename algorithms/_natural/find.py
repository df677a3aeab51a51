"""natural_pair: the pair that a seed belongs to, with nothing to set."""

import math
from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._checks import check_rng, rng_parameter
from .._cover import LEFT, RIGHT, Side
from .._cuts import listed
from .._graph import Graph
from .._pair import Curve, Pair
from .._paper.push import Diffusion
from .._paper.sweep import curve_along, in_sweep_order
from .._query import Query
from .climb import Bench, new_bench, search
from .pool import Pool, draw_pool, width_at
from .score import NO_PAIR
from .sizes import ONE_PIECE, frontier

_STRONG = 1 / 3  # tightness beyond chance; any ball around the seed makes a large, loose pair
_SPARSE = 4  # ties for each place; with fewer, a pool is too like a tree to show a large pair
_STANDS_OUT = 3  # times the tightness of the whole pool
_CLEARLY = 1.005  # tighter than a large pair that was found before
_ROUNDING = 1e-9
_BLIND = 1_000_000  # edges that a pool may span and still be widened with no strong pair in it


class Found(NamedTuple):
    """The best pair of one pool, which is in `bench.best`."""

    pool: Pool
    bench: Bench
    score: float
    cohesion: float
    tightness: float  # beyond chance


def natural_pair(
    graph: Graph,
    seed: Hashable,
    target: float | None = None,
    max_volume: float | None = None,
    side: Side | None = None,
    rng: int | np.random.Generator | None = 0,
) -> Pair:
    """The pair that the seed belongs to, at its own size. This is our addition to the paper.

    It is the best pair found for the score stay × ∛(tight × own) × √cohesion / members^0.08.
    *Stay* is the harmonic mean of the chances that a walk from the seed crosses between the
    sides on each of its first three steps, *tight* is 1 − ratio, and both count only beyond
    chance. *Own* is the share of the seed's squared weights that crosses, and *cohesion* is near
    0 for two pairs joined by a thread. The cost follows the pair's size and not the graph's.

    `frontier` holds the same pair with fewer and with more members, and a `target` picks the
    smallest of those that meets it. In a directed graph the seed is a source if it sends at least
    as much as it receives, unless `side` says which.

    >>> ties = [[0, 9, 4, 0, 0], [9, 0, 0, 0, 0], [4, 0, 0, 1, 0], [0, 0, 1, 0, 8], [0, 0, 0, 8, 0]]
    >>> natural_pair(Graph.from_scipy(ties, labels="abcde"), "a")
    <Pair: a ↔ b; c | ratio 0.037, volume 27>
    """
    query = Query.checked(graph, seed, target, max_volume, side)
    own_side = _main_direction(query)
    query = replace(query, sides=(own_side,))
    found = _best_of_all_pools(query, own_side, check_rng(rng))
    fits = found.score > NO_PAIR
    sizes = frontier(found.pool, found.bench, own_side) if fits else listed(graph, [])
    curve = _curve(graph, found.pool, own_side)
    parameters = {
        "score": math.exp(found.score),
        "pool": len(found.pool.places),
        "side": side,
        "rng": rng_parameter(rng),
    }
    return query.pick("natural_pair", parameters, sizes, curve.cuts, curve)


def best_score(graph: Graph, seed: Hashable, max_volume: float | None, side: Side | None) -> float:
    """The score of the natural pair, without its frontier and curve."""
    query = Query.checked(graph, seed, None, max_volume, side)
    return math.exp(_best_of_all_pools(query, _main_direction(query), check_rng(0)).score)


def _main_direction(query: Query) -> int:
    if len(query.sides) == 1:
        return query.sides[0]
    graph, row = query.graph, query.row
    return LEFT if graph._out_degree[row] >= graph._in_degree[row] * (1 - _ROUNDING) else RIGHT


def _best_of_all_pools(query: Query, side: int, rng: np.random.Generator) -> Found:
    """Search ever wider pools, for as long as the pair may be larger than the last."""
    level = 0
    first = best = last = _best_in_pool(query, side, rng, level, None)
    while _may_be_larger(last, width_at(level)):
        level += 1
        last = _best_in_pool(query, side, rng, level, last)
        # Of two large pairs, the score would favour one that its pool cut off around the seed.
        leads = last.tightness > (_STRONG if best is first else best.tightness * _CLEARLY)
        if leads and last.cohesion >= ONE_PIECE and last.score > first.score + _ROUNDING:
            best = last
    return best


def _best_in_pool(
    query: Query, side: int, rng: np.random.Generator, level: int, start: Found | None
) -> Found:
    with query.graph._scratch() as scratch:
        pool = draw_pool(query.graph, scratch, query.row, side, level, query.limit)
    bench = new_bench(pool, rng)
    if start:
        members = start.pool.places[start.bench.best]
        copies = [2 * places["node"] + places["away"] for places in (pool.places, members)]
        bench.chosen[:] = np.isin(*copies)
    return Found(pool, bench, *search(pool, bench))


def _may_be_larger(found: Found, width: int) -> bool:
    """Whether the pair is strong and takes much of its pool, or the pool is too small to tell.

    Around its seed a large, sparse pair looks like a tree, of which no part stands out.
    """
    pool = found.pool
    if found.score <= NO_PAIR or len(pool.places) <= width:
        return False
    if found.tightness > _STRONG and np.count_nonzero(found.bench.best) >= width / 2:
        return True
    ties = pool.weights[: pool.starts[-1]]
    return bool(
        len(ties) < 2 * _SPARSE * len(pool.places)
        and found.tightness < _STANDS_OUT * ties.sum() / pool.places["degree"].sum()
        and len(pool.weights) < _BLIND
    )


def _curve(graph: Graph, pool: Pool, side: int) -> Curve:
    """The curve of the walk that drew the pool. Undirected, it is that of σ∘p."""
    places = pool.places
    nodes, mass = places["node"], places["mass"]
    signs = side * (1 - 2 * places["away"])
    if graph.directed:
        rows = nodes + np.int32(graph.nodes) * (signs == RIGHT)
    else:
        rows, mass = nodes, mass - np.where(places["twin"] < 0, 0, mass[places["twin"]])
    kept = mass > _ROUNDING * places["mass"]
    diffusion = Diffusion(rows[kept], (signs * mass)[kept], 0)
    return curve_along(graph, in_sweep_order(graph, diffusion), side)
