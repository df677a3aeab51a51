"""How sure a pair is, in plain words."""

import threading
import time
from collections.abc import Hashable, Iterable
from weakref import WeakKeyDictionary

from twosides.algorithms import Pair, assess
from twosides.algorithms._seam import SHUFFLES, Assessment, Cuts, is_prepared, row_name
from twosides.datasets._seam import Progress, displayed

from .answer import UNDER_WAY

_MOST_EDGES = 1_000_000  # the shuffles of a larger graph take about a gigabyte
_FEW_EDGES = 100  # so few can hardly be shuffled into anything worse
_TOO_FEW = "Too few ties to rule out chance"
_DOUBTFUL = 0.5  # of the redrawn graphs
_NAMED = 5
_DWELL = 0.3  # seconds that a pair stays on show before it is assessed unasked
_PAUSE, _MOST_PAUSES = 0.1, 5  # before each of a verdict's searches, while a click waits for one
_TURN = threading.Lock()  # so that a class's verdicts take one core at most from its clicks
_KNOWN: WeakKeyDictionary[Cuts, tuple[float | None, Assessment]] = WeakKeyDictionary()
_VERDICTS = {
    "clear": "A clear pair: shuffled ties gave none as good, and its core survives noise.",
    "fragile": "A fragile pair: shuffled ties gave none as good, but noise changes its members.",
    "chance": "This may be chance: {} shuffles of the ties gave a pair as good.",
}
_BRIEFLY = {
    "clear": "Clear: more than chance",
    "fragile": "Fragile: noise changes its members",
    "chance": "May be chance: {} shuffles did as well",
}


def is_quick(pair: Pair) -> bool:
    """Whether the pair can be assessed without being asked for."""
    graph = pair.graph
    return pair.method == "natural_pair" and (graph.edges <= _MOST_EDGES or is_prepared(graph))


def check_of(pair: Pair) -> Assessment | None:
    """None for another method than the natural pair, and for a large graph."""
    return assess(pair) if is_quick(pair) else None


def known(pair: Pair) -> Assessment | None:
    """The verdict that another tab has had. A whole class opens on the same pair."""
    target, check = _KNOWN.get(pair.frontier, (None, None))
    return check if target == pair.target else None


def in_turn(pair: Pair, progress: Progress) -> Assessment:
    """Assess a pair that the user stays with, when no other is being assessed or searched for."""

    def give_way(share: float, words: str) -> None:
        progress(share, words)
        for _ in range(_MOST_PAUSES):
            if not UNDER_WAY:
                break
            time.sleep(_PAUSE)
            progress(share, words)

    time.sleep(_DWELL)
    progress(0, "")
    while not _TURN.acquire(timeout=0.2):
        progress(0, "")
    try:
        check = known(pair) or assess(pair, progress=give_way)
        _KNOWN[pair.frontier] = pair.target, check
        return check
    finally:
        _TURN.release()


def doubtful(pair: Pair, check: Assessment | None) -> list[Hashable]:
    support = check.support if check else {}
    return [node for node, share in support.items() if share < _DOUBTFUL and node != pair.seed]


def briefly(pair: Pair, check: Assessment) -> str:
    if check.verdict == "chance" and pair.graph.edges < _FEW_EDGES:
        return _TOO_FEW
    return _BRIEFLY[check.verdict].format(_as_good(check))


def _as_good(check: Assessment) -> str:
    return f"{round(check.p_value * (SHUFFLES + 1)) - 1} of {SHUFFLES}"


def sentences(pair: Pair, check: Assessment) -> list[str]:
    def named(title: str, nodes: Iterable[Hashable]) -> list[str]:
        names = [displayed(row_name(pair.graph, pair.graph.index(node))) for node in nodes]
        more = f" and {len(names) - _NAMED:,} more" * (len(names) > _NAMED)
        return [f"{title}: {'; '.join(names[:_NAMED])}{more}."] * bool(names)

    if check.verdict == "chance":
        few = [f"The graph has only {pair.graph.edges} ties, which is too few to tell."]
        return [
            _VERDICTS["chance"].format(_as_good(check)),
            *few * (1 < pair.graph.edges < _FEW_EDGES),
        ]
    return [
        _VERDICTS[check.verdict],
        *named("Doubtful members", doubtful(pair, check)),
        *named("Nearly in", check.near),
    ]
