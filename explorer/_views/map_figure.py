"""The Bokeh figure behind the map.

Outlines cross to the browser once, packed in two arrays, and a layer only names slices of them.
All that changes with the answer is drawn at Bokeh's overlay level, which has a canvas of its
own: a new pair never repaints the three thousand counties beneath it.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from bokeh.core.properties import expr
from bokeh.core.property.descriptors import UnsetValueError
from bokeh.models import (
    CDSView,
    ColumnDataSource,
    CustomJS,
    CustomJSExpr,
    CustomJSFilter,
    HoverTool,
    ImageRGBA,
    Line,
    PanTool,
    Patch,
    Patches,
    Plot,
    Quadratic,
    Scatter,
    Segment,
    Text,
    WheelZoomTool,
)

from twosides.datasets._seam import Shapes

from .._drawing.palette import Palette
from .._model.locator import Box, Index, Locator
from .bare_plot import bare_plot, draw, source
from .component import read_beside

MOST_POINTS = 30_000  # above this, Datashader draws the nodes

_SLICES = """
const all = packed.data[axis], {start, stop} = this.data
return Array.from(start, (from, i) => Float32Array.from(all.slice(from, stop[i])))
"""
_LONG = """
const {x0, y0, x1, y1} = source.data, least = (across.end - across.start) / 45
return Array.from(x0, (x, i) => Math.hypot(x - x1[i], y0[i] - y1[i]) > least)
"""
_FIT = read_beside("map_fit.js")


def put(data: ColumnDataSource, **columns: Any) -> None:
    """Replace the data, unless it is the same: an update costs the browser a repaint."""
    if not all(np.array_equal(data.data.get(name), new) for name, new in columns.items()):
        data.data = columns


def _outlines(packed: ColumnDataSource) -> dict[str, Any]:
    return {
        f"{axis}s": expr(CustomJSExpr(args={"packed": packed, "axis": axis}, code=_SLICES))
        for axis in "xy"
    }


class Layer:
    """Some of the places, each a shape or a point, with one value for each."""

    def __init__(
        self, chart: Plot, outlines: dict[str, Any], name: str, level: str, **style: Any
    ) -> None:
        self._shapes = source(f"{name}-shapes", "start", "stop", "value")
        self._points = source(f"{name}-points", "x", "y", "value")
        self.shapes = draw(chart, self._shapes, Patches(**outlines, **style), level=level)
        self.points = draw(chart, self._points, Scatter(**style), level=level)

    def show(self, locator: Locator, numbers: Index, values: Sequence[Any] | None = None) -> None:
        order = np.argsort(numbers)  # the largest shape comes first
        numbers = numbers[order]
        sorted_values = [""] * len(order) if values is None else [values[i] for i in order]
        split = int(np.searchsorted(numbers, locator.shape_count))
        shapes, points = numbers[:split], numbers[split:][:MOST_POINTS]
        offsets = locator.shapes.offsets if locator.shapes else np.zeros(1, np.int32)
        put(
            self._shapes,
            start=offsets[shapes],
            stop=offsets[shapes + 1],
            value=sorted_values[:split],
        )
        put(
            self._points,
            x=locator.x[points],
            y=locator.y[points],
            value=sorted_values[split:][:MOST_POINTS],
        )

    def style(self, **style: Any) -> None:
        self.shapes.glyph.update(**style)
        self.points.glyph.update(**style)


class MapFigure:
    def __init__(self) -> None:
        zoom = WheelZoomTool(maintain_focus=False)
        self.chart = chart = bare_plot("map", min_border=1, lod_threshold=None)
        chart.add_tools(PanTool(), zoom)
        chart.toolbar.active_scroll = zoom
        self._packed = source("outlines", "x", "y")
        self._ground = source("backdrop", "x", "y")
        self._lines = source("borders", "x", "y")
        self._shown: Shapes | None = None
        self.edges = source("edges", "x0", "y0", "x1", "y1")
        self.image = source("flows", "image", "x", "y", "dw", "dh")
        self.arcs = source("arcs", *(a + b for a in "xy" for b in "01ch"), "angle", "width", "head")
        self.seed = source("seed", "x", "y")
        self.labels = source("labels", "x", "y", "text")

        layer = partial(Layer, chart, _outlines(self._packed))
        self._backdrop = draw(chart, self._ground, Patch(line_width=0.7)).glyph
        self._edges = draw(chart, self.edges, Segment()).glyph
        self.base = layer("base", "glyph", line_width=0.4)
        self.blank = layer("blank", "glyph", line_width=0.4, hatch_pattern="/")
        self.shading = layer("shading", "glyph", fill_color="value", line_width=0.3)
        self._borders = draw(chart, self._lines, Line(line_width=1.1)).glyph
        draw(chart, self.image, ImageRGBA())
        self.members = layer("members", "overlay", fill_color="value", line_width=0.5)
        self.changed = layer("changed", "overlay", fill_color=None, line_dash=[3, 2])
        self.marked = layer("marked", "overlay", fill_color=None, line_width=2.5)
        self._layers = self.base, self.blank, self.shading, self.members, self.changed, self.marked
        # Markers must not vanish under a member's shape.
        self._points = [layer.points for layer in self._layers]
        chart.renderers = [r for r in chart.renderers if r not in self._points] + self._points

        on_top = partial(draw, chart, level="overlay")
        # An arc of a few pixels would only hide the places that it joins.
        long = CDSView(filter=CustomJSFilter(args={"across": chart.x_range}, code=_LONG))
        refilter = CustomJS(args={"arcs": self.arcs}, code="arcs.change.emit()")
        chart.x_range.js_on_change("end", refilter)
        self._arcs = Quadratic(cx="xc", cy="yc", line_width="width", line_cap="round")
        self._heads = Scatter(
            x="xh", y="yh", marker="triangle", size="head", angle="angle", line_color=None
        )
        self._star = Scatter(marker="star", size=12, line_width=0.6)
        self._labels = Text(text_font_size="11px", text_align="center", text_baseline="bottom")
        self._labels.update(y_offset=-10, padding=(2, 3), border_radius=3)
        on_top(self.arcs, self._arcs, view=long)
        on_top(self.arcs, self._heads, view=long)
        on_top(self.seed, self._star)
        on_top(self.labels, self._labels)
        # Bokeh escapes what it puts into this template, so a name stays text.
        hovered = [self.base.shapes, self.base.points]
        chart.add_tools(
            HoverTool(renderers=hovered, tooltips="@value", point_policy="follow_mouse")
        )

        self._focus = source("focus")
        fit = CustomJS(args={"plot": chart, "focus": self._focus}, code=_FIT)
        self._focus.js_on_change("tags", fit)
        chart.js_on_change("inner_width", fit)
        chart.js_on_change("inner_height", fit)

    @property
    def pixels(self) -> tuple[int, int]:
        """The size in the browser, or a guess until it has told us."""
        with suppress(UnsetValueError):
            if self.chart.inner_width > 0 and self.chart.inner_height > 0:
                return self.chart.inner_width, self.chart.inner_height
        return 900, 500

    @property
    def box(self) -> Box:
        x, y = self.chart.x_range, self.chart.y_range
        return x.start, y.start, x.end, y.end

    def look_at(self, box: Box) -> None:
        # The count makes the same box a change, for a user who has panned away from it.
        self._focus.tags = [*box, self._focus.tags[-1] + 1 if self._focus.tags else 0]
        if self.box == (0, 0, 1, 1):  # a client that draws nothing never fits the view
            self.chart.x_range.update(start=box[0], end=box[2])
            self.chart.y_range.update(start=box[1], end=box[3])

    def lay_out(self, locator: Locator, point_size: float) -> None:
        """Show a new set of places."""
        nothing = np.empty(0, np.float32)
        if locator.shapes is not self._shown:
            self._shown = shapes = locator.shapes
            for layer in self._layers:
                layer.show(locator, np.empty(0, int))
            self._packed.data = {
                "x": shapes.x if shapes else nothing,
                "y": shapes.y if shapes else nothing,
            }
        for lines, (x, y) in (
            (self._ground, locator.backdrop.as_one() if locator.backdrop else [nothing] * 2),
            (self._lines, locator.borders or [nothing] * 2),
        ):
            if not np.array_equal(lines.data["x"], x, equal_nan=True):
                lines.data = {"x": x, "y": y}
        count = len(locator.ids) if len(locator.ids) <= MOST_POINTS else locator.shape_count
        self.base.show(locator, np.arange(count), locator.names)
        growths = (0, 0, 1, min(3, 1 + point_size / 4), min(7, point_size), 7)
        for renderer, growth in zip(self._points, growths, strict=True):
            renderer.glyph.size = point_size + growth
        for layer in (self.base, self.members):  # a rim would wash out a tiny point
            layer.points.glyph.line_alpha = float(point_size > 4)
        for layer in (self.base, self.blank, self.shading):
            layer.points.level = "overlay" if locator.shapes else "glyph"

    def paint(self, colours: Palette) -> None:
        self._backdrop.update(fill_color=colours.grid, line_color=colours.paper)
        self._edges.update(line_color=colours.node, line_alpha=0.3, line_width=0.7)
        self.base.shapes.glyph.update(fill_color=colours.land, line_color=colours.paper)
        self.base.points.glyph.update(
            fill_color=colours.node, line_color=colours.paper, line_width=0.8
        )
        self.blank.style(
            fill_color=colours.blank, line_color=colours.land, hatch_color=colours.land
        )
        self.blank.style(hatch_scale=5, hatch_weight=0.7)
        self.blank.points.glyph.update(line_color=colours.node, line_width=0.8, hatch_pattern=None)
        self.shading.style(line_color=colours.paper)
        self.members.style(line_color=colours.paper)
        self.members.points.glyph.line_width = 0.9
        self._borders.line_color = colours.paper
        self.changed.style(line_color=colours.ink, line_width=1.3)
        self.marked.style(line_color=colours.ink)
        self._arcs.update(line_color=colours.ink, line_alpha=0.45)
        self._heads.update(fill_color=colours.ink, fill_alpha=0.85)
        self._star.update(fill_color=colours.ink, line_color=colours.paper)
        self._labels.update(
            text_color=colours.ink, background_fill_color=colours.paper, background_fill_alpha=0.6
        )
