"""One click on a tour puts the library's pair on the map."""

from playwright.sync_api import expect

from twosides.algorithms import find_pair, loc_bipart_dc
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for


def test_a_tour_maps_the_papers_method_and_then_ours(visit, real_data):
    disputes, years = load("disputes-3.1"), (1950, 1990)
    graph, locator = disputes.graph(years), locator_for(disputes._places(years))
    tab = visit("?data=wars&tab=tours").ready()
    tab.press("1950–1990")
    expect(tab.page.locator(".reported")).to_contain_text("β = 0.170")
    tab.ready("2").shows(loc_bipart_dc(graph, "2", target=0.17), locator)

    best = find_pair(graph, "2", max_volume=graph.volume)
    button = tab.page.locator('[data-method="best"][data-stop="false"]')
    expect(button).to_contain_text(f"{best.ratio:.3f}")
    button.click()
    tab.shows(best, locator)
    expect(button).to_have_attribute("aria-pressed", "true")
