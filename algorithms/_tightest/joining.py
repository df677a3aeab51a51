"""The rule that every member is joined to the seed by left–right edges inside the pair."""

from .._compile import subroutine
from .._cover import OUTSIDE, Cover, row_of
from .board import (
    SLACK,
    Board,
    across,
    empty_heap,
    entry,
    lock,
    pack,
    pop,
    priority_of,
    promote,
    see,
    tightness,
    unpack,
)
from .moves import QUIET, move, settle
from .nearness import is_near

_BRIDGES = 3  # tries at saving the parts that came loose, before they are dropped


@subroutine
def _reach(cover: Cover, board: Board, root: int, start: int) -> int:
    """Stamp the members that are joined to `root`, and list them in `walk` from `start` on."""
    nodes, tally = board.nodes, board.tally[0]
    nodes[root].mark = tally.stamp
    board.walk[start] = root
    end = start + 1
    while start < end and end < tally.members:
        side = nodes[board.walk[start]].side
        row = row_of(cover, board.walk[start], side)
        start += 1
        tally.work += 2 + cover.starts[row + 1] - cover.starts[row]
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            node = nodes[cover.neighbours[edge]]
            if node.side == -side and node.mark != tally.stamp:
                node.mark = tally.stamp
                board.walk[end] = cover.neighbours[edge]
                end += 1
    return end


@subroutine
def _drop_loose(cover: Cover, board: Board, price: float) -> int:
    """Drop each loose part that is not worth its price. List the seed's part, and count it."""
    tally = board.tally[0]
    tally.stamp += 1
    joined = end = _reach(cover, board, tally.seed, 0)
    doomed = joined
    for i in range(tally.members if joined < tally.members else 0):
        if board.nodes[board.members[i]].mark == tally.stamp:
            continue
        start, end = end, _reach(cover, board, board.members[i], end)
        crossing = volume = 0.0
        for j in range(start, end):
            node = board.nodes[board.walk[j]]
            crossing += across(node, node.side)
            volume += cover.degrees[row_of(cover, board.walk[j], node.side)]
        if crossing <= (price + SLACK) * volume:
            for j in range(start, end):
                board.walk[doomed] = board.walk[j]
                doomed += 1
    for j in range(joined, doomed):
        move(cover, board, board.walk[j], OUTSIDE, QUIET)
    return joined


@subroutine
def _cheapest_path(cover: Cover, board: Board, joined: int) -> int:
    """Dijkstra from the seed's part, as listed, to a loose member. Give that member, or -1.

    `walk[v]` packs the node before v with the side that v would take. It is 0 at the start.
    """
    nodes, tally = board.nodes, board.tally[0]
    price, patience = tightness(tally), tally.work + 100 * tally.seen + 1000
    tally.stamp += 1
    for i in range(joined):
        nodes[board.walk[i]].mark = tally.stamp
        promote(nodes, tally, board.heap, entry(0.0, board.walk[i]))
    for i in range(tally.members):
        board.walk[board.members[i]] = 0
    while tally.heap and tally.work < patience:
        distance = -priority_of(board.heap[1])
        index = pop(nodes, tally, board.heap)
        side = nodes[index].side
        if board.walk[index] != 0:
            planned = unpack(board.walk[index])[1]
            if side == planned:
                return index
            side = planned
        nodes[index].mark = tally.stamp
        row = row_of(cover, index, side)
        tally.work += 4 * (cover.starts[row + 1] - cover.starts[row])
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = cover.neighbours[edge]
            node = nodes[other]
            if node.mark == tally.stamp:
                continue
            if node.side != -side and not is_near(cover, board, other, -side):
                continue
            see(node, other, tally, board.seen)
            cost = price * cover.degrees[row_of(cover, other, -side)] - 2 * across(node, -side)
            if node.side != OUTSIDE:
                degree = cover.degrees[row_of(cover, other, node.side)]
                cost -= price * degree - 2 * across(node, node.side)
            key = entry(-distance - max(cost, 0.0) / tally.volume, other)
            if promote(nodes, tally, board.heap, key):
                board.walk[other] = pack(index, -side)
    return -1


@subroutine
def rejoin(cover: Cover, board: Board) -> None:
    """Drop the parts that have come loose from the seed, or bridge to those that are worth it."""
    tally = board.tally[0]
    for attempt in range(_BRIDGES + 1):
        joined = _drop_loose(cover, board, tightness(tally) if attempt < _BRIDGES else 2.0)
        if joined == tally.members:
            return
        index = _cheapest_path(cover, board, joined)
        empty_heap(board)
        price = tightness(tally)
        while index >= 0:
            lock(board, index)
            before, side = unpack(board.walk[index])
            if before >= 0:
                move(cover, board, index, side, price)
            index = before
        settle(cover, board)
