"""The state of a local search: who stands where, and a heap of the nodes that want to move."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compile import signed, subroutine
from .._cover import LEFT, OUTSIDE, Cover, Floats, Nodes, Sides, row_of

# Every decision allows for this much rounding, so that scaling the weights changes none.
SLACK = 1e-10

_NODE = np.dtype(
    [
        ("if_left", np.float64),  # its weight to the other side, were it on the left
        ("if_right", np.float64),
        ("place", np.int32),  # in the heap, from 1; 0 if not there
        ("slot", np.int32),  # in `members`
        ("mark", np.int32),  # the stamp of the last walk that reached it
        ("side", np.int8),
        ("was", np.int8),  # 2 + its side at the last `keep`, or 0 if it has not moved since
        ("locked", np.bool_),
        ("seen", np.bool_),
    ],
    align=True,
)
# `nearness` is the members' sum of degree·nearness, and `peak` the largest volume since a recount.
_TALLY = np.dtype(
    [(name, np.float64) for name in ("volume", "crossing", "peak", "cap", "horizon", "nearness")]
    + [(name, np.int64) for name in ("members", "seen", "changed", "heap", "stamp", "work", "seed")]
    + [("rng", np.uint64)],
    align=True,
)


class Board(NamedTuple):
    """`nodes` and `nearness` are all zero between searches. `tally[0]` holds each list's length."""

    nodes: Any
    tally: Any
    heap: NDArray[np.int64]
    members: Nodes
    sides: Sides  # of the members, once a search is over
    seen: Nodes
    changed: Nodes  # moved or locked since the last `keep`
    walk: Nodes  # the queue of a walk, or the way back along a path
    nearness: Floats  # of each row of the cover to the seed: see `_nearness`


def new_board(nodes: int, rows: int) -> Board:
    members, seen, changed, walk = np.empty((4, nodes), np.int32)
    records, heap = np.zeros(nodes, _NODE), np.empty(nodes + 1, np.int64)
    tally, sides = np.zeros(1, _TALLY), np.empty(nodes, np.int8)
    return Board(records, tally, heap, members, sides, seen, changed, walk, np.zeros(rows))


@subroutine
def wipe(board: Board) -> None:
    tally = board.tally[0]
    for i in range(tally.seen):
        node = board.nodes[board.seen[i]]
        node.if_left = node.if_right = 0.0
        node.place = node.mark = node.side = node.was = 0
        node.locked = node.seen = False
    tally.volume = tally.crossing = tally.peak = tally.nearness = 0.0
    tally.members = tally.seen = tally.changed = tally.heap = tally.stamp = tally.work = 0


@subroutine
def see(node: Any, index: int, tally: Any, seen: Nodes) -> None:
    if not node.seen:
        node.seen = True
        seen[tally.seen] = index
        tally.seen += 1


@subroutine
def across(node: Any, side: int) -> float:
    return node.if_left if side == LEFT else node.if_right


@subroutine
def tightness(tally: Any) -> float:
    """1 − ratio."""
    return max(0.0, 2 * tally.crossing / tally.volume) if tally.volume > 0 else 0.0


@subroutine
def recount(cover: Cover, board: Board) -> None:
    """Sum the totals afresh, which clears the rounding that moves have left in them."""
    tally = board.tally[0]
    volume = crossing = nearness = 0.0
    for i in range(tally.members):
        node = board.nodes[board.members[i]]
        row = row_of(cover, board.members[i], node.side)
        volume += cover.degrees[row]
        nearness += cover.degrees[row] * board.nearness[row]
        crossing += across(node, node.side) / 2
    tally.volume, tally.peak, tally.crossing, tally.nearness = volume, volume, crossing, nearness


@subroutine
def remember(board: Board, index: int) -> None:
    node, tally = board.nodes[index], board.tally[0]
    if node.was == 0:
        see(node, index, tally, board.seen)
        node.was = 2 + node.side
        board.changed[tally.changed] = index
        tally.changed += 1


@subroutine
def lock(board: Board, index: int) -> None:
    """Bar a node from single moves until the next `keep`."""
    remember(board, index)
    board.nodes[index].locked = True


@subroutine
def pack(index: int, side: int) -> int:
    """A node and a side as one entry of `walk`, which is never 0."""
    return side * (1 + index)


@subroutine
def unpack(packed: int) -> tuple[int, int]:
    return abs(packed) - 1, 1 if packed > 0 else -1


@subroutine
def keep(board: Board) -> None:
    """Make the present state the one that an undo returns to."""
    tally = board.tally[0]
    for i in range(tally.changed):
        node = board.nodes[board.changed[i]]
        node.was, node.locked = 0, False
    tally.changed = 0


@subroutine
def seat(board: Board, index: int, side: int) -> None:
    """Set a node's side, and its place among the members."""
    node, tally = board.nodes[index], board.tally[0]
    if node.side == OUTSIDE:
        node.slot = tally.members
        board.members[tally.members] = index
        tally.members += 1
    elif side == OUTSIDE:
        tally.members -= 1
        last = board.members[tally.members]
        board.members[node.slot] = last
        board.nodes[last].slot = node.slot
    node.side = side


@subroutine
def uniform(tally: Any) -> float:
    """A random number in [0, 1), by SplitMix64. NumPy's generators cannot enter a kernel."""
    word = np.uint64(0xFFFFFFFFFFFFFFFF)  # Python's integers would not wrap round
    bits = tally.rng = (tally.rng + np.uint64(0x9E3779B97F4A7C15)) & word
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9) & word
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB) & word
    return ((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) / 2.0**53


# A heap entry holds a priority, rounded to a grid, above the node's index. The grid's odd offset
# keeps simple fractions away from its edges, where rounding could tip them either way.
_GRID, _OFFSET, _INDEX = 2.0**24, 0.318, 2**31 - 1


@subroutine
def entry(priority: float, index: int) -> int:
    return int(np.floor(max(priority, -100.0) * _GRID + _OFFSET)) << 31 | index


@subroutine
def priority_of(key: int) -> float:
    return (key >> 31) / _GRID


@subroutine
def promote(nodes: Any, tally: Any, heap: NDArray[np.int64], key: int) -> bool:
    """Add an entry, or raise the one that its node has. Say whether anything changed."""
    place = signed(nodes[key & _INDEX].place)
    if place == 0:
        tally.heap += 1
        place = tally.heap
    elif heap[place] >= key:
        return False
    while place > 1 and heap[place >> 1] < key:
        heap[place] = heap[place >> 1]
        nodes[heap[place] & _INDEX].place = place
        place >>= 1
    heap[place] = key
    nodes[key & _INDEX].place = place
    tally.work += 4
    return True


@subroutine
def pop(nodes: Any, tally: Any, heap: NDArray[np.int64]) -> int:
    """Remove the top entry, and give its node."""
    top, key = heap[1], heap[tally.heap]
    tally.heap -= 1
    place, child = 1, 2
    while child <= tally.heap:
        child += child < tally.heap and heap[child + 1] > heap[child]
        if heap[child] < key:
            break
        heap[place] = heap[child]
        nodes[heap[place] & _INDEX].place = place
        place, child = child, 2 * child
    heap[place] = key
    nodes[key & _INDEX].place = place
    nodes[top & _INDEX].place = 0
    tally.work += 8
    return top & _INDEX


@subroutine
def empty_heap(board: Board) -> None:
    tally = board.tally[0]
    for place in range(1, tally.heap + 1):
        board.nodes[board.heap[place] & _INDEX].place = 0
    tally.heap = 0
