"""The page fits each screen, in both themes."""

import io

import numpy as np
import pytest
from PIL import Image

from twosides.datasets import load
from twosides.explorer._locator import locator_for
from twosides.explorer._palette import DARK, LEFT, LIGHT, RIGHT

OVERFLOW = """(({scrollWidth, scrollHeight}) =>
    [scrollWidth - innerWidth, scrollHeight - innerHeight])(document.documentElement)"""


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
        "?data=wars&seed=Japan&years=1941-1945&target=none&arcs=0", color_scheme=scheme
    ).ready()
    locator = locator_for(load("wars")._places((1941, 1945)))

    def painted(node, colour):
        x, y = map(round, tab.spot(locator, node))
        pixels = np.array(Image.open(io.BytesIO(tab.page.screenshot())).convert("RGB"))
        return bytes(pixels[y, x]) == bytes.fromhex(colour[1:])

    tab.until(lambda: painted("900", RIGHT) and painted("255", LEFT))
    tab.page.get_by_label("First year").fill("1816")
    tab.page.keyboard.press("Enter")
    tab.slide("Size limit", 5)
    tab.until(lambda: painted("140", colours.land))
