"""The atlas in Chromium: the shading, and a long run that is stopped."""

import re

from playwright.sync_api import expect

from twosides.datasets import build_atlas, load
from twosides.explorer._drawing.palette import LIGHT
from twosides.explorer._model.locator import locator_for


def test_a_small_atlas_shades_the_map(visit):
    wars, years = load("wars"), (1900, 1950)
    locator = locator_for(wars._places(years))
    atlas = build_atlas(wars, years=years, size=0.3, target=0.3)
    tab = visit("?data=wars&years=1900-1950&size=0.3&target=0.3&method=paper").ready()
    tab.page.get_by_role("tab", name="Atlas").click()

    tab.page.get_by_label("Shade the map by").select_option("best")
    best = atlas.seeds.set_index("seed").best_ratio.dropna().sort_values()
    best = best[[len(locator.numbers([seed])) > 0 for seed in best.index]]

    def shaded_by_best_ratio():
        colours = tab.layer("shading", locator)
        bands = [LIGHT.shading.index(colours[seed]) for seed in best.index if seed in colours]
        return len(bands) == len(best) and bands == sorted(bands) and bands[0] < bands[-1]

    tab.until(shaded_by_best_ratio, "the shading")

    tab.page.get_by_role("tab", name="Members").click()
    tab.until(lambda: not tab.layer("shading", locator), "the shading to go")


def test_a_large_atlas_runs_on_its_button_and_can_be_stopped(visit):
    tab = visit("?data=simulated-migration&size=0.2&tab=atlas").ready()
    counties = load("simulated-migration")
    tab.press("Search from every seed")
    expect(tab.page.locator(".running")).to_contain_text(re.compile(r"\d of [\d,]+ seeds"))
    tab.click(locator_for(counties._places(None)), "48453")
    tab.page.locator('.words[data-seed="48453"]').first.wait_for()  # the map still answers
    tab.press("Cancel")
    expect(tab.page.get_by_role("button", name="Search from every seed")).to_be_visible()
    expect(tab.page.locator(".toast.busy")).to_have_count(0)
