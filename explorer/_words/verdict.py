"""How sure a pair is, in plain words."""

from collections.abc import Hashable, Iterable

from twosides.algorithms import Pair
from twosides.algorithms._seam import SHUFFLES, Assessment, GraphTies, first_few
from twosides.datasets._seam import displayed

_FEW_EDGES = 100  # so few can hardly be shuffled into anything worse
_TOO_FEW = "Too few ties to rule out chance"
_DOUBTFUL = 0.5  # of the redrawn graphs
_NAMED = 5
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
        names = [displayed(GraphTies(pair.graph).name(pair.graph.index(node))) for node in nodes]
        return [f"{title}: {first_few(names, _NAMED, len(names))}."] if names else []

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
