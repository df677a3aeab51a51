"""A user's own file, from the drop to an answer on the map."""

import base64
import gzip
from pathlib import Path

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

from driver import serving
from twosides.datasets import load
from twosides.explorer._drawing.whole import main_scene
from twosides.explorer._model.state import State

TYPED = Path(__file__).parents[1] / "datasets" / "readers" / "typed"
DROP = """(files) => {
    const dataTransfer = new DataTransfer()
    for (const [name, bytes, size] of files) {
        const file = new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], name)
        if (size) Object.defineProperty(file, "size", {value: size})
        dataTransfer.items.add(file)
    }
    let target = document.elementFromPoint(300, 300)
    for (let inner; (inner = target.shadowRoot?.elementFromPoint(300, 300)) && inner !== target; ) {
        target = inner
    }
    target.dispatchEvent(
        new DragEvent("drop", {dataTransfer, bubbles: true, composed: true, cancelable: true}))
}"""


def drop(tab, *files, size=None):
    """Each file is a path, or a name and its bytes."""
    named = [(f.name, f.read_bytes()) if isinstance(f, Path) else f for f in files]
    tab.page.evaluate(DROP, [[name, base64.b64encode(data).decode(), size] for name, data in named])


def choose(tab, *paths):
    tab.press("Open your file…")
    tab.page.get_by_label("Data file", exact=True).set_input_files(paths)
    expect(dialog(tab).locator(".file b").first).to_have_text(paths[0].name)


def dialog(tab):
    return tab.page.get_by_role("dialog", name="Open your file")


def settled(tab, text):
    expect(dialog(tab).locator(".preview:not(.stale) .counts")).to_contain_text(text)


def correct(tab, label, choice):
    dialog(tab).get_by_label(label, exact=True).select_option(label=choice)


def shown(tab):
    return tab.page.get_by_label("Data set").locator("option:checked")


def open_and_click(tab, data, node=None, **view):
    """Open what the dialog holds, which is `data`, and click one of its nodes."""
    state = State()
    state.show(data)
    tab.press("Open")
    expect(shown(tab)).to_have_text(data.name)
    locator, scene = state.answer.locator, main_scene(state.answer, state.whole)
    tints = {locator.ids[place]: tint for place, tint in zip(scene.left, scene.tints, strict=True)}
    tab.page.locator(".words[data-overview=done]").wait_for()
    tab.ready().until(lambda: tab.layer("members", locator) == tints, "the main pairs")
    node = node or loneliest(tab, locator, set(data.ids))
    tab.click(locator, node)
    tab.ready(node)
    state.change(seed=node)
    if state.pair:
        tab.shows(state.pair, locator)
    return state


def loneliest(tab, locator, nodes):
    """The node in sight that is farthest from any other, so that a click cannot miss it."""
    left, bottom, right, top = tab.ranges("map")
    spots = locator.x + 1j * locator.y
    inside = (left < locator.x) & (locator.x < right) & (bottom < locator.y) & (locator.y < top)
    rows = [row for row in np.flatnonzero(inside) if locator.ids[row] in nodes][:500]
    return locator.ids[max(rows, key=lambda row: np.partition(abs(spots - spots[row]), 1)[1])]


PUBLIC = {
    "Wiki-Vote.txt": "103,689 directed edges",
    "foodweb-baydry.konect": "2,137 directed edges",
    "out.brunson_revolution_revolution": "160 undirected edges",
    "chesapeake.mtx": "170 undirected edges",
    "Les Miserables.gexf": "254 undirected edges",
    "airlines.graphml": "1,297 undirected edges",
    "adjnoun.gml": "425 undirected edges",
    "football.net": "118 directed edges",
}


@pytest.mark.slow
def test_every_public_graph_opens_and_answers_a_click(visit, real_files):
    tab = visit("?data=wars").ready()
    for name, edges in PUBLIC.items():
        choose(tab, real_files / name)
        settled(tab, edges)
        open_and_click(tab, load(real_files / name))


def test_every_typed_file_opens_and_answers_a_click(visit):
    tab = visit("?data=wars").ready()
    for name, directed, edges in [
        ("counties-from-excel.csv", True, 4),
        ("countries-iso2.csv", False, 3),
        ("matrix.csv", True, 4),
        ("big-ids.txt", True, 4),
        ("dated.tsv", False, 3),
    ]:
        drop(tab, TYPED / name)
        expect(dialog(tab).locator(".file b")).to_have_text(name)
        settled(tab, " directed edges")
        if not directed:
            correct(tab, "Direction", "Undirected")
        settled(tab, f"{edges} {'un' * (not directed)}directed edges")
        open_and_click(tab, load(TYPED / name, directed=directed))


