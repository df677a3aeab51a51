"""Published pages: their size, and a click beside one on the live page."""

import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np

import driver
from twosides.datasets import load
from twosides.explorer import publish
from twosides.explorer._model.locator import locator_for

from ._report import table
from .browser import click


def beside_the_live_page(page: Path) -> None:
    data = load("migration")
    locator = locator_for(data._places())
    seeds = iter(np.random.default_rng(0).permutation(data.ids))
    rows = []
    with driver.serving() as server, driver.chromium() as browser:
        urls = f"{server.url}?data=migration&", f"{page.as_uri()}?"
        for name, zoom in ("Framing the pair", 1), ("On the whole map", 0):
            tabs = [driver.Tab(browser, f"{url}v=2&zoom={zoom}").ready() for url in urls]
            tabs[0].page.wait_for_timeout(10_000)  # one unpacks, and the other makes its shuffles
            laps = [[click(tab, locator, next(seeds)) for tab in tabs] for _ in range(30)]
            live, published = (median(filter(None, own)) for own in zip(*laps, strict=True))
            rows.append([name, f"{live:.0f}", f"{published:.0f}", f"{published / live:.2f}"])
            for tab in tabs:
                tab.context.close()
    table(["Click to painted answer", "Live, ms", "Published, ms", "Ratio"], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = []
        for name in ("disputes", "refugees", "migration"):
            start = time.process_time()
            page = publish(name, Path(folder) / f"{name}.html")
            minutes = (time.process_time() - start) / 60
            rows.append([name, f"{page.stat().st_size / 1e6:.1f}", f"{minutes:.1f}"])
        table(["Data", "MB", "Processor minutes"], rows)
        beside_the_live_page(page)
