"""The parts of the page that explain an answer."""

import base64
import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from twosides.algorithms import find_pair, loc_bipart_dc
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

WAR = "?data=wars&seed=Japan&years=1941-1945&target=0.2"
YEARS = (1941, 1945)


@pytest.fixture
def war():
    data = load("wars")
    return find_pair(data.graph(YEARS), "740", target=0.2), locator_for(data._places(YEARS))


def column(page, number):
    return page.locator(f"table.members tbody tr td:nth-child({number})").all_inner_texts()


def test_the_table_sorts_marks_and_explains(visit, war):
    pair, locator = war
    frame = pair.to_frame()
    tab = visit(WAR).ready()
    page, own = tab.page, pair.graph.to_scipy()[[pair.graph.index("740")]]
    expect(page.locator("table.partners tbody tr")).to_have_count(own.nnz)
    amounts = page.locator("table.partners td:nth-child(3)").all_inner_texts()
    assert list(map(float, amounts)) == sorted(own.data, reverse=True)
    page.get_by_role("tab", name="Members").click()
    expect(page.locator("table.members tbody tr")).to_have_count(len(frame))
    assert [float(text) for text in column(page, 3)] == sorted(frame.to_other_side, reverse=True)
    tab.press("Country")
    tab.until(lambda: [n.removesuffix(" ★") for n in column(page, 1)] == sorted(frame.name))

    row = page.locator('tr[data-id="2"]')
    row.hover()
    tab.until(lambda: list(tab.layer("marked", locator)) == ["2"])
    row.click()
    why = page.get_by_label("Why it is here")
    expect(why).to_contain_text("Japan")
    expect(why).to_contain_text("World War")
    page.mouse.move(5, 5)
    assert list(tab.layer("marked", locator)) == ["2"]
    opposite = set(pair.left) & {
        pair.graph.labels[i] for i in pair.graph.to_scipy()[[pair.graph.index("2")]].indices
    }
    (number,) = locator.numbers(["2"])
    tab.until(
        lambda: tab.data("arcs")["x1"].count(float(locator.x[number])) == len(opposite),
        "the member's own arcs",
    )
    tab.press("Make it the seed")
    tab.ready("2")


def test_the_headline_and_arcs_give_the_net_flow(visit, real_data):
    tab = visit("?data=migration&seed=39035&target=0.58&side=left").ready()
    data = load("migration")
    gross = data.graph(weighting="gross")
    people, row = gross.to_scipy(), gross.index("39035")
    net = people[[row]].sum() - people[:, [row]].sum()
    expect(tab.page.locator("h1")).to_contain_text(f"lost a net {round(net, -2):,.0f} people")
    arcs, seed = tab.data("arcs"), tab.data("seed")
    assert (arcs["x0"][0], arcs["y0"][0]) == (seed["x"][0], seed["y"][0])
    assert min(arcs["head"]) > 0
    tab.page.get_by_label("Top ties").uncheck()
    tab.until(lambda: tab.data("arcs")["x0"] == [])


@pytest.mark.slow
def test_all_flows_are_drawn_again_for_a_zoom_to_the_pair_and_back(visit):
    tab = visit("?data=simulated-migration&seed=39035&target=0.8&side=left&zoom=0").ready()
    whole = tab.ranges("map")

    def drawn():
        left, _, right, _ = tab.ranges("map")
        flows = tab.data("flows")
        if flows["w"] != [pytest.approx(right - left)]:
            return False
        image = Image.open(io.BytesIO(base64.b64decode(flows["url"][0].partition(",")[2])))
        return np.count_nonzero(image.convert("RGBA").getchannel("A")) > 1000

    tab.page.get_by_label("All ties").check()
    tab.until(drawn)
    tab.press("Zoom to pair")
    tab.until(lambda: np.ptp(tab.ranges("map")[::2]) < 0.9 * np.ptp(whole[::2]))
    tab.until(drawn)
    tab.press("Whole map")
    tab.until(lambda: tab.ranges("map") == pytest.approx(whole))


