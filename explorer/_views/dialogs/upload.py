"""The dialog that opens a user's own file: sending it, a preview, and correcting the guesses."""

import base64
from dataclasses import dataclass
from typing import Any, TypedDict

from twosides.algorithms import InputError
from twosides.datasets import Dataset
from twosides.datasets._seam import (
    Attempt,
    Progress,
    Unsettled,
    attempt,
    checked,
    limits,
    merged,
    offered_traits,
    whereabouts,
)

from ..._model import links
from ..._model.state import State
from ..._uploads.preview import ROLES, Preview, preview
from ..._uploads.store import PIECE, File, Uploads
from ..._wiring.component import Running, script, styles
from .dialog import Dialog, Wanted

_JOB = "upload"
_ENDS = {"source_column", "target_column"}
# A choice of these makes another table, in which the later choices mean nothing.
_RESETS = {
    **dict.fromkeys(
        ["member", "sheet"], (*ROLES, "where", "header_row", "rows", "separator", "signs")
    ),
    **dict.fromkeys(["separator", "header_row", "rows", "encoding"], tuple(ROLES)),
    "weight_column": ("signs", "decimal"),
}


class UploadPayload(TypedDict):
    page: bool
    allowed: bool
    open: bool
    limit: str
    piece: int
    wanted: Wanted | None
    running: Running | None
    data: str | None
    places: str | None
    spare: str | None  # the file to switch to: the last good one, or one that was refused
    preview: Preview | None
    traits_for: str | None  # the data on show, if the file could describe its places
    stale: bool
    ready: bool
    error: str


@dataclass(frozen=True)
class _Shown:
    """How the spare files were read."""

    options: dict[str, Any]
    attempt: Attempt | None
    preview: Preview | None


