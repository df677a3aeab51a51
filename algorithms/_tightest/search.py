"""The plan of `find_pair` for one side of the seed: which pairs to refine, and how hard.

Work is counted in edge visits, never in time, so the answer does not depend on the machine.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from .._cover import RIGHT, Scratch
from .._cuts import frontier_entries
from .._pair import ROUNDING
from .._paper.push import Diffusion, bounded_pagerank
from .._paper.sweep import descending, in_sweep_order, nodes_and_sides
from .._query import Query
from .board import new_board
from .chain import Chains
from .nearness import set_nearness, strike_out
from .refine import refine


class Effort(NamedTuple):
    """When block moves stop: after this much work, or this many failures for each node in sight."""

    work: int
    patience: float


# Each diffusion's α, and k in ε = 1/(k·limit). The first is the paper's, and measures nearness.
_SCALES = ((0.1, 20), (0.02, 2), (0.3, 10))
_MOST_VISITS = 300_000_000  # of one diffusion
_SMALL = 5_000  # edges; so few leave time for fine diffusions, more rungs and more block moves
_SEED = 0  # the entry of the seed alone
_MOST_RUNGS = 24
_SWELL, _FLOOD, _FLOOD_ANYWHERE = 0.5, 0.02, 1e-6  # discounts on the price of volume
_SQUEEZES = ((0.59, 5), (0.84, 5), (0.37, 3))  # the share of the volume kept, and how many times
_TINY = 32  # in a graph of so few nodes, nothing is far from the seed

# On a large pair one pass is dear and a second start rarely gains. So a stage tries no further
# diffusion, rung or start once it has done this much work.
_ENOUGH = 4_000_000
_MOST_SHRUNK = 20_000  # nodes; of a larger pair, the prefixes must do
_MOST_TRIMMED = 500  # nodes; in a larger pair, nobody misses the light ones
_LONG_DROP = 0.01 + 1e-9  # in the ratio; the excess keeps rounding from deciding

_RUNG, _SQUEEZED = Effort(20_000, 1.0), Effort(250_000, 5.0)
_START, _LAST = Effort(60_000, 5.0), Effort(400_000, 20.0)
_LONG_START, _LONG_LAST = Effort(700_000, 10.0), Effort(2_500_000, 40.0)


class Refined(NamedTuple):
    """Three entries of a refined pair's chain."""

    whole: int
    kept: int  # the largest that stays at home
    best: int | None  # of those that do


