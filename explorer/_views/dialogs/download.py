"""The dialog that gets real data: terms and citation first, then a download or a dropped file."""

import base64
import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypedDict

from twosides.algorithms import InputError
from twosides.datasets._seam import (
    DOWNLOADS,
    EVERYTHING,
    LARGEST_DOWNLOAD,
    Download,
    Outcome,
    Progress,
    cache_folder,
    companions_of,
    download_each,
    downloads_in,
    limits,
    take_file,
)

from ..._model import parsing
from ..._model.state import State
from ..._uploads.store import PIECE
from ..._wiring.component import Running, script, styles
from .dialog import Dialog, Shut, Wanted

_JOB = "download"
_MOST_FILES, _MOST_BYTES = 50, 250 * limits.MB  # in one drop: room for a zip of each IRS year


@dataclass
class _Dropped:
    """A file on its way. It stays in memory, so that only what is checked reaches the disk."""

    name: str
    size: int
    content: io.BytesIO = field(default_factory=io.BytesIO)


class DownloadItem(TypedDict):
    title: str
    terms: str
    citation: str
    sources: list[str]
    file: str
    yearly: bool
    here: bool
    cause: str | None


class DownloadPayload(TypedDict):
    open: Literal[True]
    title: str
    items: list[DownloadItem]
    companions: list[DownloadItem]
    folder: str | None
    allowed: bool
    drops: bool
    automatic: bool
    years: tuple[int, int] | None
    piece: int
    wanted: Wanted | None
    running: Running | None
    stored: list[str]
    error: str


