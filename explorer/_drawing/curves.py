"""The geometry of the two plots."""

import math
from typing import Any

import numpy as np

from twosides.algorithms import Pair

_MOST_POINTS = 500


def thinned(x: Any, y: Any, most: int = _MOST_POINTS) -> dict[str, list[Any]]:
    """At most so many points, even on a log axis, with the lowest among them."""
    index = np.arange(len(x))
    if len(x) > most:
        spread = np.geomspace(1, len(x), most).round().astype(int) - 1
        index = np.union1d(spread, [np.argmin(y)])
    index = index[x[index] > 0]
    return {"x": x[index].tolist(), "y": y[index].tolist(), "index": index.tolist()}


def ratio_range(*ratios: Any) -> tuple[float, float]:
    """The ends of an axis that fits these ratios, with a margin even if they are all alike."""
    values = np.concatenate(ratios)
    low, high = float(values.min()), float(values.max())
    margin = max(0.12 * (high - low), 0.01)
    return low - margin, high + margin


def frontier_name(own_size: bool) -> str:
    """A natural pair's frontier is that pair with fewer and more members: a sweep can beat it."""
    return "resized" if own_size else "best found"


def log_ticks(low: float, high: float) -> list[float]:
    """Round values in a range. A log axis's own crowd together when it spans under two decades."""
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks: list[float] = []
    for leading in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        ticks = [t for d in decades for m in leading if low <= (t := m * 10.0**d) <= high]
        if len(ticks) <= 6:
            break
    return ticks[:: math.ceil(len(ticks) / 7) or 1]


def curve_outline(pair: Pair) -> tuple[Any, Any]:
    """The Lovász–Simonovits curve: from the origin, and flat once all the mass is counted."""
    curve = pair.curve
    end = min(1.08 * max(curve.volumes[-1], pair.frontier.volumes[-1]), curve.cover_volume)
    return np.r_[0, curve.volumes, end], np.r_[0, curve.mass, curve.mass[-1]]