def test_flows_show_on_their_own_places(visit, real_files):
    tab = visit("?data=wars").ready()
    flows, cantons = real_files / "swiss-flows.json", real_files / "swiss-cantons.geojson"
    drop(tab, cantons, flows)
    settled(tab, "26 places")
    state = open_and_click(tab, load(flows, places=cantons), "GR")
    assert state.answer.locator.shape_count == 26

    flights, airports = real_files / "flights-airport.csv", real_files / "airports.csv"
    choose(tab, flights)
    settled(tab, "305 airports")
    tab.page.get_by_label("Places file").set_input_files(airports)
    settled(tab, "305 places")
    open_and_click(tab, load(flights, places=airports), "DEN")


@pytest.mark.slow
def test_twenty_years_of_moves_show_on_the_counties(visit, real_files):
    tab = visit("?data=wars").ready()
    path = real_files / "irs-1990-2010.csv.gz"
    choose(tab, path)
    settled(tab, "153,532 directed edges")
    state = open_and_click(tab, load(path), "32023")
    tab.page.get_by_role("combobox", name="Search for a place").fill("22071")
    tab.page.keyboard.press("Enter")
    tab.ready("22071")
    tab.slide("Window start", 2005)
    tab.slide("Window end", 2005)
    tab.press("Origin")
    state.change(seed="22071", years=(2005, 2005), side="left")
    tab.shows(state.pair, state.answer.locator)
    graph = state.pair.graph
    assert graph._out_degree[graph.index("22071")] == 139_467  # who left after the hurricane


def test_a_signed_file_is_settled_and_corrected_later(visit, real_files):
    tab = visit("?data=wars").ready()
    path = real_files / "Stranke94.net"
    drop(tab, path)
    expect(dialog(tab).get_by_role("alert")).to_contain_text("54 negative weights")
    expect(dialog(tab).get_by_role("button", name="Open", exact=True)).to_be_disabled()
    correct(tab, "Signed weights", "Negative ties")
    settled(tab, "27 undirected edges")
    open_and_click(tab, load(path, signs="negative"))
    tab.press("Open your file…")
    correct(tab, "Signed weights", "Positive ties")
    settled(tab, "18 undirected edges")
    open_and_click(tab, load(path, signs="positive"))


def test_names_stay_text(visit):
    tab = visit("?data=wars").ready()
    path = TYPED / "markup-names.csv"
    drop(tab, path)
    settled(tab, "4 nodes")
    expect(dialog(tab).locator("td").first).to_have_text("<b>North</b>")
    state = open_and_click(tab, load(path), "<b>North</b>")
    expect(tab.page.locator(".words").first).to_contain_text("<b>North</b>")
    for name in "$5 & **up**", "<b>North</b>":
        tab.page.mouse.move(*tab.spot(state.answer.locator, name), steps=3)
        expect(tab.page.get_by_role("tooltip")).to_contain_text(name)
    assert tab.page.locator("b:text-is('North'), strong:text-is('up')").count() == 0


def test_columns_are_marked_and_can_be_chosen(visit):
    tab = visit("?data=wars").ready()
    drop(tab, ("trips.csv", b"from,to,km,eur\nAnn,Bob,2,30\nBob,Cy,4,50\n"))
    expect(dialog(tab).get_by_role("alert")).to_contain_text("may be the weight")
    correct(tab, "Weight", "eur")
    settled(tab, "total weight 80")
    expect(dialog(tab).locator("th.weight")).to_contain_text("eur")
    correct(tab, "Source", "to")
    expect(dialog(tab).locator("th.target")).to_contain_text("from")


