"""The map reads like a newspaper's."""

from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

from twosides.algorithms import natural_pair
from twosides.datasets import load
from twosides.explorer._drawing.palette import RIGHT
from twosides.explorer._model.locator import locator_for

NAMES = """(all) => all.map((text) => {
    const {left, top, right, bottom} = text.getBoundingClientRect()
    return [text.textContent, left, top + 2, right, bottom - 2]
})"""


def names(tab):
    found = tab.until(lambda: tab.page.locator(".names text").evaluate_all(NAMES), "the names")
    for (_, *one), (_, *other) in combinations(found, 2):
        assert min(one[2], other[2]) <= max(one[0], other[0]) or (
            min(one[3], other[3]) <= max(one[1], other[1])
        )
    return {text for text, *_ in found}


def test_colour_follows_weight_and_the_main_members_are_named(visit):
    wars, years = load("wars"), (1939, 1945)
    pair, locator = natural_pair(wars.graph(years), "255"), locator_for(wars._places(years))
    tab = visit("?data=wars&seed=255&years=1939-1945").ready("255")
    tab.shows(pair, locator)
    shapes = tab.data("members-shapes")
    reds = [int(tint.removeprefix("rgb(").split(",")[0]) for tint in shapes["tint"]]
    strongest = 255 - int(RIGHT[1:3], 16)
    opacity = {
        locator.ids[n]: (255 - r) / strongest for n, r in zip(shapes["place"], reds, strict=True)
    }
    right = pair.to_frame().query("side == 'right' and id in @opacity")
    right = right.sort_values("to_other_side", ascending=False)
    strengths = [opacity[node] for node in right.id]
    assert strengths == sorted(strengths, reverse=True)
    assert strengths[0] == 1 > 0.8 > strengths[-1]
    assert names(tab) >= {"Germany", "Japan", *right.name[:2]}


def test_a_networks_nodes_are_named(visit):
    tab = visit("?data=sbm&seed=832").ready()
    assert load("sbm").names[832] in names(tab)


def test_a_small_pair_is_framed_and_the_locator_leads_to_the_next_click(visit):
    data = load("simulated-migration")
    graph, locator = data.graph(), locator_for(data._places())
    tab = visit("?data=simulated-migration&seed=06037").ready("06037")
    close, whole = tab.ranges("map"), locator.box()
    assert close[2] - close[0] < (whole[2] - whole[0]) / 2
    heaviest = natural_pair(graph, "06037").to_frame().nlargest(3, "to_other_side").id
    for place in locator.numbers(list(heaviest)):
        assert close[0] < locator.x[place] < close[2]
        assert close[1] < locator.y[place] < close[3]
    assert "Los Angeles" in names(tab)
    tab.press("See the whole map")
    expect(tab.page.get_by_role("button", name="See the whole map")).to_be_hidden()
    tab.page.mouse.click(*tab.spot(locator, "04013"))
    tab.ready("04013").until(lambda: np.ptp(tab.ranges("map")[::2]) < 0.9 * np.ptp(whole[::2]))
    assert "Maricopa" in names(tab)


def test_the_most_tied_outsiders_show_and_can_become_the_seed(visit):
    wars, years = load("wars"), (1950, 1990)
    graph = wars.graph(years)
    pair = natural_pair(graph, "666")
    inside = [graph.index(node) for node in (*pair.left, *pair.right)]
    weights = graph.to_scipy().toarray()[inside].sum(axis=0)
    weights[inside] = 0
    tab = visit("?data=wars&seed=666&years=1950-1990&tab=members").ready("666")
    first = tab.page.locator(".outsiders tr").first
    node = first.get_attribute("data-id")
    assert weights[graph.index(node)] == weights.max() > 0
    first.click()
    tab.page.get_by_role("menuitem", name="Make it the seed").click()
    tab.ready(node)


def test_an_arc_from_america_to_japan_crosses_the_pacific(visit):
    tab = visit("?data=wars&seed=740&years=1941-1945&member=2&zoom=0").ready("740")
    locator = locator_for(load("wars")._places((1941, 1945)))
    west, east = locator.x[locator.numbers(["2", "740"])]
    arcs = tab.data("arcs")
    spans = [sorted(ends) for ends in zip(arcs["x0"], arcs["x1"], strict=True)]
    assert [pytest.approx(west), pytest.approx(east)] not in spans
    assert any(end == pytest.approx(west) for _, end in spans)
    assert any(start == pytest.approx(east) for start, _ in spans)


def test_no_name_in_the_table_is_cut_off(visit):
    cells = (
        visit("?data=simulated-migration&seed=06071&tab=members").ready().page.locator("td.name")
    )
    expect(cells.filter(has_text="San Bernardino, CA")).to_be_visible()
    assert cells.evaluate_all("(all) => all.every((c) => c.scrollWidth <= c.clientWidth)")
