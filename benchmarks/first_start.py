"""The first answer after an install, beside a later one.

The first has an empty Numba cache, and shares the machine with the process that fills it.
"""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from statistics import median
from typing import Any

import psutil

import driver

from ._report import table

COMMANDS = [
    "explain wars --seed Japan --years 1941-1945",
    "explain wars --seed Peru",
    "explain wars --seed Germany",
    "find wars --seed Japan --years 1941-1945",
    "find wars --seed USA",
]


def _command(words: str, env: dict[str, str]) -> float:
    begun = time.perf_counter()
    command = [driver.BIN / "twosides", *words.split()]
    subprocess.run(command, env=os.environ | env, capture_output=True, check=True)
    return time.perf_counter() - begun


def _page(browser: Any, env: dict[str, str]) -> float:
    begun = time.perf_counter()
    with driver.serving("wars", env=env) as server:
        tab = driver.Tab(browser, server.url).ready()
        seconds = time.perf_counter() - begun
        tab.context.close()
    return seconds


def _first(measure: Callable[[dict[str, str]], float]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        seconds = measure({"NUMBA_CACHE_DIR": folder})
        for process in psutil.process_iter():  # the one that compiles would slow the next run
            with suppress(psutil.Error):
                if process.environ().get("NUMBA_CACHE_DIR") == folder:
                    process.kill()
                    process.wait(5)
    return seconds


def main() -> None:
    with driver.chromium() as browser:
        work = {f"`twosides {words}`": partial(_command, words) for words in COMMANDS}
        work["`twosides`, to the painted map"] = partial(_page, browser)
        rows = []
        for name, measure in work.items():
            runs = [(_first(measure), measure({})) for _ in range(3)]
            first, later = map(median, zip(*runs, strict=True))
            rows.append([name, f"{first:.1f} s", f"{later:.1f} s", f"{first / later:.1f}"])
    table(["Median of three", "First", "Later", "Ratio"], rows)
