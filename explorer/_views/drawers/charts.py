"""The pictures that are redrawn whole, declared in HoloViews: the timeline and the two columns.

HoloViews is slow to import and to render, so this module is imported and run off the event loop.
"""

import threading
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.document import Document
from bokeh.models import HoverTool, Label, NoOverlap, Plot, Span
from holoviews.plotting.bokeh import BokehRenderer

from twosides.algorithms import Pair
from twosides.algorithms._seam import GraphTies, PairTies
from twosides.datasets._seam import displayed, span

from ..._drawing import lines, scene
from ..._drawing.palette import LEFT, RIGHT, Palette
from ..._model.history import History

_ROW = 15  # pixels
_MOST_TIES = 400
_RENDERING = threading.Lock()  # HoloViews keeps options in a global store


def _styled(element: Any, **options: Any) -> Any:
    return element.opts(backend="bokeh", default_tools=[], **options)


def _names(x: float, names: list[str], align: str, colours: Palette) -> Any:
    """A column of names, as glyphs: an axis would typeset a name that holds $$."""
    text = [name if len(name) <= 30 else f"{name[:29]}…" for name in names]
    labels = hv.Labels(([x] * len(text), -np.arange(len(text)), text), ["x", "y"], "text")
    return _styled(labels, text_align=align, text_font_size="11px", text_color=colours.ink)


def _render(picture: Any, name: str, height: int, **options: Any) -> Plot:
    bare: dict[str, Any] = {
        "toolbar": None,
        "active_tools": [],
        "shared_axes": False,
        "yaxis": None,
    }
    sized = _styled(picture, height=height, responsive=True, **{"xaxis": None, **bare, **options})
    # Left to itself, HoloViews sets the theme of whichever tab the server is handling just then.
    # It takes another document only in this mode.
    chart: Plot = BokehRenderer.instance(mode="server").get_plot(sized, doc=Document()).state
    chart.update(name=name, background_fill_color=None, border_fill_color=None, context_menu=None)
    chart.update(outline_line_color=None, title=None, output_backend="canvas")
    chart.update(**{f"min_border_{side}": 0 for side in ("top", "bottom", "left", "right")})
    return chart


def _rows(picture: Any, name: str, count: int, least: int = 0, **options: Any) -> Plot:
    """A picture whose row i stands at y = -i."""
    count = max(count, 1)
    return _render(picture, name, max(_ROW * count, least), ylim=(0.5 - count, 0.5), **options)


def timeline(history: History, symbol: str, colours: Palette) -> list[Plot]:
    """The ratio in each window, and under it the side of each place. Window i is at x = i."""
    count = len(history.windows)
    spans = [span(window) for window in history.windows]
    names_end, across = -0.5 - 0.008 * count, (-0.5 - 0.21 * count, count - 0.5 + 0.02 * count)
    every = -(-count // 9)
    ticks = list(enumerate(spans))[every // 2 :: every]
    ratios = {"window": np.arange(count), "ratio": history.ratios, "years": spans}
    ends = ([names_end] * 2, [1, 0], [f"loose, {symbol} = 1", f"tight, {symbol} = 0"])
    rows, columns = np.nonzero(history.sides)
    corners = (columns - 0.47, -rows - 0.43, columns + 0.47, -rows + 0.43)
    fills = np.where(history.sides[rows, columns] == 1, LEFT, RIGHT)
    strengths = scene.opacity(history.strengths[rows, columns])
    with _RENDERING:
        rules = hv.Segments([(-0.5, y, count - 0.5, y) for y in (0, 1)])
        scale = hv.Labels(ends, ["x", "y"], "text")
        ratio = (
            _styled(rules, color=colours.grid)
            * _styled(scale, text_align="right", text_font_size="11px", text_color=colours.muted)
            * _styled(hv.Curve(ratios, "window", "ratio"), color=colours.accent)
            * _styled(
                hv.Scatter(ratios, "window", ["ratio", "years"]), color=colours.accent, size=6
            )
        )
        top = _render(
            ratio, "timeline-ratio", 66, xlim=across, ylim=(-0.2, 1.2), xaxis="top", xticks=ticks
        )
        cells = hv.Rectangles((*corners, fills, strengths), vdims=["fill", "strength"])
        cells = _styled(cells, color="fill", alpha="strength", line_color=None)
        names = _names(names_end, list(history.names), "right", colours)
        grid = _rows(cells * names, "timeline-sides", len(history.names), xlim=across)
    for at, words in history.breaks:
        for chart in (top, grid):
            line = Span(location=at, dimension="height", line_dash="dashed", line_color=colours.ink)
            chart.add_layout(line)
        label = Label(x=at, y=1, x_offset=4, text=words, text_baseline="top", name="timeline-break")
        label.update(text_font_size="10px", text_color=colours.muted)
        top.add_layout(label)
    axis = top.xaxis[0]
    axis.update(axis_label=None, axis_line_color=None, major_tick_line_color=colours.muted)
    axis.update(major_label_text_color=colours.muted, major_label_text_font_size="11px")
    axis.update(major_tick_out=0, major_tick_in=3, major_label_standoff=1)
    axis.major_label_policy = NoOverlap(min_distance=8)
    top.add_tools(
        HoverTool(renderers=top.renderers[-1:], tooltips="@years: @ratio{0.000}", mode="vline")
    )
    for renderer, name in (
        (top.renderers[-1], "timeline-ratios"),
        (grid.renderers[0], "timeline-cells"),
    ):
        renderer.data_source.name = name
    return [top, grid]


def columns(pair: Pair, sides: list[list[int]], member: str | None, colours: Palette) -> list[Plot]:
    """The graph rows in `sides` as two columns at x = 0 and x = 1, with the ties between them."""
    graph = pair.graph
    left, right = ({row: -i for i, row in enumerate(side)} for side in sides)
    edges = PairTies(pair).between(np.array(sides[0]), np.array(sides[1]), _MOST_TIES)
    source, target, weight = edges.source, edges.target, edges.weight
    alpha = np.full(len(weight), 0.35)
    if member:
        row = graph.index(member)
        alpha = np.where((source == row) | (target == row), 0.9, 0.07)
    ends = (0 * weight, [left[r] for r in source], 0 * weight + 1, [right[r] for r in target])
    width = 1.3 * lines.line_widths(weight)
    with _RENDERING:
        segments = hv.Segments((*ends, width, alpha), vdims=["width", "alpha"])
        picture = _styled(segments, line_width="width", alpha="alpha", color=colours.muted)
        for x, side, colour, align in ((0, left, LEFT, "right"), (1, right, RIGHT, "left")):
            picture *= _styled(hv.Points([(x, y) for y in side.values()]), color=colour, size=10)
            names = [displayed(GraphTies(graph).name(row)) for row in side]
            picture *= _names(x + 0.03 * (2 * x - 1), names, align, colours)
        chart = _rows(picture, "columns", max(len(left), len(right)), 190, xlim=(-0.55, 1.55))
    chart.renderers[0].data_source.name = "column-ties"
    return [chart]
