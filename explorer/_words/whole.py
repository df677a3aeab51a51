"""The main pairs in words."""

from collections.abc import Hashable

from twosides.algorithms import Pair
from twosides.algorithms._seam import GraphTies, PairTies, joined

from .._model.overview import Overview
from .._model.question import Question
from . import changes, story
from .story import about, percent

_NAMED = 3  # members of a side
_SLIGHT = 0.08  # of the heaviest on its side: a lighter member is not named
_COUNTS = ["No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine", "Ten"]


def headline(question: Question, overview: Overview) -> str:
    count, words = len(overview.pairs), question.facets.words
    if not count:
        return "No pair stands out in these ties" if overview.done else "Finding the main pairs…"
    total = overview.pairs[0].graph.total_weight
    reported = "reported " if words.partial else ""
    what = f"the {about(total)} {reported}{words.unit}"
    if words.unit == "people" and not words.stocks:
        what += " who fled" if words.kind == "flight" else " who moved"
    if question.weighting == "relative" or words.unit == "weight":
        what = "the weight of all ties"
    if question.weighting == "net":
        what = f"the {reported}net flow between {words.places}"
    pairs = (
        f"{_COUNTS[count] if count <= 10 else count} {'pairs hold' if count > 1 else 'pair holds'}"
    )
    return (
        f"{pairs} {percent(overview.held / total)} of {what}{'' if overview.done else ', so far'}"
    )


def meaning(question: Question, overview: Overview) -> str:
    if not overview.pairs:
        return f"Click any {question.facets.words.place} for its own partners."
    text = f"The largest {_runs(question, overview.pairs[0])}."
    if nodes := list(overview.between):
        names = short_names(question, nodes[: _NAMED - (len(nodes) > _NAMED)])
        names += [f"{len(nodes) - len(names)} more"] if len(nodes) > len(names) else []
        verbs = ("receive", "send") if len(nodes) > 1 else ("receives", "sends")
        text += " {} {} in one pair, and {} in another.".format(joined(names), *verbs)
    return text


def of_one(question: Question, overview: Overview, number: int) -> tuple[str, str]:
    """The headline and the line below it, for one pair alone."""
    pair, weight = overview.pairs[number], overview.amounts[number]
    size, share = len(pair.left) + len(pair.right), percent(weight / pair.graph.total_weight)
    return (
        f"Pair {number + 1} {_runs(question, pair)}",
        f"Between its {size:,} {question.facets.words.places} it holds "
        f"{amount(question, weight)}, or {share} of all.",
    )


def amount(question: Question, weight: float) -> str:
    unit, net = question.facets.words.unit, "net " if question.weighting == "net" else ""
    if unit == "weight" or question.weighting == "relative":
        return f"a {net}weight of {about(weight)}"
    return f"{net and 'a net '}{about(weight)} {unit}"


def leading(pair: Pair, most: int = _NAMED, least: float = _SLIGHT) -> list[list[Hashable]]:
    """The members of each side's core that are worth a name."""
    ties, labels = PairTies(pair), pair.graph.labels
    return [
        [labels[row] for row in core[:most][across[: len(core)][:most] >= least * across[0]]]
        for core, (_, across) in zip(ties.cores, ties.ranked, strict=True)
    ]


def sides(question: Question, pair: Pair, most: int = _NAMED) -> list[list[str]]:
    """The names for each side, and how many more its core has."""
    return [
        short_names(question, nodes)
        + ([f"{rest:,} more"] if (rest := len(core) - len(nodes)) else [])
        for nodes, core in zip(leading(pair, most), PairTies(pair).cores, strict=True)
    ]


def brief_sides(question: Question, pair: Pair, letters: int) -> list[str]:
    """For a list: as many names of each side as fit, and a count of the rest of its core."""

    def fitted(nodes: list[Hashable], count: int) -> str:
        names = short_names(question, nodes)
        while len(names) > 1 and len(", ".join(names)) > letters:
            names.pop()
        return ", ".join(names) + (f" +{count - len(names):,}" if count > len(names) else "")

    return list(map(fitted, leading(pair), map(len, PairTies(pair).cores)))


def name(question: Question, pair: Pair, most: int = _NAMED) -> str:
    return f" {'→' if pair.graph.directed else '↔'} ".join(map(joined, sides(question, pair, most)))


def short_names(question: Question, nodes: list[Hashable]) -> list[str]:
    names = [question.facets.names.plain(str(node)) for node in nodes]
    return [story.in_a_list(question, name, at_home=False) for name in names]


def _runs(question: Question, pair: Pair) -> str:
    form = "sets {} against {}" if question.facets.words.kind == "conflict" else "ties {} to {}"
    form = "runs from {} to {}" if pair.graph.directed else form
    return form.format(*map(joined, sides(question, pair)))


def in_between(question: Question, overview: Overview) -> str:
    """For the seed's own page."""
    if (pairs := overview.between.get(question.seed)) is None:
        return ""

    def partners(pair: Pair) -> str:
        ties, graph = PairTies(pair).crossing(2, question.seed), GraphTies(pair.graph)
        rows = (ties.source if pair is pairs.receives else ties.target).tolist()
        rows = rows[: int((ties.weight >= _SLIGHT * ties.weight[0]).sum())]
        return joined([story.in_a_list(question, graph.name(row)) for row in rows])

    people = question.facets.words.unit == "people" and not question.facets.words.stocks
    takes, sends = ("takes people", "sends others") if people else ("receives", "sends")
    sources, ends = map(partners, pairs)
    return f"It stands between two main pairs: it {takes} from {sources}, and {sends} to {ends}."


def of_windows(question: Question, overview: Overview) -> list[str]:
    """The largest change of each kind, and what may mislead."""
    if overview.windows is None:
        return []
    since, until = map(question.facets.time.words, overview.windows)
    trends, told = sorted(overview.trends, key=lambda one: -abs(one.after - one.before)), []
    for kind in ("grew", "shrank", "began", "ended"):
        if own := [trend for trend in trends if trend.kind == kind]:
            pair, before, after = own[0]
            left, right = (short_names(question, nodes)[0] for nodes in leading(pair, 1))
            first = f"around {left} and {right} ({about(before)} to {about(after)})"
            told.append(
                f"{len(own)} pairs {kind}, most of all that {first}"
                if own[1:]
                else f"one {kind}, {first}"
            )
    text = f"From {since} to {until}: {'; '.join(told) or 'none changed much'}."
    return [text, *changes.misleading(question, overview.windows)]
