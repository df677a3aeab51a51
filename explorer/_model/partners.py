"""The seed's own row of the data: a fact, whatever its pair may be."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from twosides.algorithms import Graph, InputError, Pair
from twosides.algorithms._seam import Floats, GraphTies, PairTies, Rows
from twosides.datasets._seam import Years

from .question import Question
from .reasons import Expectation


@dataclass(frozen=True, eq=False)
class Partners:
    """All that the seed has a tie with, the heaviest in its direction and weighting first."""

    graph: Graph  # of gross weights; each weighting of a window has the same rows
    receives: bool
    rows: Rows
    weight: Floats
    back: Floats  # the other way, in the same weighting; none if undirected
    out: Floats  # gross
    into: Floats
    net: Floats  # gained, with an estimate for what the publisher left unnamed

    @property
    def ids(self) -> list[str]:
        return [str(self.graph.labels[row]) for row in self.rows.tolist()]

    def times_expected(self, question: Question, fit: Expectation) -> Floats:
        """The gross flows in the seed's direction, over what sizes and distances predict."""
        flows = self.into if self.receives else self.out
        return flows / fit.of_partners(question, self.ids, self.receives)


@dataclass(frozen=True, eq=False)
class Shift:
    """The gross amounts in the seed's direction in two windows, the largest change first."""

    windows: tuple[Years, Years]  # the earlier, and the later
    receives: bool
    ids: list[str]
    before: Floats
    after: Floats

    def kind(self, at: int) -> str:
        before, after = self.before[at], self.after[at]
        if not (before and after):
            return "began" if after else "ended"
        return "grew" if after > before else "shrank" if after < before else "stayed"


def partners(question: Question, pair: Pair | None = None) -> Partners:
    """The direction is the seed's in the pair, or else the one asked for, or else its main one."""
    dataset, graph = question.dataset, question.graph()
    gross = dataset.graph(question.years, "gross")
    row, ties = graph.index(question.seed), GraphTies(gross)
    rows = ties.partners(row)
    out, into = ties.weights_with(row, rows)
    sent, received = (out, into) if graph is gross else GraphTies(graph).weights_with(row, rows)
    net = into - out
    if question.facets.words.partial and graph.directed:
        lost, gained = GraphTies(dataset.graph(question.years, "net")).weights_with(row, rows)
        net = gained - lost
    side = (pair and PairTies(pair).side_of(np.array([row]))[0]) or question.side
    receives = graph.directed and (side == "right" if side else bool(received.sum() > sent.sum()))
    weight, back = (received, sent) if receives else (sent, received * graph.directed)
    size = ties.degrees[0][rows] + ties.degrees[1][rows]  # among equals, the better known
    order = np.lexsort((-size, -(out + into), -weight))
    columns = (column[order] for column in (weight, back, out, into, net))
    return Partners(gross, receives, rows[order], *columns)


def partners_if_any(question: Question, pair: Pair | None = None) -> Partners | None:
    try:
        found = partners(question, pair)
    except InputError:
        return None
    return found if len(found.rows) else None


def shift(question: Question, pair: Pair | None, versus: Years) -> Shift | None:
    """None if the seed has ties in neither window."""
    now, then = partners_if_any(question, pair), partners_if_any(replace(question, years=versus))
    if not (question.years and (leading := now or then)):
        return None
    amounts = [
        dict(zip(one.ids, (one.into if leading.receives else one.out).tolist(), strict=True))
        if one
        else {}
        for one in ((then, now) if versus <= question.years else (now, then))
    ]
    ids = list(dict.fromkeys(node for one in amounts for node in one if one[node]))
    before, after = (np.array([one.get(node, 0.0) for node in ids]) for one in amounts)
    order = np.argsort(-np.abs(after - before), kind="stable")
    windows = min(versus, question.years), max(versus, question.years)
    return Shift(windows, leading.receives, [ids[at] for at in order], before[order], after[order])
