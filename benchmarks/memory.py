"""A server's memory, over many windows of a large file."""

from __future__ import annotations

import asyncio
import json
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil

import driver
import students

from ._report import table

ROWS, NODES = 1_000_000, 50_000
FIRST, WINDOWS, WIDTH = 1950, 60, 11
_EVERY = 10  # windows to a column
_EXPIRY = 25  # seconds in which the server drops the session of a closed tab


class _Visitor(students.Student):
    async def verdict(self) -> None:
        await self._until(lambda: not self.answers[-1]["check"])

    async def go_to(self, first: int, last: int) -> None:
        before = self.answers[-1]["facts"][0]
        action = json.dumps(["change", {"years": [first, last]}])
        await self._event("data_event", model={"id": self._map}, data=action)
        await self._until(lambda: self.answers[-1]["facts"][0] != before)


def _write(path: Path) -> None:
    rng = np.random.default_rng(0)
    ids = np.char.add("user", np.arange(NODES).astype(str))
    ties = {
        "source": rng.choice(ids, ROWS),
        "target": rng.choice(ids, ROWS),
        "weight": rng.integers(1, 1000, ROWS),
        "year": rng.integers(FIRST, FIRST + WINDOWS + WIDTH - 1, ROWS),
    }
    pd.DataFrame(ties).to_csv(path, index=False)


async def _levels(server: Any) -> list[int]:
    """Resident megabytes: with all years, at most in each run of windows, and with no tab."""

    def megabytes() -> int:
        return int(psutil.Process(server.process.pid).memory_info().rss // 10**6)

    tab = await _Visitor().open(f"{server.url}?v=2")
    await tab.verdict()
    opening, levels = megabytes(), []
    for first in range(FIRST, FIRST + WINDOWS):
        await tab.go_to(first, first + WIDTH - 1)
        await tab.verdict()
        levels.append(megabytes())
    tab.close()
    assert not tab.errors, tab.errors
    await asyncio.sleep(_EXPIRY)
    return [opening, *np.reshape(levels, (-1, _EVERY)).max(axis=1).tolist(), megabytes()]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ties.csv"
        _write(path)
        print(f"{ROWS:,} rows in {path.stat().st_size / 1e6:.0f} MB; windows of {WIDTH} years.\n")
        start = time.perf_counter()
        with driver.serving(path) as server:
            levels = asyncio.run(_levels(server))
    runs = (f"{at + 1}–{at + _EVERY}" for at in range(0, WINDOWS, _EVERY))
    table(["Windows", "All years", *runs, "Tab closed"], [["Resident memory, MB", *levels]])
    print(f"Each window had its verdict. It took {time.perf_counter() - start:.0f} s.")
