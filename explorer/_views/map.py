"""The map or network picture, with its legend and buttons."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

import numpy as np
import param
from panel.io.notebook import push_notebook

from twosides.datasets._seam import DOWNLOADS, Facets

from .._drawing import ground, lines
from .._drawing.palette import LEFT, RIGHT, palette
from .._drawing.raster import rasterise
from .._drawing.scene import Scene, scene
from .._drawing.whole import main_scene
from .._model import finding
from .._model.locator import Locator
from .._model.state import State
from .._wiring.component import as_json, script, styles
from .._words import story
from .figures.map import figure
from .recorded import Json, Publishable, Published, Recording, Scope, fixed

_FEW_EDGES = 4_000  # a network with more has its edges drawn by Datashader
_GRAIN = 6000  # published arcs and frames are exact to this part of the map


_Extra = dict[int, tuple[str, str, float, float]]


@dataclass(kw_only=True)
class MapPayload(Scene):
    ground: str
    data: str
    extra: _Extra
    preview: bool
    overview: bool
    pins: dict[str, Any] | None
    colours: dict[str, str]
    credit: str
    place: str
    switches: dict[str, bool]
    raster: bool
    joins: bool  # whether places can be added to the seed
    geographic: bool
    offer_borders: bool


class _Shading(TypedDict):
    colours: Sequence[str]
    title: str
    ends: tuple[str, str]


class MapUnder(TypedDict):
    ground: str
    blank: list[int]
    shaded: list[int]
    bands: list[int]
    shading: _Shading | None


class MapMarks(TypedDict):
    places: list[int]
    extra: _Extra


class Map(Publishable):
    """Each parameter is JSON, and crosses to the browser only when it changes."""

    figure = param.String("")
    outlines = param.String("null")
    places = param.String("null")
    under = param.String("null", doc="The places with no data, and the shading of the atlas.")
    ties = param.String("null", doc="All ties, as lines or as a picture.")
    marked = param.String("null")

    published = Published(
        theme="figure colours",
        window="places outlines under",
        frame="*",
        overview="* left right",
        live="left right switches pins raster joins offer_borders",
    )

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State, **params: Any) -> None:
        super().__init__(state, **{"sizing_mode": "stretch_both", **params})
        self._sight: Any = None  # the box and the pixels that the browser shows
        self._ties_of: tuple[Any, ...] = ()
        themed = ("theme", "system_dark")
        self.follow(lambda: setattr(self, "figure", figure(palette(state.dark))), *themed)
        self.follow(self._draw_ground, "answer", "shading", *themed)
        self.follow(self._draw_ties, "answer", "flows", *themed)
        self.follow(self._draw_marks, "answer", "member", "pointed")
        shown = "pair", "preview", "check", "member", "zoom", "arcs", "flows", "lit"
        self.follow(self._draw, "answer", *shown, *themed)

    def on_click(self, click: list[str]) -> None:
        key, node = click
        state, locator = self._state, self._state.answer.locator
        if state.dataset is not state.answer.question.facets.groups.seedless:
            return  # the click was meant for a map that is being replaced
        if node in Facets(state.dataset).names.rows or key == ground.ground(locator).key:
            state.change(seed=finding.resolve(state.dataset, node, [state.answer.places]))

    def on_press(self, node: str) -> None:
        """A button stays down for longer than most searches take."""
        self._state.expect(node)

    def on_click_near(self, spot: list[float]) -> None:
        """Among more points than the browser holds."""
        locator = self._state.answer.locator
        if (place := locator.nearest_point(*spot)) is not None:
            self.on_click(["", locator.ids[place]])

    def on_sight(self, sight: list[Any]) -> None:
        self._sight = tuple(map(float, sight[0])), tuple(map(int, sight[1]))
        self._draw_ties()

    def choices(self) -> dict[str, Sequence[Any]]:
        return {"zoom": (True, False), "arcs": (True, False)}

    def record(self, scope: Scope, page: Recording) -> Json:
        own = super().record(scope, page)
        if scope in ("frame", "overview"):
            left, bottom, right, top = self._state.answer.locator.box()
            places = -math.floor(math.log10((max(right - left, top - bottom) or 1) / _GRAIN) + 0.5)
            own["frame"] = own["frame"] and fixed(own["frame"], places)
            own["arcs"] = [fixed(arc[:6], places) + fixed(arc[6:], 1) for arc in own["arcs"]]
        return own

    def _draw_ground(self) -> None:
        state, answer = self._state, self._state.answer
        if answer is None:
            return
        locator, shading, ramp = answer.locator, state.shading, palette(state.dark).shading
        key, self.places, self.outlines = ground.ground(locator)
        shaded, bands = shading.bands(locator, len(ramp)) if shading else np.empty((2, 0), int)
        held = shaded < ground.sent(locator)
        under: MapUnder = {
            "ground": key,
            "blank": np.flatnonzero(~answer.has_data[: ground.sent(locator)]).tolist(),
            "shaded": shaded[held].tolist(),
            "bands": bands[held].tolist(),
            "shading": shading and _Shading(colours=ramp, title=shading.title, ends=shading.ends),
        }
        self.under = as_json(under)

    def _draw(self) -> None:
        state, answer = self._state, self._state.answer
        if answer is None:
            return
        locator, dataset, colours = answer.locator, answer.question.dataset, palette(state.dark)
        if answer.overview:
            shown = main_scene(answer, answer.overview, state.lit, arcs=state.arcs)
        elif state.preview:
            shown = scene(answer, state.preview, arcs=state.arcs, compared=False)
        else:
            shown = scene(answer, state.pair, state.check, state.member, arcs=state.arcs)
        borders = Facets(dataset).words.kind == "conflict" and state.offer.downloads
        payload = MapPayload(
            ground=ground.ground(locator).key,
            data=f"{dataset.name} {Facets(dataset).groups.region}",
            **vars(shown),
            extra=_unsent(locator, _places_in(shown)),
            preview=bool(state.preview) or state.lit is not None,
            overview=bool(answer.overview),
            pins=None if answer.overview else story.pin_choices(answer.question),
            colours={
                "left": LEFT,
                "right": RIGHT,
                "land": colours.land if locator.shapes else colours.node,
                "blank": colours.blank,
                "paper": colours.paper,
            },
            credit=locator.credit,
            place=Facets(dataset).words.place,
            switches={name: getattr(state, name) for name in ("zoom", "arcs", "flows")},
            raster=self._is_raster(),
            joins=True,
            geographic=locator.geographic,
            offer_borders=borders and "cshapes" in DOWNLOADS and not DOWNLOADS["cshapes"].present(),
        )
        self.present(vars(payload))

    def _draw_marks(self) -> None:
        state = self._state
        if state.answer:
            locator = state.answer.locator
            places = locator.numbers([state.member, state.pointed]).tolist()
            self.marked = as_json(MapMarks(places=places, extra=_unsent(locator, places)))

    def _is_raster(self) -> bool:
        graph, locator = self._state.answer.graph, self._state.answer.locator
        if graph is None:
            return False
        return bool(self._state.flows if locator.geographic else graph.edges > _FEW_EDGES)

    def _draw_ties(self) -> None:
        state, answer, key = self._state, self._state.answer, f"flows-{self.name}"
        if answer is None:
            return
        locator, raster = answer.locator, self._is_raster()
        wanted = answer.graph, locator, raster, raster and (self._sight, state.dark)
        if wanted == self._ties_of:
            return
        if wanted[:3] != self._ties_of[:3]:
            state.jobs.cancel(key)
            drawn = answer.graph and not (raster or locator.geographic)
            edges = lines.edges(answer) if drawn else {}
            ends = {end: values.tolist() for end, values in edges.items() if end != "weight"}
            self.ties = as_json({"edges": ends})
        self._ties_of = wanted
        if not (raster and self._sight):
            return
        box, pixels = self._sight
        colour, nodes = palette(state.dark).flows, ground.sent(locator) < len(locator.ids)

        def show(image: str) -> None:
            self.ties = as_json({"image": image, "box": box})
            push_notebook(self)

        state.run(
            key,
            "Drawing all ties",
            lambda _: rasterise(answer, box, pixels, colour, nodes=nodes),
            show,
        )


def _places_in(shown: Scene) -> list[int]:
    outlined = (place for places in shown.outlined.values() for place in places)
    return [*shown.seed, *shown.left, *shown.right, *shown.outside, *outlined]


def _unsent(locator: Locator, places: list[int]) -> _Extra:
    """The id, the name and the position of those that the browser does not hold."""
    first = ground.sent(locator)
    unsent = [place for place in places if place >= first][: ground.MOST_POINTS]
    return {
        n: (locator.ids[n], locator.names[n], locator.x.item(n), locator.y.item(n)) for n in unsent
    }
