"""Routes: trees of ties that join the seed to its pins, crossing between the sides at each step.

A *copy* is a node on a side: 2·row on the left, and 2·row + 1 on the right.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .._compile import kernel, signed, subroutine
from .._cover import Cover, Floats
from .._graph import Graph
from .heap import Keys, item_of, offer, take_least

Copies = NDArray[np.int64]
Marks = NDArray[np.bool_]  # for each copy

_BRANCHES = 256  # trees to try; whether there is a route at all is a hard problem in general


def routes(
    graph: Graph, start: Copies, pins: Copies, barred: Marks, light: bool
) -> Iterator[Copies]:
    """Trees from `start` to the pins that avoid the barred copies and have no node on both sides.

    They run along heavy ties, or if `light` through little volume. Where a tree has a node on
    both sides, any route lacks one of the two copies, so each is barred in turn.
    """
    branches: list[list[int]] = [[]]
    for _ in range(_BRANCHES):
        if not branches:
            return
        extra, closed = branches.pop(), barred.copy()
        closed[extra] = True
        tree = _tree(graph._cover, start, np.setdiff1d(pins, start), closed, light)
        if tree is None:
            continue
        if len(twice := tree[np.isin(tree ^ 1, tree)]):
            branches += [[*extra, twice[0]], [*extra, twice[0] ^ 1]]
        else:
            yield tree


def degrees_of(graph: Graph, copies: Copies) -> Floats:
    return graph._cover.degrees[copies // 2 + graph._cover.shift * (copies % 2)]


def _tree(cover: Cover, start: Copies, pins: Copies, barred: Marks, light: bool) -> Copies | None:
    """Grow from the start, each time by the shortest way to another pin."""
    tree, wanted = start.tolist(), np.zeros(len(barred), np.bool_)
    wanted[pins] = True
    before = np.empty(len(barred), np.int64)
    heap = np.empty(2 * len(cover.neighbours) + len(barred), np.int64)
    for _ in pins:
        costs = np.full(len(barred), math.inf)
        copy = _nearest(cover, np.array(tree), wanted, barred.copy(), light, costs, before, heap)
        if copy < 0:
            return None
        wanted[copy] = False
        while before[copy] >= 0:
            tree.append(copy)
            copy = int(before[copy])
    return np.array(tree)


@kernel
def _nearest(
    cover: Cover,
    tree: Copies,
    wanted: Marks,
    closed: Marks,
    light: bool,
    costs: Floats,
    before: Copies,
    heap: Keys,
) -> int:
    """The wanted copy that is nearest to the tree, or -1, by Dijkstra's method."""
    count, unit = 0, cover.degrees[_row(cover, tree[0])]
    for copy in tree:
        costs[copy], before[copy] = 0.0, -1
        count = offer(heap, count, len(heap), -math.inf, copy)
    while count:
        copy = item_of(take_least(heap, count))
        count -= 1
        if wanted[copy]:
            return copy
        if closed[copy]:
            continue
        closed[copy], row = True, _row(cover, copy)
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = 2 * signed(cover.neighbours[edge]) + 1 - copy % 2
            if closed[other]:
                continue
            degree, weight = cover.degrees[_row(cover, other)], cover.weights[edge]
            if light:
                step = 0.0 if wanted[other] else min(degree / unit, 1e200)
            else:
                share = weight / degree * (weight / cover.degrees[row])
                step = 1 - 0.5 * math.log(max(share, 1e-300))
            cost = costs[copy] + step
            if cost < costs[other] * (1 - 1e-9):
                costs[other], before[other] = cost, copy
                count = offer(heap, count, len(heap), math.log(max(cost, 1e-50)), other)
    return -1


@subroutine
def _row(cover: Cover, copy: int) -> int:
    return copy // 2 + cover.shift * (copy % 2)
