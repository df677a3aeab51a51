"""The factors of the natural score for any pair, straight from their definitions.

This is dense and slow. The lessons and the benchmarks use it, and the search does not.
"""

from typing import NamedTuple

import numpy as np

from .._pair import Pair
from .score import PRICE


class Factors(NamedTuple):
    """`stay` and `tight` count only beyond chance."""

    stay: float
    tight: float
    own: float
    cohesion: float
    members: int

    @property
    def score(self) -> float:
        worth = self.stay * np.cbrt(self.tight * self.own) * np.sqrt(self.cohesion)
        return float(worth / self.members**PRICE)


def factors(pair: Pair) -> Factors:
    """Of a pair that holds its seed, and in which every member has a tie across."""
    graph, (left, right) = pair.graph, pair._rows
    seed = graph.index(pair.seed)
    ties = graph._out[left][:, right].toarray()
    home, away, rows, matrix = graph._out_degree[left], graph._in_degree[right], left, graph._out
    if seed in right:
        ties, home, away, rows, matrix = ties.T, away, home, right, graph._in
    there, back = ties / home[:, None], ties.T / away[:, None]
    first = there[rows == seed][0]
    once, twice, thrice = first.sum(), (first @ back).sum(), (first @ back @ there).sum()
    stay = 3 / (1 / once + once / twice + twice / thrice)

    volume = home.sum() + away.sum()
    chance = 2 * home.sum() * away.sum() / (graph._out_degree.sum() * volume)

    def beyond_chance(share: float) -> float:
        explained = min(chance, 0.9 * share)
        return float((share - explained) / (1 - explained))

    own = np.square(ties[rows == seed]).sum() / np.square(matrix[[seed]].data).sum()
    values = np.linalg.svd(ties / np.sqrt(np.outer(ties.sum(1), ties.sum(0))), compute_uv=False)
    cohesion = 1 - values[1] ** 2 if len(values) > 1 else 1.0
    tight, members = beyond_chance(2 * ties.sum() / volume), len(left) + len(right)
    return Factors(beyond_chance(stay), tight, float(own), max(float(cohesion), 0.0), members)
