"""The page opens on the seed's own pair, and its words are all on screen."""

import pytest
from playwright.sync_api import expect

from twosides.algorithms import natural_pair
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for


def test_the_slider_opens_on_auto_and_one_click_goes_back(visit):
    wars, years = load("wars"), (1939, 1945)
    pair, locator = natural_pair(wars.graph(years), "255"), locator_for(wars._places(years))
    tab = visit("?data=wars&seed=255&years=1939-1945").ready("255")
    auto = tab.page.get_by_role("button", name="Auto")
    slider = tab.page.get_by_role("slider", name="Tightness target")
    tab.shows(pair, locator)
    expect(auto).to_have_attribute("aria-pressed", "true")
    assert float(slider.input_value()) == pytest.approx(pair.ratio, abs=0.005)
    assert tab.data("sweep-natural")["y"] == [pair.ratio]

    tab.slide("Tightness target", 0.7)
    assert pair.retarget(0.7) != pair
    tab.shows(pair.retarget(0.7), locator)
    expect(auto).to_have_attribute("aria-pressed", "false")
    assert tab.data("sweep-natural")["y"] == [pair.ratio]
    auto.click()
    tab.shows(pair, locator)
    tab.until(lambda: tab.link().items() >= {"method": "natural", "target": "none"}.items())


@pytest.mark.parametrize("size", [(1366, 768), (800, 900), (390, 800)])
def test_no_word_of_the_answer_is_cut_off(visit, size):
    tab = visit("?data=simulated-migration&seed=48243&side=right", size=size).ready("48243")
    whole = """(words) => [words, ...words.querySelectorAll("h1, p, .chip")].every((e) =>
        e.scrollWidth <= e.clientWidth + 1 && e.scrollHeight <= e.clientHeight + 2)"""
    assert tab.page.locator(".words").evaluate(whole)


def test_every_lesson_has_a_whole_tab(visit):
    buttons = visit("?lesson=natural").page.locator("nav button")
    expect(buttons).to_have_count(8)
    assert buttons.evaluate_all("(all) => all.every((b) => b.scrollWidth <= b.clientWidth)")
