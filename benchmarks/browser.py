"""The county map in Chromium.

The page takes its own times: from the mouse or slider event to the frame after the map's paint.
"""

from __future__ import annotations

import tempfile
from collections import defaultdict
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import expect

import driver
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

from . import _release
from ._report import table

CLICKS = 60
HELD = 0, 70  # milliseconds for which the button is down: a script's click, and a hand's
ONE_FIGURE = """
import panel as pn
from bokeh.plotting import figure

chart = figure()
chart.line([1, 2, 3], [3, 1, 2])
pn.panel(chart).servable()
"""
# The page has loaded once every plot is painted, with its answer if it has one.
_LOADED = f"""
window.loaded = new Promise((resolve) => (function look() {{
  const idle = window.Bokeh?.documents?.length && Bokeh.documents.every((doc) => doc.is_idle)
  const answered = () => ({driver.MODEL})("members-shapes")?.get_length()
  if (idle && (!location.search || answered())) resolve(performance.now())
  else requestAnimationFrame(look)
}})())
"""
_STOPWATCH = f"""(event) => {{
  const named = {driver.MODEL}, view = Bokeh.index.find_one(named("map"))
  const changed = named("members-shapes").properties.data.change
  window.lap = new Promise((resolve) => {{
    let start
    const painted = () => {{
      view.repainted.disconnect(painted)
      setTimeout(() => resolve(performance.now() - start))
    }}
    const arrived = () => {{
      changed.disconnect(arrived)
      view.repainted.connect(painted)
    }}
    addEventListener(event, (e) => (start = e.timeStamp), {{capture: true, once: true}})
    changed.connect(arrived)
    setTimeout(() => (changed.disconnect(arrived), resolve(null)), 3000)
  }})
}}"""


def _load(browser: Any, url: str) -> float:
    context = browser.new_context(viewport={"width": 1366, "height": 768})  # with an empty cache
    page = context.new_page()
    page.add_init_script(_LOADED)
    page.goto(url)
    milliseconds = page.evaluate("loaded")
    context.close()
    return float(milliseconds)


def _lap(tab: Any, event: str, act: Any, *arguments: Any) -> float | None:
    """None if the action left the pair as it was."""
    tab.page.wait_for_timeout(400)
    tab.page.evaluate(_STOPWATCH, event)
    act(*arguments)
    lap: float | None = tab.page.evaluate("lap")
    return lap


def click(tab: Any, locator: Any, seed: str, held: int = 0) -> float | None:
    tab.see(locator, seed)
    lap = _lap(
        tab, "pointerup", partial(tab.page.mouse.click, delay=held), *tab.spot(locator, seed)
    )
    expect(tab.page.locator(".verdict.checking, [data-check=running]")).to_have_count(
        0
    )  # or it slows the next tab
    return lap


def main() -> None:
    data = load("migration")
    locator = locator_for(data._places())
    seeds = np.random.default_rng(0).permutation(data.ids)[: CLICKS * len(HELD)]
    laps: dict[str, list[float | None]] = defaultdict(list)
    with ExitStack() as stack:
        script = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "one.py"
        script.write_text(ONE_FIGURE)
        command = [driver.BIN / "panel", "serve", script, "--port", "0", "--address", "localhost"]
        plain = stack.enter_context(driver.running(command, r"http://\S+/one")).url
        old, ours = (
            f"{stack.enter_context(one.serving()).url}?v=2&data=migration"
            for one in (_release, driver)
        )
        browser = stack.enter_context(driver.chromium())
        pages = {f", {_release.COMMIT}": old, "": ours}
        tabs = {name: driver.Tab(browser, url).ready() for name, url in pages.items()}
        for held, own in zip(HELD, np.split(seeds, len(HELD)), strict=True):
            for seed in own:
                for name, tab in tabs.items():
                    laps[f"Click of {held} ms{name}"].append(click(tab, locator, seed, held))
        for tab in tabs.values():
            tab.context.close()
        pages = {f"Target slider, {_release.COMMIT}": old, "Target slider": ours}
        for name, url in pages.items():
            tab = driver.Tab(browser, f"{url}&seed=04013&method=best&zoom=0").ready()
            for target in [0.58, 0.9, 0.62, 0.8, 0.6, 0.7] * 5:
                laps[name].append(_lap(tab, "input", tab.slide, "Tightness target", target))
            tab.context.close()
        pages = {f"Page load, {_release.COMMIT}": old, "Page load": ours}
        for _ in range(9):
            for name, url in (pages | {"Page load, one Bokeh figure in Panel": plain}).items():
                laps[name].append(_load(browser, url))
    rows, base = [], np.ones(3)
    for name, own in laps.items():
        times = [lap for lap in own if lap is not None]
        figures = np.percentile(times, [50, 95, 100], method="higher")
        base = figures if _release.COMMIT in name else base
        told = (f"{ms:.0f} ms ({ms / was:.2f})" for ms, was in zip(figures, base, strict=True))
        rows.append([name, len(times), *told])
    table(["To the painted answer (and of the release)", "Runs", "Median", "95%", "Slowest"], rows)
