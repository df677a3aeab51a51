"""The layout of the whole explorer: where each view stands, and which are open."""

from collections.abc import Callable
from typing import Any

import panel as pn
from panel.custom import Children

from .._model import links
from .._model.state import State
from .._wiring.component import View, script, styles
from .about import About
from .atlas import AtlasTab
from .controls import Controls
from .dialogs.download import DownloadDialog
from .dialogs.export import ExportDialog
from .dialogs.upload import Upload
from .drawers.columns import Columns
from .drawers.timeline import Timeline
from .header import Header
from .headline import Headline
from .map import Map
from .members import Members
from .plots import CurvePlot, SweepPlot
from .status import Status
from .tours import Tours

Build = Callable[[State], View]

# A page knows only the components whose classes exist when it loads, so none is imported lazily.
TABS: dict[str, tuple[str, Build]] = {
    "members": ("Members", Members),
    "atlas": ("Where to click", AtlasTab),
    "tours": ("Tours", Tours),
    "data": ("Data", About),
}
DRAWERS: dict[str, Build] = {"timeline": Timeline, "columns": Columns}
DIALOGS: dict[str, Build] = {"download": DownloadDialog, "export": ExportDialog}


class Shell(View):
    """Tabs, drawers and dialogs are built when they are first opened, to keep the load quick."""

    parts = Children()

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State, *, page: bool) -> None:
        self._page = page
        self._built: dict[Build, View] = {}
        self._slots = {
            name: pn.Column(margin=0, sizing_mode="stretch_both")
            for name in ("tab", "drawer", "dialog")
        }
        fixed = {
            "header": Header(state, page=page),
            "headline": Headline(state),
            "map": Map(state),
            "controls": Controls(state),
            "sweep": SweepPlot(state, page=page),
            "curve": CurvePlot(state, page=page),
            "status": Status(state),
            "upload": Upload(state, page=page),
        }
        self._names = [*fixed, *self._slots]
        super().__init__(state, parts=[*fixed.values(), *self._slots.values()])
        self.follow(self._open, "tab", "drawer", "dialog")
        self.follow(self._draw, "key", "dataset", "system_dark", *links.NAMES)

    def on_system_dark(self, dark: Any) -> None:
        self._state.system_dark = bool(dark)

    def _open(self) -> None:
        state = self._state
        dialog = state.dialog.partition(":")[0]
        wanted = {
            "tab": TABS[state.tab][1],
            "drawer": DRAWERS.get(state.drawer),
            "dialog": DIALOGS.get(dialog),
        }
        for slot, build in wanted.items():
            if build is None:
                continue
            if build not in self._built:
                self._built[build] = build(state)
            if self._slots[slot].objects != [self._built[build]]:
                self._slots[slot].objects = [self._built[build]]

    def _draw(self) -> None:
        state = self._state
        self.present(
            names=self._names,
            page=self._page,
            theme=state.theme,
            system_dark=state.system_dark,
            tabs=[[name, label] for name, (label, _) in TABS.items()],
            tab=state.tab,
            drawer=state.drawer,
            query=links.query(state) if self._page and state.dataset else None,
        )
