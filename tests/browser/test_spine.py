"""Clicks and sliders in Chromium give the library's own answers."""

import numpy as np
import pytest
from playwright.sync_api import expect

from driver import BIN, running
from twosides.algorithms import evo_cut_directed, find_pair, loc_bipart_dc
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for


def assert_plots(tab, pair):
    chosen = {"x": [pair.volume], "y": [pair.ratio], "index": [0]}
    tab.until(lambda: tab.data("sweep-chosen") == chosen, "the chosen cut")
    for name, x, y in [
        ("sweep", pair.sweep.volumes, pair.sweep.ratios),
        ("frontier", pair.frontier.volumes, pair.frontier.ratios),
        ("curve", pair.curve.volumes, pair.curve.mass),
    ]:
        tab.until(lambda n=name, x=x: tab.data(n)["x"][-1:] == [x[-1]], name)
        shown = tab.data(name)
        assert len(shown["index"]) >= min(len(x), 150)
        assert shown["x"] == pytest.approx(x[shown["index"]])
        assert shown["y"] == pytest.approx(y[shown["index"]])
    line = tab.data("curve-guide")
    assert line["y"] == pytest.approx(np.array(line["x"]) / pair.curve.cover_volume)
    assert tab.data("sweep-guide")["y"] == ([pair.target] * 2 if pair.target else [])


@pytest.fixture(params=["wars", "disputes"])
def conflicts(request):
    if request.param == "disputes":
        request.getfixturevalue("real_data")
    return load(request.param)


@pytest.fixture(params=["simulated-migration", "migration"])
def moves(request):
    if request.param == "migration":
        request.getfixturevalue("real_data")
    return load(request.param)


def test_click_a_country_and_move_each_slider(visit, conflicts):
    tab = visit(f"?data={conflicts.name}&years=1950-1990&target=0.4").ready()

    def check(years, target, size):
        graph = conflicts.graph(years)
        pair = find_pair(graph, "750", target=target, max_volume=size * graph.volume)
        tab.shows(pair, locator_for(conflicts._places(years)))
        assert_plots(tab, pair)
        return pair

    tab.click(locator_for(conflicts._places((1950, 1990))), "750")
    first = check((1950, 1990), 0.4, 1)
    assert "770" in first.right
    tab.slide("Tightness target", 0.05)
    check((1950, 1990), 0.05, 1)
    tab.slide("Size limit", 15)
    check((1950, 1990), 0.05, 0.1)
    tab.slide("Window start", 1964)
    check((1964, 1990), 0.05, 0.1)
    tab.slide("Window end", 2005)
    check((1964, 2005), 0.05, 0.1)

    tab.press("Paper")
    graph = conflicts.graph((1964, 2005))
    limit = 0.1 * graph.volume
    pair = loc_bipart_dc(graph, "750", volume=limit, target=0.05, max_volume=limit)
    tab.shows(pair, locator_for(conflicts._places((1964, 2005))))
    expect(tab.page.get_by_label("α")).to_have_attribute("placeholder", "0.1")


def test_click_a_county_and_choose_its_side(visit, moves):
    tab = visit(f"?data={moves.name}&target=0.8").ready()
    graph, locator = moves.graph(), locator_for(moves._places())
    limit = 0.05 * graph.volume
    expect(tab.page.get_by_text("This data has no time axis")).to_be_visible()
    expect(tab.page.get_by_role("slider", name="Window start")).to_be_hidden()
    expect(tab.page.get_by_text("walk on the semi-double cover")).to_be_visible()
    expect(tab.page.locator(".mark")).to_have_count(1 if moves.mark else 0)

    tab.click(locator, "04013")
    pair = find_pair(graph, "04013", target=0.8, max_volume=limit)
    tab.shows(pair, locator)
    assert_plots(tab, pair)
    tab.press("Origin")
    tab.shows(find_pair(graph, "04013", target=0.8, max_volume=limit, side="left"), locator)
    tab.press("Paper")
    pair = evo_cut_directed(graph, "04013", side="left", target=0.8, max_volume=limit)
    tab.shows(pair, locator)
    assert_plots(tab, pair)
    tab.page.get_by_label("Weighting").select_option("gross")
    graph = moves.graph(weighting="gross")
    tab.shows(
        evo_cut_directed(graph, "04013", "left", 0.8, max_volume=0.05 * graph.volume), locator
    )


def test_hover_names_markers_and_missing_data(visit):
    wars = load("wars")
    tab = visit("?data=wars&seed=France&years=1860-1871&zoom=0").ready("220")
    locator = locator_for(wars._places((1860, 1871)))
    tab.page.mouse.move(*tab.spot(locator, "140"))
    expect(tab.page.get_by_text("Brazil", exact=True)).to_be_visible()
    blank = tab.layer("blank", locator)
    assert "750" in blank
    assert "140" not in blank
    tab.click(locator, "300")  # Austria-Hungary has no shape of its own
    tab.ready("300")


def test_a_seed_with_no_ties_and_a_reversed_window_get_a_message(visit):
    tab = visit("?data=wars&seed=Japan&years=1941-1945").ready("740")
    tab.click(locator_for(load("wars")._places((1941, 1945))), "135")
    tab.page.get_by_label("Last year").fill("1900")
    tab.page.keyboard.press("Enter")
    expect(tab.page.locator(".notice")).to_contain_text("1941–1900 is reversed")
    tab.click(locator_for(load("wars")._places((1941, 1945))), "70")
    expect(tab.page.locator("h1")).to_contain_text("Mexico has no ties in 1941–1945")
    tab.until(lambda: tab.data("members-shapes")["place"] == [])


def test_two_tabs_share_no_state(visit):
    one, other = (visit("?data=wars&seed=Japan&years=1941-1945").ready("740") for _ in range(2))
    before = other.page.locator("h1").inner_text()
    one.click(locator_for(load("wars")._places((1941, 1945))), "2")
    one.ready("2")
    assert other.ready("740").page.locator("h1").inner_text() == before


def test_panel_serve_opens_on_the_embedded_data_with_the_offer(visit, no_data, request):
    command = [BIN / "panel", "serve", "explorer/app.py", "--port", "0", "--address", "127.0.0.1"]
    with running(command, r"http://\S+:\d+/app", cwd=request.config.rootpath) as server:
        tab = visit(server.url.replace("127.0.0.1", "localhost")).ready()
        expect(tab.page.locator(".mark")).to_have_text("model-labelled data")
        tab.press("Download the real data…")
        expect(tab.page.get_by_role("dialog")).to_contain_text("Please cite")
        assert "Traceback" not in server.log()
