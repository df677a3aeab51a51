"""Build the sdist and the wheel, then use twosides from clean installs outside the checkout.

One install is from the wheel, which is built from the sdist, and one from a git URL of HEAD.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import urllib.request
import venv
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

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
    """Install, find a pair, read a file, and serve the page, with no data folder or cache."""
    venv.create(folder / "env", with_pip=True)
    tools = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    env = {k: v for k, v in os.environ.items() if k not in ("TWOSIDES_DATA", "PYTHONPATH")}
    env["TWOSIDES_CACHE"] = str(folder / "cache")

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

    command = [tools / "twosides", "serve", "--port=0", "--no-browser"]
    with subprocess.Popen(
        command, cwd=folder, env=env, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            url = next(m[0] for line in server.stderr or () if (m := re.search(r"http\S+/", line)))
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for query in ("", "?data=simulated-migration&drawer=columns", "?lesson=push"):
                with direct.open(url + query, timeout=120) as page:
                    require(b"twosides" in page.read(), f"The page {query!r} is empty.")
        finally:
            server.terminate()
    return f"Works when installed from {requirement}"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        requirements = [str(build(folder)), f"git+{ROOT.as_uri()}"]
        with ThreadPoolExecutor() as pool:
            print(*pool.map(use, requirements, [folder / "wheel", folder / "git"]), sep="\n")


if __name__ == "__main__":
    main()
