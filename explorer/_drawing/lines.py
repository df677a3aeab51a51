"""Ties as lines on the map."""

import math
from typing import Any, NamedTuple

import numpy as np

from twosides.algorithms import Graph, Pair
from twosides.algorithms._seam import GraphTies, PairTies

from .._model.answer import Answer
from .._model.locator import Locator
from .._model.partners import Partners
from .._words import claims

STRONG, _FAINT = 0.7, 0.2
_OWN, _ARCS = 5, 8
_SLIGHT = 0.04  # of the seed's heaviest tie
_BEND = 0.18


class Arc(NamedTuple):
    """A quadratic curve from 0 to 1 around c, with an arrowhead. Sizes are in pixels."""

    x0: float
    y0: float
    xc: float
    yc: float
    x1: float
    y1: float
    width: float
    head: float
    alpha: float


def line_widths(weight: Any) -> Any:
    """From 0.6 to 2.4 pixels. Equal weights have nothing to show, and stay thin."""
    if not len(weight) or weight.min() == weight.max():
        return np.ones(len(weight))
    return 0.6 + 1.8 * np.sqrt(weight / weight.max())


def arcs(locator: Locator, pair: Pair, own: Partners, member: str | None = None) -> list[Arc]:
    """The seed's heaviest ties, and fainter those of the pair, or of one member."""
    graph, seed, claim = pair.graph, pair.graph.index(pair.seed), claims.own(own)
    rows, weight = own.rows[:_OWN], own.weight[:_OWN]
    rows, weight = rows[weight > _SLIGHT * weight[0]], weight[weight > _SLIGHT * weight[0]]
    ends = np.array([np.full(len(rows), seed), rows])
    if claim.back:
        ends, weight = np.c_[ends, [claim.back.rows[0], seed]], np.r_[weight, own.back.max()]
    ends = ends[::-1] if own.receives else ends
    drawn, others = set(zip(*ends.tolist(), strict=True)), PairTies(pair).crossing(_ARCS, member)
    further = np.array([others.source, others.target])
    new = [one not in drawn for one in zip(*further.tolist(), strict=True)]
    return [
        *between(locator, graph, ends, 1.2 * line_widths(weight), STRONG),
        *between(
            locator,
            graph,
            further[:, new],
            0.8 * line_widths(others.weight[new]),
            STRONG if member else _FAINT,
        ),
    ]


def between(locator: Locator, graph: Graph, rows: Any, widths: Any, alpha: float) -> list[Arc]:
    """From each of the first rows to the one below it. A tie that leaves the map has two arcs."""
    ends = locator.of_rows(graph)[rows]
    placed = (ends >= 0).all(axis=0)
    points = (locator.x[ends[:, placed]] + 1j * locator.y[ends[:, placed]]).T.tolist()
    return [
        Arc._make([*_axes(piece), width, (4 + 1.5 * width) * graph.directed, alpha])
        for (start, end), width in zip(points, widths[placed].tolist(), strict=True)
        for piece in _short_way(locator, start, end)
    ]


def is_visible(arc: Arc, reach: float) -> bool:
    """In a view so wide. A faint arc of a few pixels would only hide the places that it joins."""
    return math.hypot(arc.x1 - arc.x0, arc.y1 - arc.y0) > reach / (150 if arc.alpha > 0.5 else 45)


def _short_way(
    locator: Locator, start: complex, end: complex
) -> list[tuple[complex, complex, complex]]:
    """The start, the bend and the end of each piece."""
    rim = locator.rim

    def reach(y: float) -> float:
        return float(np.interp(y, rim[1], rim[0])) if rim else np.inf

    # Longitude is in proportion to x along each parallel: these run from −1 to 1.
    first, last = start.real / reach(start.imag), end.real / reach(end.imag)
    if abs(first - last) <= 1:
        return [(start, (start + end) / 2 - 1j * _BEND * (end - start), end)]
    share = (1 - abs(first)) / (2 - abs(first) - abs(last) or 1)
    y = start.imag + share * (end.imag - start.imag)
    out = complex(np.sign(first) * reach(y), y)
    pieces = (start, out), (-out.conjugate(), end)
    return [(a, (a + b) / 2 - 0.4j * _BEND * (b - a), b) for a, b in pieces]


def _axes(points: tuple[complex, ...]) -> list[float]:
    return [axis for point in points for axis in (point.real, point.imag)]


def edges(answer: Answer) -> dict[str, Any]:
    """Every edge whose ends both have a place."""
    assert answer.graph is not None
    locator, matrix = answer.locator, GraphTies(answer.graph).edges()
    places = locator.of_rows(answer.graph)
    source, target = places[matrix.row], places[matrix.col]
    keep = (source >= 0) & (target >= 0)
    source, target = source[keep], target[keep]
    return {
        "x0": locator.x[source],
        "y0": locator.y[source],
        "x1": locator.x[target],
        "y1": locator.y[target],
        "weight": matrix.data[keep].astype(np.float32),
    }
