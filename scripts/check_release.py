"""Build the sdist and the wheel, then use twosides from clean installs outside the checkout.

One install is from the wheel, which is built from the sdist, and one from a git URL of HEAD.
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from driver import Tab, chromium, serving
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

ROOT = Path(__file__).resolve().parents[1]
PARTS = ("algorithms", "datasets", "explorer")


def output(*command: str | Path, cwd: Path, env: dict[str, str] | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"Failed: {' '.join(map(str, command))}\n{done.stdout}{done.stderr}")
    return done.stdout


def require(holds: object, failure: str) -> None:
    if not holds:
        sys.exit(failure)


def build(folder: Path) -> Path:
    output(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
    (wheel,) = folder.glob("*.whl")
    tracked = output("git", "ls-files", *PARTS, cwd=ROOT).splitlines()
    with zipfile.ZipFile(wheel) as packed:
        missing = {f"twosides/{name}" for name in tracked} - set(packed.namelist())
    require(not missing, f"The wheel lacks {sorted(missing)}.")
    return wheel


def use(requirement: str, folder: Path) -> str:
    """Install, find a pair, read a file, and click on the map, with no data folder or cache."""
    venv.create(folder / "env", with_pip=True)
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

    with serving(env=env, cwd=folder, tools=tools) as server, chromium() as browser:
        tab = Tab(browser, f"{server.url}?years=1941-1945&target=none&drawer=columns").ready()
        locator = locator_for(load("wars")._places((1941, 1945)))
        tab.click(locator, "900")
        tab.ready("900").until(lambda: "740" in tab.layer("members", locator), "Japan")
        tab.page.goto(f"{server.url}?lesson=push")
        tab.page.locator(".says").wait_for()
        require(not tab.faults and "Traceback" not in server.log(), f"{tab.faults} {server.log()}")
    return f"Works when installed from {requirement}"


def main() -> None:
    for name in ("TWOSIDES_DATA", "PYTHONPATH"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        requirements = [str(build(folder)), f"git+{ROOT.as_uri()}"]
        with ThreadPoolExecutor() as pool:
            print(*pool.map(use, requirements, [folder / "wheel", folder / "git"]), sep="\n")


if __name__ == "__main__":
    main()
