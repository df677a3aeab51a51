"""Series of pairs: made from a list of moves, joined, thinned, and cut down to a frontier.

Each keeps only a recipe for its members, built from plain functions so that it can be pickled.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ._compile import kernel
from ._cover import (
    LEFT,
    OUTSIDE,
    RIGHT,
    Cover,
    Floats,
    Nodes,
    Sides,
    look_ahead,
    row_of,
    weight_across,
)
from ._graph import Graph
from ._measures import measure
from ._pair import ROUNDING, Cuts, Rows

Recipe = Callable[[int], tuple[Rows, Rows]]


def listed(graph: Graph, pairs: Sequence[tuple[Rows, Rows]]) -> Cuts:
    """The series of these pairs."""
    volumes, ratios = np.array([measure(graph, *pair) for pair in pairs]).reshape(-1, 2).T
    return Cuts(volumes, ratios, tuple(pairs).__getitem__)


def after_moves(graph: Graph, nodes: Nodes, sides: Sides) -> Cuts:
    """The pair after each move, from nothing. Move i puts `nodes[i]` on `sides[i]`."""
    volumes, ratios = np.empty(len(nodes)), np.empty(len(nodes))
    with graph._scratch() as scratch:
        _replay(graph._cover, scratch.sides, nodes, sides, volumes, ratios)
    return Cuts(volumes, ratios, partial(_rows_after, nodes, sides))


def _rows_after(nodes: Nodes, sides: Sides, index: int) -> tuple[Rows, Rows]:
    moved, latest = np.unique(nodes[index::-1], return_index=True)
    side = sides[index::-1][latest]
    return moved[side == LEFT], moved[side == RIGHT]


@kernel
def _replay(
    cover: Cover, current: Sides, nodes: Nodes, sides: Sides, volumes: Floats, ratios: Floats
) -> None:
    volume = crossing = peak = 0.0
    for i in range(len(nodes)):
        look_ahead(cover, nodes, sides, i)
        node, old, new = nodes[i], current[nodes[i]], sides[i]
        if old != new and old != OUTSIDE:
            volume -= cover.degrees[row_of(cover, node, old)]
            crossing -= weight_across(cover, current, node, old)
        if old != new and new != OUTSIDE:
            volume += cover.degrees[row_of(cover, node, new)]
            crossing += weight_across(cover, current, node, new)
        current[node] = new
        peak = max(peak, volume)
        if volume < 1e-3 * peak:
            # The rounding errors of heavy nodes that left could swamp the light ones that stay.
            # So the members are taken out one by one and counted afresh, and then put back.
            volume = crossing = 0.0
            for j in range(i + 1):
                side, current[nodes[j]] = current[nodes[j]], OUTSIDE
                if side != OUTSIDE:
                    volume += cover.degrees[row_of(cover, nodes[j], side)]
                    crossing += weight_across(cover, current, nodes[j], side)
            for j in range(i + 1):
                current[nodes[j]] = sides[j]
            peak = volume
        volumes[i] = volume
        ratios[i] = min(1.0, max(0.0, 1 - 2 * crossing / volume)) if volume > 0 else 1.0
    for i in range(len(nodes)):
        current[nodes[i]] = OUTSIDE


def select(cuts: Cuts, entries: Rows) -> Cuts:
    """These entries of a series, in this order."""
    return Cuts(
        cuts.volumes[entries], cuts.ratios[entries], partial(_selected, cuts._rows, entries)
    )


def _selected(rows: Recipe, entries: Rows, index: int) -> tuple[Rows, Rows]:
    return rows(int(entries[index]))


def joined(series: Sequence[Cuts]) -> Cuts:
    """One series after another."""
    starts = np.cumsum([0, *map(len, series)])
    return Cuts(
        np.concatenate([cuts.volumes for cuts in series]),
        np.concatenate([cuts.ratios for cuts in series]),
        partial(_in_part, [cuts._rows for cuts in series], starts),
    )


def _in_part(parts: Sequence[Recipe], starts: Rows, index: int) -> tuple[Rows, Rows]:
    part = int(np.searchsorted(starts, index, side="right")) - 1
    return parts[part](index - int(starts[part]))


def frontier_of(cuts: Cuts, limit: float) -> Cuts:
    """The entries within the limit that beat every smaller one. It may be empty."""
    return select(cuts, frontier_entries(cuts.volumes, cuts.ratios, limit))


def frontier_entries(volumes: Floats, ratios: Floats, limit: float) -> Rows:
    entries = np.flatnonzero((volumes <= limit) & (ratios < 1))
    entries = entries[np.argsort(volumes[entries], kind="stable")]
    # Volumes that differ only by rounding are one volume, whose entries keep their given order.
    volumes = volumes[entries]
    step = np.cumsum(np.diff(volumes, prepend=0.0) > ROUNDING * volumes)
    if len(step) and step[-1] < len(step):
        order = np.lexsort((entries, step))
        entries, step = entries[order], step[order]
    ratios = ratios[entries]
    better = ratios < np.minimum.accumulate(np.concatenate([[2.0], ratios[:-1]])) - ROUNDING
    entries, step = entries[better], step[better]
    return entries[np.diff(step, append=-1) != 0]
