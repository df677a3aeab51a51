"""Leads: the seeds that are most likely to show a heavy pair that has not been found yet."""

import numpy as np

from .._cover import Floats
from .._graph import Graph
from .._pair import Rows

_SPREAD = 0.75  # 1 would rank all nodes of an unweighted graph alike, and 0 would favour any hub
_SPENT = 0.25  # of a node's weight; with less outside the pairs found, it would show one of them
_DIGITS = 9  # so that no choice turns on the last bits of a sum


class Leads:
    """A node promises Σ w² / degree^0.75, over those of its ties that no pair found holds.

    That is high if it has much weight on few partners. Only its main direction counts, since a
    search with no side takes that.
    """

    def __init__(self, graph: Graph) -> None:
        self._cover = cover = graph._cover
        self._nodes = graph.nodes
        self._unit = cover.weights.max(initial=0.0) or 1.0
        self._held = np.zeros(len(cover.weights), np.bool_)
        self._free: Floats = cover.degrees.copy()
        self._open = cover.degrees > 0
        self._squares = np.zeros(len(cover.degrees))
        squares = cover.weights / self._unit
        squares *= squares
        self._squares[self._open] = np.add.reduceat(squares, cover.starts[:-1][self._open])
        self._scale = np.where(self._open, cover.degrees / self._unit, 1) ** _SPREAD
        if graph.directed:
            sends = graph._out_degree >= graph._in_degree * (1 - 1e-9)
            self._open &= np.append(sends, ~sends)

    def take(self, count: int, least: float) -> list[int]:
        """The best leads with `least` weight still free. None is given twice."""
        rows = np.flatnonzero(self._open & (self._free >= least))
        promise = np.log(np.maximum(self._squares[rows] / self._scale[rows], 1e-300)).round(_DIGITS)
        taken: list[int] = []
        while len(taken) < count and promise.max(initial=-np.inf) > -np.inf:
            row = rows[promise.argmax()]
            taken.append(int(row) % self._nodes)
            self._open[row] = False
            # Its main partner may well show the same pair, and waits for the result.
            ties = slice(*self._cover.starts[row : row + 2])
            partner = int(self._cover.neighbours[ties][self._cover.weights[ties].argmax()])
            partner += self._cover.shift * (row < self._nodes)
            promise[(rows == row) | (rows == partner)] = -np.inf
        return taken

    def hold(self, ties: Rows) -> None:
        """A pair has these entries of the cover."""
        ties = ties[~self._held[ties]]
        self._held[ties] = True
        cover = self._cover
        rows = np.searchsorted(cover.starts, ties.astype(cover.starts.dtype), "right") - 1
        np.subtract.at(self._free, rows, cover.weights[ties])
        np.subtract.at(self._squares, rows, np.square(cover.weights[ties] / self._unit))
        self._open[rows] &= self._free[rows] > _SPENT * cover.degrees[rows]