class Upload(Dialog):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State, *, page: bool) -> None:
        super().__init__(state)
        self._page = page
        self._files = Uploads()
        self._transfer: Any = None  # the browser's name for the files that it is sending
        self._options: dict[str, Any] = {}
        self._attempt: Attempt | None = None
        self._preview: Preview | None = None
        self._described: tuple[Dataset, Dataset] | None = None  # the data, and with these traits
        self._spare: _Shown | None = None
        self._inherited: File | None = None  # places that were given for other edges
        state.on_close(self._files.close)
        self.follow(self._draw, "dialog", "work")

    def on_begin(self, offer: dict[str, Any]) -> None:
        if not self._state.offer.uploads:
            self._state.tell("This server does not take uploads.")
            return
        self._state.dialog = "open"
        self._files.begin([(name, size) for name, size in offer["files"]], offer["role"])
        self._transfer, self._error = offer["transfer"], ""
        self._draw()

    def on_piece(self, piece: dict[str, Any]) -> None:
        if tuple(piece["at"]) != self._wanted():  # it was on its way when the user cancelled
            return
        self._files.receive(base64.b64decode(piece["bytes"]))
        if self._files.awaited:
            self._draw()
            return
        files = self._files
        had_edges, places = bool(files.data), files.places
        opens = self._attempt and self._attempt.dataset
        if opens or (_is_usable(self._attempt) and not self._can_go_back()):
            files.set_aside()
            self._spare = _Shown(self._options, self._attempt, self._preview)
        if not files.accept():
            self._read(self._without("place_id", "map"), arrived=True)
        elif had_edges and places and files.places is places:
            self._inherited = places
            kept = {name: value for name, value in self._options.items() if name == "place_id"}
            self._read(kept, anew=True, arrived=True)
        else:
            self._read({}, anew=True, arrived=True)

    def on_switch(self, _: None) -> None:
        if other := self._spare:
            self._state.cancel(_JOB)
            self._files.switch()
            self._spare = _Shown(self._options, self._attempt, self._preview)
            self._options, self._attempt, self._preview = (
                other.options,
                other.attempt,
                other.preview,
            )
            self._error, self._described = "", None
            self._draw()

    def on_option(self, change: dict[str, Any]) -> None:
        name, value = change["name"], change["value"]
        if name == "places":  # a visitor's text never reaches the file system
            raise InputError("Places are given as a file.")
        options = self._without(*_RESETS.get(name, ()))
        if name == "where":
            value = {**options.get("where", {}), change["column"]: value}
        used = self._attempt.reading.used if self._attempt else {}
        if name in ROLES and value == used.get(name):
            return
        if name in _ENDS:  # they show the way that the ties run, which must stay so
            options |= {"reverse": None, **{end: used.get(end) for end in _ENDS}}
        for other in ROLES.keys() - {name} if name in ROLES else ():
            if used.get(other) == value != "none":
                ends = {name, other} == _ENDS
                options[other] = used.get(name) if ends else None
        self._read(checked({**options, name: value}))

    def on_answer(self, number: int) -> None:
        if self._attempt and self._attempt.choices:
            self._read(merged(self._options, self._attempt.choices[number].added))

    def on_reset(self, _: None) -> None:
        self._read({})

    def on_swap(self, _: None) -> None:
        self._files.swap()
        self._read({}, anew=True)

    def on_drop_places(self, _: None) -> None:
        self._files.drop_places()
        self._read(self._without("place_id"))

    def on_again(self, _: None) -> None:
        self._read(self._options)

    def on_stop(self, _: None) -> None:
        self._files.abort()
        self._state.cancel(_JOB)
        self._draw()

    def on_close(self, _: None) -> None:
        self._error = ""
        self.on_stop(None)
        self._state.dialog = ""

    def on_open(self, _: None) -> None:
        if self._attempt and self._attempt.dataset:
            self._state.param.update(dialog="", notices=())
            self._state.show(self._attempt.dataset)

    def on_traits(self, _: None) -> None:
        state = self._state
        if self._described and self._described[0] is state.source:
            state.param.update(
                dialog="", notices=self._described[1].notes[len(state.source.notes) :]
            )
            state.show(self._described[1], state.key, **links.view_of(state) | {"drawer": "traits"})

    def _without(self, *names: str) -> dict[str, Any]:
        return {name: value for name, value in self._options.items() if name not in names}

    def _read(self, options: dict[str, Any], *, anew: bool = False, arrived: bool = False) -> None:
        """The last preview stays in sight meanwhile, but its data set can no longer be opened."""
        data, places = self._files.data, self._files.places
        self._options, self._error, self._described = options, "", None
        source = self._state.source
        if anew or self._attempt is None:
            self._attempt = self._preview = None
        else:
            self._attempt = Attempt(self._attempt.reading)
        if data is None:
            self._state.cancel(_JOB)
            self._draw()
            return
        inherited = places is self._inherited

        def work(progress: Progress) -> tuple[Attempt, Preview, Dataset | None]:
            found = _attempt(data, places, options, progress, inherited=inherited)
            progress(0.95, "Building the graph")
            return found, preview(found), source and offered_traits(source, found.reading)

        def done(result: tuple[Attempt, Preview, Dataset | None]) -> None:
            found, shown, described = result
            self._attempt, self._preview = found, shown
            self._described = (source, described) if described else None
            if found.dataset and places and "places" not in found.reading.options:
                self._error = f"{places.name} does not match these nodes, so it is not used."
            if found.dataset:
                self._spare = None
                self._files.drop_spare()
            elif arrived and not (_is_usable(found) or described) and self._can_go_back():
                self.on_switch(None)
                self._error = f"{shown['error']} What you had chosen is kept."
            self._draw()

        self._run(_JOB, "Reading", work, done)

    def _can_go_back(self) -> bool:
        return bool(self._spare and _is_usable(self._spare.attempt))

    def _spare_name(self) -> str | None:
        files = self._files
        data, places = files.spare
        differing = places if data is files.data and places else data
        return differing.name if differing else None

    def _wanted(self) -> Wanted | None:
        file = self._files.awaited
        return (self._transfer, self._files.incoming.index(file), file.received) if file else None

    def _running(self) -> Running | None:
        if (file := self._files.awaited) is None:
            return self._progress(_JOB)
        files = self._files.incoming
        return f"Sending {file.name}", sum(f.received for f in files) / sum(f.size for f in files)

    def _draw(self) -> None:
        state, files, found = self._state, self._files, self._attempt
        settled = bool(found and (found.dataset or found.error))
        shown = state.dialog == "open" and state.offer.uploads
        payload = UploadPayload(
            page=self._page,
            allowed=state.offer.uploads,
            open=shown,
            limit=limits.size(limits.UPLOAD),
            piece=PIECE,
            wanted=self._wanted(),
            running=self._running(),
            data=files.data.name if files.data else None,
            places=files.places.name if files.places else None,
            spare=self._spare_name(),
            preview=self._preview if shown else None,
            traits_for=self._described[0].title if self._described else None,
            stale=bool(files.data) and not settled,
            ready=bool(found and found.dataset),
            error=self._error,
        )
        self.present(payload)


def _is_usable(found: Attempt | None) -> bool:
    """Whether it opens, or would once a question is answered."""
    return bool(found and (found.dataset or isinstance(found.error, Unsettled)))


def _attempt(
    data: File, places: File | None, options: dict[str, Any], progress: Progress, *, inherited: bool
) -> Attempt:
    """Places that were given for other edges count only if they hold most of these nodes."""
    given = options | ({"places": places.path} if places else {})
    found = attempt(data.path, data.name, given, progress)
    if not (places and inherited and "places" in found.reading.used):
        return found
    if found.dataset and 2 * len(whereabouts(found.dataset)[1]) <= len(found.dataset.ids):
        return found
    alone = {name: value for name, value in options.items() if name != "place_id"}
    return attempt(data.path, data.name, alone, progress)
