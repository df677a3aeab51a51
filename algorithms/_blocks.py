"""Block moves: a random group of tightly tied nodes swaps sides, leaves or joins as a whole.

Single moves stall where two camps are locked to each other by heavy edges, yet face the wrong way
or should not be in the pair at all.
"""

from __future__ import annotations

import numpy as np

from ._board import Board, remember, tightness, uniform
from ._compile import subroutine
from ._cover import OUTSIDE, Cover, row_of
from ._moves import move
from ._nearness import is_near

_SWAP, _DROP, _ADD = 0, 1, 2


@subroutine
def _step(cover: Cover, board: Board, index: int, side: int, weighted: bool) -> int:
    """A random neighbour of a node on this side."""
    tally, row = board.tally[0], row_of(cover, index, side)
    first, count = np.int64(cover.starts[row]), np.int64(cover.starts[row + 1] - cover.starts[row])
    if not weighted:
        return cover.neighbours[first + int(uniform(tally) * count)]
    remaining = uniform(tally) * cover.degrees[row]
    tally.work += count // 2
    for edge in range(first, first + count - 1):
        remaining -= cover.weights[edge]
        if remaining < 0:
            return cover.neighbours[edge]
    return cover.neighbours[first + count - 1]


@subroutine
def move_block(cover: Cover, board: Board) -> None:
    """Grow a block from a random node along heavy edges, move it, and lock it there."""
    nodes, tally = board.nodes, board.tally[0]
    price = tightness(tally)
    index = np.int64(board.members[int(uniform(tally) * tally.members)])
    side = np.int64(nodes[index].side)
    while uniform(tally) < 0.6:
        index, side = np.int64(_step(cover, board, index, side, uniform(tally) < 0.7)), -side
        if nodes[index].side != side and uniform(tally) < 0.7:
            break
    kind = _ADD
    if nodes[index].side == side:
        kind = _SWAP if cover.shift == 0 and uniform(tally) < 0.6 else _DROP
    elif not is_near(cover, board, index, side):
        return
    size = int(2 ** (6 * uniform(tally) ** 2))
    heavy = 0.5 * uniform(tally) ** 2

    # `walk` lists the block, each node as its side in the block times 1 + its index.
    board.walk[0] = side * (1 + index)
    remember(board, index)
    nodes[index].locked = True
    done, count, volume = 0, 1, cover.degrees[row_of(cover, index, side)]
    while done < count < size:
        index, side = abs(board.walk[done]) - 1, 1 if board.walk[done] > 0 else -1
        row = row_of(cover, index, side)
        done += 1
        tally.work += cover.starts[row + 1] - cover.starts[row]
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = cover.neighbours[edge]
            if nodes[other].locked or (nodes[other].side == -side) == (kind == _ADD):
                continue
            degree = cover.degrees[row_of(cover, other, -side)]
            if (
                count < size
                and cover.weights[edge] > heavy * min(degree, cover.degrees[row])
                and volume + degree <= tally.cap
                and (kind != _ADD or is_near(cover, board, other, -side))
                and uniform(tally) < 0.8
            ):
                remember(board, other)
                nodes[other].locked = True
                board.walk[count] = -side * (1 + np.int64(other))
                count += 1
                volume += degree
    if volume > tally.cap:
        return
    for i in range(count):
        index, side = abs(board.walk[i]) - 1, 1 if board.walk[i] > 0 else -1
        side = side if kind == _ADD else -side if kind == _SWAP else OUTSIDE
        if index != tally.seed or (side != OUTSIDE and cover.shift == 0):
            move(cover, board, index, side, price)
