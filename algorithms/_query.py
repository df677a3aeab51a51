"""What every search shares: the checked query going in, and the pair coming out."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._checks import check_positive, check_side, check_target
from ._cover import LEFT, RIGHT, Side
from ._cuts import frontier_of, listed
from ._errors import InputError
from ._graph import Graph
from ._pair import ROUNDING, Curve, Cuts, Pair, Rows


@dataclass(frozen=True)
class Query:
    """A seed, the sides on which it may stand, a target and a limit on the volume."""

    graph: Graph
    row: int
    sides: tuple[int, ...]
    target: float | None
    max_volume: float | None

    @classmethod
    def checked(
        cls,
        graph: Graph,
        seed: Hashable,
        target: float | None = None,
        max_volume: float | None = None,
        side: Side | None = None,
    ) -> Query:
        row = check_graph(graph).index(seed)
        if max_volume is not None:
            endless = isinstance(max_volume, float) and max_volume == math.inf
            max_volume = None if endless else check_positive(max_volume, "The volume limit")
        return cls(graph, row, _sides(graph, row, side), check_target(target), max_volume)

    @property
    def limit(self) -> float:
        """The largest volume allowed, with room for the rounding of sums."""
        return math.inf if self.max_volume is None else self.max_volume * (1 + ROUNDING)

    def gamma(self, volume: float | None) -> float:
        """The paper's target volume γ: as given, or else the largest that is allowed."""
        if volume is None:
            return min(self.max_volume or math.inf, self.graph.volume)
        return check_positive(volume, "The volume")

    def with_partner(self) -> Cuts:
        """The seed with its best single partner: one that fits the limit, if any does."""
        pairs = [with_partner(self.graph, self.row, side, self.limit) for side in self.sides]
        cuts = listed(self.graph, pairs)
        best = np.lexsort((cuts.ratios.round(12), cuts.volumes > self.limit))[0]
        return listed(self.graph, [pairs[best]])

    def answer(
        self, method: str, parameters: dict[str, Any], candidates: Cuts, sweep: Cuts, curve: Curve
    ) -> Pair:
        """The pair that the target picks from the frontier of `candidates`."""
        return self.pick(method, parameters, frontier_of(candidates, self.limit), sweep, curve)

    def pick(
        self, method: str, parameters: dict[str, Any], frontier: Cuts, sweep: Cuts, curve: Curve
    ) -> Pair:
        """The pair that the target picks from a frontier, which is empty if nothing fits."""
        if not len(frontier):
            frontier = self.with_partner()
        return Pair(
            target=self.target,
            over_limit=bool(frontier.volumes[0] > self.limit),
            seed=self.graph.labels[self.row],
            method=method,
            parameters={**parameters, "max_volume": self.max_volume},
            sweep=sweep,
            frontier=frontier,
            curve=curve,
            graph=self.graph,
            _cuts=frontier,
            _index=frontier._first_within(self.target),
        )


def check_graph(graph: Graph) -> Graph:
    if not isinstance(graph, Graph):
        raise InputError(
            f"Expected a Graph, not {type(graph).__name__}: make one with Graph.from_scipy, "
            "or with load(…).graph()."
        )
    return graph


def with_partner(
    graph: Graph,
    row: int,
    side: int,
    limit: float = math.inf,
    closed: NDArray[np.bool_] | None = None,
) -> tuple[Rows, Rows]:
    """The two-node pair of lowest ratio with the seed on this side, within the limit if any is.

    `closed` marks those of the seed's ties that may not be taken.
    """
    matrix, own, theirs = (
        (graph._out, graph._out_degree, graph._in_degree)
        if side == LEFT
        else (graph._in, graph._in_degree, graph._out_degree)
    )
    edges = slice(matrix.indptr[row], matrix.indptr[row + 1])
    partners, weights = matrix.indices[edges], matrix.data[edges]
    if closed is not None:
        partners, weights = partners[~closed], weights[~closed]
    volumes = own[row] + theirs[partners]
    scores = weights / volumes
    if (volumes <= limit).any():
        scores[volumes > limit] = -1
    best = np.argmax(scores >= scores.max() * (1 - ROUNDING))
    seed, partner = np.array([row]), np.array([partners[best]])
    return (seed, partner) if side == LEFT else (partner, seed)


def _sides(graph: Graph, row: int, side: Side | None) -> tuple[int, ...]:
    side = check_side(side, graph.directed)
    sends, receives = graph._out_degree[row] > 0, graph._in_degree[row] > 0
    if not (sends or receives):
        raise InputError(f"The seed {graph._name(row)} has no edges.")
    if not graph.directed:
        return (LEFT,)
    if side == "left" and not sends:
        raise InputError(f"No edges leave {graph._name(row)}, so it cannot be on the left side.")
    if side == "right" and not receives:
        raise InputError(f"No edges enter {graph._name(row)}, so it cannot be on the right side.")
    return ((LEFT,) if sends and side != "right" else ()) + (
        (RIGHT,) if receives and side != "left" else ()
    )
