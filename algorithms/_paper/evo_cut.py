"""EvoCutDirected, the paper's algorithm for directed graphs."""

import math
from collections.abc import Hashable
from typing import Literal

import numpy as np

from .._checks import check_count, check_rng, rng_parameter
from .._cover import LEFT, RIGHT, Side
from .._cuts import after_moves, frontier_of, joined, select
from .._errors import InputError
from .._graph import Graph
from .._pair import Curve, Cuts, Pair
from .._query import Query
from .evolving import MOST_STEPS, generate_sample
from .push import signed_pagerank
from .sweep import curve_along, in_sweep_order

_STEPS = 40
_OVERSHOOT = 2  # S may shrink again, and counts the nodes that its pair drops
_CURVE_ALPHA = 0.1


def evo_cut_directed(
    graph: Graph,
    seed: Hashable,
    side: Side | None = "left",
    target: float | None = None,
    *,
    steps: int | Literal["paper"] | None = None,
    samples: int = 10,
    max_volume: float | None = None,
    rng: int | np.random.Generator | None = 0,
) -> Pair:
    """Run the evolving set process on the semi-double cover, and drop nodes in both copies.

    This is Algorithm 4 of Macgregor and Sun (2021). Of the sets that `samples` runs pass through
    and that hold the seed, it gives the smallest whose flow ratio is at most `target`, or else
    the lowest ratio within `max_volume`. The seed is a source ("left"), a destination ("right"),
    or whichever is better (None).

    A run takes 40 `steps` unless told otherwise, and ends early at twice `max_volume`. "paper"
    gives the ⌊1/(100·target^⅔)⌋ of the proof, which is 0 for any target above 0.001.

    >>> fan = Graph.from_scipy([[0, 1, 1], [0, 0, 0], [0, 0, 0]], directed=True)
    >>> evo_cut_directed(fan, 0, target=0.1)
    <Pair: 0 → 1; 2 | ratio 0.000, volume 4>
    """
    query = Query.checked(graph, seed, target, max_volume, side)
    if not graph.directed:
        raise InputError("evo_cut_directed needs a directed graph: use loc_bipart_dc.")
    if steps == "paper":
        if query.target is None:
            raise InputError("The paper's formula for the number of steps needs a target.")
        steps = math.floor(1 / (100 * query.target ** (2 / 3)))
    steps = check_count(_STEPS if steps is None else steps, "The number of steps", 0, MOST_STEPS)
    samples = check_count(samples, "The number of samples", 1, 10_000)

    # Each side has a stream of its own, so trying both finds all that either finds alone.
    streams = dict(zip((LEFT, RIGHT), check_rng(rng).spawn(2), strict=True))
    runs = {
        start: [_sample(query, start, steps, streams[start]) for _ in range(samples)]
        for start in query.sides
    }
    passed = joined([sets for start in runs for sets, _ in runs[start]])
    with_seed = {start: joined([sets for _, sets in runs[start]]) for start in runs}
    better = min(runs, key=lambda start: _lowest(with_seed[start], query.limit))
    sweep = select(passed, np.argsort(passed.volumes, kind="stable"))
    parameters = {"steps": steps, "samples": samples, "side": side, "rng": rng_parameter(rng)}
    return query.answer(
        "evo_cut_directed",
        parameters,
        joined(list(with_seed.values())),
        sweep if len(sweep) else query.with_partner(),
        pagerank_curve(query, better),
    )


def pagerank_curve(query: Query, side: int) -> Curve:
    """The curve to show for a method that has no diffusion of its own."""
    graph = query.graph
    epsilon = 1 / (20 * query.gamma(None))
    diffusion = signed_pagerank(graph, query.row, side, _CURVE_ALPHA, epsilon)
    return curve_along(graph, in_sweep_order(graph, diffusion), side)


def _sample(query: Query, side: int, steps: int, rng: np.random.Generator) -> tuple[Cuts, Cuts]:
    """The pairs that one run passes through, and those of them with the seed on its side."""
    graph = query.graph
    run = generate_sample(graph, query.row, side, steps, rng, _OVERSHOOT * query.limit)
    changes = [change for change in run if len(change.toggled)]
    nodes = np.concatenate([change.toggled for change in changes]) % np.int32(graph.nodes)
    sides = np.concatenate([change.sides for change in changes])
    ends = np.cumsum([len(change.toggled) for change in changes]) - 1
    moves = after_moves(graph, nodes, sides)
    # With no edge across, a side may be empty. Rounding can leave such a ratio just below 1.
    ends = ends[moves.ratios[ends] < 1 - 1e-9]
    seed_moves = np.flatnonzero(nodes == query.row)
    latest = seed_moves[np.searchsorted(seed_moves, ends, side="right") - 1]
    return select(moves, ends), select(moves, ends[sides[latest] == side])


def _lowest(cuts: Cuts, limit: float) -> float:
    return round(float(frontier_of(cuts, limit).ratios.min(initial=1.0)), 12)
