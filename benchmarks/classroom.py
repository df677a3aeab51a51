"""One server and a lecture hall.

All traffic stays on loopback, and every loop is bounded in count and time.
"""

from __future__ import annotations

import asyncio
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import numpy as np
import psutil

import driver
import students
from twosides.datasets import Dataset, load
from twosides.datasets._catalogue.downloads import DOWNLOADS

from ._edge_files import write_edges
from ._report import table

STUDENTS, HALL, CLICKS, PAUSE = 30, 100, 12, 5.0
TABS, BATCH = 100, 25
UPLOAD_ROWS = 5_000_000
_EXPIRY = 25  # seconds in which the server drops the session of a closed tab


async def _open_and_close(url: str, count: int) -> None:
    for number in range(count):
        tab = await students.Student().open(url + "&drawer=columns" * (number % 5 == 4))
        await asyncio.sleep(0.1)
        tab.close()


def _megabytes(server: Any) -> int:
    return int(psutil.Process(server.process.pid).memory_info().rss // 2**20)


def _processor_seconds(server: Any) -> float:
    return float(sum(psutil.Process(server.process.pid).cpu_times()[:2]))


def _opening() -> None:
    """A class opens the page at once."""
    with driver.serving() as server:
        runs = []
        for _ in range(3):  # the first warms up
            before, url = _processor_seconds(server), f"{server.url}?v=2&data=migration"
            wait = asyncio.run(students.lecture(url, [[]] * STUDENTS, PAUSE)).opening
            runs.append((1000 * (_processor_seconds(server) - before) / STUDENTS, wait))
            time.sleep(PAUSE)
    names = "Server time for a tab, ms", f"Until all {STUDENTS} have an answer, s"
    table(["Opening", "Median"], zip(names, np.median(runs[1:], axis=0), strict=True))


def _memory(url: str, server: Any) -> list[int]:
    """Resident megabytes after each batch of tabs has closed and expired."""
    levels = []
    for _ in range(TABS // BATCH):
        asyncio.run(_open_and_close(url, BATCH))
        time.sleep(_EXPIRY)
        levels.append(_megabytes(server))
    return levels


def _upload(tab: Any, path: Path) -> None:
    """Send a file, wait until it is read, and open it."""
    start = time.perf_counter()
    tab.press("Open your file…")
    tab.page.get_by_label("Data file", exact=True).set_input_files(path)
    tab.page.locator(".preview:not(.stale) .counts").wait_for()
    tab.page.get_by_role("dialog").get_by_role("button", name="Open", exact=True).click()
    tab.page.get_by_role("heading", name="user_").wait_for()
    print(f"From choosing it to its first answer: {time.perf_counter() - start:.0f} s.\n")


def _atlas(tab: Any) -> None:
    """Start the atlas of all counties at size 5%, which outlasts the lecture."""
    tab.page.get_by_role("tab", name="Atlas").click()
    tab.press("Search from every seed")
    tab.page.get_by_label("Atlas progress").wait_for()


def _beside(lecture: Callable[..., Any], url: str, heavy: Callable[[Any], None]) -> Any:
    """A lecture, during which one more student, in a real browser, starts heavy work."""
    with driver.chromium() as browser, ThreadPoolExecutor(1) as thread:
        tab, begun = driver.Tab(browser, url).ready(), threading.Event()
        running = thread.submit(lecture, begun.set)
        begun.wait(driver.PATIENCE)
        heavy(tab)
        return running.result()


def _waits(data: Dataset, server: Any, url: str, upload: Path) -> list[list[object]]:
    # A seed comes again only after all others, so no answer comes from a cache.
    seeds = cycle(np.random.default_rng(0).permutation(data.ids).tolist())

    def lecture(begun: Callable[[], None] | None = None, count: int = STUDENTS) -> Any:
        own = [list(islice(seeds, CLICKS * (1 + (count == HALL)))) for _ in range(count)]
        return asyncio.run(students.lecture(url, own, PAUSE, begun))

    def watch_memory() -> None:
        for _ in range(6):
            levels.append(_megabytes(server))
            time.sleep(CLICKS * PAUSE / 3)

    levels: list[int] = []
    runs = {
        f"{HALL}": lecture(threading.Thread(target=watch_memory).start, HALL),
        f"{STUDENTS}": lecture(),
        f"{STUDENTS}, and an upload": _beside(lecture, url, partial(_upload, path=upload)),
        f"{STUDENTS}, and an atlas": _beside(lecture, url, _atlas),
    }
    print(f"Memory with {HALL} students, every {CLICKS * PAUSE / 3:.0f} s, in MB: {levels}\n")
    return [
        [
            name,
            f"{run.opening:.1f}",
            len(run.waits),
            *(f"{1000 * wait:.0f}" for wait in np.quantile(run.waits, [0.5, 0.95, 1])),
            len(run.errors),
            len(run.misdelivered),
        ]
        for name, run in runs.items()
    ]


def main() -> None:
    data = load("migration")
    _opening()
    with tempfile.TemporaryDirectory() as folder:
        upload = Path(folder) / "edges.csv"
        write_edges(upload, UPLOAD_ROWS, "user_")
        print(f"The upload has {UPLOAD_ROWS:,} rows in {upload.stat().st_size / 1e6:.0f} MB.")
        # The same data, but a cache that holds no atlas yet.
        root = DOWNLOADS["migration"].files()[0].parents[1]
        fresh = {"TWOSIDES_DATA": str(root), "TWOSIDES_CACHE": folder}
        with driver.serving(env=fresh) as server:
            url = f"{server.url}?v=2&data=migration"
            asyncio.run(_open_and_close(url, 1))
            header = ["Students", "All open, s", "Clicks", "Median, ms", "95%, ms", "Slowest, ms"]
            table([*header, "Errors", "Wrong client"], _waits(data, server, url, upload))
            faults = server.log().count("Traceback")
    with driver.serving() as server:
        levels = _memory(f"{server.url}?v=2&data=migration", server)
        faults += server.log().count("Traceback")
    counts = map(str, range(BATCH, TABS + 1, BATCH))
    table(["Tabs opened and closed", *counts], [["Memory, MB", *levels]])
    print(f"Tracebacks in the servers' logs: {faults}")
