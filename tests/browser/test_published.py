"""A published page says what the live one says, with no server."""

import json

import pandas as pd
import pytest
from playwright.sync_api import expect

from twosides.algorithms import main_pairs, natural_pair
from twosides.datasets import load
from twosides.explorer import publish
from twosides.explorer._model.locator import locator_for
from twosides.explorer._views import layout
from twosides.explorer._views.recorded import Publishable, Published

WINDOWS = [(1948, 1956), (1967, 1973)]
NAMES = ["</script><b>A</b>", "<!--<script>", "{{ 7 * 7 }}", "東京", "'\"&", "plain"]


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    out = tmp_path_factory.mktemp("published") / "wars.html"
    return publish("wars", out, windows=WINDOWS, seed="Israel").as_uri()


def told(tab):
    words = tab.page.locator("h1, .words p, .facts .chip:not(.doubt), .legend").all_inner_texts()
    rows = tab.page.locator("tbody tr").all_inner_texts()
    return words, [row.replace("⋯", "").split() for row in rows]


def test_the_page_says_what_the_live_page_says(visit, address, server):
    live, page = visit("?data=wars").ready(), visit(address).ready("666")
    for view in [
        "seed=666&years=1948-1956&target=none",
        "seed=710&years=1948-1956&target=0.43&tab=members",
        "seed=817&years=1967-1973&target=0.01",
    ]:
        live.page.goto(f"{server.url}?v=2&data=wars&method=natural&{view}")
        page.page.goto(f"{address}?{view}")
        expect(live.ready().page.locator('.words[data-check=""]')).to_be_visible()
        if "none" in view:
            doubts = live.page.locator(".doubt").all_inner_texts()
            expect(page.ready().page.locator(".doubt")).to_have_text(doubts)
        live.until(lambda: told(live)[1], "the live table")
        page.ready().until(lambda: plain(told(page)) == plain(told(live)), view)
        for source in ("sweep-chosen", "curve-chosen"):
            shown = page.until(lambda name=source: page.data(name)["y"])
            assert shown == pytest.approx(
                live.until(lambda name=source: live.data(name)["y"]), 0.01
            )


def test_a_page_opens_on_the_main_pairs_as_the_live_page_does(server, no_data, visit, tmp_path):
    address = publish("wars", tmp_path / "wars.html", windows=WINDOWS).as_uri()
    wars, years = load("wars"), "years=1948-1956"
    locator, pairs = locator_for(wars._places(WINDOWS[0])), main_pairs(wars.graph(WINDOWS[0]))
    live, tab = visit(f"?data=wars&{years}").ready(), visit(f"{address}?{years}").ready()

    def shown(one):
        return one.page.locator("h1, .words p, button.pair, .caption b").all_inner_texts()

    tab.until(lambda: shown(tab) == shown(live), "the overview")
    for one in (live, tab):
        one.page.locator("button.pair").nth(1).hover()
        expect(one.page.locator(".words h1")).to_contain_text("Pair 2 ")
    tab.until(lambda: shown(tab) == shown(live), "the second pair alone")
    tab.until(lambda: tab.layer("members", locator).keys() == {*pairs[1].left, *pairs[1].right})
    assert tab.data("sweep-chosen")["y"] == pytest.approx([pairs[1].ratio], 0.01)
    assert tab.link().keys() == {"v", "years"}
    back = (lambda: tab.press("‹ Main pairs"), lambda: tab.page.keyboard.press("Escape"))
    for go_back in (*back, tab.page.go_back):
        tab.page.locator("button.pair").nth(1).click()
        tab.shows(pairs[1], locator)
        tab.until(lambda: tab.link().get("seed") == pairs[1].seed)
        go_back()
        tab.until(lambda: "seed" not in tab.link())
        expect(tab.page.locator("button.pair")).to_have_count(len(pairs))
    tab.page.wait_for_timeout(
        1000
    )  # the address is written late, and must not erase the way forward
    tab.page.go_forward()
    tab.ready(pairs[1].seed).press("‹ Main pairs")
    tab.press("Play")
    expect(tab.page.locator(".words[data-overview=done] .facts")).to_contain_text("1967–1973")
    tab.page.goto(f"{address}?v=2")
    expect(tab.page.locator(".back")).to_be_visible()


def test_a_lasting_pair_keeps_its_colour_and_a_place_between_says_so(visit, tmp_path):
    flows = [("a", "b", 2001, 90), ("b", "c", 2001, 50), ("a", "b", 2002, 50), ("b", "c", 2002, 90)]
    data = load(pd.DataFrame(flows, columns=["from", "to", "year", "weight"]), directed=True)
    address = publish(data, tmp_path / "page.html").as_uri()
    tab = visit(f"{address}?years=2001-2001").ready()

    def colours():
        return [row.get_attribute("style") for row in tab.page.locator("button.pair").all()]

    first, second = colours()
    tab.press("Later window")
    tab.until(lambda: colours() == [second, first])
    tab.page.goto(f"{address}?seed=b")
    expect(tab.page.locator(".words p")).to_contain_text("It stands between two main pairs")


