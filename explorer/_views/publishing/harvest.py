"""What the live views would send for each seed and target, made small.

`store.js` restores it. A *frame* is one pair of a seed's frontier.
"""

import json
import math
from typing import Any

import numpy as np

from twosides.algorithms._seam import GraphTies, PairTies
from twosides.datasets import Dataset
from twosides.datasets._seam import Years

from ..._drawing import curves
from ..._model import assessing
from ..._model.offer import Offer
from ..._model.state import State
from ..about import About
from ..controls import Controls
from ..headline import Headline
from ..map import Map
from ..members import Members
from ..plots import CurvePlot, SweepPlot

Json = dict[str, Any]

STOPS = 100  # of the target slider
_POINTS = {"sweep": 48, "curve": 24}
_GRAIN = 6000  # arcs and frames are exact to this part of the map
# The page has these from the frame's members, from the theme or from its own switches.
_RESTORED = {"map": ("left", "right", "colours", "switches"), "members": ("rows", "total", "order")}
# These need a server, or would give the data's rows away.
_LIVE = ("pins", "why", "raster", "offer_borders", "offer")


class Stage:
    """The live views on a state of their own, with no browser. It is for one thread."""

    def __init__(self, dataset: Dataset, view: Json) -> None:
        self.state = state = State(Offer(uploads=False, downloads=False))
        state.show(dataset, None, **view)
        self._numbers = {node: number for number, node in enumerate(dataset.ids)}
        self._views: dict[str, Any] = {
            "headline": Headline(state),
            "map": Map(state),
            "members": Members(state),
            "sweep": SweepPlot(state),
            "curve": CurvePlot(state),
        }

    def themes(self) -> Json:
        figures = {}
        for theme in ("light", "dark"):
            self.state.theme = theme
            drawn = ("map", "sweep", "curve")
            figures[theme] = {name: self._views[name].figure for name in drawn}
            figures[theme]["colours"] = json.loads(self._views["map"].payload)["colours"]
        return figures

    def window(self, years: Years | None) -> Json:
        """What all seeds of a window share."""
        state, shown = self.state, self._views["map"]
        state.change(years=years)
        graph, totals = state.answer.graph, np.zeros((2, len(self._numbers)))
        if graph:
            totals[:, [self._numbers[node] for node in graph.labels]] = GraphTies(graph).degrees
        *sections, _what_ran = json.loads(About(state).payload)["sections"]
        return {
            **{name: getattr(shown, name) for name in ("places", "outlines", "under")},
            "years": years,
            "totals": _rounded(totals.tolist(), 9),
            "about": {"sections": sections},
            "controls": json.loads(Controls(state).payload),
        }

    def seed(self, node: str, years: Years | None) -> Json:
        """The frame on Auto comes first. `stops` has the least target that shows each other one."""
        state = self.state
        state.change(seed=node, years=years, target=None)
        found = state.answer.search
        if found is None:
            return {**_columns([self._frame()]), "stops": []}
        state.check = assessing.check_of(state.answer.question, found)
        frames, stops, shown = [self._frame()], [], {}
        for stop in range(1, STOPS + 1):
            pair = found.retarget(stop / STOPS)
            if (pair.volume, pair.target_met) not in shown:
                shown[pair.volume, pair.target_met] = len(frames)
                stops.append(stop / STOPS)
                state.change(target=stops[-1])
                frames.append(self._frame())
        pickable = {volume: frame for (volume, _), frame in shown.items()} | {found.volume: 0}
        return {
            **_columns(frames),
            "stops": stops,
            **{f"lines {name}": self._lines(name, pickable) for name in ("sweep", "curve")},
            "ratio": round(found.ratio, 4),
        }

    def _frame(self) -> Json:
        frame = {name: json.loads(view.payload) for name, view in self._views.items()}
        for name, payload in frame.items():
            for field in (*_LIVE, *_RESTORED.get(name, ())):
                payload.pop(field, None)
        headline, scene, members = frame["headline"], frame["map"], frame["members"]
        if headline.get("verdict") and not self.state.check:
            headline["verdict"] = None
        left, bottom, right, top = self.state.answer.locator.box()
        places = -math.floor(math.log10((max(right - left, top - bottom) or 1) / _GRAIN) + 0.5)
        scene["frame"] = scene["frame"] and _fixed(scene["frame"], places)
        scene["arcs"] = [_fixed(arc[:6], places) + _fixed(arc[6:], 1) for arc in scene["arcs"]]
        members["outside"] = [
            [self._numbers[node], _rounded(weight, 9), near]
            for node, _, weight, near in members["outside"]
        ]
        if pair := self.state.pair:
            sides = PairTies(pair).ranked
            labels = pair.graph.labels
            members["nodes"] = [[self._numbers[labels[row]] for row in rows] for rows, _ in sides]
            members["across"] = _rounded([across.tolist() for _, across in sides], 9)
        for name in ("sweep", "curve"):
            frame[name] = _rounded({"chosen": frame[name].get("chosen")}, 3)
        return frame

    def _lines(self, name: str, pickable: dict[float, int]) -> Any:
        """Only the pairs that have a frame can be picked, and by its number."""
        lines = json.loads(self._views[name].lines)
        points = lines["sources"][name]
        few = curves.thinned(np.array(points["x"]), np.array(points["y"]), _POINTS[name])
        lines["sources"][name] = {"x": few["x"], "y": few["y"]}
        if frontier := lines["sources"].get("frontier"):
            frontier["index"] = [pickable.get(volume) for volume in frontier["x"]]
        return _rounded(lines, 3)


def _columns(frames: list[Json]) -> Json:
    """Each field's values side by side, as "view.field", since like next to like compresses well.

    A member's weight across is its change since the frame before, which is often nothing.
    """
    before: dict[tuple[int, int], float] = {}
    for members in (frame["members"] for frame in frames):
        for side, nodes in enumerate(members.get("nodes", [])):
            for at, node in enumerate(nodes):
                across = members["across"][side][at]
                members["across"][side][at] = _rounded(across - before.get((side, node), 0), 9)
                before[side, node] = across
    fields = dict.fromkeys((name, field) for one in frames for name in one for field in one[name])
    return {f"{name}.{field}": [one[name].get(field) for one in frames] for name, field in fields}


def _fixed(values: list[float], places: int) -> list[float]:
    return [_whole(round(value, places)) for value in values]


def _whole(value: float) -> float:
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else value


def _rounded(value: Any, digits: int) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(inner, digits) for key, inner in value.items()}
    if isinstance(value, list):
        return [_rounded(inner, digits) for inner in value]
    return _whole(float(f"{value:.{digits}g}")) if isinstance(value, float) else value
