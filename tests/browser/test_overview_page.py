"""From the whole picture to one pair, and back."""

import pytest
from playwright.sync_api import expect

from twosides.algorithms import main_pairs
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

YEARS = (1946, 2024)


def test_point_open_and_return_in_three_ways(visit):
    wars = load("wars")
    pairs, locator = main_pairs(wars.graph(YEARS)), locator_for(wars._places(YEARS))
    tab = visit("?data=wars&years=1946-2024").ready()
    page, rows = tab.page, tab.page.get_by_label("Main pairs").get_by_role("button")
    expect(rows).to_have_count(len(pairs))
    assert len(set(tab.layer("members", locator).values())) > 10
    rows.nth(2).hover()
    members = {*pairs[2].left, *pairs[2].right}
    tab.until(lambda: set(tab.layer("members", locator)) == members, "the pair alone")
    tab.until(lambda: tab.data("sweep-chosen")["y"] == pytest.approx([pairs[2].ratio]), "the plot")
    for back in (lambda: tab.press("‹ Main pairs"), lambda: page.keyboard.press("Escape")):
        rows.nth(2).click()
        tab.ready(pairs[2].seed).shows(pairs[2], locator)
        back()
        expect(rows).to_have_count(len(pairs))
    tab.until(lambda: "seed" not in tab.link())
    tab.click(locator, "750")
    tab.ready("750").until(lambda: tab.link().get("seed") == "750")
    tab.press("Share…")
    expect(page.get_by_label("Python lines")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_label("Python lines")).to_be_hidden()
    assert page.locator(".words").get_attribute("data-seed") == "750"
    page.go_back()
    expect(rows).to_have_count(len(pairs))
