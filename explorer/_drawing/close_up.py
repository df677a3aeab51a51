"""A small drawing of a pair that is too small to see on the whole map."""

from typing import Any

import numpy as np

from twosides.algorithms import Pair

from .._model.locator import Locator

WIDTH, HEIGHT = 190, 150
_SMALL = 0.13  # of the whole map's width
_MOST_SHAPES = 400


def close_up(locator: Locator, pair: Pair) -> dict[str, Any] | None:
    """SVG paths of the land, of each side and of the seed, or None if the pair is large enough."""
    left, right = locator.of_pair(pair)
    if not locator.shapes or not len(left) + len(right):
        return None
    x0, y0, x1, y1 = locator.box(np.concatenate([left, right]))
    whole = locator.box()
    unit = max((x1 - x0) / WIDTH, (y1 - y0) / HEIGHT)
    if max(x1 - x0, y1 - y0) > _SMALL * (whole[2] - whole[0]):
        return None
    corner = np.array([x0 + x1 - unit * WIDTH, y0 + y1 + unit * HEIGHT]) / 2
    near = locator.within(
        (corner[0], corner[1] - unit * HEIGHT, corner[0] + unit * WIDTH, corner[1])
    )
    if len(near) > _MOST_SHAPES:
        return None

    def pixels(points: Any) -> list[float]:
        scaled: list[float] = ((points - corner) / [unit, -unit]).round(1).ravel().tolist()
        return scaled

    def path(number: int) -> str:
        if number >= locator.shape_count:
            x, y = pixels([locator.x[number], locator.y[number]])
            return f"M{x - 3} {y}a3 3 0 1 0 6 0a3 3 0 1 0 -6 0"
        return "".join(f"M{' '.join(map(str, pixels(ring)))}Z" for ring in locator.rings(number))

    sides = {int(n): "left" for n in left} | {int(n): "right" for n in right}
    seed = locator.numbers([pair.seed])
    return {
        "size": [WIDTH, HEIGHT],
        "paths": [[sides.get(n, "land"), path(n)] for n in near.tolist()],
        "seed": pixels(np.stack([locator.x[seed], locator.y[seed]], axis=1)),
        # The world map has its empty corner on the left, and the United States on the right.
        "corner": "west" if whole[2] - whole[0] > 1.9 * (whole[3] - whole[1]) else "east",
    }
