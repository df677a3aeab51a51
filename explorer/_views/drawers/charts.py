"""The pictures that are redrawn whole, declared in HoloViews: the timeline and the two columns.

HoloViews is slow to import and to render, so this module is imported and run off the event loop.
"""

import threading
from typing import Any

import holoviews as hv
import numpy as np
from bokeh.document import Document
from bokeh.models import (
    ColumnDataSource,
    HoverTool,
    Label,
    NoOverlap,
    Patches,
    Plot,
    Quad,
    Span,
    Text,
)
from holoviews.plotting.bokeh import BokehRenderer

from twosides.algorithms import Pair
from twosides.algorithms._seam import GraphTies, PairTies
from twosides.datasets._seam import displayed, span

from ..._drawing import lines, scene
from ..._drawing.palette import LEFT, RIGHT, Palette
from ..._model.history import Bands, History
from ..._words import story

_ROW = 15  # pixels
_WIDEST, _THINNEST = 34, 1.5  # pixels of a band
_LETTERS = 165  # of the bands' names, that fit across the chart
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


def _ticks(spans: list[str]) -> list[tuple[int, str]]:
    every = -(-len(spans) // 9)
    return list(enumerate(spans))[every // 2 :: every]


def _mark_time(top: Plot, grid: Plot, history: History | Bands, colours: Palette) -> None:
    """The breaks, and the look of the years above."""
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


def timeline(history: History, symbol: str, colours: Palette) -> list[Plot]:
    """The ratio in each window, and under it the side of each place. Window i is at x = i."""
    count = len(history.windows)
    spans = [span(window) for window in history.windows]
    names_end, across = -0.5 - 0.008 * count, (-0.5 - 0.21 * count, count - 0.5 + 0.02 * count)
    ticks = _ticks(spans)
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
    _mark_time(top, grid, history, colours)
    top.add_tools(
        HoverTool(renderers=top.renderers[-1:], tooltips="@years: @ratio{0.000}", mode="vline")
    )
    for renderer, name in (
        (top.renderers[-1], "timeline-ratios"),
        (grid.renderers[0], "timeline-cells"),
    ):
        renderer.data_source.name = name
    return [top, grid]


def bands(found: Bands, colours: Palette) -> list[Plot]:
    """The years, and under them the bands, each after its name. Window i is at x = i.

    The source "timeline-bands" has a row for each band, whose `fill`, `ink` and `text` may change.
    """
    count, spans = len(found.windows), [span(window) for window in found.windows]
    scale = _WIDEST / max((max(band.amounts) for band in found.bands), default=1)
    halves = [np.maximum(scale * np.array(band.amounts), _THINNEST) / 2 for band in found.bands]
    # A name, with its number, is this share of the chart's width, which has room for the first.
    shares = [(max(map(len, band.names)) + 4) / _LETTERS for band in found.bands]
    needs = ((count - b.first) / (1 - s) for b, s in zip(found.bands, shares, strict=True))
    width = max([1.04 * count, *needs])
    reaches = [
        (band.first - share * width, band.first + len(band.amounts))
        for band, share in zip(found.bands, shares, strict=True)
    ]
    middles, height = _lanes(reaches, [2 * half.max() for half in halves])
    xs, ys, cells = [], [], []
    for band, half, y in zip(found.bands, halves, middles, strict=True):
        at = band.first + np.arange(len(half))
        x, half = np.add.outer(at, [-0.25, 0.25]).ravel(), half.repeat(2)
        x[[0, -1]] += -0.22, 0.22
        xs.append([*x, *x[::-1]])
        ys.append([*(y + half), *(y - half[::-1])])
        for n, amount, name in zip(at.tolist(), band.amounts, band.names, strict=True):
            reach, words = max(half.max(), _ROW / 2), f"{name}, {spans[n]}: {story.about(amount)}"
            cells.append((n - 0.5, n + 0.5, y - reach, y + reach, words))
    across = count - 0.5 - width, count - 0.5 + 0.03 * width
    with _RENDERING:
        blank = _styled(hv.Curve([]))
        top = _render(
            blank,
            "timeline-years",
            34 if found.breaks else 22,
            xlim=across,
            ylim=(0, 1),
            xaxis="top",
            xticks=_ticks(spans),
        )
        grid = _render(
            _styled(hv.Curve([])), "timeline-main", height, xlim=across, ylim=(-height, 0)
        )
    # These glyphs share a source, which HoloViews cannot declare.
    plain = {"fill": [colours.land] * len(xs), "ink": [colours.muted] * len(xs)}
    names = {"x": [x[0] for x in xs], "y": middles, "text": [band.name for band in found.bands]}
    source = ColumnDataSource({"xs": xs, "ys": ys, **plain, **names}, name="timeline-bands")
    grid.add_glyph(source, Patches(xs="xs", ys="ys", fill_color="fill", line_color=None))
    text = Text(x_offset=-3, text_align="right", text_baseline="middle", text_color="ink")
    text.text_font_size = "11px"
    grid.add_glyph(source, text)
    edges = "left", "right", "bottom", "top"
    told = {name: [cell[n] for cell in cells] for n, name in enumerate((*edges, "words"))}
    unseen = Quad(**{edge: edge for edge in edges}, fill_alpha=0, line_color=None)
    hovered = grid.add_glyph(ColumnDataSource(told), unseen)
    grid.add_tools(HoverTool(renderers=[hovered], tooltips="@words"))
    _mark_time(top, grid, found, colours)
    return [top, grid]


def _lanes(reaches: list[tuple[float, int]], widths: list[float]) -> tuple[list[float], int]:
    """Each band's middle, and the height of all. The widest go first, as high as they fit."""
    middles, taken = [0.0] * len(widths), list[tuple[float, float, float, float]]()
    for n in sorted(range(len(widths)), key=lambda n: -widths[n]):
        (start, end), room, top = reaches[n], max(widths[n] + 2, _ROW - 1), 0.0
        for above, below, left, right in sorted(taken):
            if left < end and start < right and above < top + room:
                top = max(top, below)
        taken.append((top, top + room, start, end))
        middles[n] = -top - room / 2
    return middles, int(max([_ROW, *(below for _, below, _, _ in taken)])) + 2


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
