"""How closely a pair matches a known one."""

from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import NDArray

from ._measures import pair_rows
from ._pair import Pair


def adjusted_rand_index(pair: Pair, left: Iterable[Hashable], right: Iterable[Hashable]) -> float:
    """The ARI of two partitions of all nodes into left, right and the rest. 1 is a perfect match.

    >>> path = Graph.from_scipy([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    >>> adjusted_rand_index(find_pair(path, 0), [1], [0, 2])
    1.0
    """
    table = _overlaps(pair, left, right)
    both, found, known, every = (
        sum(count * (count - 1) for count in np.ravel(counts).tolist())
        for counts in (table, table.sum(axis=1), table.sum(axis=0), table.sum())
    )
    room = (found + known) * every - 2 * found * known
    return float(2 * (both * every - found * known) / room) if room else 1.0


def misclassified_ratio(pair: Pair, left: Iterable[Hashable], right: Iterable[Hashable]) -> float:
    """The paper's (|L △ C₁| + |R △ C₂|) / (|L ∪ C₁| + |R ∪ C₂|). 0 is a perfect match.

    In an undirected graph, the known sides are taken whichever way round fits better.
    """
    table = _overlaps(pair, left, right)
    shared = table[0, 0] + table[1, 1]
    if not pair.graph.directed:
        shared = max(shared, table[0, 1] + table[1, 0])
    sizes = table[:2].sum() + table[:, :2].sum()
    return float((sizes - 2 * shared) / (sizes - shared))


def _overlaps(pair: Pair, left: Iterable[Hashable], right: Iterable[Hashable]) -> NDArray[np.int64]:
    """How many nodes are in each found part (rows) and each known part (columns)."""
    known = pair_rows(pair.graph, left, right)
    table = np.zeros((3, 3), np.int64)
    table[:2, :2] = [[np.isin(ours, theirs).sum() for theirs in known] for ours in pair._rows]
    table[:2, 2] = [*map(len, pair._rows)] - table[:2].sum(axis=1)
    table[2, :2] = [*map(len, known)] - table[:2, :2].sum(axis=0)
    table[2, 2] = pair.graph.nodes - table.sum()
    return table
