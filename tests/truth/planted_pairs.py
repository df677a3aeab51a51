"""A simulated graph with many pairs of unknown size, among nodes of very unequal degree."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from twosides.algorithms import Graph

Sides = tuple[list[int], list[int]]

_PAIRS = 40


def planted_pairs(
    stray: float, directed: bool, nodes: int = 3000, rng: int = 0
) -> tuple[Graph, list[Sides]]:
    """Forty pairs of 2 to 25 nodes a side. A share `stray` of each member's ties goes anywhere.

    Degrees are log-normal (σ = 0.8), with 40 ties at the median. The pairs and their own ties
    are the same for any number of nodes.
    """
    own, rest = np.random.default_rng(rng).spawn(2)
    bounds = np.cumsum([0, *own.integers(2, 26, 2 * _PAIRS)])
    degree = 40 * np.concatenate(
        [own.lognormal(0, 0.8, bounds[-1]), rest.lognormal(0, 0.8, nodes - bounds[-1])]
    )
    sides = [list(range(*bounds[i : i + 2])) for i in range(2 * _PAIRS)]
    pairs = list(zip(sides[::2], sides[1::2], strict=True))
    sends, receives = degree.copy(), degree.copy()
    ties = []
    for left, right in pairs:
        count = round((1 - stray) * (degree[left].sum() + degree[right].sum()) / 2)
        ends = [
            own.choice(side, count, p=degree[side] / degree[side].sum()) for side in (left, right)
        ]
        ties.append(ends)
        for side, loose in ((left, sends), (right, receives)):
            loose[side] *= count * stray / (1 - stray) / degree[side].sum()
    if not directed:
        for _, right in pairs:
            sends[right] = receives[right]
        receives = sends
    count = round(sends.sum() / (1 if directed else 2))
    ties.append([rest.choice(nodes, count, p=loose / loose.sum()) for loose in (sends, receives)])
    tails, heads = np.concatenate(ties, axis=1)
    matrix = sparse.csr_array((np.ones(len(tails)), (tails, heads)), (nodes, nodes))
    return Graph.from_scipy(matrix if directed else matrix + matrix.T, directed), pairs
