"""Block moves: a random group of tightly tied nodes swaps sides, leaves or joins as a whole.

Single moves stall where two camps are locked to each other by heavy edges, yet face the wrong way
or should not be in the pair at all.
"""

from .._compile import signed, subroutine
from .._cover import Cover, row_of
from .board import Board, lock, pack, tightness, uniform, unpack
from .moves import move
from .nearness import is_near

_BY_WEIGHT = 0.7  # the share of steps that choose an edge by its weight, not uniformly


@subroutine
def move_block(cover: Cover, board: Board) -> None:
    """Grow a block from a random node along heavy edges, move it, and lock it there."""
    tally = board.tally[0]
    price = tightness(tally)
    root, side = _random_root(cover, board)
    joins = board.nodes[root].side != side
    if joins and not is_near(cover, board, root, side):
        return
    # What each node's side is multiplied by: 1 to join, -1 to swap, 0 to leave.
    turn = 1 if joins else -1 if cover.shift == 0 and uniform(tally) < 0.6 else 0
    for i in range(_grow(cover, board, root, side, joins)):
        index, side = unpack(board.walk[i])
        if index != tally.seed or (turn != 0 and cover.shift == 0):
            move(cover, board, index, turn * side, price)


@subroutine
def _random_root(cover: Cover, board: Board) -> tuple[int, int]:
    """The end of a short walk on the cover from a random member."""
    tally = board.tally[0]
    index = signed(board.members[int(uniform(tally) * tally.members)])
    side = signed(board.nodes[index].side)
    while uniform(tally) < 0.6:
        index, side = _random_neighbour(cover, board, row_of(cover, index, side)), -side
        if board.nodes[index].side != side and uniform(tally) < 0.7:
            break
    return index, side


@subroutine
def _random_neighbour(cover: Cover, board: Board, row: int) -> int:
    tally = board.tally[0]
    edge, last = signed(cover.starts[row]), signed(cover.starts[row + 1]) - 1
    if uniform(tally) >= _BY_WEIGHT:
        return signed(cover.neighbours[edge + int(uniform(tally) * (last + 1 - edge))])
    tally.work += (last - edge) // 2
    remaining = uniform(tally) * cover.degrees[row]
    while edge < last and remaining >= cover.weights[edge]:
        remaining -= cover.weights[edge]
        edge += 1
    return signed(cover.neighbours[edge])


@subroutine
def _grow(cover: Cover, board: Board, root: int, root_side: int, joins: bool) -> int:
    """List and lock a block in `walk`, with sides that alternate along its edges. Count it.

    A block that `joins` is of nodes that do not stand so yet; any other is of nodes that do.
    """
    tally = board.tally[0]
    size = int(2.0 ** (6 * uniform(tally) * uniform(tally)))  # up to 64, but mostly a few
    heavy = 0.5 * uniform(tally) * uniform(tally)  # of the smaller degree at an edge's two ends
    room = tally.cap - cover.degrees[row_of(cover, root, root_side)]
    if room < 0:
        return 0
    lock(board, root)
    board.walk[0] = pack(root, root_side)
    done, count = 0, 1
    while done < count < size:
        index, side = unpack(board.walk[done])
        row = row_of(cover, index, side)
        done += 1
        tally.work += cover.starts[row + 1] - cover.starts[row]
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = cover.neighbours[edge]
            if board.nodes[other].locked or (board.nodes[other].side == -side) == joins:
                continue
            degree = cover.degrees[row_of(cover, other, -side)]
            if cover.weights[edge] <= heavy * min(degree, cover.degrees[row]) or degree > room:
                continue
            if uniform(tally) < 0.8 and (not joins or is_near(cover, board, other, -side)):
                lock(board, other)
                board.walk[count] = pack(other, -side)
                count += 1
                room -= degree
                if count == size:
                    break
    return count
