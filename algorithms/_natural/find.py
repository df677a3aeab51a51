"""natural_pair: the pair that a seed belongs to, with nothing to set."""

import math
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from .._checks import check_rng, rng_parameter
from .._cover import LEFT, RIGHT, Side
from .._cuts import listed
from .._errors import InputError
from .._graph import Graph
from .._pair import Curve, Cuts, Pair, Rows
from .._paper.push import Diffusion
from .._paper.sweep import curve_along, in_sweep_order
from .._query import Query, with_partner
from .anchor import Anchor, anchored, around
from .climb import Bench, new_bench, search
from .pinned_pool import copies_of, narrowed, pinned_pool
from .pins import Pins
from .pool import Pool, draw_pool, width_at
from .routes import Copies
from .score import NO_PAIR
from .sizes import ONE_PIECE, frontier

_STRONG = 1 / 3  # tightness beyond chance; any ball around the seed makes a large, loose pair
_SPARSE = 4  # ties for each place; with fewer, a pool is too like a tree to show a large pair
_DENSE = 16  # ties for each place
_FADED = math.log(0.75)  # of the first pair's score
_STANDS_OUT = 3  # times the tightness of the whole pool
_CLEARLY = 1.005  # tighter than a large pair that was found before
_ROUNDING = 1e-9
_BLIND = 1_000_000  # edges that a pool may span and still be widened with no strong pair in it


class Task(NamedTuple):
    """A query with the seed's side settled."""

    query: Query
    side: int
    anchor: Anchor | None  # None if there are no pins
    blind: bool  # whether a pool is widened just because it is like a tree


class PoolBest(NamedTuple):
    """The best pair of one pool, which is in `bench.best`."""

    pool: Pool
    bench: Bench
    score: float
    cohesion: float
    tightness: float  # beyond chance

    def copies(self, side: int) -> Copies:
        return copies_of(self.pool.places[self.bench.best], side)


