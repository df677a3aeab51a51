"""The dialog that fetches a missing data set: terms and citation first, then progress."""

from typing import Any

from twosides.algorithms import InputError
from twosides.datasets import download
from twosides.datasets._seam import DOWNLOADS

from ..._model import parsing
from ..._model.state import State
from ..component import script, styles
from .dialog import Dialog


class DownloadDialog(Dialog):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.follow(self._draw, "dialog", "work")

    @property
    def _key(self) -> str | None:
        kind, _, key = self._state.dialog.partition(":")
        return key if kind == "download" and key in DOWNLOADS else None

    def on_start(self, years: str | None) -> None:
        state, key = self._state, self._key
        if not state.offer.downloads or key is None:
            raise InputError("This server does not download data.")
        window = parsing.years(years) if years else None
        self._run(
            "download",
            "Downloading",
            lambda progress: download(key, years=window, progress=progress),
            lambda _: self._arrived(key),
        )

    def on_look(self, _: None) -> None:
        """The user says that the file is in place."""
        if (key := self._key) and DOWNLOADS[key].present():
            self._arrived(key)
        else:
            raise InputError("The file is not there yet.")

    def on_close(self, _: None) -> None:
        self._error = ""
        self._state.cancel("download")
        self._state.param.update(dialog="", awaited=None)

    def _arrived(self, key: str) -> None:
        state = self._state
        awaited = state.awaited
        state.param.update(dialog="", awaited=None, notices=())
        if key in state.offer.titles():
            state.open(key, awaited[1] if awaited and awaited[0] == key else None)
        else:
            state.refresh()

    def _draw(self) -> None:
        if (key := self._key) is None:
            self.present(open=False)
            return
        item, allowed = DOWNLOADS[key], self._state.offer.downloads
        running: Any = next((work[1:] for work in self._state.work if work[0] == "download"), None)
        by_hand = "" if item.automatic else item.by_hand
        self.present(
            open=True,
            title=item.title,
            terms=item.terms,
            citation=item.citation,
            by_hand=by_hand if allowed else "This server does not download data. Ask its owner.",
            allowed=allowed,
            automatic=item.automatic,
            years=item.years,
            running=running,
            error=self._error,
        )
