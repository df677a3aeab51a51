"""Every click and search gets an answer about that place, served or published."""

import numpy as np
import pytest
from playwright.sync_api import expect

from twosides.datasets import load
from twosides.datasets._seam import Facets, to_pass_on
from twosides.explorer import publish
from twosides.explorer._model.locator import locator_for

YEARS = 1900, 1950
LARGE = 30  # a map's shapes come largest first


@pytest.mark.parametrize("published", [False, True], ids=["served", "published"])
@pytest.mark.slow
def test_every_large_country_and_every_search_gets_its_own_answer(visit, tmp_path, published):
    wars, address = load("wars"), "?data=wars"
    if published:
        wars, address = to_pass_on(wars), publish(wars, tmp_path / "w.html", years=YEARS).as_uri()
    tab, locator = visit(address).ready(), locator_for(Facets(wars).places.map(YEARS))
    headline, tied = tab.page.locator("h1"), wars.graph(YEARS).labels
    tab.page.goto(f"{tab.page.url.partition('?')[0]}?v=2&data=wars&zoom=0&seed=Algeria")
    expect(tab.ready("615").page.locator("h1")).to_have_text("Algeria has no ties in this data.")
    markers = np.stack([locator.x, locator.y], axis=1)[locator.shape_count :]
    on_screen = np.array([tab.screen("map", *marker) for marker in markers])
    for node, name in zip(locator.ids[:LARGE], locator.names, strict=False):
        if np.hypot(*(on_screen - tab.spot(locator, node)).T).min() < 10:
            continue  # a marker lies over the spot
        tab.click(locator, node)
        tab.ready(node)
        expect(headline).to_contain_text(name.partition(" (")[0])
        if node not in tied:
            when = "1900–1950" if node in wars.ids else "this data"
            expect(headline).to_contain_text(f"has no ties in {when}.")
            tab.until(lambda: not tab.layer("members", locator), "the last pair to go")

    def search(text, *keys):
        tab.page.get_by_label("Search for a place").fill(text)
        for key in keys:
            tab.page.keyboard.press(key)

    search("Nigeria", "Enter")
    expect(headline).to_have_text("Nigeria has no ties in this data.")
    search("Germny", "Enter")
    expect(tab.page.locator(".notice")).to_contain_text("the nearest matches are Germany")
    expect(headline).to_contain_text("Nigeria")
    search("ermany")
    expect(tab.page.get_by_role("listbox")).to_contain_text("Germany")
    for key in ("ArrowDown", "Enter"):
        tab.page.keyboard.press(key)
    tab.ready("255")
