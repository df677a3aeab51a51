"""The cache of compiled code, seen from fresh processes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from twosides import algorithms
from twosides.algorithms._seam import is_compiled, warm_up


def run(code, folder=None, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment = inherited | environment if environment else None
    command = [sys.executable, "-c", code]
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).split()


def test_after_a_warm_up_a_new_process_compiles_nothing():
    warm_up()
    assert is_compiled()
    code = """
from twosides.algorithms import _compile, _seam
print(_compile.is_compiled())
_seam.warm_up()
print(sum(len(kernel.stats.cache_misses) for kernel in _compile._KERNELS))
"""
    assert run(code) == ["True", "0"]


def test_an_install_that_cannot_be_written_caches_elsewhere_and_never_stale(tmp_path):
    package, home = tmp_path / "installed", tmp_path / "home"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(algorithms.__file__).parent, package, ignore=ignored)
    (package / "__pycache__").touch()  # unlike a permission, a file in the way also stops root
    code = """
from installed import Graph, ratio, _compile, _measures
print(_compile.is_compiled(), ratio(Graph.from_scipy([[0, 1], [1, 0]]), [0], [1]))
print(len(_measures._fill_across.stats.cache_hits))
"""
    homes = {name: str(home) for name in ("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA")}
    assert run(code, tmp_path, **homes) == ["False", "0.0", "0"]
    assert run(code, tmp_path, **homes) == ["False", "0.0", "1"]

    # A release that changes only a callee, in another file than its kernel.
    callee = package / "_cover.py"
    source = callee.read_text(encoding="utf-8")
    callee.write_text(source.replace("return total\n", "return total / 2\n"), encoding="utf-8")
    assert run(code, tmp_path, **homes) == ["False", "0.5", "0"]

    # With nowhere at all to write, it still works.
    nowhere = dict.fromkeys(homes, str(package / "__pycache__"))
    assert run(code, tmp_path, **nowhere)[1] == "0.5"
