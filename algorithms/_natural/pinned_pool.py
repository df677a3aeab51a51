"""The pool under pins: the walks from the seed and from each pin, and the route between them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._cover import LEFT, RIGHT, Scratch
from .._graph import Graph
from .._paper.sweep import descending
from .anchor import Anchor
from .pool import PLACE, Pool, tied, walk, width_at
from .routes import Copies, degrees_of

_NARROWEST = 8  # the pins share two walks' width, but each has this much


def pinned_pool(
    graph: Graph, scratch: Scratch, anchor: Anchor, side: int, level: int, limit: float
) -> Pool:
    """The seed's walk counts as much as those of all pins together."""
    seed, pins = anchor.held[0], anchor.held[1:]
    narrow = max(2 * width_at(level) // max(len(pins), 2), _NARROWEST)
    reached, masses = [np.array([seed]), anchor.route], [np.zeros(1 + len(anchor.route))]
    for copy in anchor.held.tolist():
        own_side = RIGHT if copy % 2 else LEFT
        width, share = (width_at(level), 1.0) if copy == seed else (narrow, 1 / len(pins))
        places, _ = walk(graph, scratch, copy // 2, own_side, level, width, limit, anchor.barred)
        reached.append(copies_of(places, own_side))
        masses.append(places["mass"] * share / (2 if len(pins) else 1))
    copies, inverse = np.unique(np.concatenate(reached), return_inverse=True)
    mass, degrees = np.bincount(inverse, np.concatenate(masses)), degrees_of(graph, copies)
    degrees /= degrees[inverse[0]]
    order = descending(mass / np.sqrt(degrees))
    order = np.append(inverse[0], order[order != inverse[0]])

    copies, places = copies[order], np.zeros(len(order), PLACE)
    places["node"], places["away"] = copies // 2, (copies ^ seed) % 2
    places["degree"], places["mass"] = degrees[order], mass[order]
    places["held"] = np.isin(copies, pins)
    places["route"] = np.isin(copies, anchor.route) & bool(len(pins))
    rows = copies // 2 + graph._cover.shift * (copies % 2)
    counts = graph._cover.starts[rows + 1] - graph._cover.starts[rows]
    ties = int(np.minimum(counts, len(places)).sum())
    return tied(graph, scratch, places, ties, side, level, limit, len(pins))


def narrowed(
    graph: Graph, scratch: Scratch, pool: Pool, anchor: Anchor, side: int, limit: float
) -> Pool:
    """A pool that was drawn with no pins and has them all, less its barred places."""
    places, pins = pool.places[~anchor.barred[copies_of(pool.places, side)]], anchor.held[1:]
    places["held"] = np.isin(copies_of(places, side), pins)
    return tied(graph, scratch, places, pool.starts.item(-1), side, pool.wide, limit, len(pins))


def copies_of(places: NDArray[Any], side: int) -> Copies:
    """Of places whose home is this side."""
    return 2 * places["node"].astype(np.int64) + (places["away"] ^ (side == RIGHT))