@pytest.mark.parametrize("series", ["sweep", "curve"])
def test_a_plot_previews_a_cut_and_a_click_picks_it(visit, war, series):
    pair, locator = war
    tab = visit(f"{WAR}&method=paper").ready()
    volume = pair.graph.volume
    pair = loc_bipart_dc(pair.graph, "740", volume=volume, target=0.2, max_volume=volume)
    points = tab.data(series)
    cut = pair.at(pair.sweep, points["index"][2])
    assert cut != pair
    spot = tab.screen(f"{series}-plot", points["x"][2], points["y"][2])
    tab.page.mouse.move(*spot)
    tab.shows(cut, locator)
    expect(tab.page.locator(".picked")).to_contain_text("Preview")
    tab.page.mouse.move(300, 20)
    tab.shows(pair, locator)
    tab.page.mouse.click(*spot)
    tab.page.mouse.move(300, 20)
    expect(tab.page.locator(".picked")).to_contain_text("Picked")
    tab.until(lambda: "cut" in tab.link())
    tab.page.reload()
    tab.ready().shows(cut, locator)
    tab.press("Back to the target")
    tab.shows(pair, locator)


def test_switching_the_method_shows_what_changed(visit):
    data = load("wars")
    graph, locator = data.graph(), locator_for(data._places(data.years))
    best = find_pair(graph, "740")
    paper = loc_bipart_dc(graph, "740", volume=graph.volume, max_volume=graph.volume)
    tab = visit(f"?data=wars&seed=Japan&years={data.years[0]}-{data.years[1]}&target=none").ready()
    tab.press("Paper")
    tab.shows(paper, locator)
    comparison = tab.page.locator(".comparison")
    expect(comparison).to_contain_text(f"Tightest → Paper: β {best.ratio:.3f} → {paper.ratio:.3f}")
    differing = (set(best.left) ^ set(paper.left)) | (set(best.right) ^ set(paper.right))
    assert differing
    tab.until(lambda: set(tab.layer("changed", locator)) == differing)
    tab.press("LP")
    expect(comparison).to_contain_text("Paper → LP")
    tab.press("Stop comparing")
    tab.until(lambda: not tab.layer("changed", locator))

    tab = visit("?data=cbm&method=best").ready()
    expect(tab.page.locator(".facts")).to_contain_text("planted")
    tab.press("CLSZ")
    expect(tab.page.locator(".comparison")).to_contain_text("Tightest → CLSZ")


def test_two_columns_draw_the_ties_and_select_a_member(visit, war):
    pair, _ = war
    tab = visit(f"{WAR}&drawer=columns&tab=members").ready()
    left, right = ([pair.graph.index(n) for n in side] for side in (pair.left, pair.right))
    ties = tab.until(lambda: tab.data("column-ties"))
    assert len(ties["x0"]) == pair.graph.to_scipy()[left][:, right].nnz
    tab.page.wait_for_timeout(300)
    tab.page.mouse.click(*tab.screen("columns", 1.05, 0))
    heaviest = pair.to_frame().query("side == 'right'").name.iloc[0]
    expect(tab.page.get_by_label("Why it is here").locator("b")).to_have_text(heaviest)


def test_the_map_shows_the_last_of_twenty_quick_clicks(visit):
    data = load("simulated-migration")
    graph, locator = data.graph(), locator_for(data._places())
    tab = visit("?data=simulated-migration&target=none&zoom=0").ready()
    seeds = list(np.random.default_rng(1).choice(locator.ids[:200], 20, replace=False))
    for spot in [tab.spot(locator, seed) for seed in seeds]:
        tab.page.mouse.click(*spot)
    tab.ready(seeds[-1])
    tab.page.wait_for_timeout(500)
    tab.ready(seeds[-1]).shows(find_pair(graph, seeds[-1], max_volume=0.05 * graph.volume), locator)
