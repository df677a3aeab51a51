"""Which pairs are worth a look first, and which are near-identical."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Graph
from twosides.algorithms._seam import GraphTies

from .search import ROW, Found

ALIKE = 0.5  # two pairs are one if they agree on more than this share of their joint volume
_MAIN = 0.9  # a main member's degree, as a share of the pair's mean degree weighted by degree
_DOUBT = 10  # ties of median weight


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
    """Pairs of some weight, found from a main member, and then by a tempered ratio.

    A light seed lowers its ratio by reaching out to good pairs elsewhere, and such a patchwork
    would swallow its parts if it led a group. The ratio is taken as if the pair had a few more
    ties, none of them across. That hardly moves a heavy pair, but it sends back two nodes that
    met once and met nobody else, whose ratio is 0.
    """
    out, into = GraphTies(graph).degrees
    average = graph.volume / np.count_nonzero(out + into)
    doubt = _DOUBT * float(np.median(GraphTies(graph).edges().data))

    def order(found: Found) -> tuple[float, ...]:
        left, right = np.frombuffer(found.left, ROW), np.frombuffer(found.right, ROW)
        own = (out if found.row in left else into)[found.row]
        typical = np.square(np.concatenate([out[left], into[right]]) / found.volume).sum()
        minor = bool(own / found.volume < _MAIN * typical or found.volume < average)
        tempered = (found.ratio * found.volume + doubt) / (found.volume + doubt)
        return found.over_limit, not found.target_met, minor, round(tempered, 9), -own, found.row

    return sorted(answers, key=order)


class _Leaders:
    """The leading pairs, indexed by member, so that a pair meets only those it overlaps."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._weights = np.concatenate(GraphTies(graph).degrees)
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
