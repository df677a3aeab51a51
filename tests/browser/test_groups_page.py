"""Regions, levels and groups, by mouse and by keyboard."""

from playwright.sync_api import expect

from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

YEARS = (1946, 2024)
EGYPT, SYRIA, IRAQ, IRAN = "651", "652", "645", "630"


def test_a_group_grows_by_click_lasso_and_search(visit):
    locator = locator_for(load("wars")._places(YEARS))
    tab = visit(f"?v=3&data=wars&years=1946-2024&seed={EGYPT}&zoom=0").ready()
    page = tab.page

    def is_group(*members):
        tab.until(lambda: set(tab.link().get("group", "").split(",")) == set(members), members)
        tab.until(lambda: set(tab.layer("changed", locator)) == set(members), "the outlines")

    page.keyboard.down("Shift")
    tab.click(locator, IRAN)
    is_group(EGYPT, IRAN)
    (x, y), before = tab.spot(locator, IRAQ), tab.ranges("map")
    page.mouse.move(x - 4, y - 4)
    page.mouse.down()
    for corner in (x + 4, y - 4), (x + 4, y + 4), (x - 4, y + 4):
        page.mouse.move(*corner)
    page.mouse.up()
    page.keyboard.up("Shift")
    is_group(EGYPT, IRAN, IRAQ)
    assert tab.ranges("map")[::2] == before[::2]  # no pan; the height follows the words above
    page.get_by_role("combobox", name="Search").fill("Syria")
    page.keyboard.press("Shift+Enter")
    is_group(EGYPT, IRAN, IRAQ, SYRIA)
    expect(page.locator(".facts")).to_contain_text("among its 4 ")
    with page.expect_event("load"):
        page.go_back()
    tab.ready()
    is_group(EGYPT, IRAN, IRAQ)


def test_a_region_is_framed_and_a_level_is_drawn(visit):
    tab = visit("?v=3&data=wars&years=1946-2024&zoom=0").ready()
    page, (left, _, right, _) = tab.page, tab.ranges("map")
    page.get_by_role("combobox", name="Search").fill("Middle East")
    page.get_by_role("option", name="Within Middle East").first.click()
    expect(page.locator(".region")).to_contain_text("leaves out")
    tab.until(lambda: tab.ranges("map")[2] - tab.ranges("map")[0] < (right - left) / 3, "the frame")
    tab.press("Show all places again")
    page.get_by_label("Level").select_option("continent")
    tab.until(lambda: "Africa" in tab.data("base-shapes")["value"], "the continents")
    assert len(tab.data("base-shapes")["value"]) <= 8
