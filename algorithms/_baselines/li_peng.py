"""The paper's baseline for undirected graphs: Li and Peng's truncated walk (2013)."""

from collections.abc import Hashable, Iterator

import numpy as np

from .._checks import check_count, check_positive
from .._compile import kernel
from .._cover import LEFT, Cover, Floats, Nodes
from .._cuts import frontier_of, joined
from .._errors import InputError
from .._graph import Graph
from .._pair import Pair
from .._paper.push import Diffusion
from .._paper.sweep import curve_along, in_sweep_order
from .._query import Query

_MASS, _SEEN = 0, 1


def li_peng(
    graph: Graph,
    seed: Hashable,
    volume: float | None = None,
    target: float | None = None,
    *,
    max_volume: float | None = None,
    steps: int = 20,
    threshold: float | None = None,
) -> Pair:
    """Sweep a signed, truncated walk after each of its steps.

    From q = χ_seed, a step sets q ← q(I − D⁻¹A), doubles ξ, and zeroes each q(u) smaller than
    ξ·d(u). The sweep is by |q|/d, with the sign as the side. It gives the smallest prefix of any
    step whose β is at most `target`, or else the lowest β within `max_volume`.

    The defaults match `loc_bipart_dc`, for a fair race: 20 steps are twice the mean length of its
    walk, and the first ξ, `threshold`, is its ε = 1/(20·volume).

    >>> path = Graph.from_scipy([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    >>> li_peng(path, 0).ratio
    0.0
    """
    query = Query.checked(graph, seed, target, max_volume)
    if graph.directed:
        raise InputError("li_peng needs an undirected graph.")
    volume, steps = query.gamma(volume), check_count(steps, "The number of steps", 1, 10_000)
    threshold = 1 / (20 * volume) if threshold is None else threshold
    threshold = check_positive(threshold, "The threshold")

    frontiers, shown, lowest = [], None, 2.0
    for walk in _truncated_walk(graph, query.row, steps, threshold):
        curve = curve_along(graph, in_sweep_order(graph, walk), LEFT)
        frontiers.append(frontier_of(curve.cuts, query.limit))
        ratio = round(float(frontiers[-1].ratios.min(initial=1.0)), 11)
        if ratio < lowest:
            shown, lowest = curve, ratio
    assert shown is not None
    parameters = {"steps": steps, "threshold": threshold, "volume": volume}
    return query.answer("li_peng", parameters, joined(frontiers), shown.cuts, shown)


def _truncated_walk(graph: Graph, row: int, steps: int, threshold: float) -> Iterator[Diffusion]:
    """q / 2ᵗ after each step t. Halving q does what doubling ξ would, and cannot overflow."""
    rows, mass = np.array([row], np.int32), np.ones(1)
    for _ in range(steps):
        with graph._scratch() as scratch:
            reached = _step(graph._cover, scratch.cells, scratch.touched, rows, mass)
            rows = scratch.touched[:reached].copy()
            mass = scratch.cells[rows, _MASS]
            scratch.cells[rows] = 0
        kept = np.abs(mass) >= threshold * (1 - 1e-12) * graph._out_degree[rows]
        kept[0] = True  # the seed, which every pair holds
        rows, mass = rows[kept], mass[kept]
        yield Diffusion(rows, mass, 0)


@kernel
def _step(cover: Cover, cells: Floats, touched: Nodes, rows: Nodes, mass: Floats) -> int:
    """Half of each node's mass stays, and half spreads with the opposite sign."""
    for i in range(len(rows)):
        touched[i] = rows[i]
        cells[rows[i], _MASS], cells[rows[i], _SEEN] = mass[i] / 2, 1.0
    reached = len(rows)
    for i in range(len(rows)):
        share = mass[i] / 2 / cover.degrees[rows[i]]
        for edge in range(cover.starts[rows[i]], cover.starts[rows[i] + 1]):
            other = cover.neighbours[edge]
            cells[other, _MASS] -= share * cover.weights[edge]
            if cells[other, _SEEN] == 0:
                cells[other, _SEEN] = 1.0
                touched[reached] = other
                reached += 1
    return reached
