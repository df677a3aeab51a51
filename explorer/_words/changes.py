"""What differs between two pairs of one seed: by two methods, or in two windows."""

from collections.abc import Hashable
from typing import NamedTuple

from twosides.algorithms import Pair
from twosides.algorithms._seam import METHODS, PairTies, joined
from twosides.datasets._seam import Facets, Years

from .._model.answer import Answer
from . import story

_NAMED = 3


class Changes(NamedTuple):
    """Each list starts with the member that carries most."""

    joined: list[Hashable]
    gone: list[Hashable]
    swapped: list[Hashable]


def between(before: Pair, after: Pair) -> Changes:
    old, new = _sides(before), _sides(after)
    return Changes(
        [node for node in new if node not in old],
        [node for node in old if node not in new],
        [node for node, side in new.items() if old.get(node, side) != side],
    )


def _sides(pair: Pair) -> dict[Hashable, str]:
    members = PairTies(pair).members
    order = (-members["to_other_side"]).argsort(kind="stable")
    return {members["id"][at]: members["side"][at] for at in order}


def of_methods(answer: Answer, pair: Pair) -> str:
    if not (answer.rival_method and (rival := answer.rival_at(pair.target))):
        return ""
    question = answer.question
    counts = zip(map(len, between(rival, pair)), ("added", "dropped", "changed side"), strict=True)
    change = ", ".join(f"{count:,} {what}" for count, what in counts if count) or "the same pair"
    return (
        f"{METHODS[answer.rival_method].label} → {question.way.label}: "
        f"{story.symbol(question.dataset)} {rival.ratio:.3f} → {pair.ratio:.3f}; {change}"
    )


def over_time(answer: Answer, pair: Pair) -> Changes | None:
    """From the earlier window to the later, whichever of them is on show."""
    if not (answer.then and answer.versus and answer.question.years):
        return None
    pairs = answer.then.retarget(pair.target), pair
    return between(*(pairs if answer.versus <= answer.question.years else pairs[::-1]))


def of_windows(answer: Answer, pair: Pair) -> str:
    dataset = answer.question.dataset
    if not (answer.versus and answer.question.years):
        return ""
    if (changes := over_time(answer, pair)) is None:
        return f"There is no pair to compare with. {answer.no_then}"

    def named(nodes: list[Hashable]) -> str:
        count = _NAMED + (len(nodes) == _NAMED + 1)
        rest = [f"{len(nodes) - count:,} others"] * (len(nodes) > count)
        return joined([Facets(dataset).names.shown(str(node)) for node in nodes[:count]] + rest)

    verbs = "joined", "left", "changed side"
    told = [f"{named(nodes)} {verb}" for nodes, verb in zip(changes, verbs, strict=True) if nodes]
    first, second = sorted([answer.versus, answer.question.years])
    both: Years = first[0], max(first[1], second[1])
    since, until = (Facets(dataset).time.words(one) for one in (first, second))
    return " ".join(
        [
            f"From {since} to {until}, {'. '.join(told) or 'no member changed'}.",
            *(story.break_in_series(one) for one in Facets(dataset).time.breaks_in(both) if told),
        ]
    )
