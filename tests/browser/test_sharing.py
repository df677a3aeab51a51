"""Search, links, exports and downloads."""

import json
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from driver import serving
from twosides.algorithms import find_pair
from twosides.datasets import load
from twosides.explorer._model.locator import locator_for


def test_the_search_box_works_by_keyboard_alone(visit):
    tab = visit("?data=simulated-migration&seed=39035").ready()
    keys, options = tab.page.keyboard, tab.page.get_by_role("listbox").get_by_role("option")
    keys.press("/")
    keys.type("san francisco")
    keys.press("Enter")
    tab.ready("06075")
    keys.type("washington, o")
    expect(options.nth(1)).to_contain_text("Washington, O")
    second = options.nth(1).locator(".muted").inner_text()
    keys.press("ArrowDown")
    keys.press("Enter")
    tab.ready(second)


def test_the_address_holds_the_view_and_a_reload_restores_it(visit):
    data = load("simulated-migration")
    tab = visit("?data=simulated-migration&seed=06075&method=best").ready("06075")
    tab.slide("Tightness target", 0.85)
    tab.slide("Size limit", 10)
    for button in ("Destination", "Whole map", "Dark"):
        tab.press(button)
    wanted = {"seed": "06075", "target": "0.85", "size": "0.02", "side": "right", "zoom": "0"}
    tab.until(lambda: (wanted | {"theme": "dark"}).items() <= tab.link().items())
    address = tab.ready().page.url
    tab.page.reload()
    graph = data.graph()
    pair = find_pair(graph, "06075", 0.85, 0.02 * graph.volume, "right")
    tab.ready("06075").shows(pair, locator_for(data._places()))
    assert tab.ranges("map")[1::2] == pytest.approx(locator_for(data._places()).box()[1::2])
    expect(tab.page.get_by_role("button", name="Light")).to_be_visible()
    assert tab.page.url == address


def test_bad_values_fall_back_with_a_notice_and_a_path_is_never_opened(visit, tmp_path):
    tab = visit("?data=wars&seed=<b>Atlantis</b>&years=1990-1950&target=7&theme=pink").ready()
    notices = tab.page.locator(".notice")
    expect(notices).to_have_count(4)
    expect(notices.filter(has_text="<b>Atlantis</b>")).to_have_count(1)
    (tmp_path / "mine.csv").write_text("source,target\na,b\n")
    tab = visit(f"?data={tmp_path / 'mine.csv'}").ready()
    expect(tab.page.locator(".notice")).to_contain_text("offers no data set")
    assert tab.page.get_by_label("Data set").input_value() in ("wars", "disputes")


def test_each_export_arrives_and_the_report_opens_offline(visit, tmp_path):
    tab = visit("?data=wars&seed=Japan&years=1941-1945&target=0.2").ready()
    pair = find_pair(load("wars").graph((1941, 1945)), "740", 0.2)
    headline = tab.page.locator("h1").inner_text()
    tab.press("Share…")
    assert "seed=740" in tab.page.get_by_label("Link", exact=True).input_value()
    assert "find_pair(graph, '740'" in tab.page.get_by_label("Python lines").input_value()

    downloads = []
    tab.page.on("download", lambda download: downloads.append(download))

    def save(name):
        with tab.page.expect_download() as download:
            # The second click comes when a small file is already saved.
            tab.page.get_by_role("button", name=name, exact=True).dblclick(delay=150)
        path = tmp_path / download.value.suggested_filename
        download.value.save_as(path)
        return path

    members = {*pair.left, *pair.right}
    assert set(pd.read_csv(save("Members as CSV"), dtype=str).id) == members
    assert {
        f["id"] for f in json.loads(save("Members as GeoJSON").read_bytes())["features"]
    } == members
    assert json.loads(Image.open(save("Map as PNG")).info["Description"])["seed"] == "740"
    assert "model-labelled" in save("Lovász–Simonovits curve as SVG").read_text(encoding="utf-8")
    report = save("Report as HTML")
    assert len(downloads) == 5
    tab.context.set_offline(True)
    tab.page.goto(report.as_uri())
    expect(tab.page.locator("h1")).to_have_text(headline)
    assert tab.page.evaluate("[...document.images].map((i) => i.naturalWidth > 0)") == [True] * 3


def test_a_download_shows_terms_fails_clearly_and_then_opens_the_data(no_data, visit, tmp_path):
    mirror = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    )
    threading.Thread(target=mirror.serve_forever, daemon=True).start()
    with mirror, serving(env={"TWOSIDES_MIRROR": f"http://127.0.0.1:{mirror.server_port}"}) as own:
        tab = visit(own.url).ready()
        tab.page.get_by_label("Data set").select_option("irs")
        dialog = tab.page.get_by_role("dialog")
        expect(dialog).to_contain_text("Terms")
        tab.page.get_by_label("First year to download").fill("2014")
        tab.page.get_by_label("Last year to download").fill("2015")
        tab.press("Download")
        expect(dialog.get_by_role("alert")).to_contain_text("countyoutflow")
        assert not [path for path in no_data.rglob("*") if path.is_file()]

        folder = tmp_path / "pub" / "irs-soi"
        folder.mkdir(parents=True)
        head = (
            "y1_statefips,y1_countyfips,y2_statefips,y2_countyfips,y2_state,y2_countyname,n1,n2,agi"
        )
        for years, people in (("1415", 500), ("1516", 700)):
            rows = f"39,35,39,153,OH,Summit,1,{people},1\n6,75,6,1,CA,Alameda,1,40,1\n"
            (folder / f"countyoutflow{years}.csv").write_text(f"{head}\n{rows}")
        tab.press("Download")
        expect(dialog).to_be_hidden()
        expect(tab.page.get_by_label("Data set")).to_have_value("irs")
        expect(tab.page.locator("h1")).to_contain_text("the reported net flow")
        tab.slide("Window end", 2014)
        tab.page.get_by_label("Main pairs").get_by_role("button", name="Cuyahoga").click()
        expect(tab.page.locator("h1")).to_contain_text("a net 481 people")  # 500 less 19 unseen

        tab.page.get_by_label("Data set").select_option("disputes")
        tab.press("Get all the real data…")
        expect(dialog).to_contain_text("CC BY 4.0")
        tab.press("Download all")
        expect(dialog.get_by_role("alert")).to_have_count(5)
        with zipfile.ZipFile(tmp_path / "saved.zip", "w") as archive:
            archive.writestr("dyadic_mid_4.03.csv", "disno,statea,stateb,year,war\n1,2,40,1962,0\n")
        dropped = tab.page.evaluate_handle(
            """(bytes) => {
                const transfer = new DataTransfer()
                transfer.items.add(new File([new Uint8Array(bytes)], "saved (1).zip"))
                return transfer
            }""",
            list((tmp_path / "saved.zip").read_bytes()),
        )
        dialog.dispatch_event("drop", {"dataTransfer": dropped})
        expect(dialog.get_by_role("alert")).to_have_count(4)
        tab.press("Go on with what is here")
        expect(tab.page.locator(".words")).to_contain_text("Cuba")
        mirror.shutdown()


def test_back_returns_to_the_previous_seed(visit):
    tab = visit("?data=wars&seed=Japan&years=1941-1945").ready("740")
    tab.until(lambda: "v" in tab.link())
    tab.click(locator_for(load("wars")._places((1941, 1945))), "2")
    tab.until(lambda: tab.link()["seed"] == "2")
    tab.page.go_back()
    tab.ready("740")