class Ladder:
    """Sweeps give the starts. A ladder of caps up to the limit gives good pairs at every volume.

    All that it finds goes into `chains`, and a pair is known by its entry there.
    """

    def __init__(self, query: Query, side: int, rng: np.random.Generator, scratch: Scratch) -> None:
        self.graph, self.row, self.side = query.graph, query.row, side
        self.limit = min(query.limit, self.graph.volume * (1 + ROUNDING))
        # Whoever allows half the graph asks for the best pair in it, however far that reaches.
        self.anywhere = self.limit >= self.graph.volume / 2
        self.small = self.graph.edges <= _SMALL
        gamma = self.graph.volume if self.small else query.gamma(None)
        self.scales = [(alpha, 1 / fineness / gamma) for alpha, fineness in _SCALES]  # α and ε
        if scratch.board is None:
            scratch.board = new_board(self.graph.nodes, len(self.graph._cover.degrees))
        self.board = scratch.board
        self.chains = Chains(self.graph._cover, scratch.sides)
        self.diffusions: list[Diffusion] = []  # in sweep order
        self.sweeps: list[range] = []
        self.horizon = 0.0
        self.rng = int(rng.integers(2**62))
        self.starts = self.work = 0

    def run(self) -> None:
        self._diffuse()
        if not self.chains.size:
            return  # the seed alone is over the limit
        with self._at_home():
            rungs, grown = self._climb()
            self._descend(rungs, self._top(grown))

    def best(self) -> int | None:
        return self.chains.best(range(self.chains.size))

    def drop_passengers(self, spare: int | None) -> None:
        """Strike out the refined pairs in which the seed only rides along, but for one entry.

        A well-tied seed with one stray edge to a tight pair is joined to it, and near it. Such a
        pair is about others, so the seed's own share across must be at least half the pair's.
        """
        chains, cover = self.chains, self.graph._cover
        if self.graph.nodes <= _TINY or not chains.size:
            return
        row = self.row + cover.shift * (self.side == RIGHT)
        edges = slice(cover.starts[row], cover.starts[row + 1])
        neighbours, shares = cover.neighbours[edges], cover.weights[edges] / cover.degrees[row]
        first = self.sweeps[-1].stop
        refined = slice(first, chains.size)
        nodes, ratios = chains.nodes[refined], chains.ratios[refined]
        at = neighbours.searchsorted(nodes.view(np.uint32)).clip(max=len(neighbours) - 1)
        crosses = (neighbours[at] == nodes) & (chains.sides[refined] != self.side)
        total = np.cumsum(shares[at] * crosses)
        rides = total - total[chains.heads[refined] - first] < (1 - ratios) / 2 - 1e-9
        if spare is not None and spare >= first:
            rides[spare - first] = False
        ratios[rides] = 1.0

    def trim(self) -> None:
        """Add the pairs after the frontier's long drops again, with their lightest members last.

        One such pair answers a wide range of targets, and most of them need none of the members
        that only add a tie or two.
        """
        graph, chains, board = self.graph, self.chains, self.board
        cuts = chains.cuts()
        entries = frontier_entries(cuts.volumes, cuts.ratios, self.limit)
        drops = -np.diff(chains.ratios[entries], prepend=1.0)
        sizes = entries - chains.heads[entries] + 1
        with self._at_home():
            for entry in entries[(drops > _LONG_DROP) & (sizes > 2) & (sizes <= _MOST_TRIMMED)]:
                nodes, sides = chains.members(entry)
                degrees = graph._cover.degrees[nodes + graph._cover.shift * (sides == RIGHT)]
                order = np.concatenate([[0], 1 + descending(degrees[1:])])
                chain = chains.add(nodes[order], sides[order], self.limit)
                members, ratios = chains.members(chain[-1]), chains.ratios[chain.start :]
                strike_out(graph._cover, board.nearness, self.horizon, *members, ratios)

    @contextmanager
    def _at_home(self) -> Iterator[None]:
        """Let the board, which the other side's search shares, know how near each row is."""
        swept = self.diffusions[0].rows
        if self.graph.nodes > _TINY:
            self.horizon = set_nearness(self.graph, self.board, swept)
        yield
        self.board.nearness[swept] = 0

    def _diffuse(self) -> None:
        graph = self.graph
        for alpha, epsilon in self.scales:
            diffusion = bounded_pagerank(graph, self.row, self.side, alpha, epsilon, _MOST_VISITS)
            self.diffusions.append(in_sweep_order(graph, diffusion))
            nodes, sides = nodes_and_sides(graph, self.diffusions[-1], self.side)
            self.sweeps.append(self.chains.add(nodes, sides, self.limit))
            if sum(diffusion.visits for diffusion in self.diffusions) > _ENOUGH:
                break

    def _climb(self) -> tuple[list[float], int]:
        """Go up the caps below the limit, starting at each from the last pair and from a sweep."""
        chains, pair, swept = self.chains, _SEED, range(self.chains.size)
        alone = float(chains.volumes[_SEED])
        step = 2**0.5 if self.small else 2.0
        step = max(step, (self.limit / alone) ** (1 / _MOST_RUNGS))
        rungs, begun = [], self.work
        for cap in (self.limit / step**down for down in range(_MOST_RUNGS - 1, 0, -1)):
            if cap > 1.001 * alone and self.work - begun < _ENOUGH:
                found = [self._refine(pair, cap, _RUNG, _SWELL)]
                if start := chains.best(swept, cap / step, cap):
                    found.append(self._refine(start, cap, _RUNG))
                pair = min(found, key=lambda each: chains.rank(each.best)).kept
                rungs.append(cap)
        return rungs, pair

    def _top(self, grown: int) -> int:
        """Try several starts at the limit, the most promising first, then work on the best."""
        chains, limit, begun = self.chains, self.limit, self.work
        long = self.anywhere or self.small
        first, last = (_LONG_START, _LONG_LAST) if long else (_START, _LAST)
        starts = [(grown, _SWELL)] + [
            (chains.best(sweep, limit / 2) or chains.best(sweep) or _SEED, 1.0)
            for sweep in self.sweeps
        ]
        starts.sort(key=lambda start: chains.rank(start[0]))
        # Among hubs, as in a tree, no diffusion gets far and no single move pays.
        starts.append((grown, _FLOOD_ANYWHERE if self.anywhere else _FLOOD))
        wide = [
            self._refine(start, limit, first, discount).whole
            for start, discount in starts
            if self.work - begun < _ENOUGH
        ]
        if self.work - begun > 3 * _ENOUGH:
            return self.best() or _SEED
        if self.anywhere:
            widest = max(wide, key=lambda pair: round(chains.volumes.item(pair) / limit, 11))
            for share, times in _SQUEEZES:
                if self.work - begun < 3 * _ENOUGH:
                    self._squeeze(widest, share, times)
        return self._refine(self.best() or _SEED, limit, last).kept

    def _squeeze(self, pair: int, share: float, times: int) -> None:
        """Shrink a wide pair by steps, letting each go again: its best core may be far away."""
        begun = self.work
        for _ in range(times):
            cap = share * float(self.chains.volumes[pair]) * (1 + ROUNDING)
            if cap > 1.001 * self.chains.volumes[_SEED] and self.work - begun < _ENOUGH:
                pair = self._refine(pair, cap, _SQUEEZED, roams=True).whole
                self._refine(pair, self.limit, _SQUEEZED)

    def _descend(self, rungs: list[float], pair: int) -> None:
        """Go back down the caps, shrinking the best pair."""
        for cap in reversed(rungs):
            head = int(self.chains.heads[pair])
            if self.chains.volumes[pair] > cap:
                size = int(self.chains.volumes[head:pair].searchsorted(2 * cap))
                if size <= _MOST_SHRUNK:
                    pair = self._refine(head + size, cap, _RUNG).kept

    def _refine(
        self, start: int, cap: float, effort: Effort, discount: float = 1.0, roams: bool = False
    ) -> Refined:
        """Improve a pair, add its chain, and strike out the entries that are far from home."""
        cover, board, chains = self.graph._cover, self.board, self.chains
        exempt = self.anywhere and cap == self.limit
        horizon = 0.0 if roams or exempt else self.horizon
        self.starts += 1
        count, work = refine(
            cover, board, *chains.members(start), cap, horizon, discount, *effort,
            self.rng + self.starts,
        )  # fmt: skip
        self.work += work
        chain = chains.add(board.members[:count], board.sides[:count], cap)
        best = (chains.best(chain) if exempt else None) or chain.start
        ratio, ratios = chains.ratios[best], chains.ratios[chain.start :]
        kept = strike_out(cover, board.nearness, self.horizon, *chains.members(chain[-1]), ratios)
        chains.ratios[best] = ratio
        return Refined(chain[-1], max(chain[kept], best), chains.best(chain))
