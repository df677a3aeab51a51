"""Approximate PageRank on a cover, by one signed push on the graph itself.

σ keeps only p₁ − p₂, and that difference obeys a push rule of its own: mass changes sign each
time it crosses an edge, so residuals of opposite sign cancel and are never pushed. On the
semi-double cover the two copies of a node are different rows, and nothing cancels.
"""

from typing import NamedTuple

import numpy as np

from .._compile import kernel, prefetch, signed, subroutine
from .._cover import AHEAD, LARGE, RIGHT, Cover, Floats, Nodes, prefetch_edges
from .._errors import InputError
from .._graph import Graph

_RESIDUAL, _THRESHOLD = 0, 1  # side by side, so that an edge costs one cache line
_PATIENCE = 3e9  # edge visits beyond a few hundred passes over the graph: some seconds


class Diffusion(NamedTuple):
    """Mass on rows of the cover, positive on the left and negative on the right."""

    rows: Nodes  # the seed's comes first
    mass: Floats
    visits: int  # the edges that it took


def signed_pagerank(graph: Graph, row: int, side: int, alpha: float, epsilon: float) -> Diffusion:
    """Push from the seed until every |residual| is below ε·degree. The seed is always pushed."""
    patience = int(_PATIENCE + 500 * graph.edges)
    diffusion = bounded_pagerank(graph, row, side, alpha, epsilon, patience)
    if diffusion.visits > patience:
        raise InputError(f"α = {alpha:g} with ε = {epsilon:g} takes too long: raise one of them.")
    return diffusion


def bounded_pagerank(
    graph: Graph, row: int, side: int, alpha: float, epsilon: float, most_visits: int
) -> Diffusion:
    """The same, but it stops early once it has visited more than so many edges."""
    cover = graph._cover
    start = row + cover.shift * (side == RIGHT)
    with graph._scratch() as scratch:
        count, visits = _push(
            cover, scratch.cells, scratch.mass, scratch.touched, scratch.queue, scratch.due,
            start, float(side), alpha, epsilon, most_visits,
        )  # fmt: skip
        rows = scratch.touched[:count].copy()
        mass = scratch.mass[rows]
        scratch.mass[rows] = 0
    return Diffusion(rows, mass, visits)


@kernel
def _push(
    cover: Cover,
    cells: Floats,
    mass: Floats,
    touched: Nodes,
    queue: Nodes,
    due: Nodes,
    start: int,
    sign: float,
    alpha: float,
    epsilon: float,
    most_visits: int,
) -> tuple[int, int]:
    """Leave the support at the front of `touched`, and give its size and the edges visited.

    A row's threshold is 0 until it is first reached, and infinite while it waits in the queue,
    so one comparison for each edge finds both the new rows and those that are due. Lists grow by
    "write always, advance if so", because a mispredicted branch would stall the loads behind it.
    """
    # The lazy walk's half-steps that stay in place are summed in closed form.
    kept, passed = 2 * alpha / (1 + alpha), (1 - alpha) / (1 + alpha)
    epsilon *= 1 - 1e-12  # an exact tie is a push, however the weights are scaled
    cells[start, _RESIDUAL] = sign
    touched[0] = queue[0] = start
    reached, head, tail, visits = 1, 0, 1, 0
    while head != tail and visits <= most_visits:
        if len(cells) > LARGE and head + AHEAD < (tail if tail > head else len(queue)):
            _fetch_next(cover, cells, mass, queue, head)
        row = queue[head]
        head = head + 1 if head + 1 < len(queue) else 0
        residual = cells[row, _RESIDUAL]
        cells[row, _THRESHOLD] = max(epsilon * cover.degrees[row], 1e-300)
        if visits and abs(residual) < cells[row, _THRESHOLD]:
            continue  # it cancelled while it waited
        cells[row, _RESIDUAL] = 0.0
        mass[row] += kept * residual
        share = -passed * residual / cover.degrees[row]
        offset = np.uint32(cover.shift if row < cover.shift else 0)
        visits += signed(cover.starts[row + 1] - cover.starts[row])

        count = 0
        for edge in range(cover.starts[row], cover.starts[row + 1]):
            other = cover.neighbours[edge] + offset
            value = cells[other, _RESIDUAL] + share * cover.weights[edge]
            cells[other, _RESIDUAL] = value
            due[np.uint32(count)] = other
            count += abs(value) >= cells[other, _THRESHOLD]
        for i in range(count):
            other = np.uint32(due[i])
            touched[reached] = queue[tail] = other
            reached += cells[other, _THRESHOLD] == 0
            threshold = max(epsilon * cover.degrees[other], 1e-300)
            waits = abs(cells[other, _RESIDUAL]) >= threshold
            cells[other, _THRESHOLD] = np.inf if waits else threshold
            tail = tail + waits if tail + waits < len(queue) else 0

    support = 0
    for i in range(reached):
        row = touched[support] = touched[i]
        cells[row, _RESIDUAL] = cells[row, _THRESHOLD] = 0.0
        support += (mass[row] != 0) | (i == 0)
    return support, visits


@subroutine
def _fetch_next(cover: Cover, cells: Floats, mass: Floats, queue: Nodes, head: int) -> None:
    """Three stages for the rows that are coming up: the row, its edges, its neighbours."""
    far, near = queue[head + AHEAD], queue[head + 2]
    prefetch(cover.starts, far)
    prefetch(mass, far)
    prefetch(cells, 2 * far)
    prefetch_edges(cover, queue[head + AHEAD // 2])
    offset = cover.shift if near < cover.shift else 0
    for edge in range(cover.starts[near], cover.starts[near + 1]):
        prefetch(cells, 2 * (cover.neighbours[edge] + offset))
        prefetch(cover.degrees, cover.neighbours[edge] + offset)
