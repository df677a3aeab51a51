"""The rule that keeps a pair at home.

Where nearly all nodes are tied, as counties are by migration, one stray edge joins the seed to
the best pair in the country, and every seed would get that answer. So the search measures how far
a node is from the seed, by the volume that the seed's sweep passes before it, and keeps a pair
only if its members lie, on (geometric) average, within twice the pair's own volume.

A row's nearness is log(horizon / distance). The horizon is the distance of the rows that the
diffusion did not reach, whose nearness is 0. A horizon of 0 lifts the rule.
"""

from __future__ import annotations

import numpy as np

from ._board import Board
from ._chain import Chain
from ._compile import kernel, subroutine
from ._cover import Cover, Floats, Nodes, Sides, row_of
from ._graph import Graph

_HOME = 2.0  # times a pair's volume: the average distance allowed
_REACH = 3.0  # times the cap: the distance up to which blocks and bridges may bring in nodes


def set_nearness(graph: Graph, board: Board, swept: Nodes, limit: float) -> float:
    """Fill in the nearness of these rows, which are in sweep order, and give the horizon."""
    degrees = graph._cover.degrees[swept]
    passed = np.cumsum(degrees)
    horizon = max(passed[-1], min(graph.volume, max(4 * passed[-1], 10 * limit)))
    board.nearness[swept] = np.log(horizon / (passed - degrees / 2))
    return float(horizon)


@subroutine
def is_near(cover: Cover, board: Board, index: int, side: int) -> bool:
    nearness, tally = board.nearness[row_of(cover, index, side)], board.tally[0]
    return tally.horizon <= _REACH * tally.cap * np.exp(nearness)


@subroutine
def _excess(horizon: float, volume: float, weighted_nearness: float) -> float:
    return max(0.0, np.log(horizon / (_HOME * volume)) - weighted_nearness / volume - 1e-9)


@subroutine
def strayed(cover: Cover, board: Board) -> float:
    """By how much the pair on the board breaks the rule: 0 if it keeps it."""
    tally, total = board.tally[0], 0.0
    for i in range(tally.members if tally.horizon > 0 else 0):
        row = row_of(cover, board.members[i], board.nodes[board.members[i]].side)
        total += cover.degrees[row] * board.nearness[row]
    tally.work += tally.members
    return _excess(tally.horizon, tally.volume, total)


def ratios_at_home(cover: Cover, board: Board, chain: Chain, horizon: float) -> Floats:
    """The chain's ratios, with 1 in place of each entry that breaks the rule."""
    ratios = chain.ratios.copy()
    _strike_out(cover, board.nearness, horizon, chain.nodes, chain.sides, ratios)
    return ratios


@kernel
def _strike_out(
    cover: Cover, nearness: Floats, horizon: float, nodes: Nodes, sides: Sides, ratios: Floats
) -> None:
    volume = total = 0.0
    for i in range(len(nodes)):
        row = row_of(cover, nodes[i], sides[i])
        volume += cover.degrees[row]
        total += cover.degrees[row] * nearness[row]
        if _excess(horizon, volume, total) > 0:
            ratios[i] = 1.0
