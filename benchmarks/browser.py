"""The county map in Chromium.

The page takes its own times: from the mouse or slider event to the frame after the map's paint.
"""

from __future__ import annotations

import tempfile
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

import driver
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

from ._report import table

ONE_FIGURE = """
import panel as pn
from bokeh.plotting import figure

chart = figure()
chart.line([1, 2, 3], [3, 1, 2])
pn.panel(chart).servable()
"""
# The page has loaded once every plot is painted, with its answer if it has one.
_LOADED = """
window.loaded = new Promise((resolve) => (function look() {
  const doc = window.Bokeh?.documents?.[0]
  const members = doc?.is_idle && doc.get_model_by_name("members-shapes")
  if (doc?.is_idle && (!members || members.get_length())) resolve(performance.now())
  else requestAnimationFrame(look)
})())
"""
_STOPWATCH = """(event) => {
  const doc = Bokeh.documents[0], view = Bokeh.index.find_one(doc.get_model_by_name("map"))
  const changed = doc.get_model_by_name("members-shapes").properties.data.change
  window.lap = new Promise((resolve) => {
    let start
    const painted = () => {
      view.repainted.disconnect(painted)
      setTimeout(() => resolve(performance.now() - start))
    }
    const arrived = () => {
      changed.disconnect(arrived)
      view.repainted.connect(painted)
    }
    addEventListener(event, (e) => (start = e.timeStamp), {capture: true, once: true})
    changed.connect(arrived)
    setTimeout(() => (changed.disconnect(arrived), resolve(null)), 3000)
  })
}"""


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


def main() -> None:
    data = load("migration")
    locator = locator_for(data._places())
    seeds = np.random.default_rng(0).choice(data.ids, 30, replace=False)
    with tempfile.TemporaryDirectory() as folder, driver.chromium() as browser:
        script = Path(folder) / "one.py"
        script.write_text(ONE_FIGURE)
        command = [driver.BIN / "panel", "serve", script, "--port", "0", "--address", "localhost"]
        with driver.serving() as ours, driver.running(command, r"http://\S+/one") as plain:
            urls = f"{ours.url}?data=migration&method=best", plain.url
            loads = np.array([[_load(browser, url) for url in urls] for _ in range(11)])[2:]
            tab = driver.Tab(browser, urls[0]).ready()
            clicks = [_lap(tab, "pointerup", tab.click, locator, seed) for seed in seeds]
            tab.click(locator, "04013")
            tab.ready("04013")
            targets = [0.58, 0.9, 0.62, 0.8, 0.6, 0.7] * 5
            slides = [_lap(tab, "input", tab.slide, "Tightness target", t) for t in targets]
    rows = []
    for name, laps in (
        ("Click to painted answer", clicks),
        ("Target slider to painted answer", slides),
        ("Page load", loads[:, 0]),
        ("Page load, one Bokeh figure in Panel", loads[:, 1]),
    ):
        times = [lap for lap in laps if lap is not None]
        rows.append([name, len(times), f"{median(times):.0f}", f"{max(times):.0f}"])
    table(["What", "Runs", "Median, ms", "Slowest, ms"], rows)
    print(f"The page loads in {median(loads[:, 0]) / median(loads[:, 1]):.2f} times the time.")
