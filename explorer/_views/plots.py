"""The sweep and the Lovász–Simonovits curve. The mouse or the keys preview and pick a cut."""

import json
from collections.abc import Callable
from typing import Any, NotRequired, TypedDict

import numpy as np
import param

from twosides.algorithms import Pair
from twosides.algorithms._seam import NATURAL

from .._drawing import curves
from .._drawing.palette import Palette, palette
from .._model import settings
from .._model.state import State
from .._wiring.component import as_json, script, styles
from .._words import story
from .figures import plots
from .recorded import Json, Publishable, Published, Recording, Scope, rounded

_PUBLISHED_POINTS = {"sweep": 48, "curve": 24}


class PlotLines(TypedDict):
    sources: dict[str, dict[str, list[float]]]
    box: list[float]
    ticks: NotRequired[list[float]]
    label: str
    loose: NotRequired[bool]
    title: str
    about: str
    keys: list[tuple[str, str]]
    lesson: str | None


class PlotPayload(TypedDict, total=False):
    chosen: dict[str, list[float]]
    target: float | None


def _points(*points: tuple[float, float]) -> dict[str, list[float]]:
    return {"x": [float(x) for x, _ in points], "y": [float(y) for _, y in points]}


class _Plot(Publishable):
    """`lines` has what belongs to the search, and `payload` what belongs to the pair on show."""

    figure = param.String("")
    lines = param.String("null")

    published = Published(theme="figure", seed="lines", frame="chosen", overview="lines chosen")

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(
        self, state: State, figure: Callable[[Palette], str], page: bool, **params: Any
    ) -> None:
        self._page = page
        super().__init__(state, **{"sizing_mode": "stretch_both", **params})
        themed = "theme", "system_dark"
        self.follow(lambda: setattr(self, "figure", figure(palette(state.dark))), *themed)
        self.follow(self._draw, "answer", "lit")
        self.follow(self._draw_marks, "answer", "pair", "lit")

    def on_preview(self, cut: str) -> None:
        state = self._state
        state.preview = state.pair_at(*settings.read("cut", cut, state.dataset)) if cut else None

    def on_pick(self, cut: str) -> None:
        state = self._state
        if state.pair_at(*(picked := settings.read("cut", cut, state.dataset))):
            state.param.update(cut=picked, preview=None, notices=())

    def record(self, scope: Scope, page: Recording) -> Json:
        own = super().record(scope, page)
        if lines := json.loads(own.get("lines", "null")):
            own["lines"], sources = lines, lines["sources"]
            for name in sources.keys() & _PUBLISHED_POINTS:
                x, y = (np.array(sources[name][axis]) for axis in "xy")
                few = curves.thinned(x, y, _PUBLISHED_POINTS[name])
                sources[name] = {"x": few["x"], "y": few["y"]}
            if scope == "seed" and (frontier := sources.get("frontier")):
                # Only the pairs that have a frame can be picked, and by its number.
                frames = {pair.volume: n for n, pair in enumerate(page.pairs)}
                frames[page.pairs[0].volume] = 0
                frontier["index"] = [frames.get(volume) for volume in frontier["x"]]
        return {name: rounded(value, 3) for name, value in own.items()}

    def _draw(self) -> None:
        state = self._state
        found = self._featured() if state.whole else state.answer and state.answer.search
        lines = self._lines(found) if found else None
        if lines and state.whole:
            lines["title"] = f"{(state.lit or 0) + 1}: {lines['title']}"
            for source in lines["sources"].values():  # with no numbers, no cut can be picked
                source.pop("index", None)
        if lines and not self._page:
            lines["lesson"] = None
        self.lines = as_json(lines)

    def _draw_marks(self) -> None:
        pair = self._featured() if self._state.whole else self._state.pair
        self.present(self._marks(pair) if pair else {})

    def _featured(self) -> Pair | None:
        """The main pair under the mouse, or else the first."""
        pairs = self._state.answer.overview.pairs
        return pairs[self._state.lit or 0] if pairs else None

    def _lines(self, found: Pair) -> PlotLines:
        raise NotImplementedError

    def _marks(self, pair: Pair) -> PlotPayload:
        raise NotImplementedError


class SweepPlot(_Plot):
    """The ratio against the volume: the raw sweep, and the frontier that the target picks from."""

    def __init__(self, state: State, *, page: bool = False, **params: Any) -> None:
        super().__init__(state, plots.sweep, page, **params)

    def _lines(self, found: Pair) -> PlotLines:
        cuts = {"sweep": found.sweep, "frontier": found.frontier}
        series = {name: curves.thinned(one.volumes, one.ratios) for name, one in cuts.items()}
        volumes = [x for points in series.values() for x in points["x"]]
        low, high = min(volumes) / 1.2, max(volumes) * 1.2
        question = self._state.answer.question
        question = question.by(NATURAL.key) if self._state.whole else question
        natural = [(found.volume, found.ratio)] if question.way.own_size else []
        bottom, top = curves.ratio_range(*(points["y"] for points in series.values()))
        line = (
            "the seed’s own pair with fewer and more members. The grey sweep has other pairs, "
            "which may be tighter"
            if natural
            else "the tightest pair found up to each size, within the size limit"
        )
        return {
            "sources": series | {"sweep-natural": _points(*natural)},
            "box": [low, bottom, high, top],
            "ticks": curves.log_ticks(low, high),
            "label": f"Ratio ({story.symbol(question.dataset)})",
            "loose": not question.variant.nested,
            "title": "Tightness at each size",
            "about": "Each point is a pair, and lower is tighter. "
            f"The green line is {line}. Hover to preview a pair; click to keep it.",
            "keys": [
                ("raw", question.variant.series),
                *[("natural", "natural") for _ in natural],
                ("best", curves.frontier_name(question.way.own_size)),
                ("guide.target", "target"),
                ("chosen", "shown"),
            ],
            "lesson": question.variant.lesson,
        }

    def _marks(self, pair: Pair) -> PlotPayload:
        return {"chosen": _points((pair.volume, pair.ratio)), "target": pair.target}


class CurvePlot(_Plot):
    """The Lovász–Simonovits curve beside the line x / vol(H)."""

    def __init__(self, state: State, *, page: bool = False, **params: Any) -> None:
        super().__init__(state, plots.curve, page, **params)

    def _lines(self, found: Pair) -> PlotLines:
        curve = found.curve
        x, mass = curves.curve_outline(found)
        end = float(x[-1])
        top = 1.1 * float(max(mass[-1], end / curve.cover_volume))
        return {
            "sources": {
                "curve": curves.thinned(curve.volumes, curve.mass),
                "curve-guide": _points((0, 0), (end, end / curve.cover_volume)),
            },
            "box": [0, -0.03 * top, end, top],
            "label": "Walk’s mass",
            "title": "Lovász–Simonovits curve",
            "about": "How much of a random walk from the seed stays in a set of each size. "
            "Far above the dashed line, x/vol(H), the walk is trapped: a sign of a tight pair.",
            "keys": [("best", story.walk(found)), ("guide", "even spread")],
            "lesson": "lovasz-simonovits",
        }

    def _marks(self, pair: Pair) -> PlotPayload:
        mass = float(np.interp(pair.volume, *curves.curve_outline(pair)))
        return {"chosen": _points((pair.volume, mass))}
