"""What may account for a pair: its members' traits, and their sizes and distances."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from twosides.algorithms import Graph, Pair
from twosides.algorithms._seam import (
    Cache,
    Contrast,
    Floats,
    GraphTies,
    Rows,
    Scale,
    contrasts,
    gravity,
    scales_of,
    standing_out,
)
from twosides.datasets._seam import (
    Progress,
    Trait,
    centres_of,
    has_distances,
    traits_of,
    traits_version,
)

from .question import Question

_FEWEST = 25  # expected, of a count: chance alone then moves the figure by a fifth
_PLACED = 0.9  # of the flow across must run between places with a position
_MOST_CELLS = 4_000_000  # members of one side times those of the other
_THRESHOLD = 10  # flows that begin above this, and crowd there, were cut off enough to matter


@dataclass(frozen=True, eq=False)
class Described:
    """The traits of a graph's rows."""

    traits: Sequence[Trait]
    scales: Sequence[Scale]

    def compare(self, pair: Pair) -> tuple[list[Contrast], list[Contrast]]:
        """The sides in each trait, and in those that stand out."""
        found = contrasts(pair, self.scales) if self.scales else []
        return found, standing_out(found, self.scales)


class Excess(NamedTuple):
    """A gross flow, beside what sizes and distances predict."""

    flow: float
    expected: float

    @property
    def times(self) -> float:
        return self.flow / self.expected


@dataclass(frozen=True, eq=False)
class Expectation:
    """The fit for one window, or the reason that there is none."""

    model: gravity.Gravity | None = None
    rows: dict[Hashable, int] | None = None  # of the model, for each id
    least: float = 0.0  # the smallest expected flow that means anything
    note: str = ""

    def between(
        self, question: Question, sources: Sequence[Hashable], targets: Sequence[Hashable]
    ) -> Floats:
        """From each to each, NaN for a place with no position. A seed's group is its members."""
        if self.model is None:
            return np.full((len(sources), len(targets)), np.nan)
        (starts, rows), (ends, columns) = (self._rows(question, ids) for ids in (sources, targets))
        cells = self.model.expected(rows, columns)
        cells[rows < 0] = cells[:, columns < 0] = np.nan
        return np.add.reduceat(np.add.reduceat(cells, starts), ends, axis=1)

    def of_partners(self, question: Question, ids: Sequence[str], receives: bool) -> Floats:
        """In the seed's direction; NaN where there is no figure."""
        ends = (ids, [question.seed]) if receives else ([question.seed], ids)
        return self._enough(self.between(question, *ends).ravel())

    def of_pair(self, question: Question, pair: Pair) -> Excess | None:
        if (cells := self._across(question, pair)) is None:
            return None
        flow, expected = (float(one.sum()) for one in cells)
        return Excess(flow, expected) if expected >= self.least else None

    def of_members(self, question: Question, pair: Pair) -> dict[Hashable, float]:
        """How many times the predicted flow each has with the other side, where that is known."""
        if (cells := self._across(question, pair)) is None:
            return {}
        flow, expected = (np.r_[one.sum(axis=1), one.sum(axis=0)] for one in cells)
        times = zip(
            (*pair.left, *pair.right), (flow / self._enough(expected)).tolist(), strict=True
        )
        return {node: value for node, value in times if value == value}

    def _across(self, question: Question, pair: Pair) -> tuple[Floats, Floats] | None:
        if self.model is None or not 0 < len(pair.left) * len(pair.right) <= _MOST_CELLS:
            return None
        gross = question.dataset.graph(question.years, "gross")
        sides = (np.array(list(map(gross.index, side))) for side in (pair.left, pair.right))
        flows = GraphTies(gross).block(*sides)
        expected = self.between(question, list(pair.left), list(pair.right))
        placed = np.where(np.isnan(expected), 0, flows)
        return (placed, np.nan_to_num(expected)) if placed.sum() >= _PLACED * flows.sum() else None

    def _enough(self, expected: Floats) -> Floats:
        return np.where(expected >= self.least, expected, np.nan)

    def _rows(self, question: Question, ids: Iterable[Hashable]) -> tuple[Rows, Rows]:
        groups, rows = question.facets.groups, self.rows or {}
        members = groups.members(question.seed) if groups.seedless is not question.dataset else ()
        group = [rows[node] for node in members if node in rows]
        own = [group if group and node == question.seed else [rows.get(node, -1)] for node in ids]
        starts = np.cumsum([0, *map(len, own[:-1])])
        return starts, np.array([row for one in own for row in one])


