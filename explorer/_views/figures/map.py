"""The figure behind the map.

All that changes with the answer is drawn at Bokeh's overlay level, which has a canvas of its
own: a new pair does not repaint the three thousand counties beneath it.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from bokeh.models import (
    ImageURL,
    Line,
    PanTool,
    Patch,
    Patches,
    Plot,
    Quadratic,
    Scatter,
    Segment,
    WheelZoomTool,
)

from ..._drawing.lines import Arc
from ..._drawing.palette import Palette
from .bare import as_json, bare_plot, draw, source


def _layer(
    chart: Plot, name: str, level: str, point: dict[str, Any] | None = None, /, **style: Any
) -> None:
    """Some of the places, each a shape or a point, with a value, a tint and an opacity."""
    shapes = source(f"{name}-shapes", "place", "xs", "ys", "value", "tint", "alpha")
    points = source(f"{name}-points", "place", "x", "y", "size", "rim", "value", "tint", "alpha")
    marker = Scatter(size="size", **style | (point or {}))
    draw(chart, shapes, Patches(xs="xs", ys="ys", **style), level=level)
    draw(chart, points, marker, level=level, name=f"{name}-markers")


@cache
def figure(colours: Palette) -> str:
    zoom = WheelZoomTool(maintain_focus=False)
    chart = bare_plot("map", min_border=0, lod_threshold=None)
    chart.add_tools(PanTool(), zoom)
    chart.toolbar.active_scroll = zoom
    paper, ink = colours.paper, colours.ink
    layer: Callable[..., None] = partial(_layer, chart)
    land = Patch(fill_color=colours.grid, line_color=paper, line_width=0.7)
    draw(chart, source("backdrop", "x", "y"), land)
    edges = Segment(line_color=colours.node, line_alpha=0.3, line_width=0.7)
    draw(chart, source("edges", "x0", "y0", "x1", "y1"), edges)

    rimmed = {"line_width": 0.8, "line_alpha": "rim"}  # a rim would wash out a tiny point
    node = rimmed | {"fill_color": colours.node}
    layer("base", "glyph", node, fill_color=colours.land, line_color=paper, line_width=0.4)
    hollow = {"line_color": colours.node, "line_width": 0.8, "hatch_pattern": None}
    hatch = {"hatch_pattern": "/", "hatch_scale": 5, "hatch_weight": 0.7}
    empty = {"fill_color": colours.blank, "line_color": colours.land, "hatch_color": colours.land}
    layer("blank", "glyph", hollow, line_width=0.4, **empty, **hatch)
    layer("shading", "glyph", fill_color="value", line_color=paper, line_width=0.3)
    draw(chart, source("borders", "x", "y"), Line(line_color=paper, line_width=1.1))
    image = ImageURL(url="url", x="x", y="y", w="w", h="h", anchor="bottom_left")
    draw(chart, source("flows", "url", "x", "y", "w", "h"), image)

    ring = {"fill_color": paper, "line_color": colours.muted, "line_width": 1.6}
    layer("outside", "overlay", ring, fill_color=colours.outside, line_color=paper, line_width=0.5)
    coloured = {"fill_color": "tint", "fill_alpha": "alpha", "line_width": 0.5}
    layer(
        "members", "overlay", {"line_color": "value", "line_width": 1}, line_color=paper, **coloured
    )
    stripes = {"hatch_pattern": "\\", "hatch_scale": 6, "hatch_weight": 1.5, "hatch_color": paper}
    layer("doubtful", "overlay", fill_color=None, line_color=None, **stripes)
    outline = {"fill_color": None, "line_color": ink}
    layer("changed", "overlay", line_dash="value", line_width=1.4, **outline)
    layer("marked", "overlay", line_width=2.5, **outline)
    # Markers must not vanish under a member's shape.
    chart.renderers = sorted(chart.renderers, key=lambda one: isinstance(one.glyph, Scatter))

    on_top, arcs = (
        partial(draw, chart, level="overlay"),
        source("arcs", *Arc._fields, "xh", "yh", "angle", "ink"),
    )
    pen = {"line_color": ink, "line_alpha": "alpha", "line_cap": "round"}
    on_top(arcs, Quadratic(cx="xc", cy="yc", line_width="width", **pen))
    head = {"marker": "triangle", "size": "head", "angle": "angle", "line_color": None}
    on_top(arcs, Scatter(x="xh", y="yh", fill_color=ink, fill_alpha="ink", **head))
    star = Scatter(marker="star", size=12, fill_color=ink, line_color=paper, line_width=0.6)
    on_top(source("seed", "x", "y"), star)
    return as_json(chart)
