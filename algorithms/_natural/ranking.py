"""Which of the pairs found make the list of main pairs."""

import heapq
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._cover import Cover, Floats
from .._graph import Graph
from .._pair import Pair, Rows
from .find import PoolBest, outgrew_first_pool
from .surprise import surprise, usual_weights

_NEW = 0.75  # of a pair's weight, which no earlier pair may hold
_CENTRAL = 0.05  # a small power, so that the seed decides only between pairs that are much alike
_SURPRISING = 6.0  # fewer than one random graph in 400 would have such a pair
_PLAIN = 0.6  # a pair of hundreds that is less tight than this must be surprising itself
_FEW, _MUCH = 10, 1 / 3  # so few pairs that hold so much describe a graph, whatever made it
_ALONE = 0.1  # of the graph's weight; a pair that holds it is worth showing in any graph
_DIGITS = 12  # so that no choice turns on the last bits of a sum
_WHOLE = 1.5  # the power of cohesion: two conflicts that share one state read better apart


@dataclass(frozen=True, eq=False)
class Candidate:
    pair: Pair
    ties: Rows  # its ties across, as entries of the cover: each once from either end
    weight: float
    quality: float  # what a unit of its weight counts for
    tightness: float  # beyond chance


def candidate(pair: Pair, found: PoolBest) -> Candidate:
    graph, (left, right) = pair.graph, pair._rows
    cover = graph._cover
    ties = np.append(_between(cover, left, right), _between(cover, right + cover.shift, left))
    weights = cover.weights[ties]
    members, ends = np.unique(cover.neighbours[ties], return_inverse=True)
    across = np.bincount(ends, weights)
    central = across[members == graph.index(pair.seed)].sum() / across.max()
    quality = found.tightness**2 * found.cohesion**_WHOLE * central**_CENTRAL
    return Candidate(pair, ties, float(weights.sum()) / 2, float(quality), found.tightness)


def _between(cover: Cover, rows: Rows, others: Rows) -> Rows:
    starts = cover.starts[rows].astype(np.int64)
    counts = cover.starts[rows + 1] - starts
    entries: Rows = np.repeat(starts - counts.cumsum() + counts, counts) + np.arange(counts.sum())
    return entries[np.isin(cover.neighbours[entries], others)]


class Ranking:
    """The best `count` of the candidates so far, the heaviest first."""

    def __init__(self, graph: Graph, count: int) -> None:
        self.pairs: list[Pair] = []
        self.bar = 0.0  # once the list is full, the gain of its last pick
        self._graph, self._count = graph, count
        self._candidates: list[Candidate] = []
        self._unjudged: list[Candidate] = []
        self._surprised = False

    def add(self, new: list[Candidate]) -> None:
        new = [one for one in new if not self._is_any_cut(one)]
        self._candidates += new
        self._unjudged += new
        picks = self._picks(max(self._count, _FEW))
        total = self._graph.total_weight
        # Any sparse graph can be cut in two, so a pair of hundreds says nothing of the others.
        held = sum(weight for one, weight in picks[:_FEW] if not outgrew_first_pool(one.pair))
        if held < _MUCH * total and not self._is_beyond_chance():
            picks = [(one, weight) for one, weight in picks if weight >= _ALONE * total]
        picks = picks[: self._count]
        self.bar = picks[-1][0].quality * picks[-1][1] if len(picks) == self._count else 0.0
        self.pairs = [one.pair for one, _ in sorted(picks, key=lambda pick: -pick[0].weight)]

    def _picks(self, count: int) -> list[tuple[Candidate, float]]:
        """Again and again, the pair with the most new weight times quality, and that weight."""
        weights, total = self._graph._cover.weights, self._graph.total_weight
        held = np.zeros(len(weights), np.bool_)

        def entry(index: int, new: float) -> tuple[float, int]:
            return -round(new / total * self._candidates[index].quality, _DIGITS), index

        queue = sorted(entry(index, one.weight) for index, one in enumerate(self._candidates))
        picks: list[tuple[Candidate, float]] = []
        while queue and len(picks) < count:
            _, index = heapq.heappop(queue)
            one = self._candidates[index]
            new = float(weights[one.ties[~held[one.ties]]].sum()) / 2
            if new < _NEW * one.weight:
                continue
            # Gains only fall, so one that still leads those that are out of date is the best.
            if queue and entry(index, new) > queue[0]:
                heapq.heappush(queue, entry(index, new))
            else:
                picks.append((one, new))
                held[one.ties] = True
        return picks

    def _is_any_cut(self, one: Candidate) -> bool:
        """A random graph, too, has a cut that most of its ties cross."""
        loose = one.tightness < _PLAIN and outgrew_first_pool(one.pair)
        return loose and surprise(one.pair, self._usual) < _SURPRISING

    def _is_beyond_chance(self) -> bool:
        """One pair vouches for the graph: a city with its suburbs is too small to prove itself."""
        while self._unjudged and not self._surprised:
            self._surprised = surprise(self._unjudged.pop().pair, self._usual) > _SURPRISING
        return self._surprised

    @cached_property
    def _usual(self) -> Floats:
        return usual_weights(self._graph)
