"""One server and 30 students.

All traffic stays on loopback, and every loop is bounded in count and time.
"""

from __future__ import annotations

import asyncio
import time
from typing import Any

import numpy as np
import psutil

from twosides.datasets import load
from twosides.explorer._locator import locator_for

from ._live import driver, students
from ._report import table

STUDENTS, CLICKS, PAUSE = 30, 12, 5.0
TABS, BATCH = 200, 25
_EXPIRY = 25  # seconds in which the server drops the session of a closed tab


async def _open_and_close(url: str, count: int) -> None:
    for number in range(count):
        tab = await students.Student().open(url + "&drawer=columns" * (number % 5 == 4))
        await asyncio.sleep(0.1)
        tab.close()


def _memory(url: str, server: Any) -> list[int]:
    """Resident megabytes after each batch of tabs has closed and expired."""
    levels = []
    for _ in range(TABS // BATCH):
        asyncio.run(_open_and_close(url, BATCH))
        time.sleep(_EXPIRY)
        levels.append(psutil.Process(server.process.pid).memory_info().rss // 2**20)
    return levels


def main() -> None:
    data = load("migration")
    locator = locator_for(data._places())
    # No seed is asked twice, so no answer comes from a cache.
    seeds = np.random.default_rng(0).choice(data.ids, (STUDENTS, CLICKS), replace=False).tolist()
    with driver.serving() as server:
        url = f"{server.url}?data=migration"
        asyncio.run(_open_and_close(url, 1))
        alone = asyncio.run(students.lecture(url, locator, [list(data.ids[:20])], 0.2))
        full = asyncio.run(students.lecture(url, locator, seeds, PAUSE))
        rows = []
        for name, run in (("1", alone), (str(STUDENTS), full)):
            waits = [f"{1000 * wait:.0f}" for wait in np.quantile(run.waits, [0.5, 0.95, 1])]
            rows.append([name, len(run.waits), *waits, len(run.errors), len(run.misdelivered)])
        waits = ["Median, ms", "95%, ms", "Slowest, ms"]
        table(["Students", "Clicks", *waits, "Errors", "Wrong client"], rows)
        levels = _memory(url, server)
        table(
            ["Tabs opened and closed", *map(str, range(BATCH, TABS + 1, BATCH))],
            [["Memory, MB", *levels]],
        )
        print(f"Tracebacks in the server's log: {server.log().count('Traceback')}")
