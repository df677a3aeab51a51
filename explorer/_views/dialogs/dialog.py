"""The base of every dialog. It covers the page's notices, so it shows a failure itself."""

from collections.abc import Callable
from typing import Literal, TypedDict, TypeVar

from twosides.datasets._seam import Progress

from ..._wiring.component import View

T = TypeVar("T")
Wanted = tuple[float, int, int]  # the piece to send next: its transfer, its file and its first byte


class Shut(TypedDict):
    open: Literal[False]


class Dialog(View):
    _error = ""

    def refuse(self, message: str) -> None:
        self._error = message
        self._draw()

    def _run(
        self, key: str, label: str, work: Callable[[Progress], T], done: Callable[[T], None]
    ) -> None:
        self._error = ""
        self._state.jobs.start(key, label, work, done, lambda error: self.refuse(str(error)))

    def _draw(self) -> None:
        raise NotImplementedError
