"""Which pairs are worth a look first, and which are near-identical."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Graph

from ._search import ROW, Found

ALIKE = 0.5  # two pairs are one if they agree on more than this share of their joint volume


def ranked_groups(graph: Graph, answers: Iterable[Found]) -> list[list[Found]]:
    """The groups of near-identical pairs, best first. Each is led by its best pair.

    A pair is compared with the leaders alone, so that no chain of small steps can join two
    pairs that have little in common.
    """
    leaders = _Leaders(graph)
    groups: list[list[Found]] = []
    known: dict[tuple[bytes, bytes], int] = {}
    for found in _best_first(graph, answers):
        sides = found.left, found.right
        if sides not in known:
            known[sides] = leaders.group_of(*(np.frombuffer(side, ROW) for side in sides))
        if known[sides] == len(groups):
            groups.append([])
        groups[known[sides]].append(found)
    return groups


def _best_first(graph: Graph, answers: Iterable[Found]) -> list[Found]:
    """By ratio, taken as if each pair also held an average node with no tie across.

    That hardly moves a pair of any substance. It sends back two nodes that met once and met
    nobody else, whose ratio is 0.
    """
    degrees = graph._out_degree + graph._in_degree
    average = graph.volume / np.count_nonzero(degrees)

    def order(found: Found) -> tuple[float, ...]:
        tempered = (found.ratio * found.volume + average) / (found.volume + average)
        flaws = found.over_limit, not found.target_met
        return *flaws, round(tempered, 9), -degrees[found.row], found.row

    return sorted(answers, key=order)


class _Leaders:
    """The leading pairs, indexed by member, so that a pair meets only those it overlaps."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._weights = np.concatenate([graph._out_degree, graph._in_degree])
        self._holding: dict[int, bytearray] = defaultdict(bytearray)
        self._volumes = np.zeros(graph.nodes)
        self._shared = np.zeros(graph.nodes)  # all zero between calls
        self._count = 0

    def group_of(self, left: NDArray[np.int32], right: NDArray[np.int32]) -> int:
        """The number of the leader most like this pair, which becomes one if none is alike."""
        members = self._members(left, right)
        matches = [self._closest(members)]
        if not self._graph.directed:  # a seed on the other side sees the mirror image
            matches.append(self._closest(self._members(right, left)))
        likeness, leader = max(matches)
        if likeness > ALIKE + 1e-9:
            return leader
        leader, self._count = self._count, self._count + 1
        self._volumes[leader] = self._weights[members].sum()
        number = np.array(leader, ROW).tobytes()
        for member in members.tolist():
            self._holding[member] += number
        return leader

    def _members(self, left: NDArray[np.int32], right: NDArray[np.int32]) -> NDArray[np.int32]:
        return np.concatenate([left, right + self._graph.nodes])

    def _closest(self, members: NDArray[np.int32]) -> tuple[float, int]:
        """The highest Jaccard index, weighted by degree, and the leader that has it."""
        lists = [self._holding.get(member, b"") for member in members.tolist()]
        met = np.frombuffer(b"".join(lists), ROW)
        if not len(met):
            return 0.0, 0
        weights = self._weights[members]
        np.add.at(self._shared, met, np.repeat(weights, [len(x) // ROW.itemsize for x in lists]))
        shared = self._shared[met]
        self._shared[met] = 0
        likeness = shared / (weights.sum() + self._volumes[met] - shared)
        best = int(np.argmax(likeness))
        return float(likeness[best]), int(met[best])
