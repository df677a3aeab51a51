"""The figures behind the sweep and the Lovász–Simonovits curve."""

from functools import cache, partial

from bokeh.models import (
    BasicTicker,
    ColumnDataSource,
    CustomJSTickFormatter,
    FixedTicker,
    Grid,
    Line,
    LinearAxis,
    LinearScale,
    LogScale,
    Plot,
    Scale,
    Scatter,
    Step,
    Ticker,
)

from ..._drawing.palette import Palette
from .bare import as_json, bare_plot, draw, source

_SHORT = "return Intl.NumberFormat('en', {notation: 'compact'}).format(tick)"


def _points(name: str) -> ColumnDataSource:
    return source(name, "x", "y", "index")


def _plot(name: str, scale: Scale, ticker: Ticker, colours: Palette) -> Plot:
    chart = bare_plot(f"{name}-plot", x_scale=scale, min_border=4, min_border_right=14)
    chart.x_range.update(start=1, end=10)
    axis = partial(
        LinearAxis,
        minor_tick_line_color=None,
        major_tick_line_color=None,
        major_tick_out=0,
        major_label_text_font_size="10px",
        major_label_text_color=colours.muted,
        axis_line_color=colours.grid,
        axis_label_text_font_size="11px",
        axis_label_text_font_style="normal",
        axis_label_text_color=colours.muted,
        axis_label_standoff=2,
    )
    short = CustomJSTickFormatter(code=_SHORT)
    across = axis(name="across", ticker=ticker, formatter=short, axis_label="Size (volume)")
    up = axis(name="up", ticker=BasicTicker(desired_num_ticks=3), axis_label=" ")
    for dimension, (one, side) in enumerate([(across, "below"), (up, "left")]):
        chart.add_layout(one, side)
        chart.add_layout(Grid(dimension=dimension, ticker=one.ticker, grid_line_color=colours.grid))
    on_top, ink = partial(draw, chart, level="overlay"), colours.ink
    on_top(_points(f"{name}-guide"), Line(line_dash=[4, 3], line_color=ink))
    dot = Scatter(size=10, line_width=1.5, fill_color=ink, line_color=colours.paper)
    on_top(_points(f"{name}-chosen"), dot)
    on_top(_points("marker"), Scatter(size=13, fill_color=None, line_color=ink))
    return chart


@cache
def sweep(colours: Palette) -> str:
    chart = _plot("sweep", LogScale(), FixedTicker(), colours)
    for name, colour, width in ("sweep", colours.node, 1.2), ("frontier", colours.accent, 2):
        points, steps = _points(name), Step(mode="after", line_width=width, line_color=colour)
        draw(chart, points, steps, name=f"{name}-steps")
        draw(chart, points, Scatter(size=2 + width, line_color=None, fill_color=colour))
    diamond = Scatter(marker="diamond", size=23, fill_color=None, line_color=colours.accent)
    diamond.line_width = 1.8
    draw(chart, _points("sweep-natural"), diamond)
    return as_json(chart)


@cache
def curve(colours: Palette) -> str:
    chart = _plot("curve", LinearScale(), BasicTicker(desired_num_ticks=4), colours)
    draw(chart, _points("curve"), Line(line_width=2, line_color=colours.accent))
    draw(chart, _points("curve-ends"), Line(line_width=2, line_color=colours.accent))
    return as_json(chart)
