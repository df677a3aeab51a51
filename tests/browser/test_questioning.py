"""Is it real, what if, and what changed."""

import json
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from driver import serving
from twosides.algorithms import assess, natural_pair
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

WARS = load("wars")


def test_the_verdict_follows_the_answer_and_marks_doubtful_members(visit):
    years = (1900, 1950)
    graph, locator = WARS.graph(years), locator_for(WARS._places(years))
    check = assess(natural_pair(graph, "255"))
    doubtful = {node for node, share in check.support.items() if share < 0.5}
    assert doubtful
    tab = visit("?data=wars&seed=255&years=1900-1950&tab=members").ready("255")
    tab.until(lambda: set(tab.layer("doubtful", locator)) == doubtful, "the doubtful members")
    rows = tab.page.locator("tr.doubtful").evaluate_all("(all) => all.map((r) => r.dataset.id)")
    assert set(rows) == doubtful
    tab.press("Options")
    tab.press("Tightest")
    tab.until(lambda: not tab.layer("doubtful", locator), "the stripes to go")


def test_a_random_graph_is_called_chance(visit, tmp_path):
    ties = np.random.default_rng(0).integers(300, size=(3000, 2))
    (tmp_path / "random.csv").write_text("from,to\n" + "".join(f"n{a},n{b}\n" for a, b in ties))
    with serving(tmp_path / "random.csv") as own:
        page = visit(f"{own.url}?seed=n7").ready("n7").page
        expect(page.locator(".doubt")).to_contain_text("For this seed the pair may be chance")


def test_pins_from_the_map_and_the_table_reach_the_link_and_the_snippet(visit):
    years = (1950, 1990)
    graph, locator = WARS.graph(years), locator_for(WARS._places(years))
    tab = visit("?data=wars&seed=666&years=1950-1990").ready("666")
    tab.press("Pin Egypt")
    tab.page.get_by_role("menuitem", name="Keep it out").click()
    assert "651" in natural_pair(graph, "666").right
    tab.shows(natural_pair(graph, "666", without=["651"]), locator)

    tab.click(locator, "630", button="right")
    tab.page.get_by_role("menuitem", name="seed’s side").click()
    pinned = natural_pair(graph, "666", left=["630"], without=["651"])
    tab.shows(pinned, locator)
    expect(tab.page.locator(".chip.pin")).to_have_count(2)
    tab.until(lambda: tab.link().items() >= {"left": "630", "without": "651"}.items())
    tab.page.reload()
    tab.ready("666").shows(pinned, locator)
    tab.press("Share…")
    scope = {}
    exec(tab.page.get_by_label("Python lines").input_value(), scope)
    assert (scope["pair"].left, scope["pair"].right) == (pinned.left, pinned.right)


def test_a_pin_with_no_ties_blocks_nothing_and_can_be_removed(visit):
    tab = visit("?data=wars&seed=666&years=1950-1990&right=Mexico").ready("666")
    expect(tab.page.locator("h1")).to_contain_text("Egypt")
    tab.page.get_by_role("button", name="Remove the pin").click()
    tab.until(lambda: tab.link().get("seed") == "666" and "right" not in tab.link())


def test_two_windows_are_compared_on_the_map_and_in_a_sentence(visit):
    then, now = (natural_pair(WARS.graph(years), "200") for years in [(1914, 1918), (1939, 1945)])
    tab = visit("?data=wars&seed=200&years=1939-1945").ready("200")
    tab.press("Compare")
    tab.page.get_by_label("Compare from").fill("1914")
    tab.page.get_by_label("Compare to").fill("1918")
    tab.page.keyboard.press("Enter")
    sentence = tab.page.locator(".changes")
    expect(sentence).to_contain_text("From 1914–1918 to 1939–1945")
    assert "740" in then.left and "740" in now.right
    expect(sentence).to_contain_text(re.compile(r"Began: [^.]*Japan.*Ended: [^.]*Turkey"))
    expect(sentence).to_contain_text("changed side")
    expect(tab.page.locator('table.partners tr[data-id="740"]')).to_contain_text("began")
    expect(tab.page.locator('table.partners tr[data-id="640"]')).to_contain_text("ended")
    locator = locator_for(WARS._places((1939, 1945)))
    drawn = {"740": "solid", "640": "dashed"}
    tab.until(lambda: tab.layer("changed", locator).items() >= drawn.items(), "the outlines")
    tab.press("Stop comparing windows")
    tab.until(lambda: not tab.layer("changed", locator), "the outlines to go")


@pytest.mark.slow
def test_play_is_saved_as_a_gif(visit):
    tab = visit("?data=wars&seed=666&years=1960-1989").ready("666")
    tab.press("Share…")
    with tab.page.expect_download() as download:
        tab.press("Play through the windows as GIF")
    gif = Image.open(download.value.path())
    windows = json.loads(gif.info["comment"])["windows"]
    assert gif.n_frames == len(windows) > 2
    assert [1960, 1989] in windows


def test_a_break_in_the_series_is_marked_where_it_shows(no_data, visit):
    head = "y1_statefips,y1_countyfips,y2_statefips,y2_countyfips,y2_state,y2_countyname,n1,n2,agi"
    (no_data / "irs").mkdir(parents=True)
    for years, county in (("1213", 153), ("1314", 93)):
        row = f"39,35,39,{county},OH,A county,30,60,1"
        (no_data / "irs" / f"countyoutflow{years}.csv").write_text(f"{head}\n{row}\n")
    with serving() as own:
        query = "data=irs&seed=39035&years=2013-2013&versus=2012-2012&drawer=timeline"
        page = visit(f"{own.url}?{query}").ready("39035").page
        expect(page.locator(".changes")).to_contain_text("20 returns")
        assert "20 returns" in page.locator(".breaks span").get_attribute("title")
