"""The frame of a picture under the map: a title, a part that stays and a part that scrolls."""

from collections.abc import Sequence
from typing import Any, TypedDict

import panel as pn
from bokeh.events import PointEvent
from bokeh.models import Plot
from panel.custom import Children

from ..._model.state import State
from ..._wiring.component import CLICKS, View, script, styles
from ..._wiring.delivery import deliver


class DrawerPayload(TypedDict):
    title: str
    hint: str


class Drawer(View):
    parts = Children()

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        parts = [pn.Column(margin=0, sizing_mode="stretch_width") for _ in range(2)]
        super().__init__(state, parts=parts, sizing_mode="stretch_both")

    def _head(self, title: str, hint: str) -> None:
        self.present(DrawerPayload(title=title, hint=hint))

    def _hang(self, charts: Sequence[Plot]) -> None:
        """Show up to two charts, of which the last scrolls."""
        padded: list[Any] = [None, None, *charts][-2:]
        for part, chart in zip(self.parts, padded, strict=True):
            for click in CLICKS if chart else ():
                chart.on_event(click, self._clicked)
            part.objects = [pn.pane.Bokeh(chart, margin=0)] if chart else []

    def _clicked(self, event: PointEvent) -> None:
        deliver(pn.state.curdoc, lambda: self._tapped(event))

    def _tapped(self, event: PointEvent) -> None:
        raise NotImplementedError
