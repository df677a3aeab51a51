"""The double cover and the semi-double cover, as kernels see them, and their scratch arrays.

Neither cover is ever built. A node stands on a side (LEFT is its first copy, RIGHT its second),
and the edges of that copy are one row of a `Cover`. They all lead to copies on the other side.
"""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._compile import prefetch, signed, subroutine

LEFT, OUTSIDE, RIGHT = 1, 0, -1
LARGE = 30_000  # rows, beyond which scratch arrays outgrow the processor's nearest caches
AHEAD = 16  # how many nodes before its turn a kernel starts to fetch one from memory

Side = Literal["left", "right"]
Floats = NDArray[np.float64]
Nodes = NDArray[np.int32]
Sides = NDArray[np.int8]


class Cover(NamedTuple):
    """Compressed sparse rows: row u is the first copy of u, and row u + `shift` the second.

    Undirected, both copies have the same edges and `shift` is 0. Directed, the out-edges come
    first, then the in-edges. Unsigned indices spare each look-up a test for a negative one.
    """

    starts: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]
    weights: Floats
    degrees: Floats
    shift: int


@subroutine
def row_of(cover: Cover, node: int, side: int) -> int:
    return node + cover.shift if side == RIGHT else node


@subroutine
def prefetch_edges(cover: Cover, row: int) -> None:
    """Rows are visited in no order, so in a large graph each would start with a long wait."""
    first = signed(cover.starts[row])
    prefetch(cover.degrees, row)
    for step in range(2):
        prefetch(cover.neighbours, first + 16 * step)
    for step in range(3):
        prefetch(cover.weights, first + 8 * step)


@subroutine
def look_ahead(cover: Cover, nodes: Nodes, sides: Sides, i: int) -> None:
    """Prefetch for a loop over these nodes that has come to the i-th."""
    if i + AHEAD < len(nodes):
        prefetch(cover.starts, row_of(cover, nodes[i + AHEAD], sides[i + AHEAD]))
        prefetch_edges(cover, row_of(cover, nodes[i + AHEAD // 2], sides[i + AHEAD // 2]))


@subroutine
def weight_across(cover: Cover, sides: Sides, node: int, side: int) -> float:
    """The weight between `node`, were it on `side`, and the members of the other side."""
    row = row_of(cover, node, side)
    total = 0.0
    for edge in range(cover.starts[row], cover.starts[row + 1]):
        total += cover.weights[edge] * (sides[cover.neighbours[edge]] == -side)
    return total


class Scratch:
    """Arrays as long as the graph, lent to one search at a time.

    `cells` and `sides` are all zero between uses: whoever writes an entry clears it, so that no
    search pays for the nodes that it did not reach.
    """

    def __init__(self, nodes: int, rows: int) -> None:
        self.cells: Floats = np.zeros((rows, 2))
        self.sides: Sides = np.zeros(nodes, np.int8)
        self.mass: Floats = np.zeros(rows)
        self.touched: Nodes = np.empty(rows + 1, np.int32)
        self.queue: Nodes = np.empty(rows + 1, np.int32)
        self.due: Nodes = np.empty(nodes, np.int32)
        self.board: Any = None  # the local search's own arrays, made when it first runs
