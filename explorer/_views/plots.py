"""The sweep and the Lovász–Simonovits curve. Hovering previews a cut, and a click picks it."""

from functools import partial
from typing import Any, ClassVar, Literal

import numpy as np
import panel as pn
from bokeh.events import MouseLeave, MouseMove
from bokeh.models import (
    BasicTicker,
    ColumnDataSource,
    CustomJS,
    CustomJSTickFormatter,
    FixedTicker,
    Grid,
    Line,
    LinearAxis,
    LinearScale,
    LogScale,
    Scatter,
    Step,
    Ticker,
)
from numpy.typing import NDArray
from panel.custom import Child

from twosides.algorithms import Pair

from .._drawing import scene
from .._drawing.palette import palette
from .._model import story
from .._model.state import State
from .bare_plot import bare_plot, draw, source
from .component import CLICKS, View, read_beside, script, styles

_MOST_POINTS = 500
_AXIS = {
    "minor_tick_line_color": None,
    "major_tick_line_color": None,
    "major_tick_out": 0,
    "major_label_text_font_size": "10px",
    "axis_label_text_font_size": "11px",
    "axis_label_text_font_style": "normal",
    "axis_label_standoff": 2,
}

_POINT = read_beside("plots_pointer.js")
_SHORT = "return Intl.NumberFormat('en', {notation: 'compact'}).format(tick)"


def _thinned(x: NDArray[np.float64], y: NDArray[np.float64]) -> dict[str, Any]:
    """At most a few hundred points, even on a log axis, with the lowest among them."""
    index = np.arange(len(x))
    if len(x) > _MOST_POINTS:
        spread = np.geomspace(1, len(x), _MOST_POINTS).round().astype(int) - 1
        index = np.union1d(spread, [np.argmin(y)])
    index = index[x[index] > 0]
    return {"x": x[index], "y": y[index], "index": index.astype(np.int32)}


class _Plot(View):
    plot = Child()

    _scale: ClassVar[Literal["log", "linear"]]

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(
        self, state: State, series: list[str], ticker: Ticker, page: bool, **params: Any
    ) -> None:
        self._page = page
        scale = LogScale() if self._scale == "log" else LinearScale()
        self._figure = chart = bare_plot(
            f"{series[0]}-plot", x_scale=scale, min_border=4, min_border_right=14
        )
        chart.x_range.update(start=1, end=10)
        chart.y_range.update(start=-0.03, end=1.03)
        self._x_axis = LinearAxis(
            ticker=ticker,
            formatter=CustomJSTickFormatter(code=_SHORT),
            axis_label="Size (volume)",
            **_AXIS,
        )
        self._y_axis = LinearAxis(ticker=BasicTicker(desired_num_ticks=3), **_AXIS)
        for dimension, (axis, side) in enumerate([(self._x_axis, "below"), (self._y_axis, "left")]):
            chart.add_layout(axis, side)
            chart.add_layout(Grid(dimension=dimension, ticker=axis.ticker))
        self._sources = {name: self._source(name) for name in series}
        self._guide = self._source(f"{series[0]}-guide")
        self._chosen = self._source(f"{series[0]}-chosen")
        marker = self._source(f"{series[0]}-marker")
        on_top = partial(draw, chart, level="overlay")
        self._guide_line = on_top(self._guide, Line(line_dash=[4, 3])).glyph
        self._dot = on_top(self._chosen, Scatter(size=10, line_width=1.5)).glyph
        self._ring = on_top(marker, Scatter(size=13, fill_color=None)).glyph
        given = {"plot": chart, "series": self._sources, "log": self._scale == "log"}
        pointer = CustomJS(args={**given, "marker": marker}, code=_POINT)
        for event in (MouseMove, MouseLeave, *CLICKS):
            chart.js_on_event(event, pointer)
        marker.on_change("tags", self._pointed)
        pane = pn.pane.Bokeh(chart, margin=0, sizing_mode="stretch_both")
        super().__init__(state, plot=pane, **{"sizing_mode": "stretch_both", **params})

    @staticmethod
    def _source(name: str) -> ColumnDataSource:
        return source(name, "x", "y", "index")

    def _start(self) -> None:
        self.follow(self._paint, "theme", "system_dark")
        self.follow(self._draw, "answer")
        self.follow(self._mark, "pair", "target")

    def _pointed(self, attr: str, old: Any, new: list[Any]) -> None:
        name, _, index = new[1].partition("-")
        pair = self._state.pair_at(name, int(index)) if name else None
        if new[0] == "pick" and pair:
            self._state.param.update(cut=(name, int(index)), preview=None)
        else:
            self._state.preview = pair

    def _paint(self) -> None:
        colours = palette(self._state.dark)
        axes = self._figure.axis
        axes.major_label_text_color = axes.axis_label_text_color = colours.muted
        axes.axis_line_color = colours.grid
        self._figure.grid.grid_line_color = colours.grid
        self._guide_line.line_color = self._ring.line_color = colours.ink
        self._dot.update(fill_color=colours.ink, line_color=colours.paper)

    def _draw(self) -> None:
        found = self._state.answer and self._state.answer.search
        if found:
            self._draw_search(found)
        else:
            for renderer in self._figure.renderers:
                renderer.data_source.data = {"x": [], "y": [], "index": []}

    def _draw_search(self, found: Pair) -> None:
        raise NotImplementedError

    def _mark(self) -> None:
        raise NotImplementedError

    def _caption(self, title: str, about: str, keys: list[list[str]], lesson: str) -> None:
        self.present(title=title, about=about, keys=keys, lesson=lesson if self._page else None)