def natural_pair(
    graph: Graph,
    seed: Hashable,
    target: float | None = None,
    max_volume: float | None = None,
    side: Side | None = None,
    rng: int | np.random.Generator | None = 0,
    *,
    left: Iterable[Hashable] = (),
    right: Iterable[Hashable] = (),
    without: Iterable[Hashable] = (),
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

    `left` and `right` pin nodes to a side, and `without` keeps nodes out. A string is one label.
    They hold at every size of the frontier, and the rest follows. Pins that the pair meets anyway
    do not change it, and pins that cannot be met raise `InputError`.

    >>> ties = [[0, 9, 4, 0, 0], [9, 0, 0, 0, 0], [4, 0, 0, 1, 0], [0, 0, 1, 0, 8], [0, 0, 0, 8, 0]]
    >>> natural_pair(Graph.from_scipy(ties, labels="abcde"), "a")
    <Pair: a ↔ b; c | ratio 0.037, volume 27>
    >>> natural_pair(Graph.from_scipy(ties, labels="abcde"), "a", without="c")
    <Pair: a ↔ b | ratio 0.182, volume 22>
    """
    query = Query.checked(graph, seed, target, max_volume, side)
    pins = Pins.checked(graph, left, right, without)
    task = _task(query, pins, True)
    return _answer(task, _best(task, check_rng(rng)), pins, side, rng)


def if_tight(
    query: Query, rng: int | np.random.Generator | None, least: float, to_widen: float
) -> tuple[Pair, PoolBest] | None:
    """The natural pair with no pins, or None if it is less tight beyond chance than `least`.

    It is also None where a pair less tight than `to_widen` would lead on to wider pools.
    """
    task, generator = _task(query, Pins(), True), check_rng(rng)
    first = _best_in_pool(task, generator)
    if first.tightness < to_widen and _may_be_larger(first, first, width_at(0), True):
        return None
    found = _widened(task, generator, first)
    return (_answer(task, found, Pins(), None, rng), found) if found.tightness >= least else None


def _answer(
    task: Task,
    found: PoolBest,
    pins: Pins,
    side: Side | None,
    rng: int | np.random.Generator | None,
) -> Pair:
    query, graph = task.query, task.query.graph
    curve = _curve(graph, found.pool, task.side)
    parameters = {
        "score": math.exp(found.score),
        "pool": len(found.pool.places),
        "side": side,
        "rng": rng_parameter(rng),
        **pins.parameters(graph),
    }
    return query.pick("natural_pair", parameters, _sizes(task, found), curve.cuts, curve)


def outgrew_first_pool(pair: Pair) -> bool:
    return bool(pair.parameters["pool"] > 2 * width_at(0) + 1)


def reaches(query: Query, pins: Pins, blind: bool, score: float) -> bool:
    """Whether the natural pair scores as high. With no pins, it ends as soon as that is plain."""
    task = _task(query, pins, blind)
    if score <= 0:
        return True
    rival, rng = math.log(score), check_rng(0)
    if any(pins):
        return _best(task, rng).score >= rival
    return _widened(task, rng, _best_in_pool(task, rng, 0, None, rival), rival).score >= rival


def members(query: Query, pins: Pins, blind: bool) -> tuple[Rows, Rows]:
    """The rows on each side of the natural pair, with no curve and no needless frontier."""
    task = _task(query, pins, blind)
    found = _best(task, check_rng(0))
    if query.target is None and found.score > NO_PAIR:
        return _sides(found.copies(task.side))
    sizes = _sizes(task, found)
    return sizes._rows(sizes._first_within(query.target))


def _task(query: Query, pins: Pins, blind: bool) -> Task:
    """The seed takes its main direction, or the other if only that can meet the pins."""
    graph, row, sides = query.graph, query.row, pins.sides_of_seed(query)
    if len(sides) > 1:
        sends = graph._out_degree[row] >= graph._in_degree[row] * (1 - _ROUNDING)
        sides = (LEFT, RIGHT) if sends else (RIGHT, LEFT)
    if not any(pins):
        return Task(query, sides[0], None, blind)
    refusals = []
    for side in sides:
        try:
            return Task(query, side, anchored(query, pins, side), blind)
        except InputError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def _best(task: Task, rng: np.random.Generator) -> PoolBest:
    """The pair with no pins stands if it meets them, and is else one more place to start from."""
    query, side, anchor, _ = task
    unpinned = task._replace(anchor=None)
    free = _widened(unpinned, rng, _best_in_pool(unpinned, rng))
    if anchor is None:
        return free
    anchors = [anchor]
    if free.score > NO_PAIR:
        kept = free.copies(side)
        if anchor.is_met_by(kept):
            with query.graph._scratch() as scratch:
                pool = narrowed(query.graph, scratch, free.pool, anchor, side, query.limit)
            bench = new_bench(pool, rng)
            bench.best[:] = np.isin(copies_of(pool.places, side), kept)
            return free._replace(pool=pool, bench=bench)
        if len(anchor.held) > 1 and (other := around(query.graph, anchor, kept)):
            anchors.append(other)
    firsts = [_best_in_pool(task._replace(anchor=one), rng) for one in anchors]
    first = firsts[-1] if firsts[-1].score > firsts[0].score + _ROUNDING else firsts[0]
    # A heavy pin would draw a small seed into a large pair that is the pin's own.
    return _widened(task, rng, first) if free.pool.wide or len(anchor.held) == 1 else first


def _widened(
    task: Task, rng: np.random.Generator, first: PoolBest, rival: float = NO_PAIR
) -> PoolBest:
    """Search ever wider pools, for as long as the pair may be larger than the last."""
    level, best, last = 0, first, first
    if first.score >= rival > NO_PAIR:
        return first
    while _may_be_larger(last, first, width_at(level), task.blind):
        level += 1
        last = _best_in_pool(task, rng, level, last, rival)
        # Of two large pairs, the score would favour one that its pool cut off around the seed.
        leads = last.tightness > (_STRONG if best is first else best.tightness * _CLEARLY)
        if leads and last.cohesion >= ONE_PIECE and last.score > first.score + _ROUNDING:
            best = last
    return best


def _best_in_pool(
    task: Task,
    rng: np.random.Generator,
    level: int = 0,
    start: PoolBest | None = None,
    rival: float = NO_PAIR,
) -> PoolBest:
    query, side, anchor, _ = task
    kept = None if start is None else start.copies(side)
    with query.graph._scratch() as scratch:
        if anchor is None:
            pool = draw_pool(query.graph, scratch, query.row, side, level, query.limit)
        else:
            anchor = anchor if kept is None else anchor._replace(route=kept)
            pool = pinned_pool(query.graph, scratch, anchor, side, level, query.limit)
    bench = new_bench(pool, rng)
    if kept is not None:
        bench.chosen[:] = np.isin(copies_of(pool.places, side), kept)
    return PoolBest(pool, bench, *search(pool, bench, rival))


def _sizes(task: Task, found: PoolBest) -> Cuts:
    """The frontier. If no pair fits, it has only the least that the seed and the pins need."""
    query, side, anchor, _ = task
    if found.score > NO_PAIR and len(sizes := frontier(found.pool, found.bench, side)):
        return sizes
    if anchor is None:
        return listed(query.graph, [with_partner(query.graph, query.row, side, query.limit)])
    return listed(query.graph, [_sides(anchor.route)])


def _sides(copies: Copies) -> tuple[Rows, Rows]:
    return copies[copies % 2 == 0] // 2, copies[copies % 2 == 1] // 2


def _may_be_larger(found: PoolBest, first: PoolBest, width: int, blind: bool) -> bool:
    """Whether the pair is strong and takes much of its pool, or the pool is too small to tell.

    Around its seed a large, sparse pair looks like a tree, of which no part stands out. In a pool
    that is dense enough to tell, a large pair gains as more of it comes into view.
    """
    pool = found.pool
    if found.score <= NO_PAIR or len(pool.places) <= width:
        return False
    ties = pool.weights[: pool.starts[-1]]
    if len(ties) >= 2 * _DENSE * len(pool.places) and found.score < first.score + _FADED:
        return False
    if found.tightness > _STRONG and np.count_nonzero(found.bench.best) >= width / 2:
        return True
    return blind and bool(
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
