"""The natural pair's frontier: the same pair with fewer members, and with more."""

import math
from functools import partial

import numpy as np
from numpy.typing import NDArray

from .._compile import kernel, subroutine
from .._cover import LEFT, Floats, Nodes
from .._cuts import frontier_entries
from .._pair import ROUNDING, Cuts, Rows
from .climb import Bench, copy, try_moves
from .heap import best_first, offer
from .pool import Pool
from .score import NO_PAIR, Totals, drops_a_pin, look_around, score, tightness, weigh

ONE_PIECE = 0.2  # a pair of less cohesion is a patchwork
_MOST_STEPS = 100  # each way; a step changes a tenth of the members
_NEVER = 2 * _MOST_STEPS + 1
_FAILURES = 12  # steps that break the pair or the limit, before the series ends


def frontier(pool: Pool, bench: Bench, side: int) -> Cuts:
    """Nested pairs around `bench.best`, which is the answer when there is no target."""
    since, measures = np.empty(len(pool.places), np.int32), np.ones((2, _NEVER))
    _resize(pool, bench, since, measures)
    volumes, ratios = measures[0] * pool.unit, measures[1]
    # A core that is tighter still would push the natural pair off its own frontier.
    core = ratios[:_MOST_STEPS]
    core[core <= ratios[_MOST_STEPS] + 2 * ROUNDING] = 1
    steps = frontier_entries(volumes, ratios, math.inf)
    used = since < _NEVER
    left = pool.places["away"][used] == (side != LEFT)
    rows = partial(_rows, pool.places["node"][used], left, since[used], steps)
    return Cuts(volumes[steps], ratios[steps], rows, int((steps < _MOST_STEPS).sum()))


def _rows(
    nodes: Nodes, left: NDArray[np.bool_], since: Nodes, steps: Rows, index: int
) -> tuple[Rows, Rows]:
    inside = since <= steps[index]
    return nodes[inside & left], nodes[inside & ~left]


@kernel
def _resize(pool: Pool, bench: Bench, since: Nodes, measures: Floats) -> None:
    """Give each place the first step at which it is a member, and each step its measures."""
    for i in range(len(since)):
        since[i] = 0 if bench.best[i] else _NEVER
    for way in (-1, 1):
        copy(bench.best, bench.chosen)
        pair = weigh(pool, bench.block, bench.chosen, NO_PAIR)
        failures = 0
        for step in range(_MOST_STEPS, _MOST_STEPS * (1 + way), way):
            measures[0, step] = pair.home + pair.away
            measures[1, step] = max(1 - tightness(pair), 0.0)
            pair, failures = _step(pool, bench, pair, way, failures)
            if failures >= _FAILURES:
                break
            for i in range(len(since)):
                if bench.trial[i] != bench.chosen[i]:
                    since[i] = step + (way > 0)
            copy(bench.trial, bench.chosen)


@subroutine
def _step(pool: Pool, bench: Bench, pair: Totals, way: int, failures: int) -> tuple[Totals, int]:
    """Leave the next smaller (-1) or larger (1) pair in `bench.trial`, and count the failures."""
    look_around(pool, bench.block, bench.chosen, pair, bench.outlook)
    count = _rank(pool, bench, way, True)
    if count <= pair.members // 100:
        count = _rank(pool, bench, way, False)
    first, many = 0, min(count, max(pair.members // 10, 1))
    while first < count and failures < _FAILURES:
        try_moves(pool, bench, bench.moves[first : first + many])
        moved = weigh(pool, bench.block, bench.trial, NO_PAIR if way > 0 else NO_PAIR / 2)
        if score(pool, moved) > NO_PAIR and (way < 0 or moved.cohesion >= ONE_PIECE):
            return moved, failures
        first, many = first + (many == 1), max(many // 2, 1)
        failures += not drops_a_pin(pool, moved)
    return pair, _FAILURES


@subroutine
def _rank(pool: Pool, bench: Bench, way: int, tightening: bool) -> int:
    """Members leave by what the score loses. Others join by what it loses for the ratio gained.

    Where hardly a place would lower the ratio, the most tied join, and may bring others.
    """
    count = 0
    for i in range(len(bench.chosen)):
        at, twin = bench.outlook[i], pool.places[i].twin
        free = twin < 0 or not bench.chosen[twin]
        if at.gain < NO_PAIR / 2 or bench.chosen[i] != (way < 0) or not free:
            continue
        if way < 0:
            value = at.gain
        elif not tightening:
            value = math.log(at.across)
        elif at.tighter > 1e-9:
            value = at.gain / at.tighter
        else:
            continue
        count = offer(bench.moves, count, len(bench.moves), value, i)
    best_first(bench.moves, count)
    return count
