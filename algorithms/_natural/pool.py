"""The pool: the nodes on each side that a short walk from the seed reaches best, and their ties.

The search sees nothing else, so its cost follows the pool and not the graph. The seed's side is
*home*, and the other is *away*. A node may stand in the pool twice, once for each side.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._compile import kernel, signed, subroutine
from .._cover import Cover, Floats, Nodes, Scratch, prefetch_edges, row_of
from .._graph import Graph
from .heap import Keys, best_first, item_of, offer
from .routes import Marks

PLACE = np.dtype(
    [
        ("node", "i4"),
        ("twin", "i4"),  # the same node on the other side, or -1
        ("away", "i4"),
        ("held", "i2"),  # whether it is a pin, which every pair must have
        ("route", "i2"),  # whether every climb starts with it, so that the pins are joined
        ("degree", "f8"),
        ("mass", "f8"),  # of the walk, as a mean over its steps
        ("first", "f8"),  # the chance that the first step comes here
        ("own", "f8"),  # the same with the seed's weights squared
    ]
)
_NONE_BARRED = np.zeros(0, np.bool_)


class Pool(NamedTuple):
    """Places in the walk's order, the seed first. Weights are in units of the seed's degree."""

    places: NDArray[Any]
    starts: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]
    weights: Floats
    total: float  # of the adjacency matrix
    limit: float  # on a pair's volume
    unit: float
    wide: bool  # whether it follows the first, to look for a large pair
    pins: int  # how many places are held


def width_at(level: int) -> int:
    """About so many places stand on each side of a pool."""
    return 96 << 2 * level


def draw_pool(
    graph: Graph, scratch: Scratch, row: int, side: int, level: int, limit: float
) -> Pool:
    """The pool of a walk that keeps `width_at(level)` nodes at each step."""
    places, ties = walk(graph, scratch, row, side, level, width_at(level), limit, _NONE_BARRED)
    return tied(graph, scratch, places, ties, side, level, limit)


def walk(
    graph: Graph,
    scratch: Scratch,
    row: int,
    side: int,
    level: int,
    width: int,
    limit: float,
    barred: Marks,
) -> tuple[NDArray[Any], int]:
    """The places that a walk from this row reaches best, and a bound on their ties."""
    cover, width, steps = graph._cover, min(width, graph.nodes), 4 + 2 * level
    unit = cover.degrees.item(row + cover.shift * (side < 0))
    heap, beam = np.empty(2 * width, np.int64), np.empty(width)
    places = np.zeros(2 * width + 1, PLACE)
    reached = np.empty(min(steps * width, 2 * graph.nodes), np.int64)
    count, ties = _walk(
        cover, scratch.cells, scratch.mass, scratch.touched, reached, heap, beam, places,
        barred, row, side, steps, limit - unit,
    )  # fmt: skip
    return places[:count], ties


def tied(
    graph: Graph,
    scratch: Scratch,
    places: NDArray[Any],
    ties: int,
    side: int,
    level: int,
    limit: float,
    pins: int = 0,
) -> Pool:
    """The pool of these places, which have at most so many ties."""
    cover = graph._cover
    unit = cover.degrees.item(places["node"].item(0) + cover.shift * (side < 0))
    pool = Pool(
        places,
        np.empty(len(places) + 1, np.uint32),
        np.empty(ties + 1, np.uint32),
        np.empty(ties + 1),
        graph.volume / (2 if graph.directed else 1) / unit,
        limit / unit,
        unit,
        level > 0,
        pins,
    )
    _tie(cover, scratch.cells, pool, side)
    return pool


@kernel
def _walk(
    cover: Cover,
    cells: Floats,
    mass: Floats,
    touched: Nodes,
    reached: Keys,
    heap: Keys,
    beam: Floats,
    places: NDArray[Any],
    barred: Marks,
    seed: int,
    side: int,
    steps: int,
    heaviest: float,
) -> tuple[int, int]:
    """Fill `places` by falling mass / √degree. Give their count, and a bound on their ties.

    At home a step keeps the densest nodes, as the paper's sweep does. A heavy node that the walk
    only grazes would bring a pair of its own, on which the seed would ride.
    """
    width, unit = len(beam), cover.degrees[row_of(cover, seed, side)]
    count, seen = offer(heap, 0, width, 0.0, seed), 0
    beam[0] = 1.0
    for step in range(steps):
        away, here = 1 - step % 2, side if step % 2 else -side
        arrived = _spread(cover, mass, touched, heap, beam, count, -here)
        count = 0
        for node in touched[:arrived]:
            if len(barred) and barred[2 * node + (here < 0)]:
                continue
            degree = cover.degrees[row_of(cover, node, here)]
            if (not away) if node == seed else degree <= heaviest:
                value = math.log(mass[node]) - (0.5 if away else 1.0) * math.log(degree / unit)
                count = offer(heap, count, width, value, node)
        for i in range(count):
            node = item_of(heap[i])
            beam[i] = mass[node]
            if cells[node, away] == 0:
                reached[seen] = 2 * node + away
                seen += 1
            cells[node, away] += mass[node]
        for node in touched[:arrived]:
            mass[node] = 0.0

    count = 0
    for copy in reached[:seen]:
        node, away = copy // 2, copy % 2
        degree = cover.degrees[row_of(cover, node, -side if away else side)]
        if node != seed:
            value = math.log(cells[node, away]) - 0.5 * math.log(degree / unit)
            count = offer(heap, count, len(heap), value, copy)
    best_first(heap, count)
    ties = 0
    for i in range(count + 1):
        copy = item_of(heap[i - 1]) if i else 2 * seed
        place = places[i]
        place.node, place.away = copy // 2, copy % 2
        row = row_of(cover, place.node, -side if place.away else side)
        place.degree = cover.degrees[row] / unit
        place.mass = (cells[place.node, place.away] + (i == 0)) / (steps + 1)
        ties += min(signed(cover.starts[row + 1] - cover.starts[row]), count)
    for copy in reached[:seen]:
        cells[copy // 2, copy % 2] = 0.0
    return count + 1, ties


@subroutine
def _spread(
    cover: Cover, mass: Floats, touched: Nodes, heap: Keys, beam: Floats, count: int, side: int
) -> int:
    """One step from the nodes in the heap. Give the number of nodes that it touches."""
    arrived = 0
    for i in range(count):
        if i + 2 < count:
            prefetch_edges(cover, row_of(cover, item_of(heap[i + 2]), side))
        row = row_of(cover, item_of(heap[i]), side)
        share = beam[i] / cover.degrees[row]
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = cover.neighbours[edge]
            touched[arrived] = other
            arrived += mass[other] == 0
            mass[other] += max(share * cover.weights[edge], 1e-300)
    return arrived


@kernel
def _tie(cover: Cover, cells: Floats, pool: Pool, side: int) -> None:
    """Copy the ties between the two sides of the pool."""
    places, count = pool.places, 0
    for i in range(len(places)):
        cells[places[i].node, places[i].away] = i + 1
    for i in range(len(places)):
        place = places[i]
        place.twin = int(cells[place.node, 1 - place.away]) - 1
        place.first = place.own = 0.0
        pool.starts[i] = count
        row = row_of(cover, place.node, -side if place.away else side)
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = int(cells[cover.neighbours[edge], 1 - place.away])
            pool.neighbours[count] = max(other - 1, 0)
            pool.weights[count] = cover.weights[edge] / pool.unit
            count += other > 0
    pool.starts[len(places)] = count
    for i in range(len(places)):
        cells[places[i].node, places[i].away] = 0.0
    row, squares = row_of(cover, places[0].node, side), 0.0
    for edge in range(cover.starts[row], cover.starts[row + 1]):
        squares += (cover.weights[edge] / pool.unit) ** 2
    for edge in range(pool.starts[1]):
        place = places[pool.neighbours[edge]]
        place.first, place.own = pool.weights[edge], pool.weights[edge] ** 2 / squares
