"""The search in one pool: from a few starts, members join and leave while the score rises."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compile import kernel, subroutine
from .block import Block, Choice, new_block
from .heap import Keys, best_first, item_of, offer
from .pool import Pool
from .score import (
    NO_PAIR,
    OUTLOOK,
    aim,
    beyond_chance,
    drops_a_pin,
    look_around,
    score,
    tightness,
    weigh,
)

_BETTER = 1e-9  # a smaller gain is rounding
_WORTH_A_PASS = 1e-4  # over a wide pool; a pass that gains less is the last
_OUT_OF_REACH = math.log(2)  # what longer starts are not expected to add to the first two
_TRIES = 8  # moves that look good and are not, before a climb ends


class Bench(NamedTuple):
    """The arrays that a search works in."""

    block: Block
    outlook: NDArray[Any]
    moves: Keys
    chosen: Choice
    trial: Choice
    best: Choice


def new_bench(pool: Pool, rng: np.random.Generator) -> Bench:
    size = len(pool.places)
    choices = np.zeros((3, size), np.bool_)
    return Bench(new_block(pool, rng), np.empty(size, OUTLOOK), np.empty(size, np.int64), *choices)


@kernel
def search(pool: Pool, bench: Bench, rival: float) -> tuple[float, float, float]:
    """Leave the best pair in `bench.best`. Give its score, its cohesion and its tightness.

    A wide pool starts from `bench.chosen` with all its partners. The first starts from the seed
    with its heaviest partner, and from prefixes of every order of length, each with the route to
    the pins. With a `rival` score, it ends once that is reached or is plainly out of reach.
    """
    best, whole, tight, length = NO_PAIR, 0.0, 0.0, 0 if pool.pins else 1
    while True:
        if pool.wide:
            _swell(pool, bench)
        else:
            _prefix(pool, bench.chosen, length)
            bench.chosen[_heaviest_partner(pool, bench.moves)] |= length == 1
            _add_route(pool, bench.chosen)
        _climb(pool, bench)
        pair = weigh(pool, bench.block, bench.chosen, NO_PAIR)
        if score(pool, pair) > best + _BETTER:
            best, whole = score(pool, pair), pair.cohesion
            tight = beyond_chance(pool, pair, tightness(pair))
            copy(bench.chosen, bench.best)
        if pool.wide or length >= len(pool.places):
            return best, whole, tight
        if rival > NO_PAIR and (best >= rival or (length > 1 and best < rival - _OUT_OF_REACH)):
            return best, whole, tight
        length = max(3 * length, 6) if length else 1


@subroutine
def _heaviest_partner(pool: Pool, heap: Keys) -> int:
    count = offer(heap, 0, 1, -math.inf, 0)
    for edge in range(pool.starts[1]):
        offer(heap, count, 1, math.log(pool.weights[edge]), pool.neighbours[edge])
    return item_of(heap[0])


@subroutine
def _swell(pool: Pool, bench: Bench) -> None:
    """Let every partner of a member join, on the side where more of its ties cross."""
    chosen, outlook = bench.chosen, bench.outlook
    look_around(pool, bench.block, chosen, weigh(pool, bench.block, chosen, NO_PAIR), outlook)
    for i in range(len(chosen)):
        twin = pool.places[i].twin
        across = outlook[i].across * (1 + _BETTER)
        if twin < 0 or not (chosen[twin] or outlook[twin].across > across):
            chosen[i] |= across > 0


@subroutine
def _prefix(pool: Pool, chosen: Choice, length: int) -> None:
    """Choose the first places, each node on the side where it comes first."""
    for i in range(len(chosen)):
        chosen[i] = i < length and not 0 <= pool.places[i].twin < i


@subroutine
def _add_route(pool: Pool, chosen: Choice) -> None:
    for i in range(len(chosen)):
        if pool.places[i].route:
            chosen[i] = True
            if pool.places[i].twin >= 0:
                chosen[pool.places[i].twin] = False


@subroutine
def _climb(pool: Pool, bench: Bench) -> None:
    """Improve `bench.chosen`. A large pair moves many places at once, and fewer if that fails."""
    chosen, trial, moves = bench.chosen, bench.trial, bench.moves
    pair = weigh(pool, bench.block, chosen, NO_PAIR)
    while aim(pool, pair) > NO_PAIR:
        look_around(pool, bench.block, chosen, pair, bench.outlook)
        count, bar = 0, aim(pool, pair) + _BETTER
        for i in range(len(chosen)):
            if bench.outlook[i].gain > _BETTER:
                count = offer(moves, count, len(moves), bench.outlook[i].gain, i)
        best_first(moves, count)
        first, many, tries = 0, min(count, max(pair.members // 3, 1)), 0
        while tries < _TRIES:
            try_moves(pool, bench, moves[first : min(first + many, count)])
            pair = weigh(pool, bench.block, trial, bar)
            tries += not drops_a_pin(pool, pair)  # or a long route would use them all up
            first, many = first + (many == 1), max(many // 3, 1)
            if aim(pool, pair) > bar or first >= count:
                break
        if aim(pool, pair) <= bar:
            return
        copy(trial, chosen)
        if pool.wide and aim(pool, pair) < bar + _WORTH_A_PASS:
            return


@subroutine
def try_moves(pool: Pool, bench: Bench, moves: Keys) -> None:
    """Make `bench.trial` the chosen pair, with these places joining it or leaving it."""
    copy(bench.chosen, bench.trial)
    for key in moves:
        place = item_of(key)
        bench.trial[place] = not bench.chosen[place]
        if bench.trial[place] and pool.places[place].twin >= 0:
            bench.trial[pool.places[place].twin] = False


@subroutine
def copy(chosen: Choice, into: Choice) -> None:
    for i in range(len(chosen)):
        into[i] = chosen[i]
