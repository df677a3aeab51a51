"""Build the sdist and the wheel, then use twosides from clean installs outside the checkout.

One install is from the wheel, which is built from the sdist, and one from a git URL of HEAD.
The first uses this Python and the second the newest, since each gets another Panel and Bokeh.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from driver import Tab, chromium, serving
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

ROOT = Path(__file__).resolve().parents[1]
PARTS = ("algorithms", "datasets", "explorer")
NEWEST = (3, 13)  # or later
COMPILED = """
import time
from twosides.algorithms import _compile, _elsewhere, _warm_up
_warm_up.compile_all()
while _elsewhere.done_so_far(_compile._marker()) is not None:
    time.sleep(0.2)
"""
REPORT = """
import platform
from importlib.metadata import version
print(f"Python {platform.python_version()}, Panel {version('panel')}, Bokeh {version('bokeh')}")
"""


def output(*command: str | Path, cwd: Path, env: dict[str, str] | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"Failed: {' '.join(map(str, command))}\n{done.stdout}{done.stderr}")
    return done.stdout


def require(holds: object, failure: str) -> None:
    if not holds:
        sys.exit(failure)


def version_of(python: str | Path) -> tuple[int, ...]:
    """Nothing for a pre-release, or for a name that does not run, as a shim of pyenv may not."""
    ask = "import sys; v = sys.version_info; print(*v[:3] if v.releaselevel == 'final' else ())"
    done = subprocess.run([python, "-c", ask], capture_output=True, encoding="utf-8")
    return tuple(map(int, done.stdout.split())) if not done.returncode else ()


def newest_python(folder: Path) -> str | Path:
    """The one that TWOSIDES_NEWEST names, or the newest at hand, or one installed in the folder."""
    if named := os.environ.get("TWOSIDES_NEWEST"):
        require(version_of(named) >= NEWEST, f"{named} is not a release of Python 3.13 or later.")
        return named
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    found: list[str | Path] = [sys.executable, *pyenv.glob("versions/3.[1-9][0-9]*/bin/python")]
    found += filter(None, (shutil.which(f"python3.{minor}") for minor in range(NEWEST[1], 30)))
    if version_of(python := max(found, key=version_of)) >= NEWEST:
        return python
    require(
        shutil.which("micromamba"),
        "This check needs Python 3.13 or later: put it on PATH, or name it in TWOSIDES_NEWEST.",
    )
    prefix = folder / "python"
    output("micromamba", "create", "-yp", prefix, "-c", "conda-forge", "python=3.13", cwd=folder)
    return prefix / ("python.exe" if os.name == "nt" else "bin/python")


def build(folder: Path) -> Path:
    """From a copy, as a build writes into its source, where the tests may be running."""
    for name in output("git", "ls-files", cwd=ROOT).splitlines():
        (copy := folder / "source" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy)
    output(sys.executable, "-m", "build", "--outdir", folder, folder / "source", cwd=folder)
    (wheel,) = folder.glob("*.whl")
    tracked = output("git", "ls-files", *PARTS, cwd=ROOT).splitlines()
    with zipfile.ZipFile(wheel) as packed:
        missing = {f"twosides/{name}" for name in tracked if not name.endswith(".d.ts")} - set(
            packed.namelist()
        )
    require(not missing, f"The wheel lacks {sorted(missing)}.")
    return wheel


def use(requirement: str, python: str | Path, folder: Path) -> str:
    """Install, find a pair, read and publish a file, and click the map, with no data or cache."""
    folder.mkdir()
    output(python, "-m", "venv", "env", cwd=folder)
    tools = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    env = {**os.environ, "TWOSIDES_CACHE": str(folder / "cache")}

    def run(tool: str, *arguments: str) -> str:
        return output(tools / tool, *arguments, cwd=folder, env=env)

    run("python", "-m", "pip", "install", "--no-compile", requirement)
    pair = json.loads(
        run("twosides", "find", "wars", "--seed=Japan", "--years=1941-1945", "--json")
    )
    require("2" in pair["right"], "The USA is not on the other side from Japan.")
    (folder / "trade.csv").write_text("from,to,tons\nPeru,Chile,3\nChile,Brazil,4\n")
    counts = json.loads(run("twosides", "info", "trade.csv", "--json"))
    require(counts["total_weight"] == 7, "A small table is misread.")
    run("twosides", "publish", "trade.csv", "--out", "page.html", "--seed", "Peru")

    with serving(env=env, cwd=folder, tools=tools) as server, chromium() as browser:
        tab = Tab(browser, f"{server.url}?years=1941-1945&target=none&drawer=columns").ready()
        locator = locator_for(load("wars")._places((1941, 1945)))
        tab.click(locator, "900")
        tab.ready("900").until(lambda: "740" in tab.layer("members", locator), "Japan")
        tab.page.goto(f"{server.url}?lesson=push")
        tab.page.locator(".says").wait_for()
        tab.page.goto((folder / "page.html").as_uri())
        tab.ready("Peru")
        require(not tab.faults and "Traceback" not in server.log(), f"{tab.faults} {server.log()}")
    # The first command left a process to compile, which must end before its folder goes.
    run("python", "-c", COMPILED)
    return f"Works with {run('python', '-c', REPORT).strip()}, installed from {requirement}"


def main() -> None:
    # Without bytecode, each command would compile every library that it imports anew.
    for name in ("TWOSIDES_DATA", "PYTHONPATH", "PYTHONDONTWRITEBYTECODE"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        newest = newest_python(folder)
        with ThreadPoolExecutor() as pool:
            from_git = pool.submit(use, f"git+{ROOT.as_uri()}", newest, folder / "git")
            print(use(str(build(folder)), sys.executable, folder / "wheel"), flush=True)
            print(from_git.result())


if __name__ == "__main__":
    main()
