"""Shows a view in a notebook, with Panel's scripts."""

import os
import sys
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import panel as pn
from panel.io.notebook import load_notebook

from .component import Component
from .outlet import Outlet


class _Scripts:
    """They stand in the output of one cell, and go with it when that is run again or deleted."""

    def __init__(self, ipython: Any) -> None:
        self._kernel = ipython.kernel
        self._cell = self._request()[0]
        ipython.events.register("pre_run_cell", self._before_cell)

    def renew(self) -> None:
        if not self._cell and (cell := self._request()[0]):
            load_notebook(inline=True)
            self._cell = cell

    def _before_cell(self, _: Any) -> None:
        if self._cell in self._request():
            self._cell = ""

    def _request(self) -> list[str]:
        """The running cell, by its id or else its code, and then those that were deleted."""
        request = self._kernel.get_parent()
        facts, code = request.get("metadata", {}), request.get("content", {}).get("code", "")
        return [facts.get("cellId", code), *facts.get("deletedCells", ())]


_scripts: _Scripts | None = None  # unless the user has loaded them


def displayed(build: Callable[[], Component]) -> Component:
    """A view for whoever asks: a notebook, a Panel app or a script."""
    prepare_notebook()
    served = pn.state.curdoc and pn.state.curdoc.session_context
    return Outlet(build) if _ipython() and not served else build()


def prepare_notebook() -> None:
    """Inline, since Panel would otherwise fetch its scripts from a CDN.

    In VS Code and Colab, Panel picks their own channel to the kernel if it finds jupyter_bokeh.
    """
    global _scripts
    if pn.extension._loaded:
        if _scripts:
            _scripts.renew()
        return
    if (host := _host()) and not find_spec("jupyter_bokeh"):
        warnings.warn(
            f"In {host}, twosides needs jupyter_bokeh to answer clicks. "
            "Run `%pip install jupyter_bokeh`, then restart the kernel.",
            stacklevel=1,
        )
        pn.extension(inline=True, comms=pn.config.comms)  # when told, Panel does not warn as well
    else:
        pn.extension(inline=True)
    if ipython := _ipython():
        _scripts = _Scripts(ipython)


def _ipython() -> Any:
    """IPython's shell, if it is a notebook's."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


def _host() -> str | None:
    """The notebook that this kernel serves, by the signs that Panel reads, if it is not Jupyter."""
    if not _ipython():
        return None
    if "google.colab" in sys.modules:
        return "Colab"
    return "VS Code" if {"VSCODE_CWD", "VSCODE_PID"} & os.environ.keys() else None
