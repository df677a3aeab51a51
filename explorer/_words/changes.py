"""What differs for one seed: between two methods, or two windows."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from twosides.algorithms import Pair
from twosides.algorithms._seam import METHODS, PairTies, joined
from twosides.datasets._seam import Years

from .._model.answer import Answer
from .._model.partners import Shift
from .._model.question import Question
from . import story
from .story import about

_NAMED = 3
_SLIGHT = 0.01  # of the largest change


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


def notable(shift: Shift, most: int) -> list[int]:
    """The largest changes, and the largest of each kind that is not among them, if not slight."""
    sizes = np.abs(shift.after - shift.before)
    worth = np.flatnonzero((sizes > 0) & (sizes >= _SLIGHT * sizes.max(initial=0))).tolist()
    firsts = {shift.kind(at): at for at in reversed(worth)}
    return sorted({*worth[:most], *firsts.values()})


def of_windows(
    question: Question, shift: Shift | None, then: Pair | None, pair: Pair | None
) -> list[str]:
    """The amounts, the pairs if both windows have one, and what may mislead."""
    if shift is None:
        return []
    told = [_amounts(question, shift)]
    if then and pair:
        pairs = then.retarget(pair.target), pair
        told.append(
            _members(question, *(pairs if shift.windows[1] == question.years else pairs[::-1]))
        )
    return told + misleading(question, shift.windows)


def misleading(question: Question, windows: tuple[Years, Years]) -> list[str]:
    time, (first, second), told = question.facets.time, windows, []
    if time.over_years == "sum" and first[1] - first[0] != second[1] - second[0]:
        told.append("The windows differ in length.")
    (start, _), (_, end) = time.counted(first), time.counted((first[0], max(first[1], second[1])))
    return told + [story.break_in_series(one) for one in time.breaks_in((start, end))]


def _amounts(question: Question, shift: Shift) -> str:
    words, directed = question.facets.words, question.dataset.directed
    since, until = map(question.facets.time.words, shift.windows)
    before, after = float(shift.before.sum()), float(shift.after.sum())
    what = ("outflow", "inflow")[shift.receives] if directed and not words.stocks else "total"
    went = f"{'rose' if after > before else 'fell'} from {about(before)} to {about(after)}"
    went = f"stayed at {about(after)}" if about(before) == about(after) else went
    titles = {kind: kind.capitalize() for kind in ("grew", "shrank", "began", "ended")}
    if words.partial:
        what = f"reported {what}"
        titles |= {"began": "Newly reported", "ended": "No longer reported"}
    kinds: dict[str, list[str]] = {kind: [] for kind in titles}
    for at in notable(shift, _NAMED + 1):
        name = story.in_a_list(question, question.facets.names.plain(shift.ids[at]))
        amounts = " to ".join(about(one[at]) for one in (shift.before, shift.after) if one[at])
        kinds[shift.kind(at)].append(f"{name} ({amounts})")
    lists = [f"{titles[kind]}: {', '.join(names)}." for kind, names in kinds.items() if names]
    return " ".join([f"From {since} to {until}, its {what} {went}.", *lists])


def _members(question: Question, before: Pair, after: Pair) -> str:
    def named(nodes: list[Hashable]) -> str:
        count = 2 + (len(nodes) == 3)
        names = map(question.facets.names.plain, map(str, nodes[:count]))
        rest = [f"{len(nodes) - count:,} others"] if len(nodes) > count else []
        return joined([story.in_a_list(question, name) for name in names] + rest)

    verbs = zip(between(before, after), ("joined", "left", "changed side"), strict=True)
    told = "; ".join(f"{named(nodes)} {verb}" for nodes, verb in verbs if nodes)
    return f"In its pair, {told or 'no member changed'}."
