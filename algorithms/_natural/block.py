"""The block: the members of one pair and the ties across it, with its cohesion.

Cohesion is 1 − σ₂², where σ₂ is the second singular value of those ties, each divided by the
square roots of its two ends' weights across. It is 1 for a star, and near 0 for two pairs that
are joined by a thread. The second singular vector says where the pair would come apart.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compile import subroutine
from .._cover import Floats
from .pool import Pool

Choice = NDArray[np.bool_]  # for each place of the pool, whether it is a member
Index = NDArray[np.uint32]

_DUE, _UNCHOSEN = -1, -2
_STEPS = 8  # of Lanczos's method; a thread's singular value stands apart, and is found at once


class Block(NamedTuple):
    """Room for any pair of a pool. Members are numbered as they are reached from the seed."""

    members: Index  # their places
    number: NDArray[np.int32]  # of each place, or below 0 if it is no member
    across: Floats  # of each member
    onward: Floats  # of each member: the first step's chance to come here, over its degree
    starts: Index  # of each member's ties, which are listed at their end at home
    aways: Index  # of each tie: the member at its other end
    weights: Floats
    scaled: Floats
    basis: Floats  # Lanczos's vectors, and two more to work in
    steps: Floats  # the diagonal of its small matrix, the entries beside it, and its eigenvector
    noise: Floats  # for each place; Lanczos's method starts from it
    split: Floats  # for each place away: the singular vector, with mean 0 and variance 1


def new_block(pool: Pool, rng: np.random.Generator) -> Block:
    places, ties = len(pool.places), pool.starts.item(-1) // 2 + 1
    return Block(
        np.empty(places, np.uint32),
        np.empty(places, np.int32),
        np.empty(places),
        np.empty(places),
        np.empty(places + 1, np.uint32),
        np.empty(ties, np.uint32),
        np.empty(ties),
        np.empty(ties),
        np.empty((_STEPS + 3, places)),
        np.empty((3, _STEPS + 1)),
        rng.standard_normal(places),
        np.empty(places),
    )


@subroutine
def gather(pool: Pool, block: Block, chosen: Choice) -> int:
    """Take the chosen places that are joined to the seed, and drop the rest from the choice.

    Give the number of members. The list of ties grows by "write always, advance if so", since no
    processor can guess which neighbours are chosen.
    """
    number, aways, kept = block.number, block.aways, block.weights
    neighbours, weights = pool.neighbours, pool.weights
    for place in range(len(chosen)):
        number[place] = _DUE if chosen[place] else _UNCHOSEN
    block.members[0] = number[0] = 0
    count, ties, at = 1, 0, 0
    while at < count:
        place, across = block.members[at], 0.0
        block.starts[at], home = ties, not pool.places[place].away
        for edge in range(pool.starts[place], pool.starts[place + 1]):
            other = neighbours[edge]
            if number[other] == _DUE:
                block.members[count], number[other] = other, count
                count += 1
            across += weights[edge] * chosen[other]
            if home:
                aways[ties], kept[ties] = abs(number[other]), weights[edge]
                ties += chosen[other]
        block.across[at] = across
        at += 1
    block.starts[count] = ties
    for place in range(len(chosen)):
        chosen[place] = number[place] >= 0
    return count


@subroutine
def cohesion(pool: Pool, block: Block, count: int) -> float:
    """The cohesion of the block that was gathered last. It fills in `split` too."""
    top, passed = block.basis[_STEPS + 1], block.basis[_STEPS + 2]
    first, total = block.basis[0], 0.0
    for i in range(count):
        away = pool.places[block.members[i]].away
        passed[i] = math.sqrt(block.across[i])
        top[i], first[i] = away * passed[i], away * block.noise[block.members[i]]
        total += away * block.across[i]
    for i in range(count):
        top[i] /= math.sqrt(total)
        passed[i] = 1 / passed[i]
    starts, aways, scaled = block.starts, block.aways, block.scaled
    for i in range(count):
        for tie in range(starts[i], starts[i + 1]):
            scaled[tie] = block.weights[tie] * passed[i] * passed[aways[tie]]

    diagonal, beside, mix = block.steps[0], block.steps[1], block.steps[2]
    size = 0
    while size < _STEPS:
        vector, following = block.basis[size], block.basis[size + 1]
        _take_out(vector, top, count)
        beside[size] = _normalise(vector, count)
        if beside[size] < 1e-6:
            break
        previous, back = block.basis[max(size - 1, 0)], -beside[size] if size else 0.0
        for i in range(count):
            following[i] = back * previous[i]
        for i in range(count):
            at_home, own = 0.0, range(starts[i], starts[i + 1])
            for tie in own:
                at_home += scaled[tie] * vector[aways[tie]]
            for tie in own:
                following[aways[tie]] += scaled[tie] * at_home
        diagonal[size] = _take_out(following, vector, count)
        size += 1

    largest = _largest_eigenpair(diagonal, beside, mix, size) if size else 0.0
    for i in range(count):
        passed[i] = 0.0
    for step in range(size):
        vector, part = block.basis[step], mix[step]
        for i in range(count):
            passed[i] += part * vector[i]
    _normalise(passed, count)
    for i in range(count):
        usable = top[i] > 0 and largest > 1e-9
        block.split[block.members[i]] = passed[i] / top[i] if usable else 0.0
    return min(max(1 - largest, 1e-9), 1.0)


@subroutine
def _take_out(vector: Floats, unit: Floats, count: int) -> float:
    """Take a unit vector's part out of a vector, and give that part."""
    part = 0.0
    for i in range(count):
        part += vector[i] * unit[i]
    for i in range(count):
        vector[i] -= part * unit[i]
    return part


@subroutine
def _normalise(vector: Floats, count: int) -> float:
    squares = 0.0
    for i in range(count):
        squares += vector[i] * vector[i]
    scale = 1 / max(math.sqrt(squares), 1e-150)
    for i in range(count):
        vector[i] *= scale
    return math.sqrt(squares)


@subroutine
def _largest_eigenpair(diagonal: Floats, beside: Floats, vector: Floats, size: int) -> float:
    """Of a tridiagonal matrix whose eigenvalues are at most 1, by Newton's method from above."""
    value = 1.001
    for _ in range(60):
        before, now, slope_before, slope = 0.0, 1.0, 0.0, 0.0
        for i in range(size):
            gap, link = value - diagonal[i], beside[i] * beside[i]
            slope_before, slope = slope, now + gap * slope - link * slope_before
            before, now = now, gap * now - link * before
        if now <= 1e-13 * slope or slope <= 0:
            break
        value -= now / slope
    vector[size - 1] = 1.0
    for i in range(size - 1, 0, -1):
        later = beside[i + 1] * vector[i + 1] if i + 1 < size else 0.0
        vector[i - 1] = ((value - diagonal[i]) * vector[i] - later) / beside[i]
    return value
