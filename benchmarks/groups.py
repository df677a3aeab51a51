"""Levels and groups: what they cost beside the counties that they are made of."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import driver
from twosides.datasets import Dataset, load
from twosides.explorer._model.locator import locator_for

from ._report import table, timed
from .browser import click

ROUNDS, CLICKS = 7, 25


def _changes(data: Dataset) -> dict[str, list[float]]:
    def regroup(fresh: Dataset, level: str, draw: bool) -> None:
        (grouped := fresh.grouped(level)).graph()
        if draw:
            grouped._places()

    work: dict[str, Callable[[Dataset], object]] = {"The counties' graph": Dataset.graph}
    for level in data.levels[1:]:
        work[f"By {level}: the graph"] = partial(regroup, level=level, draw=False)
        work[f"By {level}: with the map"] = partial(regroup, level=level, draw=True)
    laps = defaultdict(list)
    for _ in range(ROUNDS):
        for name, one in work.items():
            (fresh := replace(data))._places()  # as on a page that shows the counties
            laps[name].append(1000 * timed(one, fresh)[1])
    return laps


def _clicks(data: Dataset) -> dict[str, list[float]]:
    laps, random = defaultdict(list), np.random.default_rng(0)
    with driver.serving() as server, driver.chromium() as browser:

        def visit(shown: Dataset, more: str) -> tuple[Any, Any, Dataset]:
            url = f"{server.url}?v=3&data=migration&seed=39035&zoom=0{more}"
            return driver.Tab(browser, url).ready(), locator_for(shown._places()), shown

        tabs = {
            "A click on a county": visit(data, ""),
            "A click on a metro area": visit(data.grouped("metro"), "&level=metro"),
            "A Shift-click, which makes a new group": visit(data, ""),
        }
        for _ in range(CLICKS):
            for name, (tab, locator, shown) in tabs.items():
                if "Shift" in name:
                    tab.page.keyboard.down("Shift")
                if lap := click(tab, locator, random.choice(shown.ids)):
                    laps[name].append(lap)
    return laps


def main() -> None:
    data = load("migration")
    for laps in _changes(data), _clicks(data):
        medians = {name: float(np.median(own)) for name, own in laps.items()}
        first = next(iter(medians.values()))
        rows = ([name, f"{ms:.0f} ms", f"{ms / first:.2f}"] for name, ms in medians.items())
        table(["Work", "Median", "Ratio"], rows)
