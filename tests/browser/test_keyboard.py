"""The controls and plots without a mouse, and on a phone."""

from playwright.sync_api import expect

from twosides.algorithms import natural_pair
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for

GERMANY = "?data=wars&seed=255&years=1939-1945"


def test_a_plot_previews_and_picks_by_keyboard(visit):
    wars, years = load("wars"), (1939, 1945)
    pair, locator = natural_pair(wars.graph(years), "255"), locator_for(wars._places(years))
    smaller = pair.at(pair.frontier, list(pair.frontier.volumes).index(pair.volume) - 1)
    tab = visit(GERMANY, size=(1280, 720)).ready("255")
    tab.until(lambda: tab.data("sweep-chosen")["x"])
    plot = tab.page.get_by_role("application", name="Tightness at each size")
    for key, shown in [("ArrowLeft", smaller), ("Escape", pair), ("ArrowLeft", smaller)]:
        plot.press(key)
        tab.shows(shown, locator)
    plot.press("Enter")
    expect(tab.page.get_by_role("button", name="Auto")).to_have_attribute("aria-pressed", "false")
    tab.until(lambda: "cut" in tab.link())
    tab.shows(smaller, locator)
    whole = "(all) => all.every((keys) => keys.scrollWidth <= keys.clientWidth)"
    assert tab.page.locator(".caption .keys").evaluate_all(whole)


def test_the_axis_stretches_to_the_target(visit, real_data):
    tab = visit("?data=migration&seed=39035").ready()
    tab.until(lambda: tab.ranges("sweep-plot")[1] > 0.05)
    tab.slide("Tightness target", 0.05)
    tab.until(lambda: tab.ranges("sweep-plot")[1] < 0.05)


def test_a_year_box_follows_play_and_a_refused_year_goes_back(visit):
    tab = visit("?data=wars&seed=France&years=1900-1919").ready()
    first = tab.page.get_by_label("First year")
    for _ in range(2):
        first.fill("1990")
        first.press("Enter")
        expect(first).to_have_value("1900")
    expect(tab.page.locator(".notice")).to_have_count(1)
    tab.press("Play")
    first.focus()
    tab.until(lambda: int(first.input_value()) >= 1920)
    tab.press("Pause")
    tab.until(lambda: tab.link()["years"].startswith(first.input_value()))
    assert int(first.input_value()) >= 1920


def test_focus_outlives_a_pin_and_its_removal(visit):
    tab = visit(f"{GERMANY}&tab=members").ready("255")
    pin = tab.page.get_by_role("button", name="Pin Poland")
    pin.press("Enter")
    tab.page.get_by_role("menuitem", name="Pin to the other side").press("Enter")
    chip = tab.page.get_by_role("button", name="Remove the pin")
    expect(tab.page.locator("tr .tag", has_text="pinned")).to_have_count(1)
    expect(pin).to_be_focused()
    chip.press("Enter")
    expect(chip).to_have_count(0)
    expect(tab.page.locator(".words:focus-within")).to_have_count(1)


def test_compare_leaves_a_phone_its_map(visit):
    tab = visit(GERMANY, size=(390, 844)).ready("255")
    holder = tab.page.locator(".stage > .holder")
    before = holder.bounding_box()["height"]
    tab.press("Compare")
    expect(tab.page.get_by_role("button", name="Stop comparing windows")).to_be_visible()
    assert holder.bounding_box()["height"] == before > 300
