"""Notices, and the work that is running."""

from typing import TypedDict

from .._model.state import State
from .._wiring.component import script, styles
from .recorded import Publishable, Published


class StatusPayload(TypedDict):
    notices: tuple[str, ...]
    work: list[tuple[str, str, float | None]]
    cancellable: bool


class Status(Publishable):
    published = Published(page="work")

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.follow(self._draw, "notices", "work", "tab")

    def _draw(self) -> None:
        state = self._state
        # The open tab shows the progress of its own work.
        work = [job for job in state.work if job[0].partition("-")[0] != state.tab]
        # Before the first answer there is nothing to go back to.
        self.present(
            StatusPayload(notices=state.notices, work=work, cancellable=bool(state.answer))
        )

    def on_cancel(self, key: str) -> None:
        self._state.cancel(key)

    def on_dismiss(self, notice: str) -> None:
        self._state.notices = tuple(n for n in self._state.notices if n != notice)
