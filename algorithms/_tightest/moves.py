"""Single moves: one node at a time among left, right and outside, the best gain first.

At a price θ for each unit of volume, a node is worth 2·(its weight to the other side) − θ·degree.
With θ = 1 − ratio, a move lowers the ratio exactly when it raises that worth.
"""

from typing import Any

from .._compile import prefetch, signed, subroutine
from .._cover import LARGE, LEFT, OUTSIDE, RIGHT, Cover, row_of
from .board import (
    SLACK,
    Board,
    across,
    empty_heap,
    entry,
    keep,
    pop,
    promote,
    recount,
    remember,
    seat,
    see,
    tightness,
)
from .nearness import excess, strayed

# What a move tells its neighbours, beside a price at which they offer their own moves.
QUIET, SHEDDING = -1.0, -2.0


@subroutine
def _best_move(cover: Cover, node: Any, index: int, seed: int, price: float) -> tuple[int, float]:
    """A node's best move and its gain for each unit of degree, which is 0 if it should stay."""
    if node.locked or (index == seed and cover.shift > 0):
        return node.side, 0.0
    own, now = 0.0, 0.0
    if node.side != OUTSIDE:
        own = cover.degrees[row_of(cover, index, node.side)]
        now = 2 * across(node, node.side) - price * own
    best, most, scale = node.side, 0.0, 1.0
    for side in (RIGHT, OUTSIDE, LEFT):
        # An undirected pair has no fixed left, so there the seed may change sides.
        if side == node.side or (side == OUTSIDE and index == seed):
            continue
        degree, gain = own, -now
        if side != OUTSIDE:
            degree = cover.degrees[index if side == LEFT else index + cover.shift]
            gain += 2 * (node.if_left if side == LEFT else node.if_right) - price * degree
            degree = own if own > degree else degree
        if gain > most + SLACK * degree:
            best, most, scale = side, gain, degree
    return best, most / scale


@subroutine
def offer(cover: Cover, board: Board, index: int, price: float) -> None:
    """Put a node in the heap if it gains by moving."""
    tally = board.tally[0]
    gain = _best_move(cover, board.nodes[index], index, tally.seed, price)[1]
    if gain > 0:
        promote(board.nodes, tally, board.heap, entry(gain, index))


@subroutine
def offer_all(cover: Cover, board: Board, price: float) -> None:
    tally = board.tally[0]
    tally.work += tally.seen
    for i in range(tally.seen):
        index = board.seen[i]
        node = board.nodes[index]
        if (
            node.side != OUTSIDE
            or 2 * node.if_left > price * cover.degrees[index]
            or 2 * node.if_right > price * cover.degrees[index + cover.shift]
        ):
            offer(cover, board, index, price)


@subroutine
def move(cover: Cover, board: Board, index: int, side: int, price: float) -> None:
    """Put a node on a side or outside, and tell the neighbours whose best move may change."""
    nodes, tally = board.nodes, board.tally[0]
    old = nodes[index].side
    if old == side:
        return
    remember(board, index)
    seat(board, index, side)
    for sign in range(-1, 2, 2):  # leave the old side, then join the new
        own = old if sign < 0 else side
        if own == OUTSIDE:
            continue
        row = row_of(cover, index, own)
        tally.volume += sign * cover.degrees[row]
        tally.nearness += sign * cover.degrees[row] * board.nearness[row]
        tally.crossing += sign * across(nodes[index], own)
        tally.work += 8 + cover.starts[row + 1] - cover.starts[row]
        if len(nodes) > LARGE:
            for edge in range(cover.starts[row], cover.starts[row + 1]):
                prefetch(nodes, cover.neighbours[edge])
        facing = cover.degrees[row_of(cover, 0, -own) :]
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = cover.neighbours[edge]
            node = nodes[other]
            if not node.seen:
                see(node, other, tally, board.seen)
            if own == LEFT:
                weight = node.if_right = node.if_right + sign * cover.weights[edge]
            else:
                weight = node.if_left = node.if_left + sign * cover.weights[edge]
            if price == QUIET:
                continue
            if node.side == OUTSIDE:
                if price >= 0 and 2 * weight > (price + SLACK / 2) * facing[other] and sign > 0:
                    offer(cover, board, other, price)
            elif (node.side == own) == (sign > 0):
                if price >= 0:
                    offer(cover, board, other, price)
                elif node.place:
                    promote(nodes, tally, board.heap, entry(-weight / facing[other], other))
    tally.peak = max(tally.peak, tally.volume)
    if tally.volume < 1e-3 * tally.peak:
        recount(cover, board)


@subroutine
def descend(cover: Cover, board: Board, discount: float) -> None:
    """Make the offered moves that fit, and those they lead to. A discount lets the pair swell."""
    tally = board.tally[0]
    while tally.heap:
        index = pop(board.nodes, tally, board.heap)
        node, price = board.nodes[index], discount * tightness(tally)
        side, gain = _best_move(cover, node, index, tally.seed, price)
        if gain <= 0:
            continue
        if tally.heap and entry(gain, index) < board.heap[1]:
            # Its gain has fallen since it was offered.
            promote(board.nodes, tally, board.heap, entry(gain, index))
            continue
        if _is_allowed(cover, board, index, side):
            move(cover, board, index, side, price)


@subroutine
def _is_allowed(cover: Cover, board: Board, index: int, side: int) -> bool:
    """Whether a move keeps to the cap, and takes the pair no further from home."""
    tally = board.tally[0]
    volume, nearness = tally.volume, tally.nearness
    for sign, own in ((-1, signed(board.nodes[index].side)), (1, side)):
        if own != OUTSIDE:
            row = row_of(cover, index, own)
            volume += sign * cover.degrees[row]
            nearness += sign * cover.degrees[row] * board.nearness[row]
    fits = volume <= tally.cap or side == OUTSIDE
    return fits and excess(tally.horizon, volume, nearness) <= strayed(tally) + SLACK


@subroutine
def shed(cover: Cover, board: Board, cap: float) -> int:
    """Drop the members least tied to the other side until the rest fit. `walk` lists them."""
    tally = board.tally[0]
    empty_heap(board)
    for i in range(tally.members):
        index = board.members[i]
        node = board.nodes[index]
        if index != tally.seed and not node.locked:
            share = across(node, node.side) / cover.degrees[row_of(cover, index, node.side)]
            promote(board.nodes, tally, board.heap, entry(-share, index))
    count = 0
    while tally.heap and tally.volume > cap:
        board.walk[count] = pop(board.nodes, tally, board.heap)
        move(cover, board, board.walk[count], OUTSIDE, SHEDDING)
        count += 1
    empty_heap(board)
    return count


@subroutine
def settle(cover: Cover, board: Board) -> None:
    """Get within the cap if the locks allow it, then descend."""
    tally = board.tally[0]
    if tally.volume > tally.cap:
        shed(cover, board, tally.cap)
        offer_all(cover, board, tightness(tally))
    descend(cover, board, 1.0)


@subroutine
def undo(cover: Cover, board: Board) -> None:
    """Go back to the last `keep`."""
    for i in range(board.tally[0].changed):
        index = board.changed[i]
        move(cover, board, index, board.nodes[index].was - 2, QUIET)
    keep(board)
