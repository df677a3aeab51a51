"""Chains of nested pairs, each one node larger than the last and all joined to the seed."""

from functools import partial

import numpy as np

from .._compile import kernel
from .._cover import LEFT, OUTSIDE, Cover, Floats, Nodes, Sides, look_ahead, row_of
from .._pair import Cuts, Rows

_WAITING, _QUEUED = 2, 3  # times its side, for a node that has not joined yet


class Chains:
    """Many chains, end to end. An entry is the pair of its chain's nodes up to its own."""

    def __init__(self, cover: Cover, state: Sides) -> None:
        self._cover, self._state = cover, state
        self.size = 0
        self.heads: Rows = np.empty(0, np.int64)  # the first entry of each entry's chain
        self.nodes: Nodes = np.empty(0, np.int32)
        self.sides: Sides = np.empty(0, np.int8)
        self.volumes: Floats = np.empty(0)
        self.ratios: Floats = np.empty(0)

    def add(self, nodes: Nodes, sides: Sides, limit: float) -> range:
        """Keep the given order, but let each node wait until it is joined. Stop at the limit.

        So every given prefix that is joined and fits is also an entry.
        """
        head = self.size
        if head + len(nodes) > len(self.nodes):
            self._resize(2 * head + len(nodes) + 4096)
        self.size += _chain(
            self._cover, self._state, nodes, sides, limit,
            self.nodes[head:], self.sides[head:], self.volumes[head:], self.ratios[head:],
        )  # fmt: skip
        self.heads[head : self.size] = head
        return range(head, self.size)

    def members(self, entry: int) -> tuple[Nodes, Sides]:
        head = self.heads[entry]
        return self.nodes[head : entry + 1], self.sides[head : entry + 1]

    def best(self, entries: range, low: float = 0.0, high: float = np.inf) -> int | None:
        """The first entry of lowest ratio whose volume is above `low` and at most `high`."""
        entry = _best(self.volumes, self.ratios, entries.start, entries.stop, low, high)
        return None if entry < 0 else entry

    def rank(self, entry: int | None) -> float:
        """An entry's ratio, rounded so that a tie stays one when the weights are scaled."""
        return 1.0 if entry is None else round(float(self.ratios[entry]), 11)

    def cuts(self) -> Cuts:
        used = slice(self.size)
        rows = partial(_rows, self.heads[used], self.nodes[used], self.sides[used])
        return Cuts(self.volumes[used], self.ratios[used], rows)

    def _resize(self, capacity: int) -> None:
        for name in ("heads", "nodes", "sides", "volumes", "ratios"):
            old = getattr(self, name)
            setattr(self, name, np.empty(capacity, old.dtype))
            getattr(self, name)[: self.size] = old[: self.size]


def _rows(heads: Rows, nodes: Nodes, sides: Sides, entry: int) -> tuple[Rows, Rows]:
    chain = slice(heads[entry], entry + 1)
    return nodes[chain][sides[chain] == LEFT], nodes[chain][sides[chain] != LEFT]


@kernel
def _best(volumes: Floats, ratios: Floats, start: int, stop: int, low: float, high: float) -> int:
    best, ratio = -1, 1.0
    for entry in range(start, stop):
        if ratios[entry] < ratio - 1e-11 and low < volumes[entry] <= high:
            best, ratio = entry, ratios[entry]
    return best


@kernel
def _chain(
    cover: Cover,
    state: Sides,
    nodes: Nodes,
    sides: Sides,
    limit: float,
    order: Nodes,
    ordered_sides: Sides,
    volumes: Floats,
    ratios: Floats,
) -> int:
    done = queued = 0
    volume = crossing = 0.0
    for i in range(len(nodes)):
        look_ahead(cover, nodes, sides, i)
        if state[nodes[i]] != OUTSIDE:
            continue  # its other copy came first
        state[nodes[i]] = _WAITING * sides[i]
        order[queued] = nodes[i]
        queued += 1
        while done < queued and volume <= limit:
            node = order[done]
            side = 1 if state[node] > 0 else -1
            row = row_of(cover, node, side)
            weight, waiting = 0.0, 0
            for edge in range(cover.starts[row], cover.starts[row + 1]):
                found = state[cover.neighbours[edge]]
                weight += cover.weights[edge] * (found == -side)
                waiting += found == -side * _WAITING
            if weight == 0 and done > 0:
                queued -= 1
                break
            state[node] = ordered_sides[done] = side
            volume += cover.degrees[row]
            crossing += weight
            volumes[done], ratios[done] = volume, max(0.0, 1 - 2 * crossing / volume)
            done += 1
            if waiting:
                for edge in range(cover.starts[row], cover.starts[row + 1]):
                    if state[cover.neighbours[edge]] == -side * _WAITING:
                        state[cover.neighbours[edge]] = -side * _QUEUED
                        order[queued] = cover.neighbours[edge]
                        queued += 1
        if volume > limit:
            done -= 1
            break
    for i in range(len(nodes)):
        state[nodes[i]] = OUTSIDE
    return done
