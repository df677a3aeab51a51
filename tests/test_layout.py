"""Imports run one way, and the public names stay."""

import ast
import importlib
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
WIDGETS = {"panel", "bokeh", "holoviews", "datashader", "param"}
FORBIDDEN = {
    "algorithms": {"twosides.datasets", "twosides.explorer", "geopandas", "shapely", *WIDGETS},
    "datasets": {"twosides.explorer", *WIDGETS},
    "explorer": set(),
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def loaded_by(code):
    probe = f"import sys; {code}; print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True)
    return set(done.stderr.split())


@pytest.mark.parametrize("part", FORBIDDEN)
def test_imports_run_one_way_and_use_the_installed_names(part):
    banned = tuple(f"{name}." for name in (*FORBIDDEN[part], *FORBIDDEN))
    files = list((ROOT / part).rglob("*.py"))
    assert len(files) > 10
    assert [
        (f.name, name) for f in files for name in imports(f) if f"{name}.".startswith(banned)
    ] == []


def test_the_algorithms_load_no_widgets_or_pandas():
    loaded = loaded_by("import twosides.algorithms")
    assert "numba" in loaded
    assert not loaded & {"pandas", *WIDGETS}


def test_the_state_holds_no_widget():
    assert not loaded_by("import twosides.explorer._model.state") & (WIDGETS - {"param"})


def test_find_loads_no_page_or_map():
    code = "from twosides.explorer._commands.cli import main; "
    code += "assert not main(['find', 'wars', '--seed=2'])"
    assert not loaded_by(code) & {"pandas", "shapely", *WIDGETS}


@pytest.mark.parametrize("part", FORBIDDEN)
def test_every_public_name_is_in_the_reference_and_every_module_is_private(part):
    package = importlib.import_module(f"twosides.{part}")
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    for name in package.__all__:
        assert getattr(package, name).__doc__
        assert f"`{name}" in reference
    public = {path.name for path in (ROOT / part).glob("[!_]*.py")}
    assert public == ({"app.py"} if part == "explorer" else set())
