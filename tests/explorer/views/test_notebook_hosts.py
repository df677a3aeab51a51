"""What the first display does in VS Code and Colab."""

import sys
from types import ModuleType
from unittest.mock import MagicMock

import IPython
import panel as pn
import pytest

from twosides.explorer._wiring import notebook
from twosides.explorer._wiring.notebook import prepare_notebook


@pytest.fixture(params=["VS Code", "Colab"])
def host(request, monkeypatch):
    """A kernel that nothing was shown in, where Panel's extension only picks its channel."""
    monkeypatch.setattr(IPython, "get_ipython", MagicMock())
    monkeypatch.setattr(notebook, "_scripts", None)
    monkeypatch.setattr(pn.extension, "_loaded", False)
    monkeypatch.setattr(pn.extension, "__call__", lambda self, **given: self._detect_comms(given))
    if request.param == "Colab":
        monkeypatch.setitem(sys.modules, "google.colab", ModuleType("google.colab"))
    else:
        monkeypatch.setenv("VSCODE_PID", "1")
    yield request.param
    pn.config.comms = "default"


def test_the_hosts_own_channel_is_used(host, recwarn):
    prepare_notebook()
    assert pn.config.comms == {"VS Code": "vscode", "Colab": "colab"}[host]
    assert not [w for w in recwarn if "jupyter_bokeh" in str(w.message)]


def test_a_missing_jupyter_bokeh_gets_one_message(host, monkeypatch, recwarn):
    monkeypatch.setitem(sys.modules, "jupyter_bokeh", None)
    prepare_notebook()
    assert [str(warning.message) for warning in recwarn] == [
        f"In {host}, twosides needs jupyter_bokeh to answer clicks. "
        "Run `%pip install jupyter_bokeh`, then restart the kernel."
    ]
