"""The plan of `find_pair` for one side of the seed: which pairs to refine, and how hard.

Work is counted in edge visits, never in time, so the answer does not depend on the machine.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ._board import new_board
from ._chain import Chain, chain_of
from ._cover import Scratch
from ._nearness import ratios_at_home, set_nearness
from ._pair import ROUNDING
from ._push import Diffusion, bounded_pagerank
from ._question import Question
from ._refine import refine
from ._sweep import in_sweep_order, nodes_and_sides


class Effort(NamedTuple):
    """When block moves stop: after this much work, or this many failures for each node in sight."""

    work: int
    patience: float


# Each diffusion's α, and k in ε = 1/(k·limit). The first is the paper's, and measures nearness.
SCALES = ((0.1, 20), (0.02, 2), (0.3, 10))
_MOST_VISITS = 300_000_000  # of one diffusion
_CHEAP_VISITS = 20_000  # where a diffusion takes fewer, there is time for twice the rungs
_MOST_RUNGS = 24
_SWELL = 0.5
_SQUEEZES, _SQUEEZE = 5, 0.59
_TINY = 32  # in a graph of so few nodes, nothing is far from the seed

# On a large pair one pass is dear and a second start rarely gains. So a stage tries no further
# diffusion, rung or start once it has done this much work.
_ENOUGH = 4_000_000

_RUNG, _SQUEEZED = Effort(20_000, 1.0), Effort(300_000, 5.0)
_START, _LAST = Effort(100_000, 5.0), Effort(600_000, 20.0)
_START_ANYWHERE, _LAST_ANYWHERE = Effort(700_000, 10.0), Effort(2_500_000, 40.0)


class Search:
    """Sweeps give the starts. A ladder of caps up to the limit gives good pairs at every volume."""

    def __init__(
        self, question: Question, side: int, rng: np.random.Generator, scratch: Scratch
    ) -> None:
        self.graph, self.row, self.side, self.rng = question.graph, question.row, side, rng
        self.limit = min(question.limit, self.graph.volume * (1 + ROUNDING))
        # Whoever allows half the graph asks for the best pair in it, however far that reaches.
        self.anywhere = self.limit >= self.graph.volume / 2
        if scratch.board is None:
            scratch.board = new_board(self.graph.nodes, len(self.graph._cover.degrees))
        self.board, self.state = scratch.board, scratch.sides
        self.diffusions: list[Diffusion] = []  # in sweep order
        self.sweeps: list[Chain] = []
        self.refined: list[Chain] = []
        self.horizon = 0.0
        self.work = 0

    def run(self) -> None:
        self._diffuse()
        if not len(self.sweeps[0].nodes):
            return  # the seed alone is over the limit
        swept = self.diffusions[0].rows
        if self.graph.nodes > _TINY:
            self.horizon = set_nearness(self.graph, self.board, swept, self.limit)
        rungs, grown = self._climb()
        self._descend(rungs, self._top(grown))
        self.board.nearness[swept] = 0

    def _diffuse(self) -> None:
        graph = self.graph
        for alpha, fineness in SCALES:
            epsilon = 1 / fineness / self.limit
            diffusion = bounded_pagerank(graph, self.row, self.side, alpha, epsilon, _MOST_VISITS)
            self.diffusions.append(in_sweep_order(graph, diffusion))
            moves = nodes_and_sides(graph, self.diffusions[-1], self.side)
            self.sweeps.append(chain_of(graph._cover, self.state, *moves, self.limit))
            if sum(diffusion.visits for diffusion in self.diffusions) > _ENOUGH:
                break

    def _climb(self) -> tuple[list[float], Chain]:
        """Go up the caps below the limit, starting at each from the last pair and from a sweep."""
        pair = self.sweeps[0].first(1)
        alone = float(pair.volumes[0])
        step = 2**0.5 if self.diffusions[0].visits < _CHEAP_VISITS else 2.0
        step = max(step, (self.limit / alone) ** (1 / _MOST_RUNGS))
        rungs, begun = [], self.work
        for cap in (self.limit / step**down for down in range(_MOST_RUNGS - 1, 0, -1)):
            if cap > 1.001 * alone and self.work - begun < _ENOUGH:
                found = [self._refine(pair, cap, _RUNG, _SWELL)]
                if start := _best_between(self.sweeps, cap / step, cap):
                    found.append(self._refine(start, cap, _RUNG))
                pair = min(found, key=lowest)
                rungs.append(cap)
        return rungs, pair

    def _top(self, grown: Chain) -> Chain:
        """Try several starts at the limit, the most promising first, then work on the best."""
        limit, begun = self.limit, self.work
        first, last = (_START_ANYWHERE, _LAST_ANYWHERE) if self.anywhere else (_START, _LAST)
        starts = [grown] + [
            _best_between([sweep], limit / 2, limit) or _best_between([sweep], 0, limit) or sweep
            for sweep in self.sweeps
        ]
        for start in sorted(starts, key=lambda chain: round(chain.ratios[-1], 11)):
            if self.work - begun < _ENOUGH:
                self._refine(start, limit, first, _SWELL if start is grown else 1.0)
        if self.work - begun > 3 * _ENOUGH:
            return self._best()
        if self.anywhere:
            self._squeeze(max(self.refined, key=lambda chain: round(chain.volumes[-1] / limit, 11)))
        return self._refine(self._best(), limit, last)

    def _squeeze(self, pair: Chain) -> None:
        """Shrink a wide pair by steps, letting each go again: its best core may be far away."""
        begun = self.work
        for _ in range(_SQUEEZES):
            cap = _SQUEEZE * float(pair.volumes[-1]) * (1 + ROUNDING)
            if cap > 1.001 * pair.volumes[0] and self.work - begun < _ENOUGH:
                pair = self._improved(pair, cap, 0.0, _SQUEEZED)
                self._refine(pair, self.limit, _SQUEEZED)

    def _descend(self, rungs: list[float], pair: Chain) -> None:
        """Go back down the caps, shrinking the best pair."""
        for cap in reversed(rungs):
            if pair.volumes[-1] > cap:
                start = pair.first(int(pair.volumes.searchsorted(2 * cap)) + 1)
                pair = self._refine(start, cap, _RUNG)

    def _best(self) -> Chain:
        return _best_between(self.refined + self.sweeps, 0, self.limit) or self.sweeps[0].first(1)

    def _refine(self, start: Chain, cap: float, effort: Effort, discount: float = 1.0) -> Chain:
        """Improve a start, and keep those prefixes of the result that stay at home."""
        anywhere = self.anywhere and cap == self.limit
        whole = self._improved(start, cap, 0.0 if anywhere else self.horizon, effort, discount)
        ratios = ratios_at_home(self.graph._cover, self.board, whole, self.horizon)
        if anywhere:
            best = whole.ratios.round(11).argmin()
            ratios[best] = whole.ratios[best]
        count = 1 + int(np.flatnonzero(ratios < 1).max(initial=0))
        self.refined.append(whole._replace(ratios=ratios).first(count))
        return self.refined[-1]

    def _improved(
        self, start: Chain, cap: float, horizon: float, effort: Effort, discount: float = 1.0
    ) -> Chain:
        cover, board, rng = self.graph._cover, self.board, self.rng.bit_generator.random_raw() >> 1
        count, work = refine(
            cover, board, start.nodes, start.sides, cap, horizon, discount, *effort, rng
        )
        self.work += work
        sides = board.changed[:count].astype(np.int8)
        return chain_of(cover, self.state, board.members[:count], sides, cap)


def lowest(chain: Chain) -> float:
    """Its best ratio, rounded so that a tie stays one when the weights are scaled."""
    return round(float(chain.ratios.min(initial=1.0)), 11)


def _best_between(chains: list[Chain], low: float, high: float) -> Chain | None:
    """The prefix of lowest ratio whose volume is above `low` and at most `high`."""
    best, ratio = None, 1.0
    for chain in chains:
        first, end = chain.volumes.searchsorted((low, high), side="right")
        if first < end:
            index = first + int(chain.ratios[first:end].round(11).argmin())
            if chain.ratios[index] < ratio - 1e-11:
                best, ratio = (chain, index + 1), chain.ratios[index]
    return best[0].first(best[1]) if best else None
