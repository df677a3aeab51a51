"""Loads Panel's scripts into a notebook."""

import os
import sys
import warnings
from importlib.util import find_spec

import panel as pn


def prepare_notebook() -> None:
    """Inline, since Panel would otherwise fetch its scripts from a CDN.

    In VS Code and Colab, Panel picks their own channel to the kernel if it finds jupyter_bokeh.
    """
    if pn.extension._loaded:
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


def _host() -> str | None:
    """The notebook that this kernel serves, by the signs that Panel reads, if it is not Jupyter."""
    ipython = sys.modules.get("IPython")
    if not (ipython and hasattr(ipython.get_ipython(), "kernel")):
        return None
    if "google.colab" in sys.modules:
        return "Colab"
    return "VS Code" if {"VSCODE_CWD", "VSCODE_PID"} & os.environ.keys() else None
