"""Imports run one way, and the public names stay."""

import ast
import importlib
import re
import subprocess
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest

from twosides.algorithms import natural_pair
from twosides.datasets import build_atlas, load

ROOT = Path(__file__).parents[1]
WIDGETS = {"panel", "bokeh", "holoviews", "datashader", "param"}
FORBIDDEN = {
    "algorithms": {"twosides.datasets", "twosides.explorer", "geopandas", "shapely", *WIDGETS},
    "datasets": {"twosides.explorer", *WIDGETS},
    "explorer": set(),
}


# A folder imports only from those after it. Loose modules stand above or below them all.
ORDER = {
    "algorithms": "_reasons _baselines _natural _tightest _paper",
    "datasets": "_atlas _readers _catalogue _maps _model",
    "datasets/_readers": "formats tables",
    "explorer": "_commands _serving _learn _views _wiring _uploads _export _drawing _words _model",
    "explorer/_model": "atlases",
    "explorer/_views": "dialogs publishing drawers figures",
}
MODULES = {
    path.relative_to(ROOT).with_suffix(""): ast.parse(path.read_text(encoding="utf-8"))
    for part in FORBIDDEN
    for path in (ROOT / part).rglob("*.py")
}
FOLDERS = {module.parent for module in MODULES}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def own_imports(module):
    """The project's modules that one imports, also late or only for types."""
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.ImportFrom) and (node.level or node.module.startswith("twosides.")):
            names = node.module.split(".") if node.module else []
            base = Path(*module.parts[: -node.level], *names) if node.level else Path(*names[1:])
            for alias in node.names:
                yield next(m for m in (base / alias.name, base, base / "__init__") if m in MODULES)


IMPORTS = [(module, other) for module in MODULES for other in own_imports(module)]


def ties_within(folder):
    """Imports between the entries of a folder, with each subfolder as one entry."""
    inside = [ends for ends in IMPORTS if all(folder in end.parents for end in ends)]
    entries = ([end.relative_to(folder).parts[0] for end in ends] for ends in inside)
    return nx.DiGraph([(one, other) for one, other in entries if one != other])


@pytest.mark.parametrize("folder", sorted(FOLDERS), ids=str)
def test_a_folder_is_small_and_in_order_and_has_no_circle(folder):
    ties, order = ties_within(folder), ORDER.get(folder.as_posix(), "").split()
    assert sum(module.parent == folder for module in MODULES) <= 21
    assert sorted(order) == sorted(sub.name for sub in FOLDERS if sub.parent == folder)
    ties.add_edges_from(pairwise(order))
    assert list(nx.simple_cycles(ties)) == []


@pytest.mark.parametrize("folder", sorted(f for f in FOLDERS if f.parent.name), ids=str)
def test_a_folder_says_its_job_and_others_use_only_what_it_lists(folder):
    package = importlib.import_module(".".join(["twosides", *folder.parts]))
    used = {
        other.relative_to(folder).parts[0]
        for module, other in IMPORTS
        if folder in other.parents and folder not in module.parents
    }
    assert len(package.__doc__.splitlines()) == 1
    assert used <= set(package.__all__)
    assert [path.name for path in (ROOT / folder).glob("_[!_]*")] == []


def test_a_layer_is_reached_only_through_its_public_names_and_its_seam():
    crossing = {other for module, other in IMPORTS if module.parts[0] != other.parts[0]}
    assert {other.name for other in crossing} == {"__init__", "_seam"}


def private_members(part):
    """The private attributes that a layer reads or sets on anything but `self`."""
    return {
        node.attr
        for module, tree in MODULES.items()
        for node in ast.walk(tree)
        if module.parts[0] == part
        and isinstance(node, ast.Attribute)
        and re.match("_[a-z]", node.attr)
        and ast.unparse(node.value) != "self"
    }


def test_no_layer_touches_the_private_members_of_a_lower_one():
    data = load("wars")
    graph, atlas = data.graph(), build_atlas(data, years=(1823, 1830))
    pair = natural_pair(graph, "2")
    of_algorithms = {*dir(graph), *dir(pair), *dir(pair.frontier)}
    of_datasets = {*dir(data), *dir(atlas)}
    assert "_out" in private_members("algorithms") & of_algorithms
    assert private_members("datasets") & of_algorithms <= of_datasets
    assert private_members("explorer") & (of_algorithms | of_datasets) == set()


def test_a_class_name_stands_for_one_thing():
    classes = (n for tree in MODULES.values() for n in tree.body if isinstance(n, ast.ClassDef))
    counts = Counter(one.name for one in classes if not one.name.startswith("_"))
    assert [name for name, count in counts.items() if count > 1] == []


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
