"""The notebooks run from any folder, with no data and no network, and so do their solutions."""

import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))

# The kernel's own channels are ZeroMQ's, which do not pass through Python's sockets.
_OFFLINE = """
import sys as _sys

_reached = []

def _refuse(event, arguments):
    if event == "socket.getaddrinfo" or (event == "socket.connect" and "127.0.0.1" not in arguments[1]):
        _reached.append(arguments)
        raise OSError("no network")

_sys.addaudithook(_refuse)
"""  # noqa: E501


def test_there_are_three_notebooks_with_no_outputs_and_no_private_names():
    assert len(NOTEBOOKS) >= 3
    for path in NOTEBOOKS:
        for cell in nbformat.read(path, 4).cells:
            assert not cell.get("outputs")
            assert not cell.get("execution_count")
            assert not re.search(r"(\.|import )_\w", cell.source)
            for link in re.findall(r"\]\((.+?\.ipynb)\)", cell.source):
                assert path.with_name(link) in NOTEBOOKS


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs(path, no_data, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    (folder := tmp_path / "empty").mkdir()
    sources = [_OFFLINE]
    for cell in nbformat.read(path, 4).cells:
        solutions = re.findall(r"```python\n(.*?)```", cell.source, re.DOTALL)
        sources += [cell.source] if cell.cell_type == "code" else solutions
    cells = map(nbformat.v4.new_code_cell, [*sources, "assert _reached == [], _reached"])
    notebook = nbformat.v4.new_notebook(cells=list(cells))
    NotebookClient(notebook, timeout=600, kernel_name="python3").execute(cwd=str(folder))
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert list(folder.iterdir()) == []
