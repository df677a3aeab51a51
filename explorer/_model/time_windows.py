"""Time windows: which of their years count, and the series that play and the timeline follow."""

import math

from twosides.datasets._seam import Years

_MOST = 40


def series(covered: Years, window: Years) -> list[Years]:
    """Windows as wide as this one, in order, from the first year covered to the last.

    Each window of a series gives that same series. A window of all the years has nowhere to
    move, so it is cut in ten.
    """
    first, last = covered
    width = window[1] - window[0] + 1
    if window == covered:
        width = math.ceil(width / 10)
    latest = last - width + 1
    stride = max(1, min(width // 2, 10), math.ceil((latest - first) / _MOST))
    if stride > 2:
        stride = 5 * math.ceil(stride / 5)
    starts = {first, latest, *range(first + -first % stride, latest, stride)}
    return [(start, start + width - 1) for start in sorted(starts)]


def step(covered: Years, window: Years, direction: int) -> Years | None:
    """The next window forward (1) or back (-1), or None at the end."""
    windows = series(covered, window)
    if window == covered:
        return windows[0 if direction > 0 else -1] if len(windows) > 1 else None
    if direction > 0:
        return next((w for w in windows if w > window), None)
    return next((w for w in reversed(windows) if w < window), None)


def to_compare(covered: Years, window: Years) -> tuple[Years, Years]:
    """The window to show and the one to compare it with: as wide, and just before it if it can be.

    A window that leaves no room beside it is cut in two.
    """
    first, last = window
    width = last - first + 1
    if first - covered[0] >= width / 2:
        return window, (max(first - width, covered[0]), first - 1)
    if covered[1] - last >= width / 2:
        return window, (last + 1, min(last + width, covered[1]))
    middle = first + width // 2
    return (middle, last), (first, middle - 1)


def tenths(covered: Years) -> list[Years]:
    """At most ten windows of one width that end with the last year. The first may be shorter."""
    first, last = covered
    width = math.ceil((last - first + 1) / 10)
    return [(max(end - width + 1, first), end) for end in range(last, first - 1, -width)][::-1]


def around(covered: Years, window: Years) -> list[Years]:
    """This window and the nine nearest that are as wide, side by side."""
    width = window[1] - window[0] + 1
    starts = sorted(range(-9 * width, 10 * width, width), key=abs)
    cut = [(max(window[0] + s, covered[0]), min(window[1] + s, covered[1])) for s in starts]
    return sorted([(first, last) for first, last in cut if first <= last][:10])