def test_a_failed_upload_leaves_the_view_and_other_tabs_alone(visit):
    tab, other = visit("?data=wars&seed=2").ready("2"), visit("?data=wars").ready()
    drop(tab, ("huge.csv", b"a,b"), size=2 * 10**9)
    expect(dialog(tab).get_by_role("alert")).to_contain_text("larger than the limit of 1 GB")
    drop(tab, ("cut.csv.gz", gzip.compress(b"from,to\na,b\n")[:-9]))
    expect(dialog(tab).get_by_role("alert")).to_contain_text("cut off")
    dialog(tab).get_by_role("button", name="Cancel").click()
    assert tab.ready("2").link()["data"] == "wars"
    drop(tab, TYPED / "matrix.csv")
    settled(tab, "3 nodes")
    tab.press("Open")
    expect(shown(tab)).to_have_text("matrix.csv")
    other.press("Open your file…")
    expect(dialog(other)).to_contain_text("Drop your file here")
    assert other.page.get_by_text("matrix.csv").count() == 0


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """More than one websocket message can hold."""
    path = tmp_path_factory.mktemp("large") / "large.csv"
    rows = (f"a{row % 97},b{row % 89},{'x' * 200}\n" for row in range(100_000))
    path.write_text("from,to,remark\n" + "".join(rows))
    return path


def test_a_large_file_is_read_apart_and_can_be_stopped(visit, large, tmp_path):
    with serving(env={"TMPDIR": str(tmp_path)}) as server:
        tab, other = (visit(server.url + "?data=wars").ready() for _ in range(2))
        workers = psutil.Process(server.process.pid).children
        choose(tab, large)
        (worker,) = tab.until(workers, "the worker")
        worker.suspend()  # a reading that takes for ever
        other.page.get_by_role("combobox", name="Search for a place").fill("Peru")
        other.page.keyboard.press("Enter")
        other.ready("135")
        tab.press("Stop")
        tab.until(lambda: not workers(), "the worker to end")
        tab.press("Read it again")
        settled(tab, "total weight 100,000")
        assert [file.stat().st_size for file in tmp_path.glob("*/*/large.csv")] == [
            large.stat().st_size
        ]
        assert "Traceback" not in server.log()
    assert not list(tmp_path.glob("twosides-upload-*"))


def test_a_question_is_answered_by_a_click_and_rows_are_chosen(visit):
    path = Path(__file__).parents[1] / "datasets/readers/typed/publishers/oecd_migration.csv"
    tab = visit("?data=wars").ready()
    drop(tab, path)
    answer = dialog(tab).get_by_role("button", name="Inflows")
    expect(answer).to_contain_text("from Morocco to Spain (1,400)")
    answer.click()
    settled(tab, "total weight 2,680")
    correct(tab, "Gender", "Women")
    settled(tab, "total weight 1,340")


def test_no_good_file_is_lost_to_a_later_one(visit):
    flows = "from,to,n\nGenève,Bern,2\nBern,Chur,4\n".encode()
    places = b"name,lat,lon\nGeneve,46.2,6.1\nBern,46.9,7.4\nChur,46.8,9.5\n"
    tab = visit("?data=wars").ready()
    drop(tab, ("flows.csv", flows), ("towns.csv", places))
    settled(tab, "2 directed edges")
    drop(tab, ("better.csv", flows + b"Chur,Bern,1\n"))
    settled(tab, "3 directed edges")
    drop(tab, ("report.csv", b"%PDF-1.4"))
    expect(dialog(tab).get_by_role("alert")).to_contain_text("report.csv is a PDF")
    expect(dialog(tab).locator(".file b")).to_have_text(["better.csv", "towns.csv"])
    settled(tab, "3 places")
    tab.press("Open")
    expect(shown(tab)).to_have_text("better.csv")


def test_the_preview_reads_one_row_out_and_turns_it_round(visit, tmp_path):
    path = tmp_path / "imports.csv"
    path.write_text("reporter,partner,flow,value\nPeru,Chile,Import,5\nPeru,Cuba,Import,9\n")
    tab = visit("?v=3&data=wars").ready()
    page, said = tab.page, tab.page.locator(".reading")
    tab.press("Open your file…")
    page.get_by_label("Data file").set_input_files(path)
    expect(said).to_contain_text("Line 3 is read as a weight of 9 from Cuba to Peru")
    expect(page.locator("tr.read .source")).to_have_text("Cuba")
    page.get_by_label("Turn the direction round").click()
    expect(said).to_contain_text("from Peru to Cuba")
    expect(page.locator("tr.read .source")).to_have_text("Peru")
    page.get_by_label("Source", exact=True).select_option(label="partner")
    expect(said).to_contain_text("from Cuba to Peru")
