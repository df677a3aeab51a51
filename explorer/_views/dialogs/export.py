"""The dialog that hands out the link, the files and the Python lines."""

import base64
from typing import Any

from ..._export import snippet
from ..._export.kinds import EXPORTS, file_name
from ..._export.view import Snapshot
from ..._model import links, parsing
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

        def write(_: Any) -> dict[str, str]:
            content = base64.b64encode(export.write(view)).decode()
            return {"name": file_name(view, export), "mime": export.mime, "content": content}

        self._run(f"export-{key}", "Exporting", write, self._send_msg)

    def _snapshot(self) -> Snapshot:
        state = self._state
        return Snapshot(state.answer, state.pair, state.key, state.cut, state.zoom, state.arcs)

    def _draw(self) -> None:
        state = self._state
        if state.dialog != "export":
            self.present(open=False)
            return
        groups: dict[str, list[list[str]]] = {}
        for key, export in EXPORTS.items() if state.pair else ():
            if state.answer.locator.geographic or not export.geographic:
                groups.setdefault(export.group, []).append([key, export.label])
        self.present(
            open=True,
            query=links.query(state) if state.key else None,
            groups=list(groups.items()),
            running=[key.removeprefix("export-") for key, _, _ in state.work],
            snippet=snippet.lines(self._snapshot()) if state.pair else "",
            error=self._error if state.pair else "There is no pair to export.",
        )
