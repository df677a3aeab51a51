"""The rule that keeps a pair at home.

Where nearly all nodes are tied, as counties are by migration, one stray edge joins the seed to
the best pair in the country, and every seed would get that answer. So the search measures how far
a node is from the seed, by the volume that the seed's sweep passes before it, and keeps a pair
only if its members lie, on (geometric) average, within twice the pair's own volume.

A row's nearness is log(horizon / distance). The horizon is the distance of the rows that the
diffusion did not reach, whose nearness is 0. A horizon of 0 lifts the rule.
"""

from typing import Any

import numpy as np

from .._compile import kernel, subroutine
from .._cover import Cover, Floats, Nodes, Sides, row_of
from .._graph import Graph
from .board import Board

_HOME = 2.0  # times a pair's volume: the average distance allowed
_REACH = 3.0  # times the cap: the distance up to which blocks and bridges may bring in nodes


def set_nearness(graph: Graph, board: Board, swept: Nodes) -> float:
    """Fill in the nearness of these rows, which are in sweep order, and give the horizon."""
    degrees = graph._cover.degrees[swept]
    passed = np.cumsum(degrees)
    horizon = max(passed[-1], min(graph.volume, 4 * passed[-1]))
    board.nearness[swept] = np.log(horizon / (passed - degrees / 2))
    return float(horizon)


@subroutine
def is_near(cover: Cover, board: Board, index: int, side: int) -> bool:
    nearness, tally = board.nearness[row_of(cover, index, side)], board.tally[0]
    if nearness == 0:
        return tally.horizon == 0
    return tally.horizon <= _REACH * tally.cap * np.exp(nearness)


@subroutine
def excess(horizon: float, volume: float, nearness: float) -> float:
    """By how much a pair breaks the rule, given its sum of degree·nearness: 0 if it keeps it."""
    if horizon <= _HOME * volume or volume <= 0:
        return 0.0
    return max(0.0, np.log(horizon / (_HOME * volume)) - nearness / volume - 1e-9)


@subroutine
def strayed(tally: Any) -> float:
    return excess(tally.horizon, tally.volume, tally.nearness)


@kernel
def strike_out(
    cover: Cover, nearness: Floats, horizon: float, nodes: Nodes, sides: Sides, ratios: Floats
) -> int:
    """Give ratio 1 to each entry of a chain that breaks the rule. Say which is the last left."""
    volume, total, last = 0.0, 0.0, 0
    for i in range(len(nodes)):
        row = row_of(cover, nodes[i], sides[i])
        volume += cover.degrees[row]
        total += cover.degrees[row] * nearness[row]
        if excess(horizon, volume, total) > 0:
            ratios[i] = 1.0
        else:
            last = i
    return last
