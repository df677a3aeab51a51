"""Iterated local search: move a random block, settle by single moves, keep it if no worse."""

from .._compile import kernel, subroutine
from .._cover import Cover, Nodes, Sides, look_ahead
from .blocks import move_block
from .board import SLACK, Board, keep, recount, tightness, wipe
from .joining import rejoin
from .moves import QUIET, descend, move, offer, offer_all, settle, shed, undo
from .nearness import strayed


@kernel
def refine(
    cover: Cover,
    board: Board,
    nodes: Nodes,
    sides: Sides,
    cap: float,
    horizon: float,
    discount: float,
    effort: int,
    patience: float,
    rng: int,
) -> tuple[int, int]:
    """Improve a pair, whose first node is the seed, within `cap`. Give its size and the work done.

    With a `discount` below 1 the pair first swells. Block moves then go on until they have done
    `effort` (about as many edge visits), or failed `patience` times for each node in sight.

    The result is left in `board.members` and `board.sides`, the seed first and
    the weakest members last, so that each prefix is a good smaller pair.
    """
    tally = board.tally[0]
    tally.seed, tally.cap, tally.horizon, tally.rng = nodes[0], cap, horizon, rng
    for i in range(len(nodes)):
        look_ahead(cover, nodes, sides, i)
        move(cover, board, nodes[i], sides[i], QUIET)
    if discount < 1:
        offer_all(cover, board, discount * tightness(tally))
        descend(cover, board, discount)
    _polish(cover, board)
    keep(board)

    most_work, failures = tally.work + effort, 0
    allowed = strayed(tally) + SLACK
    while tally.work < most_work and failures < patience * tally.seen:
        totals, best = (tally.volume, tally.crossing, tally.nearness), tightness(tally)
        if best > 1 - SLACK:
            break
        _kick(cover, board)
        failures += 1
        if _is_unchanged(board):
            keep(board)
            continue
        if tightness(tally) > best - SLACK and strayed(tally) <= allowed:
            if tightness(tally) > best + SLACK:
                _polish(cover, board)
            else:
                rejoin(cover, board)
            fits = tally.volume <= cap and strayed(tally) <= allowed
            if fits and tightness(tally) > best - SLACK:
                failures = 0 if tightness(tally) > best + SLACK else failures
                keep(board)
                continue
        undo(cover, board)
        tally.volume, tally.crossing, tally.nearness = totals
        tally.peak = tally.volume

    facing = board.nodes[tally.seed].side * sides[0]
    count, work = shed(cover, board, 0.0), tally.work
    board.members[0], board.sides[0] = tally.seed, sides[0]
    for i in range(count):
        board.members[count - i] = board.walk[i]
        board.sides[count - i] = facing * (board.nodes[board.walk[i]].was - 2)
    wipe(board)
    return count + 1, work


@subroutine
def _polish(cover: Cover, board: Board) -> None:
    """Make single moves, looking at every node in sight, and leave the pair joined to the seed."""
    tally = board.tally[0]
    while True:
        # A new ratio is a new price, at which nodes far from the last move may want to move.
        before = tightness(tally) if tally.volume <= tally.cap else -1.0
        offer_all(cover, board, tightness(tally))
        settle(cover, board)
        if tightness(tally) <= before + 1e-4 or tally.volume > tally.cap:
            break
    rejoin(cover, board)
    recount(cover, board)


@subroutine
def _kick(cover: Cover, board: Board) -> None:
    """Move a block, hold it while its surroundings adjust, then let go."""
    tally = board.tally[0]
    move_block(cover, board)
    settle(cover, board)
    for i in range(tally.changed):
        if board.nodes[board.changed[i]].locked:
            board.nodes[board.changed[i]].locked = False
            offer(cover, board, board.changed[i], tightness(tally))
    settle(cover, board)


@subroutine
def _is_unchanged(board: Board) -> bool:
    for i in range(board.tally[0].changed):
        node = board.nodes[board.changed[i]]
        if node.side != node.was - 2:
            return False
    return True
