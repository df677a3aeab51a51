"""Starts the real server and Chromium, and uses the page as a person would."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect, sync_playwright

from install_browser import system_chromium
from twosides.explorer._drawing.palette import LEFT, RIGHT

PATIENCE = float(
    os.environ.get("TWOSIDES_PATIENCE", 120)
)  # seconds; the first search of a fresh install compiles
BIN = Path(sys.executable).parent

expect.set_options(timeout=PATIENCE * 1000)


def until(condition, what="the condition", pause=time.sleep):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        pause(0.05)
    return found


@contextmanager
def running(command, address, env=None, cwd=None):
    """A server process, once its log shows an address that matches the pattern."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log"
        with log.open("w") as out:
            process = subprocess.Popen(
                command, stdout=out, stderr=out, env={**os.environ, **(env or {})}, cwd=cwd
            )

        def announced():
            assert process.poll() is None, log.read_text()
            return re.search(address, log.read_text())

        try:
            url = until(announced, "the server")[0]
            yield SimpleNamespace(url=url, process=process, log=log.read_text)
        finally:
            process.terminate()
            try:
                process.wait(20)
            finally:
                process.kill()


def serving(*arguments, env=None, cwd=None, tools=BIN):
    command = [tools / "twosides", "serve", *arguments, "--port", "0", "--no-browser"]
    return running(command, r"http://127\.0\.0\.1:\d+/", env, cwd)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=system_chromium())
        try:
            yield browser
        finally:
            browser.close()


MODEL = """(name) => [...Bokeh.documents].reverse().map(
    (doc) => [...doc.all_models].find((model) => model.name === name)).find(Boolean)"""
_DATA = f"""(name) => {{
    const model = ({MODEL})(name)
    const columns = Object.entries(model?.data ?? {{}}).filter(([k]) => !["xs", "ys"].includes(k))
    return model && Object.fromEntries(columns.map(([k, v]) => [k, [...v]]))
}}"""
_SCREEN = f"""([name, x, y]) => {{
    const view = Bokeh.index.find_one(({MODEL})(name))
    const box = view.canvas_view.el.getBoundingClientRect()
    return [box.left + view.frame.x_scale.compute(x), box.top + view.frame.y_scale.compute(y)]
}}"""
_RANGES = f"""(name) => {{
    const {{x_range: x, y_range: y}} = ({MODEL})(name) ?? {{}}
    return x ? [x.start, y.start, x.end, y.end] : [0, 0, 1, 1]
}}"""


class Tab:
    """One browser tab. It keeps every script error and every request that leaves loopback."""

    def __init__(self, browser, url, size=(1366, 768), **context):
        viewport = {"width": size[0], "height": size[1]}
        self.context = browser.new_context(viewport=viewport, **context)
        self.page = page = self.context.new_page()
        page.set_default_timeout(PATIENCE * 1000)
        self.faults = []
        page.on("pageerror", lambda error: self.faults.append(f"script error: {error}"))
        page.on("console", lambda m: m.type == "error" and self.faults.append(f"console: {m.text}"))
        self.context.route(re.compile(r"^https?://(?!127\.0\.0\.1:|localhost:)"), self._outside)
        page.goto(url)

    def _outside(self, route):
        self.faults.append(f"outside request: {route.request.url}")
        route.abort()

    def until(self, condition, what="the condition"):
        return until(condition, what, lambda seconds: self.page.wait_for_timeout(1000 * seconds))

    def ready(self, seed=None):
        """Wait for an answer, for this seed if one is named, and for all work to end."""
        chosen = (
            f'[data-seed="{seed}"]'
            if seed
            else ':is([data-seed]:not([data-seed=""]), [data-overview=done])'
        )
        self.page.locator(f".words{chosen}").first.wait_for()
        expect(self.page.locator(".toast.busy")).to_have_count(0)
        self.until(lambda: self.ranges("map")[2] != 1, "the map")
        self.page.evaluate(
            "new Promise((r) => requestAnimationFrame(() => requestAnimationFrame(r)))"
        )
        return self

    def data(self, source):
        """The columns of a named Bokeh source, as the browser holds them."""
        return self.page.evaluate(_DATA, source)

    def ranges(self, plot):
        return self.page.evaluate(_RANGES, plot)

    def screen(self, plot, x, y):
        return self.page.evaluate(_SCREEN, [plot, float(x), float(y)])

    def spot(self, locator, node):
        """Where a place is on the screen."""
        (number,) = locator.numbers([node])
        return self.screen("map", locator.x[number], locator.y[number])

    def click(self, locator, node, **options):
        self.see(locator, node)
        self.page.mouse.click(*self.spot(locator, node), **options)

    def see(self, locator, node):
        """Go to the whole map if a place is out of sight."""
        (number,) = locator.numbers([node])
        left, bottom, right, top = self.ranges("map")
        x, y = locator.x[number], locator.y[number]
        if not (left + (right - left) / 5 < x < right and bottom < y < top):
            whole = self.page.get_by_role("button", name="See the whole map")
            if whole.is_visible():
                whole.click()

    def layer(self, name, locator):
        """The ids that a layer of the map draws, each with its value."""
        shapes, points = self.data(f"{name}-shapes"), self.data(f"{name}-points")
        known = dict(enumerate(locator.ids))  # the page may still show another window's map
        ids = [known.get(place) for place in shapes["place"] + points["place"]]
        return dict(zip(ids, shapes["value"] + points["value"], strict=True))

    def shows(self, pair, locator):
        """Wait until the map colours exactly this pair."""
        wanted = dict.fromkeys(pair.left, LEFT) | dict.fromkeys(pair.right, RIGHT)
        wanted = {node: colour for node, colour in wanted.items() if len(locator.numbers([node]))}
        self.until(lambda: self.layer("members", locator) == wanted, f"the map to show {pair}")

    def slide(self, label, value):
        self.page.get_by_role("slider", name=label).fill(str(value))

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def link(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))
