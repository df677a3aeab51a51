"""The whole live explorer: its views, and which tab, drawer and dialog are open."""

from collections.abc import Callable

import panel as pn

from .._model.state import State
from .._wiring.component import View
from .dialogs.download import DownloadDialog
from .dialogs.export import ExportDialog
from .dialogs.upload import Upload
from .drawers.columns import Columns
from .drawers.timeline import Timeline
from .drawers.traits import Traits
from .layout import PARTS, TABS, Layout

Build = Callable[[State], View]

DRAWERS: dict[str, Build] = {"timeline": Timeline, "columns": Columns, "traits": Traits}
DIALOGS: dict[str, Build] = {"download": DownloadDialog, "export": ExportDialog}
_PAGED = "header", "sweep", "curve"  # these differ in a notebook


class Shell(Layout):
    """Tabs, drawers and dialogs are built when they are first opened, to keep the load quick."""

    def __init__(self, state: State, *, page: bool) -> None:
        self._built: dict[Build, View] = {}
        self._slots = {
            name: pn.Column(margin=0, sizing_mode="stretch_both")
            for name in ("tab", "drawer", "dialog")
        }
        fixed = {
            name: view(state, page=page) if name in _PAGED else view(state)
            for name, view in PARTS.items()
        }
        super().__init__(state, page, **fixed, upload=Upload(state, page=page), **self._slots)
        self.follow(self._open, "tab", "drawer", "dialog", "answer")

    def _open(self) -> None:
        state = self._state
        dialog = state.dialog.partition(":")[0]
        wanted = {
            "tab": TABS[state.open_tab][1],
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
