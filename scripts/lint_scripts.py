"""Lint the page's JavaScript with Deno, each script put together as the browser gets it."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from deno import find_deno_bin

EXPLORER = Path(__file__).resolve().parents[1] / "explorer"
# What the browser and BokehJS give, beyond the globals that Deno has too.
BROWSER = (
    "Bokeh, FileReader, ResizeObserver, document, history, innerHeight, innerWidth, matchMedia, "
    "requestAnimationFrame"
)
RULES = "--rules-include=no-undef,no-eval,no-self-compare,no-throw-literal,no-const-assign"
# Parts of other scripts, which are linted with each script that stands beside them.
SHARED = {"component.js", "figure.js", "place_menu.js", "map_ground.js", "map_labels.js"}
SHARED |= {"pictures.js", "tags.js", "formula.js", "store.js", "stand_ins.js", "transfer.js"}


def assembled(path: Path) -> str:
    """The script comes first, so that it keeps its line numbers."""
    code = path.read_text(encoding="utf-8")
    shared = {EXPLORER / "_wiring" / name for name in ("component.js", "figure.js")}
    shared |= {path.with_name(name) for name in SHARED}
    rest = "".join(other.read_text("utf-8") for other in sorted(shared) if other.exists())
    return code + re.sub(r"^(function|const) ", r"export \1 ", rest, flags=re.M)


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        for path in EXPLORER.rglob("*.js"):
            if path.name not in SHARED:
                known = f"\nexport const {{{BROWSER}}} = globalThis\n"
                Path(folder, path.name).write_text(assembled(path) + known, encoding="utf-8")
        command = [find_deno_bin(), "lint", "--no-config", "--compact", RULES, folder]
        return subprocess.call(command, env={**os.environ, "DENO_NO_UPDATE_CHECK": "1"})


if __name__ == "__main__":
    sys.exit(main())
