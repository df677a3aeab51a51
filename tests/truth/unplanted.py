"""Simulated graphs with nothing to find, or with a few pairs, and how well those are found."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from planted_pairs import Sides
from twosides.algorithms import Graph, Pair


def unplanted(nodes: int, ties: float, directed: bool, uneven: float = 0.0, rng: int = 0) -> Graph:
    """Ties fall at random, with the degrees of `planted_pairs` and `ties` at the median.

    Their weights are log-normal, with σ = `uneven`.
    """
    random = np.random.default_rng(rng)
    degree = ties * random.lognormal(0, 0.8, nodes)
    count = round(degree.sum() / (1 if directed else 2))
    tails, heads = random.choice(nodes, (2, count), p=degree / degree.sum())
    matrix = sparse.csr_array((random.lognormal(0, uneven, count), (tails, heads)), (nodes, nodes))
    return Graph.from_scipy(matrix if directed else matrix + matrix.T, directed)


def among_noise(nodes: int, directed: bool = False, rng: int = 0) -> tuple[Graph, list[Sides]]:
    """Ten pairs of 3 to 12 nodes a side in an unplanted graph with 10 ties at the median.

    A member has about 200 units of weight across, and as much on ties that go anywhere.
    """
    random, weight = np.random.default_rng(rng), 200
    bounds = np.cumsum([0, *random.integers(3, 13, 20)])
    rows = random.choice(nodes, bounds[-1], replace=False)
    sides = [side.tolist() for side in np.split(rows, bounds[1:-1])]
    pairs, ties = list(zip(sides[::2], sides[1::2], strict=True)), []
    for left, right in pairs:
        count = weight * (len(left) + len(right)) // 2
        for ends in (left, right), (left, nodes), (nodes, right):
            ties.append([random.choice(end, count) for end in ends])
    tails, heads = np.concatenate(ties, axis=1)
    matrix = sparse.csr_array((np.ones(len(tails)), (tails, heads)), (nodes, nodes))
    noise = unplanted(nodes, 10, directed, rng=rng + 1).to_scipy()
    return Graph.from_scipy(noise + (matrix if directed else matrix + matrix.T), directed), pairs


def recovered(pairs: list[Pair], truth: list[Sides]) -> list[float]:
    """For each planted pair, the F1 of the members of its best match, each on its side."""

    def f1(pair: Pair, left: list[int], right: list[int]) -> float:
        ways = [(left, right)] if pair.graph.directed else [(left, right), (right, left)]
        same = max(len({*a} & {*pair.left}) + len({*b} & {*pair.right}) for a, b in ways)
        return 2 * same / (len(left) + len(right) + len(pair.left) + len(pair.right))

    return [max((f1(pair, *sides) for pair in pairs), default=0.0) for sides in truth]
