"""Leads: the seeds that are most likely to show a heavy pair that has not been found yet."""

import numpy as np

from .._graph import Graph
from .._pair import Rows


class Leads:
    def __init__(self, graph: Graph, most: int) -> None:
        self._cover = cover = graph._cover
        self._nodes = graph.nodes
        sends = graph._out_degree >= graph._in_degree * (1 - 1e-9)
        self._promise = cover.degrees * (np.append(sends, ~sends) if graph.directed else 1)
        self._held = np.zeros(len(cover.weights), np.bool_)

    def take(self, count: int) -> list[int]:
        rows = np.argsort(-self._promise, kind="stable")[:count]
        rows = rows[self._promise[rows] > 0]
        self._promise[rows] = 0
        return [row % self._nodes for row in rows.tolist()]

    def hold(self, ties: Rows) -> None:
        ties = ties[~self._held[ties]]
        self._held[ties] = True
        rows = np.searchsorted(self._cover.starts, ties, "right") - 1
        np.subtract.at(self._promise, rows, self._cover.weights[ties])