def test_a_new_view_is_published_by_what_it_declares(visit, tmp_path, monkeypatch):
    class Count(Publishable):
        published = Published(frame="members")
        _esm = """export function render({model}) {
          const element = document.createElement("output")
          const draw = () => (element.textContent = `${JSON.parse(model.payload).members} members`)
          return model.on("payload", draw), draw(), element
        }"""

        def __init__(self, state):
            super().__init__(state)
            self.follow(lambda: self.present({"members": len(state.pair.to_frame())}), "pair")

    monkeypatch.setitem(layout.TABS, "count", ("Count", Count))
    data = load(pd.DataFrame({"source": [*"aaax"], "target": [*"bcdy"]}))
    tab = visit(publish(data, tmp_path / "page.html", seed="a").as_uri() + "?tab=count").ready()
    expect(tab.page.get_by_text("4 members")).to_be_visible()
    tab.page.get_by_role("combobox", name="Search for a place").fill("x")
    tab.page.keyboard.press("Enter")
    expect(tab.page.get_by_text("2 members")).to_be_visible()


def plain(shown):
    """Without what a verdict adds, which a published page has on Auto alone."""
    words, rows = shown
    rows = [[word for word in row if word != "doubtful"] for row in rows if "nearly" not in row]
    return words[:-1], sorted(row for row in rows if {"own", "other"} & set(row))


def test_every_control_works_offline_and_the_address_keeps_the_view(no_data, visit, address):
    wars = load("wars")
    tab = visit(address, offline=True).ready("666")
    requests = []
    tab.page.on("request", lambda request: requests.append(request.url))
    expect(tab.page.locator(".mark")).to_have_text("model-labelled data")
    expect(tab.page.locator(".citation")).to_have_text(wars.citation)
    expect(tab.page.locator(".credit")).to_contain_text("Natural Earth")
    tab.page.get_by_label("Window", exact=True).select_option("1948-1956")
    locator, graph = locator_for(wars._places(WINDOWS[0])), wars.graph(WINDOWS[0])
    tab.shows(natural_pair(graph, "666"), locator)
    tab.click(locator, "710")
    tab.shows(natural_pair(graph, "710"), locator)
    tab.slide("Tightness target", 0.7)
    assert natural_pair(graph, "710", 0.7) != natural_pair(graph, "710")
    tab.shows(natural_pair(graph, "710", 0.7), locator)
    tab.until(lambda: tab.link().items() >= {"seed": "710", "target": "0.7"}.items())

    tab.page.get_by_label("Search for a place").fill("mexi")
    tab.page.keyboard.press("Enter")
    expect(tab.page.locator("h1")).to_contain_text("Mexico has no ties in 1948–1956")
    tab.until(lambda: tab.link()["seed"] == "70")
    tab.page.go_back()
    tab.ready("710").press("Later window")
    expect(tab.page.locator(".facts")).to_contain_text("1967–1973")
    assert requests == []
    tab.until(lambda: tab.link()["years"] == "1967-1973")
    headline = tab.page.locator("h1").inner_text()
    tab.page.reload()
    expect(tab.page.locator(".words h1")).to_have_text(headline)


def test_a_users_names_stay_text_and_a_bad_address_gets_a_notice(visit, tmp_path):
    ties = [(a, b, 1.5 + i) for i, a in enumerate(NAMES[:3]) for b in NAMES[3:]]
    data = load(pd.DataFrame(ties, columns=["from", "to", "weight"]), directed=True)
    out = publish(data, tmp_path / "mine.html", seed=NAMES[0])
    tab = visit(f"{out.as_uri()}?seed=<i>x</i>&target=9").ready()
    expect(tab.page.locator(".notice")).to_have_count(2)
    expect(tab.page.locator(".notice").first).to_contain_text("<i>x</i>")
    expect(tab.page.locator(".words h1")).to_contain_text(NAMES[0])
    assert tab.data("edges")["x0"] == []  # they would be the data's rows


def test_share_publishes_the_windows_around_the_view(visit, tmp_path):
    (tmp_path / "trade.csv").write_text(
        "from,to,year,tons\nPeru,Chile,2001,3\nChile,Brazil,2002,4\nPeru,Brazil,2003,5\n"
    )
    tab = visit("?data=wars").ready()
    tab.press("Open your file…")
    tab.page.get_by_label("Data file", exact=True).set_input_files(tmp_path / "trade.csv")
    tab.page.locator(".preview:not(.stale) .counts").wait_for()
    tab.page.get_by_role("dialog").get_by_role("button", name="Open", exact=True).click()
    expect(tab.page.locator(".facts")).to_contain_text("2001–2003")
    tab.press("Later window")
    expect(tab.page.locator(".facts")).not_to_contain_text("2003")
    tab.page.get_by_label("Search for a place").fill("Chile")
    tab.page.keyboard.press("Enter")
    tab.slide("Tightness target", 0.4)
    tab.press("Share…")
    expect(tab.page.get_by_role("dialog")).to_contain_text("at a target of 0.4.")
    with tab.page.expect_download() as download:
        tab.press("Publish")
    download.value.save_as(tmp_path / "page.html")
    page = visit((tmp_path / "page.html").as_uri()).ready().page
    expect(page.get_by_label("Window", exact=True).locator("option")).to_have_count(3)
    expect(page.get_by_role("slider", name="Tightness target")).to_have_value("0.4")
    about = json.loads(page.locator("meta[name=twosides]").get_attribute("content"))
    assert about["format_version"] == 2


def test_the_sweep_is_worked_by_keyboard(visit, address):
    tab = visit(address).ready("666")
    tab.until(lambda: tab.data("sweep-chosen"))
    (own,) = tab.until(lambda: tab.data("sweep-chosen")["x"])
    plot = tab.page.get_by_role("application", name="Tightness at each size")
    plot.press("Home")
    expect(tab.page.locator(".picked")).to_contain_text("Preview")
    plot.press("Enter")
    tab.until(lambda: tab.data("sweep-chosen")["x"] == tab.data("frontier")["x"][:1] != [own])
