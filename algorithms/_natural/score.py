"""The score of a pair, and what each single move would make of it. Scores are logarithms."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compile import subroutine
from .block import Block, Choice, cohesion, gather
from .pool import Pool

NO_PAIR = -1e9
PRICE = 0.08  # a member costs this share of the score, divided by the number of members

# What a place would bring to the pair, or brings if it is a member.
OUTLOOK = np.dtype(
    [
        ("across", "f8"),
        ("arrives", "f8"),  # the chance that the walk comes here: at home in two steps, else three
        ("goes_on", "f8"),  # away: the chance that two more steps from here cross
        ("returns", "f8"),  # away: the chance that they come back here
        ("split", "f8"),  # the sum of weight × split over its ties across
        ("squares", "f8"),  # and of weight × split²
        ("gain", "f8"),  # in the aim, if it joins or leaves
        ("tighter", "f8"),  # the same in the logarithm of 1 − ratio
    ]
)


class Totals(NamedTuple):
    """All that a pair's score depends on."""

    members: int
    home: float  # the volume of each side
    away: float
    across: float
    own: float  # the share of the seed's squared weights that crosses
    once: float  # the chance that the walk's first step crosses
    twice: float  # that its first two do
    thrice: float
    cohesion: float


@subroutine
def score(pool: Pool, pair: Totals) -> float:
    """The logarithm of stay × ∛(tight × own) × √cohesion / members^PRICE."""
    if not _is_pair(pool, pair):
        return NO_PAIR
    # A harmonic mean, so that two sure steps cannot make up for a first that seldom crosses.
    stay = 3 / (1 / pair.once + pair.once / pair.twice + pair.twice / pair.thrice)
    rest = (
        beyond_chance(pool, pair, tightness(pair))
        * pair.own
        * pair.cohesion
        * math.sqrt(pair.cohesion)
    )
    price = PRICE * math.log(pair.members)
    return math.log(beyond_chance(pool, pair, stay)) + math.log(rest) / 3 - price


@subroutine
def aim(pool: Pool, pair: Totals) -> float:
    """What single moves follow: the score, or in a wide pool its factor for tightness alone.

    Three steps see only the seed's corner of a large pair, and would draw in all that is near.
    """
    if pool.wide and _is_pair(pool, pair):
        return math.log(beyond_chance(pool, pair, tightness(pair))) / 3
    return score(pool, pair)


@subroutine
def _is_pair(pool: Pool, pair: Totals) -> bool:
    crosses = min(pair.once, pair.twice, pair.thrice, pair.own, pair.away) > 0
    return crosses and pair.home + pair.away <= pool.limit


@subroutine
def drops_a_pin(pool: Pool, pair: Totals) -> bool:
    return pool.pins > 0 and pair.across == 0


@subroutine
def tightness(pair: Totals) -> float:
    return max(2 * pair.across / (pair.home + pair.away), 1e-300)


@subroutine
def beyond_chance(pool: Pool, pair: Totals, share: float) -> float:
    """A share, less what the sides' volumes alone would give."""
    chance = 2 * pair.home * pair.away / (pool.total * (pair.home + pair.away))
    chance = min(chance, 0.9 * share)  # in a graph that is one star, it would be all
    return (share - chance) / (1 - chance)


@subroutine
def weigh(pool: Pool, block: Block, chosen: Choice, bar: float) -> Totals:
    """The totals of the seed's piece of a choice, to which the choice is cut down.

    Cohesion is the dear part. Given a bar for the aim, it is left at 1 unless it could matter.
    If the piece lacks a pin, nothing counts as crossing, so it is no pair.
    """
    count = gather(pool, block, chosen)
    home = away = across = own = once = twice = thrice = 0.0
    held = 0
    for i in range(count):
        place = pool.places[block.members[i]]
        away += place.degree * place.away
        home += place.degree * (1 - place.away)
        own += place.own
        once += place.first
        held += place.held
        block.onward[i] = place.first / place.degree
    if held < pool.pins:
        return Totals(count, home, away, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0)
    for i in range(count):
        here = pool.places[block.members[i]]
        if not here.away:
            arrives = 0.0
            for tie in range(block.starts[i], block.starts[i + 1]):
                arrives += block.onward[block.aways[tie]] * block.weights[tie]
            across += block.across[i]
            twice += arrives
            thrice += arrives * block.across[i] / here.degree
    pair = Totals(count, home, away, across, own, once, twice, thrice, 1.0)
    if bar > NO_PAIR and (pool.wide or score(pool, pair) <= bar):
        return pair
    whole = cohesion(pool, block, count)
    return Totals(count, home, away, across, own, once, twice, thrice, whole)


