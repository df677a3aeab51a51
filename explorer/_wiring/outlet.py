"""Keeps a view in a notebook's output on the present state."""

from collections.abc import Callable
from contextlib import ExitStack

import panel as pn
import param
from panel.custom import Child
from param.parameterized import batch_call_watchers

from .component import Component, script, styles


class Outlet(Component):
    """Panel sends a notebook only what changes, and the browser drops what comes before the view.

    So changes wait here until the script greets. A later copy of the output, as after a reload,
    starts from what was saved and has missed those since. It gets a new view.
    """

    slot = Child()

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, build: Callable[[], Component]) -> None:
        view = build()
        layout = {"sizing_mode": view.sizing_mode, "height": view.height}
        super().__init__(param.Parameterized(), **layout)
        self._build = build
        self._copies: set[str] = set()
        self.slot = pn.Column(self._fitted(view), margin=0)
        self.slot.sizing_mode = view.sizing_mode
        self._held = ExitStack()
        for part in self.select():
            self._held.enter_context(batch_call_watchers(part))

    def _answer(self, greeting: dict[str, str]) -> None:
        if self._copies and greeting["copy"] not in self._copies:
            self.slot.objects = [self._fitted(self._build())]
        self._copies.add(greeting["copy"])
        self._held.close()
        super()._answer(greeting)

    def _fitted(self, view: Component) -> Component:
        """The user holds the outlet, and may resize it."""
        if self.height is not None:
            view.param.update(height=None, sizing_mode="stretch_both")
        return view
