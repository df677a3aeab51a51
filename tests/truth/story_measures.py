"""Whether an answer is about its seed: four measures, straight from the matrix."""

from __future__ import annotations

from collections.abc import Collection, Hashable

import numpy as np
from scipy import sparse

from twosides.algorithms import Graph, Pair

NAMES = "Own share", "Top partner", "Patchwork", "Steady"


def shaken(graph: Graph, rng: np.random.Generator) -> Graph:
    """The graph with each weight multiplied by a log-normal factor, with σ = 0.2."""
    matrix = sparse.csr_array(graph.to_scipy() if graph.directed else sparse.triu(graph.to_scipy()))
    matrix.data *= rng.lognormal(0, 0.2, matrix.nnz)
    matrix = matrix if graph.directed else matrix + matrix.T
    return Graph.from_scipy(matrix, graph.directed, labels=graph.labels)


def measures(matrix: sparse.csr_array, pair: Pair, again: Pair) -> tuple[float, ...]:
    """`matrix` is that of the pair's graph, and `again` the answer in a shaken copy of it."""
    seed, sends = pair.graph.index(pair.seed), pair.seed in pair.left
    left, right = _rows(pair)
    own = (matrix[[seed]] if sends else matrix[:, [seed]]).toarray().ravel()
    crossing = own[right if sends else left]
    ties = matrix[left][:, right].toarray()
    ties = ties[ties.any(axis=1)][:, ties.any(axis=0)]
    values = np.linalg.svd(ties / np.sqrt(np.outer(ties.sum(1), ties.sum(0))), compute_uv=False)
    first, second = _shares(matrix, pair), _shares(matrix, again)
    return (
        crossing.sum() / own.sum(),
        crossing.max() == own.max(),
        len(values) > 1 and 1 - values[1] ** 2 < 0.2,
        sum(min(share, second.get(member, 0)) for member, share in first.items()),
    )


def f1(pair: Pair, left: Collection[Hashable], right: Collection[Hashable]) -> float:
    """Of the members, each on its side. The seed says which planted side is which."""
    if (pair.seed in left) != (pair.seed in pair.left):
        left, right = right, left
    same = len(set(left) & set(pair.left)) + len(set(right) & set(pair.right))
    return 2 * same / (len(left) + len(right) + len(pair.left) + len(pair.right))


def _rows(pair: Pair) -> list[list[int]]:
    return [[pair.graph.index(node) for node in side] for side in (pair.left, pair.right)]


def _shares(matrix: sparse.csr_array, pair: Pair) -> dict[tuple[int, int], float]:
    """Each member's share of the weight across, by its side and row."""
    sides = _rows(pair)
    ties = matrix[sides[0]][:, sides[1]]
    return {
        (side, row): weight / ties.sum() / 2
        for side, rows in enumerate(sides)
        for row, weight in zip(rows, ties.sum(axis=1 - side), strict=True)
    }