_DESCRIBED: Cache[Described] = Cache()
_FITS: Cache[Expectation] = Cache()
_NONE = Expectation()


def described(question: Question) -> Described:
    graph = question.graph()

    def build() -> Described:
        if not (traits := traits_of(question.dataset, question.years)):
            return Described((), ())
        rows = np.array(list(map(question.facets.names.rows.__getitem__, map(str, graph.labels))))
        traits = [own for own in (trait.at(rows) for trait in traits) if _varies(own.values)]
        return Described(traits, scales_of(graph, ((t.values, bool(t.categories)) for t in traits)))

    return _DESCRIBED.get(graph, traits_version(), build)


def known(question: Question) -> Expectation | None:
    """The window's expectation, unless it is yet to be fitted."""
    data = question.facets.groups.seedless
    if not (data.directed and has_distances(data)):
        return _NONE
    return _FITS.find(data, question.years)


def expectation(question: Question, progress: Progress = lambda *_: None) -> Expectation:
    data = question.facets.groups.seedless
    return known(question) or _FITS.get(data, question.years, lambda: _fit(question, progress))


def _fit(question: Question, progress: Progress) -> Expectation:
    data, words = question.facets.groups.seedless, question.facets.words
    gross, lead = data.graph(question.years, "gross"), "Size and distance are left out, as"
    if not gravity.FEWEST_PLACES <= gross.nodes <= gravity.MOST_PLACES:
        limits = f"{gravity.FEWEST_PLACES} to {gravity.MOST_PLACES:,} nodes"
        return Expectation(note=f"{lead} the fit takes {limits}, and there are {gross.nodes:,}.")
    flows = GraphTies(gross).edges()
    whole = not (flows.data % 1).any() and flows.data.max() < 2**53
    step = float(np.gcd.reduce(flows.data.astype(np.int64))) if whole else 0.0
    root = question.facets.groups.root
    if words.partial or _is_cut_off(root.graph(question.years, "gross")):
        return Expectation(note=f"{lead} the data omits small flows, which would bias the fit.")
    order = {node: row for row, node in enumerate(data.ids)}
    points = centres_of(data, question.years)[[order[str(node)] for node in gross.labels]]
    placed = np.flatnonzero(~np.isnan(points[:, 0]))
    flows = sparse.coo_array(flows.tocsr()[placed][:, placed])
    if len(placed) < gravity.FEWEST_PLACES or 2 * flows.sum() < gross.total_weight:
        return Expectation(note=f"{lead} too few {words.places} have a position.")
    rows = {gross.labels[row]: at for at, row in enumerate(placed.tolist())}
    least = max(_FEWEST, step) if whole else float(flows.data.min())
    return Expectation(gravity.fit(flows, points[placed], progress), rows, least)


def _is_cut_off(graph: Graph) -> bool:
    """Whether flows below some count are missing. Counts in round thousands are not that."""
    weights = GraphTies(graph).edges().data
    least = weights.min()
    if least <= _THRESHOLD or not (weights % least).any() or graph.edges > graph.nodes**2 / 2:
        return False
    return bool(np.mean(weights < 2 * least) > 0.15)


def _varies(values: Floats) -> bool:
    return len(np.unique(values[~np.isnan(values)])) > 1