class DownloadDialog(Dialog):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._failed: dict[str, Outcome] = {}  # by the name of the download
        self._dropped: list[_Dropped] = []
        self._stored: list[str] = []  # the names of the files in the last drop
        self._transfer: Any = None  # the browser's name for the files that it is sending
        self.follow(self._draw, "dialog", "work")

    @property
    def _key(self) -> str | None:
        kind, _, key = self._state.dialog.partition(":")
        return key if kind == "download" and key in (*DOWNLOADS, EVERYTHING) else None

    def refuse(self, message: str) -> None:
        self._dropped = []
        super().refuse(message)

    def on_all(self, _: None) -> None:
        self._allowed_key()
        self._forget()
        self._state.dialog = f"download:{EVERYTHING}"

    def on_start(self, ends: list[str] | None) -> None:
        """An empty last year stands for the latest that is published."""
        key = self._allowed_key()
        years: tuple[int, int | None] | None = None
        if ends:
            years = parsing.years("-".join(ends)) if ends[1] else (parsing.years(ends[0])[0], None)

        def done(outcomes: list[Outcome]) -> None:
            self._failed = {
                each.entry.name: each for each in outcomes if each.failures and each.asked_for
            }
            if self._failed:
                self._draw()
            else:
                self._arrived(key)

        self._forget()
        self._run(_JOB, "Downloading", lambda progress: download_each(key, years, progress), done)

    def on_begin(self, offer: dict[str, Any]) -> None:
        self._allowed_key()
        if not self._state.offer.takes_real_data:
            raise InputError("This server does not take uploads.")
        files = [_Dropped(name, size) for name, size in offer["files"]]
        for file in files:
            if not isinstance(file.name, str) or type(file.size) is not int or file.size < 0:
                raise InputError("The browser did not describe the file properly.")
            if file.size == 0:
                raise InputError(f"{file.name[:200]} is empty, or is a folder.")
            if file.size > LARGEST_DOWNLOAD:
                raise InputError(
                    f"{file.name[:200]} has over {limits.size(LARGEST_DOWNLOAD)}, so it is not "
                    "the publisher's file."
                )
        if len(files) > _MOST_FILES or sum(file.size for file in files) > _MOST_BYTES:
            raise InputError(
                f"Give at most {_MOST_FILES} files and {limits.size(_MOST_BYTES)} at a time."
            )
        self._state.cancel(_JOB)
        self._dropped, self._transfer = files, offer["transfer"]
        self._error, self._stored = "", []
        self._draw()

    def on_piece(self, piece: dict[str, Any]) -> None:
        if (at := self._wanted()) is None or tuple(piece["at"]) != at:  # the user has cancelled
            return
        file, content = self._dropped[at[1]], base64.b64decode(piece["bytes"])
        if not 0 < len(content) <= file.size - at[2]:
            raise InputError("The file changed while it was being sent: choose it again.")
        file.content.write(content)
        if self._wanted():
            self._draw()
        else:
            self._take()

    def on_look(self, _: None) -> None:
        """The user says that the files are in place."""
        key = self._allowed_key()

        def work(_: Progress) -> None:
            items = downloads_in(key)
            if unfit := [problem for item in items for problem in item.look()]:
                raise InputError(unfit[0])
            if missing := [file for item in items for file in item.lacking()]:
                raise InputError(f"Not there yet: {', '.join(missing)}.")

        self._run(_JOB, "Looking", work, lambda _: self._arrived(key))

    def on_go(self, _: None) -> None:
        """The user does without the files that are missing."""
        self._arrived(self._allowed_key())

    def on_close(self, _: None) -> None:
        state = self._state
        self._forget()
        state.param.update(dialog="", awaited=None)
        if state.key and state.outdated:
            state.open(state.key, None)

    def _allowed_key(self) -> str:
        if not self._state.offer.downloads or (key := self._key) is None:
            raise InputError("This server does not download data.")
        return key

    def _forget(self) -> None:
        self._error, self._failed, self._dropped, self._stored = "", {}, [], []
        self._state.cancel(_JOB)

    def _wanted(self) -> Wanted | None:
        for number, file in enumerate(self._dropped):
            if file.content.tell() < file.size:
                return self._transfer, number, file.content.tell()
        return None

    def _take(self) -> None:
        key, files, self._dropped = self._allowed_key(), self._dropped, []
        items = downloads_in(key)

        def work(progress: Progress) -> tuple[list[Path], list[str]]:
            paths, problems = [], []
            for number, file in enumerate(files):
                progress(number / len(files), f"Checking {file.name[:200]}")
                file.content.seek(0)
                try:
                    paths += take_file(file.name, file.content, items + companions_of(items))
                except InputError as error:
                    problems.append(str(error))
            return paths, problems

        def done(result: tuple[list[Path], list[str]]) -> None:
            paths, problems = result
            self._stored = [path.name for path in paths]
            for item in items:
                if any(path.match(item.pattern) for path in paths):
                    self._failed.pop(item.name, None)
            if problems or self._failed or not all(item.present() for item in items):
                self.refuse("\n".join(problems[:3]))
            else:
                self._arrived(key)

        self._run(_JOB, "Checking", work, done)

    def _arrived(self, key: str) -> None:
        state = self._state
        awaited = state.awaited
        if key == EVERYTHING:
            key = awaited[0] if awaited else ""
        if not state.offer.has(key) and state.key and state.outdated:
            key = state.key
        self._forget()
        state.param.update(dialog="", awaited=None, notices=())
        if state.offer.has(key):
            state.open(key, awaited[1] if awaited and awaited[0] == key else None)
        else:
            state.refresh()

    def _running(self) -> Running | None:
        if at := self._wanted():
            sent = sum(file.content.tell() for file in self._dropped)
            total = sum(file.size for file in self._dropped)
            return f"Sending {self._dropped[at[1]].name[:200]}", sent / total
        return self._progress(_JOB)

    def _item(self, item: Download) -> DownloadItem:
        failed = self._failed.get(item.name)
        return {
            "title": item.title,
            "terms": item.terms,
            "citation": item.citation,
            "sources": item.sources,
            "file": next(iter(failed.failures)) if failed else item.sample,
            "yearly": bool(item.yearly),
            "here": item.present(),
            "cause": failed.cause if failed else None,
        }

    def _draw(self) -> None:
        if (key := self._key) is None:
            self.present(Shut(open=False))
            return
        items, offer = downloads_in(key), self._state.offer
        several = key == EVERYTHING
        payload = DownloadPayload(
            open=True,
            title="All the real data" if several else items[0].title,
            items=[self._item(item) for item in items],
            companions=[self._item(item) for item in companions_of(items)],
            folder=str(cache_folder()) if offer.downloads else None,
            allowed=offer.downloads,
            drops=offer.takes_real_data,
            automatic=items[0].automatic,
            years=None if several else items[0].years,
            piece=PIECE,
            wanted=self._wanted(),
            running=self._running(),
            stored=self._stored,
            error=self._error,
        )
        self.present(payload)
