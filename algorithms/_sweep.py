"""The sweep over a diffusion, with the ratio at every prefix and the Lovász–Simonovits curve."""

from __future__ import annotations

import numpy as np

from ._cover import LEFT, RIGHT, Floats, Nodes, Sides
from ._cuts import after_moves, select
from ._graph import Graph
from ._pair import Curve, Cuts, Rows
from ._push import Diffusion
from ._question import with_partner


def sweep_order(graph: Graph, diffusion: Diffusion) -> Rows:
    """Positions in the diffusion by falling |mass| / degree, the seed first."""
    density = np.abs(diffusion.mass) / graph._cover.degrees[diffusion.rows]
    density[0] = 2 * density.max()
    return descending(density)


def descending(values: Floats) -> Rows:
    """The order of values that are not negative. Those equal but for rounding keep their order.

    Such floats sort as their bits do, and the low bits can carry the position instead.
    """
    bits = max(20, len(values).bit_length())
    rounded = ((values / values.max()).view(np.int64) + (1 << bits - 1)) >> bits
    return np.sort(-rounded << bits | np.arange(len(values))) & (1 << bits) - 1


def sweep_moves(graph: Graph, rows: Nodes, mass: Floats) -> tuple[Nodes, Sides]:
    """The node and side of each row. A node reached on both sides keeps the first."""
    sides = np.where(mass > 0, LEFT, RIGHT).astype(np.int8)
    if not graph.directed:
        return rows, sides
    nodes = rows % np.int32(graph.nodes)
    with graph._scratch() as scratch:
        scratch.sides[nodes[::-1]] = sides[::-1]  # of repeated indices, the last is assigned
        sides = scratch.sides[nodes]
        scratch.sides[nodes] = 0
    return nodes, sides


def sweep_diffusion(graph: Graph, diffusion: Diffusion, side: int) -> Curve:
    """The curve of a diffusion from a seed on this side. Every one of its cuts has two sides."""
    order = sweep_order(graph, diffusion)
    rows, mass = diffusion.rows[order], diffusion.mass[order]
    signs = mass.copy()
    signs[0] = side
    nodes, sides = sweep_moves(graph, rows, signs)
    if (sides == side).all():
        # The mass stayed on one side. Any row with none may come next, so take the best partner.
        partner = with_partner(graph, int(nodes[0]), side)[side == LEFT].astype(np.int32)
        fresh = nodes != partner
        rows = np.append(rows[fresh], partner + graph._cover.shift * (side == LEFT))
        mass, nodes = np.append(mass[fresh], 0.0), np.append(nodes[fresh], partner)
        sides = np.append(sides[fresh], np.int8(-side))
    two_sided = np.maximum(np.arange(len(nodes)), np.argmax(sides != side))
    return curve_of(graph, rows, mass, select(after_moves(graph, nodes, sides), two_sided))


def curve_of(graph: Graph, rows: Nodes, mass: Floats, cuts: Cuts) -> Curve:
    cover_volume = graph.volume * (1 if graph.directed else 2)
    return Curve(np.cumsum(graph._cover.degrees[rows]), np.cumsum(np.abs(mass)), cover_volume, cuts)
