"""Every step of every lesson in Chromium, against the library's numbers."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from twosides.algorithms import approximate_pagerank_dc, ratio
from twosides.explorer._learn.course import TOPICS
from twosides.explorer._learn.sketch import SKETCHES, sketches_for

PHONE, LAPTOP = (390, 720), (1366, 768)
_SCREEN = (Path(__file__).parent / "lesson_screen.js").read_text(encoding="utf-8")


def at_step(tab, number):
    room = tab.page.locator(f'.room[data-step="{number}"]')
    room.wait_for()
    return room.evaluate(_SCREEN)


def members(screen, side):
    return [node for node, its in screen["nodes"].items() if its == side and len(node) == 1]


def click(tab, *nodes):
    for node in nodes:
        tab.press(f"Node {node}")


@pytest.mark.parametrize("size", [PHONE, LAPTOP], ids=["phone", "laptop"])
@pytest.mark.slow
def test_every_step_fits_the_screen_and_shows_the_librarys_numbers(visit, size):
    tab = visit("?lesson=two-sides", size=size, reduced_motion="reduce")
    for key, topic in TOPICS.items():
        sketch = SKETCHES.get(topic.sketch) or next(iter(sketches_for(topic.directed).values()))
        steps = topic.steps(topic.setup(sketch))
        tab.page.locator(f'.room[data-lesson="{key}"]').wait_for()
        for number, step in enumerate(steps, 1):
            screen = at_step(tab, number)
            assert screen["faults"] == [], (key, number)
            assert size == LAPTOP or screen["small"] == [], (key, number)
            assert screen["says"] == step.says.replace("*", "")
            assert len(screen["facts"]) == " ".join(step.formulas).count("$")
            facts = dict(screen["facts"])
            assert facts == pytest.approx({name: step.facts[name] for name in facts}, abs=5.1e-4)
            if "ratio" in facts:
                truth = ratio(sketch.graph, members(screen, "left"), members(screen, "right"))
                assert facts["ratio"] == pytest.approx(truth, abs=5.1e-4)
            tab.page.keyboard.press("ArrowRight")


@pytest.mark.parametrize(
    "link",
    [
        "natural&edges=ab-bc&step=4",  # a mark on the axis
        "sweep&graph=expander&target=0.05&step=14",
        "push&graph=expander&alpha=0.1&step=9",
        "lovasz-simonovits&graph=odd-cycle&alpha=0.0001&step=8",
    ],
)
def test_crowded_steps_fit_as_the_window_changes(visit, link):
    tab = visit(f"?lesson={link}", reduced_motion="reduce")
    step = link.rpartition("=")[2]
    assert at_step(tab, step)["faults"] == []
    tab.page.set_viewport_size({"width": PHONE[0], "height": PHONE[1]})
    tab.page.locator(".reach").first.wait_for()
    assert at_step(tab, step)["faults"] == []


def test_a_finger_hits_the_nearest_dot_and_the_slider_shows_the_alpha_in_use(visit):
    tab = visit("?lesson=lovasz-simonovits&step=8", size=PHONE, has_touch=True)
    at_step(tab, 8)
    for size in (5, 6):
        box = tab.page.get_by_role("button", name=f"Sweep set {size}", exact=True).bounding_box()
        tab.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        expect(tab.page.locator(".node:is(.left, .right)")).to_have_count(size)
    tab.press("About")
    expect(tab.page.get_by_text(TOPICS["lovasz-simonovits"].about)).to_be_in_viewport()
    tab.press("Settings")
    alpha = tab.page.locator(".knob output").first
    expect(alpha).to_be_in_viewport()
    for position, shown in [(10, "0.0001"), (9, "0.05")]:
        tab.slide("Step", position)
        assert f"α = {shown}" in at_step(tab, position + 1)["says"]
        expect(alpha).to_have_text(shown)
    tab.page.get_by_role("combobox", name="Lesson").select_option("natural")
    tab.page.locator('.room[data-lesson="natural"]').wait_for()


def test_a_student_picks_sides_edits_the_graph_and_shares_the_link(visit):
    tab, sketch = visit("?lesson=two-sides"), SKETCHES["pair"]
    shown = tab.page.locator("[data-fact=ratio]")
    at_step(tab, 1)
    click(tab, "d", "d", "b")
    expect(shown).to_have_text(f"{ratio(sketch.graph, 'ab', 'd'):.3f}")
    tab.press("Edge")
    click(tab, "a", "b", "e", "a")
    edited = sketch.toggled("a", "b").toggled("a", "e").toggled("a", "f")
    click(tab, "a", "f")
    expect(shown).to_have_text(f"{ratio(edited.graph, 'ab', 'd'):.3f}")
    tab.until(lambda: "af" not in tab.link().get("edges", "af"), "the link")
    expect(visit(tab.page.url).page.locator("[data-fact=ratio]")).to_have_text(shown.text_content())

    click(tab, "a", "b", "a", "d")
    expect(tab.page.locator(".says")).to_contain_text("has no edges")
    tab.press("Undo edits")
    expect(tab.page.locator("[data-edge]")).to_have_count(len(sketch.edges))


def test_space_plays_and_the_pushes_end_at_the_librarys_pagerank(visit):
    tab, sketch = visit("?lesson=push&graph=odd-cycle&theme=dark"), SKETCHES["odd-cycle"]
    at_step(tab, 1)
    tab.page.keyboard.press("Space")
    at_step(tab, 3)
    tab.press("Reset")
    at_step(tab, 1)
    expect(tab.page.get_by_role("button", name="Play")).to_be_visible()
    click(tab, "c")
    tab.slide("Share that dries", 3)
    tab.until(lambda: tab.link().get("alpha") == "0.3", "the new α")
    last = int(tab.page.locator(".room").get_attribute("data-steps"))
    tab.slide("Step", last - 1)
    p, r = approximate_pagerank_dc(sketch.graph, "c", 0.3, 0.01)
    truth = {
        f"{kind}-{node}{copy + 1}": vector[copy, row]
        for kind, vector in (("dry", p), ("wet", r))
        for row, node in enumerate(sketch.nodes)
        for copy in (0, 1)
        if vector[copy, row] >= 0.005
    }
    assert at_step(tab, last)["bars"] == pytest.approx(truth, abs=5.1e-3)


def test_a_bad_link_gets_a_notice_as_text_and_a_dot_moves_the_chord(visit):
    tab = visit("?lesson=<b>magic</b>")
    expect(tab.page.get_by_role("alert")).to_contain_text("<b>magic</b>")
    tab.page.keyboard.press("6")
    tab.page.locator('.room[data-lesson="lovasz-simonovits"][data-step="1"]').wait_for()
    tab.slide("Step", 6)
    tab.press("Sweep set 7")
    screen = at_step(tab, 8)
    assert (members(screen, "left"), members(screen, "right")) == ([*"abc"], [*"defg"])
    tab.page.get_by_role("link", name="Back to the map").click()
    tab.ready()
