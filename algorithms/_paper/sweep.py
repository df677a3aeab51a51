"""The sweep over a diffusion, with the ratio at every prefix and the Lovász–Simonovits curve."""

import numpy as np

from .._cover import LEFT, RIGHT, Floats, Nodes, Sides
from .._cuts import after_moves, select
from .._graph import Graph
from .._pair import Curve, Cuts, Rows
from .._query import with_partner
from .push import Diffusion


def in_sweep_order(graph: Graph, diffusion: Diffusion) -> Diffusion:
    """The diffusion's rows by falling |mass| / degree, the seed first."""
    density = np.abs(diffusion.mass) / graph._cover.degrees[diffusion.rows]
    density[0] = 2 * density.max() or 1
    order = descending(density)
    return Diffusion(diffusion.rows[order], diffusion.mass[order], diffusion.visits)


def descending(values: Floats) -> Rows:
    """The order of values that are not negative. Those equal but for rounding keep their order.

    Such floats sort as their bits do, and the low bits can carry the position instead.
    """
    bits = max(20, len(values).bit_length())
    rounded = ((values / values.max()).view(np.int64) + (1 << bits - 1)) >> bits
    return np.sort(-rounded << bits | np.arange(len(values))) & (1 << bits) - 1


def nodes_and_sides(graph: Graph, swept: Diffusion, side: int) -> tuple[Nodes, Sides]:
    """The node of each row, and the side that its sign gives. The seed stays on `side`."""
    sides = np.where(swept.mass > 0, np.int8(LEFT), np.int8(RIGHT))
    sides[0] = side
    return swept.rows % np.int32(graph.nodes) if graph.directed else swept.rows, sides


def first_sides(nodes: Nodes, sides: Sides) -> Sides:
    """For a node that is reached on both sides, the one that came first."""
    _, first, inverse = np.unique(nodes, return_index=True, return_inverse=True)
    return sides[first[inverse]]


def curve_along(graph: Graph, swept: Diffusion, side: int) -> Curve:
    """The curve of a diffusion that is in sweep order. Every one of its cuts has two sides."""
    rows, mass = swept.rows, swept.mass
    nodes, sides = nodes_and_sides(graph, swept, side)
    if graph.directed:
        sides = first_sides(nodes, sides)
    if (sides == side).all():
        # The mass stayed on one side. Any row with none may come next, so take the best partner.
        partner = with_partner(graph, int(nodes[0]), side)[side == LEFT].astype(np.int32)
        fresh = nodes != partner
        rows = np.append(rows[fresh], partner + graph._cover.shift * (side == LEFT))
        mass, nodes = np.append(mass[fresh], 0.0), np.append(nodes[fresh], partner)
        sides = np.append(sides[fresh], np.int8(-side))
    entries = np.maximum(np.arange(len(nodes)), np.argmax(sides != side))
    # The seed leads every pair. If other rows are denser, the curve must still take them first.
    density = np.abs(mass) / graph._cover.degrees[rows]
    if denser := np.count_nonzero(density > density[0] * (1 + 1e-9)):
        order = np.concatenate([np.arange(1, denser + 1), [0], np.arange(denser + 1, len(rows))])
        rows, mass = rows[order], mass[order]
        entries[:denser] = entries[1 : denser + 1]
    return curve_of(graph, rows, mass, select(after_moves(graph, nodes, sides), entries))


def curve_of(graph: Graph, rows: Nodes, mass: Floats, cuts: Cuts) -> Curve:
    cover_volume = graph.volume * (1 if graph.directed else 2)
    return Curve(np.cumsum(graph._cover.degrees[rows]), np.cumsum(np.abs(mass)), cover_volume, cuts)
