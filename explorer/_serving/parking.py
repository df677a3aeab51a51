"""Keeps a tab's own file and its view, which no link holds, for when the tab comes back."""

import secrets
import threading
from dataclasses import dataclass, field
from typing import Any

from twosides.datasets import Dataset
from twosides.datasets._seam import Facets

from .._model import links
from .._model.state import State

GONE = "The server no longer has your file, so other data is shown. Open the file again."
UNFINISHED = "The connection was lost while you were opening a file. Choose it again."


def new_token() -> str:
    return secrets.token_urlsafe(24)


@dataclass
class _Place:
    dataset: Dataset | None = None
    view: dict[str, Any] = field(default_factory=dict)
    opening: bool = False  # a file was in the dialog


class Lot:
    """Once a tab has gone, its place stays for so many seconds.

    The oldest go sooner if there are too many, or if they hold too many ties. The newest stays.
    """

    def __init__(self, seconds: float, most_tabs: int, most_ties: int) -> None:
        self._seconds, self._most_tabs, self._most_ties = seconds, most_tabs, most_ties
        self._lock = threading.RLock()
        self._places: dict[str, _Place] = {}
        self._gone: dict[str, threading.Timer] = {}

    def follow(self, state: State, token: str) -> None:
        """Keep the place up to date, as a tab may be back before the server has missed it."""
        place = self._places[token] = _Place()

        def note(*_: Any) -> None:
            place.opening = state.dialog == "open"
            if state.dataset is not None and state.key is None:
                place.dataset = state.source
                place.view = {name: getattr(state, name) for name in links.NAMES}
                place.view["cut"] = state.cut and "-".join(map(str, state.cut))

        state.param.watch(note, ["key", "dataset", "dialog", *links.NAMES])
        state.on_close(lambda: self._park(token))

    def resume(self, state: State, token: str, link: dict[str, str]) -> bool:
        """Show the file that is parked under a token, and tell whether there is one."""
        place = self._places.get(token) or _Place()
        if place.opening:
            state.tell(UNFINISHED)
        if place.dataset is not None:
            state.show(place.dataset, **place.view)
        elif "v" in link and "data" not in link:
            state.tell(GONE)
        return place.dataset is not None

    def forget(self, token: str) -> None:
        with self._lock:
            self._places.pop(token, None)
            if timer := self._gone.pop(token, None):
                timer.cancel()

    def _park(self, token: str) -> None:
        with self._lock:
            place = self._places.get(token)
            if place is None or (place.dataset is None and not place.opening):
                self.forget(token)
                return
            timer = self._gone[token] = threading.Timer(self._seconds, self.forget, [token])
            timer.daemon = True
            timer.start()
            while len(self._gone) > 1 and self._is_overfull():
                self.forget(next(iter(self._gone)))

    def _is_overfull(self) -> bool:
        held = {self._places[token].dataset for token in self._gone}
        ties = sum(len(Facets(dataset).time.ties.weight) for dataset in held if dataset is not None)
        return len(self._gone) > self._most_tabs or ties > self._most_ties


LOT = Lot(seconds=2 * 3600, most_tabs=100, most_ties=20_000_000)
