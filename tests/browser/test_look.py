"""The page fits each screen, in both themes."""

import io

import numpy as np
import pytest
from PIL import Image

from twosides.datasets import load
from twosides.explorer._drawing.palette import DARK, LEFT, LIGHT, RIGHT
from twosides.explorer._model.locator import locator_for

OVERFLOW = """(({scrollWidth, scrollHeight}) =>
    [scrollWidth - innerWidth, scrollHeight - innerHeight])(document.documentElement)"""
COLOURS = """() => {
    const all = (root) => [...root.querySelectorAll("*")].flatMap(
        (element) => [element, ...element.shadowRoot ? all(element.shadowRoot) : []])
    const channels = (colour) => colour.match(/[\\d.]+/g).map(Number)
    const ground = (element) => {
        const colour = channels(getComputedStyle(element).backgroundColor)
        return colour[3] < 1 ? ground(element.parentElement ?? element.getRootNode().host) : colour
    }
    const own = (element) => [...element.childNodes].some((n) => n.nodeType === 3 && n.data.trim())
    return all(document.body)
        .filter((e) => e instanceof HTMLElement && own(e) && e.checkVisibility())
        .map((e) => [e.textContent, channels(getComputedStyle(e).color), ground(e)])
}"""


def contrast(*colours):
    levels = np.array([colour[:3] for colour in colours]) / 255
    linear = np.where(levels <= 0.04045, levels / 12.92, ((levels + 0.055) / 1.055) ** 2.4)
    dark, light = sorted(linear @ [0.2126, 0.7152, 0.0722])
    return (light + 0.05) / (dark + 0.05)


def boxes(page):
    parts = (".stage", ".knobs", ".card.plot >> nth=0", ".card.plot >> nth=1")
    return [page.locator(part).bounding_box() for part in parts]


@pytest.mark.parametrize("size", [(1366, 768), (1920, 1080)])
def test_all_shows_without_scrolling_and_the_map_takes_most_room(visit, size):
    page = visit("?data=simulated-migration&method=paper", size=size).ready().page
    assert page.evaluate(OVERFLOW) == [0, 0]
    stage, *others = boxes(page)
    assert stage["width"] * stage["height"] > 0.5 * size[0] * size[1]
    for box in others:
        assert box["height"] > 90
        assert box["y"] + box["height"] <= size[1]


def test_a_tablet_stacks_the_parts(visit):
    page = visit("?data=wars", size=(820, 1180)).ready().page
    assert page.evaluate(OVERFLOW)[0] == 0
    stage, controls, sweep, _ = boxes(page)
    assert stage["width"] > 780
    assert stage["y"] + stage["height"] <= controls["y"] < sweep["y"]


@pytest.mark.parametrize(("scheme", "colours"), [("light", LIGHT), ("dark", DARK)])
def test_the_painted_pixels_follow_the_pair_and_the_system_theme(visit, scheme, colours):
    tab = visit(
        "?data=wars&seed=Japan&years=1941-1945&target=none&arcs=0&zoom=0", color_scheme=scheme
    ).ready()
    locator = locator_for(load("wars")._places((1941, 1945)))

    def painted(node, colour):
        """A member's colour is mixed with the paper's by its opacity."""
        shapes = tab.data("members-shapes")
        ink, paper = (np.array([*bytes.fromhex(c[1:])]) for c in (colour, colours.paper))
        tints = dict(zip(shapes["place"], shapes["tint"], strict=True))
        alpha = 1
        if tint := tints.get(locator.numbers([node])[0]):
            alpha = (np.array(tint[4:-1].split(","), int) - paper) @ (ink - paper)
            alpha = np.clip(alpha / ((ink - paper) @ (ink - paper)), 0.3, 1)
        x, y = map(round, tab.spot(locator, node))
        pixels = np.array(Image.open(io.BytesIO(tab.page.screenshot())).convert("RGB"))
        return abs(pixels[y, x] - (alpha * ink + (1 - alpha) * paper)).max() < 2

    tab.page.locator("svg.names").evaluate("(names) => (names.style.visibility = 'hidden')")
    tab.until(lambda: painted("900", RIGHT) and painted("255", LEFT))
    tab.page.get_by_label("First year").fill("1816")
    tab.page.keyboard.press("Enter")
    tab.slide("Size limit", 5)
    tab.until(lambda: painted("140", colours.land))


@pytest.mark.parametrize(
    "query", ["v=2&data=wars&drawer=timeline", "data=wars&drawer=timeline", "lesson=sweep"]
)
@pytest.mark.parametrize(
    ("system", "theme"), [("dark", "auto"), ("light", "dark"), ("dark", "light")]
)
def test_all_text_stands_out_from_its_background(visit, query, system, theme):
    """4.5 is the least contrast that the Web Content Accessibility Guidelines allow for text."""
    tab = visit(f"?{query}&theme={theme}", color_scheme=system)
    tab.page.locator(".says, .words:not([data-seed='']), .words[data-overview=done]").wait_for()
    texts = tab.until(lambda: len(found := tab.page.evaluate(COLOURS)) > 15 and found)
    assert [text for text, ink, ground in texts if contrast(ink, ground) < 4.5] == []


def test_a_phone_shows_the_whole_headline_and_no_text_on_text(visit):
    page = visit("?data=wars", size=(400, 800)).ready().page
    assert page.evaluate(OVERFLOW)[0] == 0
    fits = "(e) => e.scrollWidth <= e.clientWidth && e.scrollHeight <= e.clientHeight + 1"
    assert page.locator("h1").evaluate(fits)
    hint, credit = (page.locator(f".corner .{part}").bounding_box() for part in ("hint", "credit"))
    assert hint["x"] + hint["width"] <= credit["x"]
