"""The dialog that hands out the link, the files and the Python lines."""

import base64
from dataclasses import replace

from twosides.datasets._seam import Progress

from ..._export import snippet
from ..._export.kinds import EXPORTS, file_name
from ..._export.view import Snapshot
from ..._model import links, parsing, verdict
from ..._model.state import State
from ..component import script, styles
from .dialog import Dialog


class ExportDialog(Dialog):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.follow(self._draw, "dialog", "pair", "work")

    def on_save(self, key: str) -> None:
        export, view = EXPORTS[parsing.choice(key, "export", EXPORTS)], self._snapshot()

        def write(progress: Progress) -> dict[str, str]:
            check = view.check or (None if view.cut else verdict.check_of(view.pair))
            written = export.write(replace(view, check=check, progress=progress))
            content = base64.b64encode(written).decode()
            return {"name": file_name(view, export), "mime": export.mime, "content": content}

        self._run(f"export-{key}", "Exporting", write, self._send_msg)

    def on_cancel(self, key: str) -> None:
        self._state.cancel(f"export-{key}")

    def _snapshot(self) -> Snapshot:
        state = self._state
        shown = state.cut, state.zoom, state.arcs, state.check
        return Snapshot(state.answer, state.pair, state.key, *shown)

    def _draw(self) -> None:
        state = self._state
        if state.dialog != "export":
            self.present(open=False)
            return
        groups: dict[str, list[list[str]]] = {}
        for key, export in EXPORTS.items() if state.pair else ():
            if export.fits(state.answer):
                groups.setdefault(export.group, []).append([key, export.label])
        self.present(
            open=True,
            query=links.query(state) if state.key else None,
            groups=list(groups.items()),
            running={key.removeprefix("export-"): share for key, _, share in state.work},
            snippet=snippet.lines(self._snapshot()) if state.pair else "",
            error=self._error if state.pair else "There is no pair to export.",
        )
