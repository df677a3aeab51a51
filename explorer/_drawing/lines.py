"""Ties as lines on the map."""

from typing import Any, NamedTuple

import numpy as np

from twosides.algorithms import Pair
from twosides.algorithms._seam import GraphTies, PairTies

from .._model.answer import Answer
from .._model.locator import Locator

_ARCS = 12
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


def line_widths(weight: Any) -> Any:
    """From 0.6 to 2.4 pixels. Equal weights have nothing to show, and stay thin."""
    if not len(weight) or weight.min() == weight.max():
        return np.ones(len(weight))
    return 0.6 + 1.8 * np.sqrt(weight / weight.max())


def arcs(locator: Locator, pair: Pair, member: str | None = None) -> list[Arc]:
    """The heaviest left–right ties, or those of one member. One that leaves the map has two."""
    heaviest, places = PairTies(pair).crossing(_ARCS, member), locator.of_rows(pair.graph)
    ends = places[np.array([heaviest.source, heaviest.target])]
    placed = (ends >= 0).all(axis=0)
    points = (locator.x[ends[:, placed]] + 1j * locator.y[ends[:, placed]]).T.tolist()
    widths = line_widths(heaviest.weight[placed]).tolist()
    return [
        Arc._make([*_axes(piece), width, (4.5 + 1.5 * width) * pair.graph.directed])
        for (start, end), width in zip(points, widths, strict=True)
        for piece in _short_way(locator, start, end)
    ]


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
