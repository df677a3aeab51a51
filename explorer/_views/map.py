"""The map or network picture, with its legend and buttons."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import panel as pn
from bokeh.events import PointEvent
from panel.custom import Child
from panel.io.notebook import push_notebook

from twosides.algorithms._seam import rows_of
from twosides.datasets._seam import DOWNLOADS, ids_of, wording_of

from .._drawing import scene
from .._drawing.close_up import close_up
from .._drawing.palette import LEFT, RIGHT, palette
from .._drawing.raster import rasterise
from .._model import story
from .._model.locator import Locator
from .._model.state import State
from .component import CLICKS, View, script, styles
from .map_figure import MOST_POINTS, MapFigure, put

_MOST_OUTLINES = 400  # more would hide the map
_FEW_EDGES = 4_000  # a network with more has its edges drawn by Datashader


class Map(View):
    plot = Child()

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State, **params: Any) -> None:
        self._figure = MapFigure()
        self._locator: Locator | None = None
        self._dataset: Any = None
        self._flows: Any = None  # what the picture of all flows was last drawn for
        self._edges_of: Any = None
        chart = self._figure.chart
        for click in CLICKS:
            chart.on_event(click, self._tapped)
        for span in (chart.x_range, chart.y_range):
            span.on_change("end", self._moved)
        pane = pn.pane.Bokeh(chart, margin=0, sizing_mode="stretch_both")
        super().__init__(state, plot=pane, **{"sizing_mode": "stretch_both", **params})
        themed = ("theme", "system_dark")
        self.follow(lambda: self._figure.paint(palette(state.dark)), *themed)
        self.follow(self._draw_places, "answer")
        self.follow(self._draw_shading, "answer", "shading", *themed)
        self.follow(self._draw_flows, "answer", "flows", *themed)
        self.follow(self._draw_pair, "answer", "pair", "preview", "member", "arcs", "flows")
        self.follow(self._draw_marks, "answer", "member", "pointed")
        self.follow(self._follow_pair, "pair", "zoom")
        self.follow(
            self._draw_legend,
            "answer",
            "pair",
            "preview",
            "shading",
            "zoom",
            "arcs",
            "flows",
            *themed,
        )

    def on_look(self, zoom: bool) -> None:
        self._state.zoom = bool(zoom)
        self._look()
        push_notebook(self)

    def _tapped(self, event: PointEvent) -> None:
        if self._locator is None or event.x is None or event.y is None:
            return
        left, _, right, _ = self._figure.box
        number = self._locator.at(event.x, event.y, (right - left) / self._figure.pixels[0])
        if number is None:
            return
        node, state = self._locator.ids[number], self._state
        if state.dataset is not self._dataset:
            return  # the click was meant for a map that is being replaced
        if node in ids_of(state.dataset):
            state.change(seed=node)
        else:
            state.notices = (f"{self._locator.names[number]} is not in this data set.",)

    def _moved(self, attr: str, old: float, new: float) -> None:
        self._draw_flows()

    def _draw_places(self) -> None:
        answer = self._state.answer
        if answer is None:
            return
        locator = answer.locator
        if locator is not self._locator:
            self._locator = locator
            self._figure.lay_out(locator, scene.point_size(locator))
        if answer.question.dataset is not self._dataset:
            self._dataset = answer.question.dataset
            self._look()
        self._figure.blank.show(locator, np.flatnonzero(~answer.has_data))
        seed = locator.numbers([answer.question.seed])
        new = not np.array_equal(self._figure.seed.data["x"], locator.x[seed])
        if new and len(seed) and seed[0] not in locator.within(self._figure.box):
            self._look()
        put(self._figure.seed, x=locator.x[seed], y=locator.y[seed])

    def _draw_pair(self) -> None:
        state, locator = self._state, self._locator
        if locator is None:
            return
        pair = state.preview or state.pair
        left, right = locator.of_pair(pair)
        colours = [LEFT] * len(left) + [RIGHT] * len(right)
        self._figure.members.show(locator, np.concatenate([left, right]), colours)
        self._figure.members.shapes.glyph.fill_alpha = 0.65 if state.flows else 1.0
        arcs = scene.arcs(
            locator, pair if state.arcs else None, None if state.preview else state.member
        )
        put(self._figure.arcs, **arcs)
        self._figure.changed.show(locator, locator.numbers(self._differing()[1]))

    def _differing(self) -> tuple[str, set[Hashable]]:
        """What the pair is compared with, and the nodes on which the two disagree."""
        state, pair = self._state, self._state.pair
        if pair is None or state.preview:
            return "", set()
        if rival := state.answer.rival_at(state.target):
            differing = set().union(*story.differences(pair, rival))
            return "Differs", differing if len(differing) <= _MOST_OUTLINES else set()
        if state.answer.locator.geographic:
            return "", set()
        same = story.planted(pair, state.answer.question.dataset)
        return "Differs from the planted pair", {node for node in same if not same[node]}

    def _draw_marks(self) -> None:
        state, locator = self._state, self._locator
        if locator is None:
            return
        marked = locator.numbers({state.member, state.pointed})
        self._figure.marked.show(locator, marked)
        named = scene.labelled(state.answer, marked)
        text = [locator.names[number][:60] for number in named]
        put(self._figure.labels, x=locator.x[named], y=locator.y[named], text=text)

    def _draw_shading(self) -> None:
        if self._locator is None:
            return
        shading, ramp = self._state.shading, palette(self._state.dark).shading
        numbers, bands = (
            shading.bands(self._locator, len(ramp)) if shading else (np.empty(0, int), [])
        )
        self._figure.shading.show(self._locator, numbers, [ramp[band] for band in bands])

    def _draw_flows(self) -> None:
        state, figure, answer = self._state, self._figure, self._state.answer
        if answer is None:
            return
        graph, locator = answer.graph, answer.locator
        network = not locator.geographic
        few = graph is not None and network and graph.edges <= _FEW_EDGES
        if (graph if few else None) is not self._edges_of:
            self._edges_of = graph if few else None
            edges = scene.edges(answer) if few else dict.fromkeys(figure.edges.data, ())
            put(figure.edges, **edges)
        wanted = graph is not None and not few and (state.flows or network)
        view = (graph, locator, figure.box, figure.pixels, state.dark) if wanted else None
        if view == self._flows:
            return
        if view is None or self._flows is None or view[:2] != self._flows[:2]:
            put(figure.image, image=[], x=[], y=[], dw=[], dh=[])
        self._flows = view
        key = f"flows-{self.name}"
        if view is None:
            state.jobs.cancel(key)
            return
        (left, bottom, right, top), pixels = box, _ = figure.box, figure.pixels
        colour, nodes = palette(state.dark).flows, len(locator.ids) > MOST_POINTS

        def show(image: Any) -> None:
            figure.image.data = {
                "image": [image],
                "x": [left],
                "y": [bottom],
                "dw": [right - left],
                "dh": [top - bottom],
            }
            push_notebook(self)

        state.run(
            key,
            "Drawing all ties",
            lambda _: rasterise(answer, box, pixels, colour, nodes=nodes),
            show,
        )

    def _follow_pair(self) -> None:
        if self._state.zoom:
            self._look()

    def _look(self) -> None:
        if self._locator is not None:
            sides = self._locator.of_pair(self._state.pair if self._state.zoom else None)
            self._figure.look_at(self._locator.box(np.concatenate(sides)))

    def _draw_legend(self) -> None:
        state, answer = self._state, self._state.answer
        if answer is None:
            return
        pair, colours = state.preview or state.pair, palette(state.dark)
        dataset, shading = answer.question.dataset, state.shading
        entries = [e for e in scene.legend(answer, pair) if e[0] != "land" or not shading]
        label, differing = self._differing()
        if differing:
            entries.append(("changed", label))
        lost = pair and sum(map(len, rows_of(pair))) - sum(map(len, answer.locator.of_pair(pair)))
        borders = wording_of(dataset).kind == "conflict" and state.offer.downloads
        self.present(
            legend=entries,
            colours={
                "land": colours.land if answer.locator.shapes else colours.node,
                "blank": colours.blank,
            },
            shading=shading
            and {"colours": colours.shading, "title": shading.title, "ends": shading.ends},
            lost=lost,
            credit=answer.locator.credit,
            close_up=close_up(answer.locator, pair) if pair and not state.zoom else None,
            place=wording_of(dataset).place,
            zoom=state.zoom,
            arcs=state.arcs,
            flows=state.flows,
            geographic=answer.locator.geographic,
            offer_borders=borders and "cshapes" in DOWNLOADS and not DOWNLOADS["cshapes"].present(),
        )
