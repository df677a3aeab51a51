"""The volume-biased evolving set process on the semi-double cover (Andersen and Peres, 2009)."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._checks import check_count, check_rng
from .._compile import kernel, subroutine
from .._cover import RIGHT, Cover, Floats, Nodes, Side, Sides
from .._errors import InputError
from .._graph import Graph
from .._query import Query

_LINK, _STATE = 0, 1  # of a row: its weight into S, and one of these three
_UNSEEN, _SEEN, _INSIDE = 0.0, 1.0, 2.0
MOST_STEPS = 100_000

Vertex = tuple[Hashable, int]  # a node's label, and its copy: 1 or 2


class Change(NamedTuple):
    """One step, in rows of the cover."""

    walker: int
    threshold: float
    toggled: Nodes  # the rows that joined or left S
    sides: Sides  # where their nodes now stand, once those with both copies in S are dropped


@dataclass(frozen=True)
class EvolvingSet:
    """The process after a step. A vertex is (label, 1) or (label, 2), as in `double_cover`."""

    walker: Vertex
    threshold: float
    members: frozenset[Vertex]


def evolving_sets(
    graph: Graph,
    seed: Hashable,
    steps: int,
    *,
    side: Side = "left",
    rng: int | np.random.Generator | None = 0,
) -> list[EvolvingSet]:
    """One run of GenerateSample on the semi-double cover: S₀ = {seed}, then each of `steps` sets.

    Let q(y) = ½·[y ∈ S] + ½·w(y,S)/d(y), the chance that a lazy step from y ends in S. A step
    moves the walker X by one lazy step, draws the threshold Z uniformly from (0, q(X)], and sets
    S = {y : q(y) ≥ Z}. With the same `rng`, a longer run continues a shorter one.

    >>> arc = Graph.from_scipy([[0, 1], [0, 0]], directed=True)
    >>> sorted(evolving_sets(arc, 0, steps=1)[-1].members)
    [(0, 1), (1, 2)]
    """
    query = Query.checked(graph, seed, side=side)
    if not graph.directed:
        raise InputError("The evolving set process needs a directed graph.")
    steps = check_count(steps, "The number of steps", 0, MOST_STEPS)

    def vertex(row: int) -> Vertex:
        return graph.labels[row % graph.nodes], 1 + row // graph.nodes

    members: frozenset[Vertex] = frozenset()
    trace = []
    for change in generate_sample(graph, query.row, query.sides[0], steps, check_rng(rng)):
        members ^= frozenset(map(vertex, change.toggled.tolist()))
        trace.append(EvolvingSet(vertex(change.walker), change.threshold, members))
    return trace


def generate_sample(
    graph: Graph,
    row: int,
    side: int,
    steps: int,
    rng: np.random.Generator,
    limit: float = np.inf,
) -> Iterator[Change]:
    """The start and each step of a run. It ends early once the volume of S passes `limit`."""
    cover = graph._cover
    walker = row + cover.shift * (side == RIGHT)
    with graph._scratch() as scratch:
        arrays = cover, scratch.cells, scratch.touched, scratch.queue
        scratch.touched[0] = scratch.queue[0] = walker
        scratch.cells[walker, _STATE] = _SEEN
        reached, count, threshold = 1, 1, 1.0
        for step, (move, draw) in enumerate([(0.0, 0.0), *rng.random((steps, 2)).tolist()]):
            if step:
                walker, threshold, count = _choose(*arrays, reached, walker, move, draw)
            sides = np.empty(count, np.int8)
            reached, volume = _toggle(*arrays, reached, sides)
            yield Change(walker, threshold, scratch.queue[:count].copy(), sides)
            if volume > limit:
                break
        scratch.cells[scratch.touched[:reached]] = 0


@subroutine
def _chance_to_end_inside(cover: Cover, cells: Floats, row: int) -> float:
    return ((cells[row, _STATE] == _INSIDE) + cells[row, _LINK] / cover.degrees[row]) / 2


@kernel
def _choose(
    cover: Cover,
    cells: Floats,
    touched: Nodes,
    toggled: Nodes,
    reached: int,
    walker: int,
    move: float,
    draw: float,
) -> tuple[int, float, int]:
    """Move the walker, draw the threshold, and list the rows that must join or leave S."""
    if move >= 0.5:
        remaining = (2 * move - 1) * cover.degrees[walker]
        offset = cover.shift if walker < cover.shift else 0
        for edge in range(cover.starts[walker], cover.starts[walker + 1]):
            walker = cover.neighbours[edge] + offset
            remaining -= cover.weights[edge]
            if remaining < 0:
                break
    threshold = (1 - draw) * _chance_to_end_inside(cover, cells, walker)
    count = 0
    for i in range(reached):
        row = touched[i]
        belongs = _chance_to_end_inside(cover, cells, row) >= threshold
        if belongs != (cells[row, _STATE] == _INSIDE):
            toggled[count] = row
            count += 1
    return walker, threshold, count


@kernel
def _toggle(
    cover: Cover, cells: Floats, touched: Nodes, toggled: Nodes, reached: int, sides: Sides
) -> tuple[int, float]:
    """Move the listed rows into or out of S. Give the count of rows reached and S's volume."""
    for i in range(len(sides)):
        row = toggled[i]
        joins = cells[row, _STATE] != _INSIDE
        cells[row, _STATE] = _INSIDE if joins else _SEEN
        offset = cover.shift if row < cover.shift else 0
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = cover.neighbours[edge] + offset
            if cells[other, _STATE] == _UNSEEN:
                cells[other, _STATE] = _SEEN
                touched[reached] = other
                reached += 1
            cells[other, _LINK] += cover.weights[edge] if joins else -cover.weights[edge]
    for i in range(len(sides)):
        node = toggled[i] % cover.shift
        first = 1 if cells[node, _STATE] == _INSIDE else 0
        second = 1 if cells[node + cover.shift, _STATE] == _INSIDE else 0
        sides[i] = first - second
    volume = 0.0
    for i in range(reached):
        volume += cover.degrees[touched[i]] * (cells[touched[i], _STATE] == _INSIDE)
    return reached, volume
