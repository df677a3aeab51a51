"""What the map and the plots draw for a pair, in their own coordinates.

The live views and the exported pictures both draw from here, so they agree.
"""

import math
from typing import Any

import numpy as np

from twosides.algorithms import Pair
from twosides.algorithms._seam import edges_of, ties

from .._model import story
from .._model.answer import Answer
from .._model.locator import Index, Locator

Columns = dict[str, Any]

_ARCS = 12
BEND = 0.18
_ALL_LABELS = 40


def point_size(locator: Locator) -> float:
    """Points shrink as they crowd."""
    count = len(locator.ids) - locator.shape_count
    return 7.0 if locator.shapes else float(np.clip(110 / np.sqrt(max(count, 1)), 2.5, 16))


def line_widths(weight: Any) -> Any:
    """From 0.6 to 2.4 pixels. Equal weights have nothing to show, and stay thin."""
    if not len(weight) or weight.min() == weight.max():
        return np.ones(len(weight))
    return 0.6 + 1.8 * np.sqrt(weight / weight.max())


def legend(answer: Answer, pair: Pair | None) -> list[tuple[str, str]]:
    """The kind and the words of each entry."""
    entries = []
    if pair:
        left, right = story.side_names(answer.question.dataset)
        entries += [
            ("left", f"L: {left} ({len(pair.left):,})"),
            ("right", f"R: {right} ({len(pair.right):,})"),
        ]
    entries += [("seed", "Seed"), ("land", "Not in the pair")]
    if not answer.has_data.all():
        entries.append(("blank", "No data in this window" if answer.question.years else "No data"))
    return entries


def arcs(locator: Locator, pair: Pair | None, member: str | None = None) -> Columns:
    """The heaviest left–right ties, or those of one member, as curves that bend to the right."""
    source = target = np.empty(0, int)
    weight = np.empty(0)
    if pair:
        heaviest, places = ties.crossing(pair, _ARCS, member), locator.of_rows(pair.graph)
        source, target = places[heaviest.source], places[heaviest.target]
        placed = (source >= 0) & (target >= 0)
        source, target, weight = source[placed], target[placed], heaviest.weight[placed]
    start, end = (locator.x[n] + 1j * locator.y[n].astype(float) for n in (source, target))
    bend = (start + end) / 2 - 1j * BEND * (end - start)
    t = 0.7  # where the arrowhead sits
    head = (1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end
    heading = (1 - t) * (bend - start) + t * (end - bend)
    width = line_widths(weight)
    points = {"0": start, "1": end, "c": bend, "h": head}
    return {
        **{f"x{name}": z.real.copy() for name, z in points.items()},
        **{f"y{name}": z.imag.copy() for name, z in points.items()},
        "angle": np.angle(heading) - np.pi / 2,
        "width": width,
        "head": (4.5 + 1.5 * width) * bool(pair and pair.graph.directed),
    }


def edges(answer: Answer) -> Columns:
    """Every edge whose ends both have a place."""
    assert answer.graph is not None
    locator, matrix = answer.locator, edges_of(answer.graph)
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


def labelled(answer: Answer, marked: Index) -> Index:
    """The places whose names are written out. The rest show theirs on hover."""
    locator = answer.locator
    if not locator.shapes and len(locator.ids) <= _ALL_LABELS:
        return np.arange(len(locator.ids))
    return marked if len(marked) else locator.numbers([answer.question.seed])


def log_ticks(low: float, high: float) -> list[float]:
    """Round values in a range. A log axis's own crowd together when it spans under two decades."""
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks: list[float] = []
    for leading in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        ticks = [t for d in decades for m in leading if low <= (t := m * 10.0**d) <= high]
        if len(ticks) <= 6:
            break
    return ticks[:: math.ceil(len(ticks) / 7) or 1]


def curve_outline(pair: Pair, points: Any = slice(None)) -> tuple[Any, Any]:
    """The Lovász–Simonovits curve: from the origin, and flat once all the mass is counted."""
    curve = pair.curve
    end = min(1.08 * max(curve.volumes[-1], pair.frontier.volumes[-1]), curve.cover_volume)
    return np.r_[0, curve.volumes[points], end], np.r_[0, curve.mass[points], curve.mass[-1]]
