"""All the flows of a graph as one picture, drawn by Datashader."""

import base64
import io
import threading

import numpy as np

from .._model.answer import Answer
from .._model.locator import Box
from . import lines

_MOST_PIXELS = 1600
_FIRST_USE = threading.Lock()


def rasterise(
    answer: Answer, box: Box, pixels: tuple[int, int], colour: str, *, nodes: bool
) -> str:
    """A PNG as a data URL: the more weight crosses a pixel, the more opaque it is."""
    with _FIRST_USE:  # Datashader takes seconds to import, so it waits until it is needed
        import datashader as ds
        import pandas as pd
        from PIL import Image

    left, bottom, right, top = box
    width, height = (int(np.clip(side, 2, _MOST_PIXELS)) for side in pixels)
    canvas = ds.Canvas(width, height, x_range=(left, right), y_range=(bottom, top))
    frame = pd.DataFrame(lines.edges(answer))
    opacity = np.zeros((height, width))
    if len(frame):
        weight = canvas.line(frame, ["x0", "x1"], ["y0", "y1"], ds.sum("weight"), axis=1).to_numpy()
        if (crossed := weight > 0).any():
            # Weights span decades, so shade by their logarithm, and let the faintest fade out.
            level = np.log(weight[crossed])
            low, high = np.quantile(level, [0.3, 0.998])
            opacity[crossed] = 0.06 + 0.74 * np.clip((level - low) / (high - low or 1), 0, 1) ** 1.6
    if nodes:
        points = pd.DataFrame({"x": answer.locator.x, "y": answer.locator.y})
        opacity[canvas.points(points, "x", "y").to_numpy() > 0] += 0.2
    rgba = np.empty((height, width, 4), np.uint8)
    rgba[..., :3] = list(bytes.fromhex(colour[1:]))
    rgba[..., 3] = 255 * opacity
    file = io.BytesIO()
    Image.fromarray(rgba[::-1]).save(file, "png", compress_level=1)
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
