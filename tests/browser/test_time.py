"""Stepping, playing and the timeline."""

import pytest
from playwright.sync_api import expect

from twosides.algorithms import find_pair
from twosides.datasets import load
from twosides.explorer._drawing.palette import LEFT, RIGHT
from twosides.explorer._model.locator import locator_for
from twosides.explorer._model.time_windows import series


def test_step_and_play_move_the_window_and_keep_the_seed(visit):
    data = load("wars")
    tab = visit("?data=wars&seed=France&years=1900-1919&target=0.3").ready()
    tab.press("Later window")
    window = (1910, 1929)
    tab.shows(find_pair(data.graph(window), "220", 0.3), locator_for(data._places(window)))
    expect(tab.page.locator(".facts")).to_contain_text("1910–1929")
    tab.press("Earlier window")
    expect(tab.page.locator(".facts")).to_contain_text("1900–1919")
    tab.press("Play")
    for span in ("1910–1929", "1920–1939", "1930–1949"):
        tab.until(lambda span=span: span in tab.page.locator(".facts").inner_text(), span)
    tab.press("Pause")
    tab.ready("220")


def test_the_timeline_shows_each_window_and_a_click_goes_there(visit):
    data = load("wars")
    tab = visit("?data=wars&seed=France&years=1900-1939&target=0.3").ready()
    tab.press("Timeline")
    cells = tab.until(lambda: tab.data("timeline-cells"))
    windows = series(data.years, (1900, 1939))
    pairs = [find_pair(data.graph(window), "220", 0.3) for window in windows[:12]]
    assert tab.data("timeline-ratios")["ratio"][:12] == pytest.approx([p.ratio for p in pairs])
    drawn = [(round(x), fill) for x, fill in zip(cells["left"], cells["color"], strict=True)]
    for column, pair in enumerate(pairs):
        counts = drawn.count((column, LEFT)), drawn.count((column, RIGHT))
        assert counts == (len(pair.left), len(pair.right))
    tab.page.wait_for_timeout(300)
    tab.page.mouse.click(*tab.screen("timeline-sides", 3, 0))
    tab.shows(pairs[3], locator_for(data._places(windows[3])))
    tab.until(lambda: tab.link()["years"] == "{}-{}".format(*windows[3]))


def test_borders_follow_the_last_year_of_the_window(visit, real_data):
    data = load("disputes")
    tab = visit("?data=disputes&seed=USA&years=1900-1913").ready()
    tab.until(lambda: "Austria-Hungary" in tab.data("base-shapes")["value"])
    tab.slide("Window end", 1930)
    tab.until(lambda: "Austria-Hungary" in tab.data("base-points")["value"])
    assert "Austria-Hungary" not in tab.data("base-shapes")["value"]
    tab.click(locator_for(data._places((1900, 1930))), "300")
    tab.ready("300")


def test_the_irs_data_answers_a_click(visit, real_data):
    data = load("irs")
    graph, locator = data.graph(), locator_for(data._places(data.years))
    tab = visit("?data=irs&target=none").ready()
    tab.click(locator, "04013")
    tab.shows(find_pair(graph, "04013", max_volume=0.05 * graph.volume), locator)


def test_a_later_window_can_be_typed_first_year_first(visit):
    tab = visit("?data=wars&seed=USA&years=1900-1950").ready()
    tab.page.get_by_label("First year").fill("1990")
    tab.page.keyboard.press("Tab")
    tab.page.keyboard.type("2005")
    tab.page.keyboard.press("Enter")
    expect(tab.page.locator(".facts")).to_contain_text("1990–2005")
    expect(tab.page.locator(".notice")).to_have_count(0)


def test_the_timeline_starts_where_the_seed_has_ties(visit):
    tab = visit("?data=wars&seed=666&years=1965-1974&drawer=timeline").ready()
    ratios = tab.until(lambda: tab.data("timeline-ratios"))["ratio"]
    windows = series(load("wars").years, (1965, 1974))
    assert 0 <= ratios[0] <= 1
    assert len(ratios) <= sum(last >= 1948 for _, last in windows) < len(windows) / 2