class SweepPlot(_Plot):
    """The ratio against the volume: the raw sweep, and the frontier that the target picks from."""

    _scale = "log"

    def __init__(self, state: State, *, page: bool = False, **params: Any) -> None:
        super().__init__(state, ["sweep", "frontier"], FixedTicker(), page, **params)
        chart, sweep, frontier = self._figure, self._sources["sweep"], self._sources["frontier"]
        self._raw = draw(chart, sweep, Step(mode="after", line_width=1.2)).glyph
        self._sets = draw(chart, sweep, Scatter(size=3, line_color=None)).glyph
        self._best = draw(chart, frontier, Step(mode="after", line_width=2)).glyph
        self._corners = draw(chart, frontier, Scatter(size=4, line_color=None)).glyph
        self._natural = self._source("sweep-natural")
        diamond = Scatter(marker="diamond", size=23, fill_color=None, line_width=1.8)
        self._diamond = draw(chart, self._natural, diamond).glyph
        self._start()

    def _paint(self) -> None:
        super()._paint()
        colours = palette(self._state.dark)
        self._diamond.line_color = colours.accent
        self._raw.line_color = self._sets.fill_color = colours.node
        self._best.line_color = self._corners.fill_color = colours.accent

    def _draw_search(self, found: Pair) -> None:
        for name, points in self._sources.items():
            cuts = self._state.series(name)
            points.data = _thinned(cuts.volumes, cuts.ratios)
        volumes = np.concatenate([points.data["x"] for points in self._sources.values()])
        low, high = volumes.min() / 1.2, volumes.max() * 1.2
        self._figure.x_range.update(start=low, end=high)
        self._x_axis.ticker.ticks = scene.log_ticks(low, high)
        question = self._state.answer.question
        evolving = question.dataset.directed and question.method == "paper"
        natural = [found] * (question.method == "natural")
        self._natural.data = {"x": [p.volume for p in natural], "y": [p.ratio for p in natural]}
        # Only a sweep's prefixes follow from one another.
        self._raw.line_alpha = float(story.raw_series(question) == "raw sweep")
        self._y_axis.axis_label = f"Ratio ({story.symbol(question.dataset)})"
        self._caption(
            "Tightness at each size",
            "Each point is a pair, and lower is tighter. Hover to preview one; click to keep it.",
            [
                ["raw", story.raw_series(question)],
                ["best", "frontier"],
                *[["natural", "natural"] for _ in natural],
                ["guide", "target"],
                ["chosen", "shown"],
            ],
            "directed" if evolving else "sweep",
        )

    def _mark(self) -> None:
        pair, target, span = self._state.pair, self._state.target, self._figure.x_range
        self._chosen.data = {"x": [pair.volume], "y": [pair.ratio]} if pair else {"x": [], "y": []}
        line = {"x": [span.start, span.end], "y": [target, target]}
        self._guide.data = line if target and pair else {"x": [], "y": []}


class CurvePlot(_Plot):
    """The Lovász–Simonovits curve beside the line x / vol(H)."""

    _scale = "linear"

    def __init__(self, state: State, *, page: bool = False, **params: Any) -> None:
        super().__init__(state, ["curve"], BasicTicker(desired_num_ticks=4), page, **params)
        self._outline = self._source("curve-outline")
        self._line = draw(self._figure, self._outline, Line(line_width=2)).glyph
        self._y_axis.axis_label = "Walk’s mass"
        self._start()

    def _paint(self) -> None:
        super()._paint()
        self._line.line_color = palette(self._state.dark).accent

    def _draw_search(self, found: Pair) -> None:
        curve = found.curve
        points = self._sources["curve"].data = _thinned(curve.volumes, curve.mass)
        x, mass = scene.curve_outline(found, points["index"])
        self._outline.data = {"x": x, "y": mass}
        end = x[-1]
        self._figure.x_range.update(start=0, end=end)
        x = np.array([0, end])
        self._guide.data = {"x": x, "y": x / curve.cover_volume}
        top = 1.1 * float(max(curve.mass[-1], end / curve.cover_volume))
        self._figure.y_range.update(start=-0.03 * top, end=top)
        self._caption(
            "Lovász–Simonovits curve",
            "How much of a random walk from the seed stays in a set of each size. "
            "Far above the dashed line, the walk is trapped: a sign of a tight pair.",
            [["best", story.walk(found)], ["guide", "even spread, x/vol(H)"]],
            "lovasz-simonovits",
        )

    def _mark(self) -> None:
        pair = self._state.pair
        if pair is None:
            self._chosen.data = {"x": [], "y": []}
            return
        mass = np.interp(pair.volume, *scene.curve_outline(pair))
        self._chosen.data = {"x": [pair.volume], "y": [mass]}
