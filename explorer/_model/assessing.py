"""When a pair is assessed without being asked for, and how tabs take turns at that."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from weakref import WeakKeyDictionary

from twosides.algorithms import Graph, Pair, assess
from twosides.algorithms._seam import Assessment, Cuts, is_prepared
from twosides.datasets._seam import Progress

from .answer import UNDER_WAY
from .question import Question

_MOST_EDGES = 1_000_000  # the shuffles of a larger graph take about a gigabyte
_DWELL = 0.3  # seconds that a pair stays on show before it is assessed unasked
_PAUSE, _MOST_PAUSES = 0.1, 5  # before each of a verdict's searches, while a click waits for one
_TURN = threading.Lock()  # so that a class's verdicts take one core at most from its clicks
_KNOWN: WeakKeyDictionary[Cuts, tuple[float | None, Assessment]] = WeakKeyDictionary()


def is_quick(pair: Pair) -> bool:
    """Whether the pair can be assessed without being asked for."""
    return is_small(pair.graph) or is_prepared(pair.graph)


def is_small(graph: Graph) -> bool:
    return graph.edges <= _MOST_EDGES


def check_of(question: Question, pair: Pair) -> Assessment | None:
    """None for a method that cannot be assessed, and for a large graph."""
    return assess(pair) if question.way.assessed and is_quick(pair) else None


def known(pair: Pair) -> Assessment | None:
    """The verdict that another tab has had. A whole class opens on the same pair."""
    target, check = _KNOWN.get(pair.frontier, (None, None))
    return check if target == pair.target else None


def in_turn(pair: Pair, progress: Progress) -> Assessment:
    with turn(progress) as give_way:
        check = known(pair) or assess(pair, progress=give_way)
        _KNOWN[pair.frontier] = pair.target, check
        return check


@contextmanager
def turn(progress: Progress, *, first: bool = False) -> Iterator[Progress]:
    """For unasked work on a view that the user stays with: one at a time, and after any click."""

    def give_way(share: float, words: str) -> None:
        progress(share, words)
        for _ in range(_MOST_PAUSES):
            if not UNDER_WAY:
                break
            time.sleep(_PAUSE)
            progress(share, words)

    time.sleep(_DWELL / 2 if first else _DWELL)
    progress(0, "")
    while not _TURN.acquire(timeout=0.2):
        progress(0, "")
    try:
        yield give_way
    finally:
        _TURN.release()