@subroutine
def look_around(
    pool: Pool, block: Block, chosen: Choice, pair: Totals, outlook: NDArray[Any]
) -> None:
    """Fill in the outlook of each place, for the pair that was weighed last.

    A gain is exact but for cohesion, which is judged along the pair's present split. So a move
    seldom gains more than its outlook says.
    """
    for i in range(len(outlook)):
        at = outlook[i]
        at.across = at.arrives = at.goes_on = at.returns = at.split = at.squares = 0.0
    members, likeness = block.members[: pair.members], math.sqrt(1 - pair.cohesion)
    for member in members:
        if pool.places[member].away:
            _tell(pool, outlook, member, pool.places[member].first, block.split[member])
    for member in members:
        if not pool.places[member].away:
            split = _own_split(outlook[member], likeness)
            _tell(pool, outlook, member, outlook[member].arrives, split)

    now = aim(pool, pair)
    for i in range(len(outlook)):
        at = outlook[i]
        at.gain, at.tighter = NO_PAIR, 0.0
        if i and at.across > 0 and not pool.places[i].held:
            moved = _moved(pool.places[i], at, -1 if chosen[i] else 1, pair)
            at.gain = aim(pool, moved) - now
            at.tighter = math.log(tightness(moved) / tightness(pair))
    for i in range(len(outlook)):
        twin = pool.places[i].twin
        if twin >= 0 and chosen[twin]:
            outlook[i].gain += outlook[twin].gain  # it would change sides


@subroutine
def _tell(pool: Pool, outlook: NDArray[Any], member: int, arrives: float, split: float) -> None:
    """Add a member's part to the outlook of its neighbours."""
    inverse = 1 / pool.places[member].degree
    crosses = outlook[member].across * inverse
    for edge in range(pool.starts[member], pool.starts[member + 1]):
        at, weight = outlook[pool.neighbours[edge]], pool.weights[edge]
        at.across += weight
        at.arrives += arrives * weight * inverse
        at.goes_on += weight * crosses
        at.returns += weight * weight * inverse
        at.split += weight * split
        at.squares += weight * split * split


@subroutine
def _own_split(at: Any, likeness: float) -> float:
    """Where a place stands in the split: at the mean of its partners, stretched to variance 1."""
    return at.split / at.across / likeness if likeness > 1e-4 else 0.0


@subroutine
def _moved(place: Any, at: Any, sign: int, pair: Totals) -> Totals:
    """The totals once a place has joined (1) or left (-1)."""
    degree, first = sign * place.degree, place.first
    if place.away:
        twice = sign * first * at.across / place.degree
        thrice = sign * at.arrives + first * (sign * at.goes_on + at.returns) / place.degree
    else:
        twice = sign * at.arrives
        thrice = sign * at.arrives * at.across / place.degree

    # σ₂ is the correlation, over the ties, between the splits at their two ends.
    likeness = math.sqrt(1 - pair.cohesion)
    across = max(pair.across + sign * at.across, 1e-300)
    split, weight = _own_split(at, likeness), sign * at.across
    mine, theirs = weight * split / across, sign * at.split / across
    together = (pair.across * likeness + sign * at.split * split) / across - mine * theirs
    my_spread = (pair.across + weight * split**2) / across - mine**2
    their_spread = (pair.across + sign * at.squares) / across - theirs**2
    parted = likeness > 1e-4 and min(my_spread, their_spread) > 1e-6
    return Totals(
        pair.members + sign,
        pair.home + degree * (1 - place.away),
        pair.away + degree * place.away,
        across,
        pair.own + sign * place.own,
        pair.once + sign * first,
        pair.twice + twice,
        pair.thrice + thrice,
        max(1 - together**2 / (my_spread * their_spread), 1e-9) if parted else 1.0,
    )
