"""How an answer falls short of what was asked, and the one doubt that it may raise.

A pair that passes `assess` gets no word, since much noise passes too.
"""

from collections.abc import Hashable, Iterable

from twosides.algorithms import Pair
from twosides.algorithms._seam import SHUFFLES, Assessment, GraphTies, PairTies, first_few
from twosides.datasets._seam import displayed

from .._model.partners import partners
from .._model.question import Question
from .story import percent

_FEW_EDGES = 100  # so few can hardly be shuffled into anything worse
_DOUBTFUL = 0.5  # of the redrawn graphs
_LOOSE = 1 / 3  # of the volume across
_NAMED = 5


def all_of(question: Question, pair: Pair, check: Assessment | None = None) -> list[str]:
    return list(filter(None, [*limits(question, pair), doubt(question, pair, check)]))


def limits(question: Question, pair: Pair, target: str = "") -> list[str]:
    found, facets = [], question.facets
    if pair.over_limit:
        found.append("Over the size limit: no pair fits, so this is the seed with its best partner")
    elif pair.volume > question.size * pair.graph.volume * (1 + 1e-9):
        found.append("Over the size limit")
    if not pair.target_met:
        best = "its own pair gets no tighter"
        if not question.way.own_size:
            best = "this is the tightest pair found"
        tightest = bool(pair.ratio <= pair.frontier.ratios[-1])
        target = target or f"{pair.target:.3g}"
        found.append(f"Target {target} not met" + (f": {best}" if tightest else ""))
    summed = facets.words.stocks and question.years and facets.time.over_years == "sum"
    if summed and (count := len(facets.time.years_in(question.years))) > 1:
        found.append(f"Stocks of {count} years are added up, so the same people count again")
    if reporter := _only_reporter(question, pair):
        found.append(f"The data has only the ties of {reporter}")
    return found


def doubt(question: Question, pair: Pair, check: Assessment | None) -> str:
    """The gravest, or none."""
    if check and check.verdict == "chance":
        if pair.graph.edges < _FEW_EDGES:
            return "For this seed the pair may be chance: there are too few ties to tell"
        as_good = round(check.p_value * (SHUFFLES + 1)) - 1
        return f"For this seed the pair may be chance: {as_good} of {SHUFFLES} shuffles did as well"
    if question.facets.words.partial and question.weighting != "gross" and pair.graph.directed:
        own = partners(question, pair)
        if own.weight @ (own.out * own.into == 0) > own.weight.sum() / 2:
            return "Too few moves to be sure: the flows back are unpublished, and estimated"
    if check and check.verdict == "fragile":
        return "Its members shift with a little noise in the data"
    if 1 - pair.ratio < _LOOSE:
        return f"A loose pair: only {percent(1 - pair.ratio)} of its ties run across"
    share = PairTies(pair).own_share(pair.seed)
    if share is not None and share < (1 - pair.ratio) / 3:
        return f"Loose for this seed: only {percent(share)} of its own ties run across"
    return ""


def doubtful(pair: Pair, check: Assessment | None) -> list[Hashable]:
    support = check.support if check else {}
    return [node for node, share in support.items() if share < _DOUBTFUL and node != pair.seed]


def of_members(pair: Pair, check: Assessment | None) -> list[str]:
    def named(title: str, nodes: Iterable[Hashable]) -> list[str]:
        names = [displayed(GraphTies(pair.graph).name(pair.graph.index(node))) for node in nodes]
        return [f"{title}: {first_few(names, _NAMED, len(names))}."] if names else []

    if check is None or check.verdict == "chance":
        return []
    return named("Doubtful members", doubtful(pair, check)) + named("Nearly in", check.near)


def _only_reporter(question: Question, pair: Pair) -> str:
    """The seed or its main partner, if every tie is that one's: as in one country's trade."""
    graph, ties = pair.graph, GraphTies(pair.graph)
    if graph.directed and graph.edges > 3:
        for row in (graph.index(pair.seed), *partners(question, pair).rows[:1].tolist()):
            if sum(ties.totals(graph.labels[row])) >= graph.total_weight * (1 - 1e-9):
                return displayed(ties.name(row))
    return ""
