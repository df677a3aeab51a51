"""Nested pairs, each one node larger than the last and all joined to the seed."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ._compile import kernel
from ._cover import LEFT, OUTSIDE, Cover, Floats, Nodes, Sides, look_ahead, row_of
from ._pair import Cuts, Rows

_WAITING, _QUEUED = 2, 3  # times its side, for a node that has not joined yet


class Chain(NamedTuple):
    """The seed, then the other members. Entry i of `volumes` and `ratios` is of nodes 0 to i."""

    nodes: Nodes
    sides: Sides
    volumes: Floats
    ratios: Floats

    def first(self, count: int) -> Chain:
        return Chain(*(column[:count] for column in self))  # type: ignore[arg-type]

    def cuts(self) -> Cuts:
        return Cuts(self.volumes, self.ratios, partial(_prefix, self.nodes, self.sides))


def chain_of(cover: Cover, state: Sides, nodes: Nodes, sides: Sides, limit: float) -> Chain:
    """Keep the given order, but let each node wait until it is joined. Stop at the limit.

    So every given prefix that is joined and fits is also a prefix of the chain.
    """
    size = len(nodes)
    chain = Chain(np.empty(size, np.int32), np.empty(size, np.int8), np.empty(size), np.empty(size))
    return chain.first(_chain(cover, state, nodes, sides, limit, *chain))


def _prefix(nodes: Nodes, sides: Sides, index: int) -> tuple[Rows, Rows]:
    left = sides[: index + 1] == LEFT
    return nodes[: index + 1][left], nodes[: index + 1][~left]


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
