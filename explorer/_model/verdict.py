"""How sure a pair is, in plain words and as fields."""

from collections.abc import Hashable, Iterable
from dataclasses import asdict
from typing import Any

from twosides.algorithms import Pair, assess
from twosides.algorithms._seam import Assessment, row_name

_MOST_EDGES = 300_000  # the shuffles of a larger graph take seconds and hundreds of megabytes
_DOUBTFUL = 0.5  # of the redrawn graphs
_NAMED = 5
_VERDICTS = {
    "clear": "A clear pair: shuffled ties gave none as good, and its core survives noise.",
    "fragile": "A fragile pair: shuffled ties gave none as good, but noise changes its members.",
    "chance": "This may be chance: ties shuffled at random gave a pair as good.",
}


def check_of(pair: Pair) -> Assessment | None:
    """None for another method than the natural pair, and for a large graph."""
    fit = pair.method == "natural_pair" and pair.graph.edges <= _MOST_EDGES
    return assess(pair) if fit else None


def fields(check: Assessment | None) -> dict[str, Any]:
    return {"assessment": check and asdict(check)}


def sentences(pair: Pair, check: Assessment) -> list[str]:
    def named(title: str, nodes: Iterable[Hashable]) -> list[str]:
        names = [row_name(pair.graph, pair.graph.index(node)) for node in nodes]
        more = f" and {len(names) - _NAMED:,} more" * (len(names) > _NAMED)
        return [f"{title}: {'; '.join(names[:_NAMED])}{more}."] * bool(names)

    if check.verdict == "chance":
        return [_VERDICTS["chance"]]
    doubtful = (n for n, share in check.support.items() if share < _DOUBTFUL and n != pair.seed)
    return [
        _VERDICTS[check.verdict],
        *named("Doubtful members", doubtful),
        *named("Nearly in", check.near),
    ]
