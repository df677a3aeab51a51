"""Compiled code, its cache and what runs in its place, seen from fresh processes."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from twosides import algorithms
from twosides.algorithms._seam import compile_all

# The ratio needs one small kernel. This prints it, the kernel's loads and compilations, and
# whether the caller was told to wait.
RATIO = """
import sys
from scipy import sparse
from installed import Graph, ratio, _compile
told = []
with _compile.reporting_waits(lambda share, words: told.append(words)):
    ties = sparse.coo_array(([1, 1], ([0, 1], [1, 0])), (NODES, NODES))
    value = ratio(Graph.from_scipy(ties), [0], [1])
stats = next(k for k in _compile._KERNELS if "_fill_across" in k.function.__name__).compiled.stats
print(value, len(stats.cache_hits), len(stats.cache_misses), bool(told))
"""
SMALL, LARGE = (RATIO.replace("NODES", str(nodes)) for nodes in (2, 100_000))
WARM_UP = """
from . import Graph, ratio, _compile
compile_all = warm_up = lambda: ratio(Graph.from_scipy([[0, 1], [1, 0]]), [0], [1])
if __name__ == "__main__":
    _compile.compile_for(warm_up)
"""
SEARCHES = """
import json, warnings
import numpy as np
from twosides.algorithms import *
from twosides.datasets import load

warnings.simplefilter("error")
def told(pair):
    return [pair.left, pair.right, round(pair.ratio, 9), len(pair.frontier), len(pair.curve.mass)]

wars = load("wars")
pair = natural_pair(wars.graph((1941, 1945)), wars.resolve("Japan"))
check = assess(pair)
found = [told(pair), told(find_pair(pair.graph, pair.seed)), check.p_value, dict(check.support)]
rng = np.random.default_rng(0)
for spread in 0, 2, 30, 250:
    for directed in False, True:
        ties = (rng.random((12, 12)) < 0.3) * np.exp(rng.uniform(-spread, spread, (12, 12)))
        ties[0, 1] = ties[2, 1] = 1
        graph = Graph.from_scipy(ties if directed else ties + ties.T, directed)
        found += [told(natural_pair(graph, 0)), told(natural_pair(graph, 0, left=[0, 2]))]
        found += [told(find_pair(graph, 0, max_volume=graph.volume / 3))]
        others = [evo_cut_directed] if directed else [loc_bipart_dc, li_peng]
        found += [told(search(graph, 0)) for search in others]
print(json.dumps(found))
"""


def run(code, folder=None, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment = inherited | environment if folder else os.environ | environment
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).strip()


@pytest.fixture
def installed(tmp_path):
    """Runs code beside a copy of the package that cannot be written, and has one kernel."""
    package = tmp_path / "installed"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(algorithms.__file__).parent, package, ignore=ignored)
    (package / "_warm_up.py").write_text(WARM_UP)
    for folder in (package, *filter(Path.is_dir, package.iterdir())):
        (folder / "__pycache__").touch()  # unlike a permission, a file in the way also stops root

    def there(code, home=tmp_path / "home"):
        homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), str(home))
        return run(code, tmp_path, **homes)

    return there


def test_after_a_warm_up_a_new_process_compiles_nothing():
    compile_all()
    code = """
from twosides.algorithms import _compile, _seam
_seam.warm_up()
print({len(kernel.compiled.stats.cache_hits) for kernel in _compile._KERNELS})
"""
    assert run(code) == "{1}"


def test_plain_python_gives_the_answers_of_compiled_code():
    compile_all()
    assert json.loads(run(SEARCHES, NUMBA_DISABLE_JIT="1")) == json.loads(run(SEARCHES))


def test_only_a_large_graph_waits_for_the_compiler_and_the_cache_is_never_stale(
    installed, tmp_path
):
    assert installed(SMALL) == "0.0 0 0 False"
    assert installed(LARGE).startswith("0.0 1 0")  # the first run left a process to compile
    assert installed(SMALL) == "0.0 1 0 False"

    # A release that changes only a callee, in another file than its kernel.
    callee = tmp_path / "installed" / "_cover.py"
    source = callee.read_text(encoding="utf-8")
    callee.write_text(source.replace("return total\n", "return total / 2\n"), encoding="utf-8")
    assert installed(LARGE) == "0.5 1 0 True"


def test_a_damaged_cache_is_rebuilt(installed, tmp_path):
    installed(LARGE)
    for pattern, share in ("*.nbi", 0), ("*.nbi", 0.5), ("*.nbc", 0.5):
        (path,) = (tmp_path / "home").rglob(pattern)
        path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
        assert installed(LARGE).endswith("True")
        assert installed(LARGE) == "0.0 1 0 False"


def test_a_cache_that_cannot_be_written_is_done_without(installed, tmp_path):
    nowhere = tmp_path / "installed" / "__pycache__"
    assert installed(LARGE, nowhere) == "0.0 0 1 True"
    if os.name == "posix":  # as on a full disk, files can be made but take no byte
        full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))\n"
        assert installed(full + LARGE) == "0.0 0 1 True"
