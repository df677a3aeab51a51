"""The main pairs of one window, with what they hold and how they last through time."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from twosides.algorithms import Graph, InputError, Pair, main_pairs
from twosides.algorithms._seam import Cache, GraphTies, PairTies
from twosides.datasets._seam import Progress, Years

from .question import Question

COUNT = 10
COLOURED = 6
_ALIKE = 0.25  # two pairs that share this much are one that lasts
_TRACE = 0.02  # of a pair's amount: with less in the other window, it began or ended
_PART = 0.03  # of a pair's amount: a lighter member does not stand between two pairs
_LEVEL = 0.05  # a smaller change is none

_FOUND: Cache[list[Pair]] = Cache()


class Trend(NamedTuple):
    """The weight between the same members in two windows."""

    pair: Pair
    before: float
    after: float

    @property
    def kind(self) -> str:
        before, after = self.before, self.after
        if min(before, after) <= _TRACE * max(before, after):
            return "began" if after > before else "ended"
        if abs(after - before) <= _LEVEL * before:
            return "stayed"
        return "grew" if after > before else "shrank"


class Between(NamedTuple):
    """The first pair in which a place receives much, and the first in which it sends much."""

    receives: Pair
    sends: Pair


@dataclass(frozen=True, eq=False)
class Overview:
    pairs: Sequence[Pair]  # the heaviest first
    colours: Sequence[int | None]  # of the first few, which the map shows together
    done: bool = True
    windows: tuple[Years, Years] | None = None  # the earlier and the later, if two are compared
    trends: Sequence[Trend] = ()  # of each pair, and then of those that only the other window has

    @cached_property
    def amounts(self) -> list[float]:
        return [PairTies(pair).total for pair in self.pairs]

    @cached_property
    def held(self) -> float:
        """The weight across all pairs, in which a tie counts once."""
        if not self.pairs:
            return 0
        graph = self.pairs[0].graph
        ties = [PairTies(pair).crossing(graph.edges) for pair in self.pairs]
        ends = np.hstack([[one.source, one.target] for one in ties]).astype(np.int64)
        ends = ends if graph.directed else np.sort(ends, axis=0)
        _, first = np.unique(ends[0] * graph.nodes + ends[1], return_index=True)
        return float(np.concatenate([one.weight for one in ties])[first].sum())

    @cached_property
    def between(self) -> dict[Hashable, Between]:
        sends, receives = dict[Hashable, Pair](), dict[Hashable, Pair]()
        for pair in self.pairs:
            for seen, (rows, across) in zip((sends, receives), PairTies(pair).ranked, strict=True):
                for row in rows[(across >= _PART * across.sum()) & pair.graph.directed].tolist():
                    seen.setdefault(pair.graph.labels[row], pair)
        return {
            node: Between(pair, sends[node]) for node, pair in receives.items() if node in sends
        }

    def after(self, earlier: Overview | None) -> Overview:
        """With the colours that its pairs had there. A new pair takes one that was not in use."""
        if earlier is None:
            return self
        kept = {
            at: colour
            for at, was in lasting(self.pairs[:COLOURED], earlier.pairs).items()
            if (colour := earlier.colours[was]) is not None
        }
        free = sorted(
            {*range(COLOURED)} - {*kept.values()}, key=lambda c: (c in earlier.colours, c)
        )
        first = [
            kept[at] if at in kept else free.pop(0) for at in range(len(self.pairs[:COLOURED]))
        ]
        return replace(self, colours=[*first, *self.colours[COLOURED:]])


def of(pairs: Sequence[Pair], *, done: bool = True) -> Overview:
    return Overview(pairs, [at if at < COLOURED else None for at in range(len(pairs))], done)


def overview(
    question: Question,
    versus: Years | None = None,
    count: int = COUNT,
    progress: Progress | None = None,
    found: Callable[[list[Pair]], None] | None = None,
) -> Overview:
    """Of the question, only the data, the window and the weighting count."""
    own = of(_pairs(question, count, progress, found))
    if not (versus and question.years):
        return own
    other = replace(question, years=versus)
    earlier = _pairs(other, count, progress, None)
    graphs = [_graph(one) for one in sorted([question, other], key=lambda one: one.years or ())]
    matched = lasting(own.pairs, earlier).values()
    trends = [
        Trend(
            pair, *(GraphTies(g).weight_between(pair.left, pair.right) if g else 0 for g in graphs)
        )
        for pair in [*own.pairs, *(pair for at, pair in enumerate(earlier) if at not in matched)]
    ]
    windows = min(versus, question.years), max(versus, question.years)
    return replace(own, windows=windows, trends=trends)


def lasting(pairs: Sequence[Pair], others: Sequence[Pair]) -> dict[int, int]:
    """For each pair that is much like one of the others, the number of that one."""

    def shares(pair: Pair) -> list[dict[Hashable, float]]:
        labels = pair.graph.labels
        return [
            dict(zip((labels[r] for r in rows.tolist()), across / (across.sum() or 1), strict=True))
            for rows, across in PairTies(pair).ranked
        ]

    def likeness(one: list[dict[Hashable, float]], other: list[dict[Hashable, float]]) -> float:
        sides = zip(one, other, strict=True)
        return math.prod(sum(min(a[n], b[n]) for n in a.keys() & b.keys()) for a, b in sides) ** 0.5

    theirs, matches = list(map(shares, others)), dict[int, int]()
    scored = [
        (-likeness(own[::way], other), at, was)
        for at, own in enumerate(map(shares, pairs))
        for was, other in enumerate(theirs)
        for way in ((1,) if pairs[at].graph.directed else (1, -1))
    ]
    for score, at, was in sorted(scored):
        if -score >= _ALIKE and at not in matches and was not in matches.values():
            matches[at] = was
    return matches


def _graph(question: Question) -> Graph | None:
    try:
        return question.graph()
    except InputError:
        return None


def _pairs(
    question: Question,
    count: int,
    progress: Progress | None,
    found: Callable[[list[Pair]], None] | None,
) -> list[Pair]:
    if (graph := _graph(question)) is None:
        return []
    key = question.years, question.weighting, count
    return _FOUND.get(
        question.dataset, key, lambda: main_pairs(graph, count, progress=progress, found=found)
    )
