"""Exports agree with the view, say where they come from, and keep a user's text as text."""

import ast
import io
import json
from html.parser import HTMLParser
from xml.etree import ElementTree

import geopandas
import pandas as pd
import pytest
import shapely
from PIL import Image

from twosides.algorithms import assess
from twosides.datasets import load
from twosides.datasets._spreadsheet import defused, restored
from twosides.explorer import Explorer
from twosides.explorer._export.kinds import EXPORTS, file_name
from twosides.explorer._export.view import Snapshot
from twosides.explorer._views.dialogs.export import ExportDialog

NAMES = ["<b>North</b>", "=SUM(A1:A9)", "$5 & $\\up{", "'); raise SystemExit #", "@x\r+y", "東京"]


def snapshot(explorer):
    state = explorer._state
    return Snapshot(state.answer, state.pair, state.key, state.cut)


def export(key, explorer):
    return EXPORTS[key].write(snapshot(explorer))


@pytest.fixture(scope="module")
def counties():
    return Explorer("simulated-migration", seed="06075", target=0.5)


@pytest.fixture(scope="module")
def marked_up(tmp_path_factory):
    path = tmp_path_factory.mktemp("names") / "it's <i>mine.csv"
    ties = [(a, b) for a in NAMES[::2] for b in NAMES[1::2]]
    pd.DataFrame(ties, columns=["source", "target"]).to_csv(path, index=False, quoting=1)
    return Explorer(load(path, directed=False), seed=NAMES[3], target=None)


@pytest.mark.parametrize("key", [key for key in EXPORTS if key != "gif"])
def test_every_export_carries_the_seed_the_target_and_the_mark(key, counties):
    content = export(key, counties)
    text = Image.open(io.BytesIO(content)).info["Description"] if "png" in key else content.decode()
    for needed in ("06075", "0.5", "simulated", "best"):
        assert needed in text


def test_a_gif_carries_them_too_and_needs_a_time_axis(counties):
    explorer = Explorer("wars", seed="Israel", years=(1950, 1999))
    record = json.loads(Image.open(io.BytesIO(export("gif", explorer))).info["comment"])
    assert (record["seed"], record["mark"]) == ("666", "model-labelled")
    assert not EXPORTS["gif"].fits(counties._state.answer)


def test_the_exports_carry_the_pins_and_the_verdict():
    explorer = Explorer("wars", seed="Israel", years=(1950, 1990), without=["Jordan"])
    check = assess(explorer.pair)
    view = Snapshot(explorer._state.answer, explorer.pair, "wars", check=check)
    saved = pd.read_csv(io.BytesIO(EXPORTS["csv"].write(view)), dtype={"id": str})
    assert dict(zip(saved.id, saved.support, strict=True)) == check.support
    assert set(saved.verdict) == {check.verdict}
    assert json.loads(saved.pins[0])["without"] == ["663"]
    assert "663" not in set(saved.id)
    record = json.loads(EXPORTS["geojson"].write(view))["twosides"]
    assert record["assessment"]["p_value"] == check.p_value
    for key in ("report", "map-svg"):
        assert check.verdict in EXPORTS[key].write(view).decode()


def test_real_data_carries_its_citation(real_data):
    explorer = Explorer("disputes")
    for key in ("csv", "geojson", "report", "map-svg", "python"):
        assert "Maoz" in export(key, explorer).decode()


def test_historical_borders_leave_only_with_their_licence(real_data):
    explorer = Explorer("wars", seed="Japan", years=(1941, 1945))
    assert "by-nc-sa/4.0" in json.loads(export("geojson", explorer))["twosides"]["places_licence"]
    for key in ("report", "map-svg"):
        assert "by-nc-sa/4.0" in export(key, explorer).decode()


def test_the_dialog_names_what_a_published_page_would_leave_out(no_data):
    explorer = Explorer("wars", seed="Japan", years=(1941, 1945))
    dialog = ExportDialog(explorer._state)
    explorer._state.dialog = "export"
    assert not json.loads(dialog.payload)["dropped"]
    explorer.without = ["China"]
    assert json.loads(dialog.payload)["dropped"] == "The page will leave out your pins."
    explorer._state.change(method="best", target=0.3)
    assert "Tightest method with its target" in json.loads(dialog.payload)["dropped"]


def test_exports_of_stocks_have_the_year_and_the_warnings_of_the_page():
    ties = [("Peru", "Chile", 9), ("Peru", "Spain", 4), ("Cuba", "Spain", 7), ("Chile", "Cuba", 5)]
    rows = [(a, b, year, stock) for a, b, stock in ties for year in (2010, 2015, 2020, 2024)]
    data = load(pd.DataFrame(rows, columns=["origin", "destination", "year", "stock"]))
    explorer = Explorer(data, seed="Peru", years=(2019, 2024), target=0.01, size=0.01)
    view = snapshot(explorer)
    assert "-2024-" in file_name(view, EXPORTS["csv"])
    assert "2019" not in file_name(view, EXPORTS["csv"])
    for key in ("csv", "geojson", "python", "report", "sweep-svg"):
        assert "Over the size limit" in export(key, explorer).decode()
    assert b'<p class="warning">Over the size limit' in export("report", explorer)
    assert "years=(2024, 2024)" in export("python", explorer).decode()
    saved = pd.read_csv(io.BytesIO(export("csv", explorer)))
    assert {*saved.first_year, *saved.last_year, *saved.period} == {2024}
    gif = Image.open(io.BytesIO(export("gif", explorer)))
    windows = json.loads(gif.info["comment"])["windows"]
    assert windows == [[year, year] for year in (2015, 2020, 2024)]
    assert gif.n_frames == 3
    explorer._state.change(seed="Spain", side="left")
    assert "Nothing flows out of Spain in 2024," in explorer._state.answer.problem


def test_the_csv_is_the_table_of_members(counties):
    saved = pd.read_csv(io.BytesIO(export("csv", counties)), dtype={"id": str})
    members = counties.pair.to_frame()
    pd.testing.assert_frame_equal(saved[members.columns], members, check_dtype=False)
    assert set(saved.format_version) == {2}
    assert saved.ratio[0] == pytest.approx(1 - saved.to_other_side.sum() / saved.volume[0])


def test_the_geojson_lies_in_longitude_and_latitude(counties):
    shapes = geopandas.read_file(io.BytesIO(export("geojson", counties))).set_index("id")
    assert set(shapes.index) == {*counties.pair.left, *counties.pair.right}
    assert shapes.geometry["06075"].distance(shapely.Point(-122.44, 37.76)) < 0.03
    assert json.loads(export("geojson", counties))["twosides"]["format_version"] == 2


@pytest.mark.parametrize(
    ("source", "view"),
    [
        ("wars", {"seed": "Japan", "years": (1941, 1945), "target": 0.3}),
        ("wars", {"method": "paper", "size": 0.2, "alpha": 0.4, "cut": "sweep-4"}),
        ("wars", {"method": "lp"}),
        ("simulated-migration", {"side": "right", "weighting": "gross"}),
        ("simulated-migration", {"method": "paper", "steps": 5}),
        ("cbm", {"method": "clsz"}),
    ],
)
def test_the_python_lines_reproduce_the_pair(source, view):
    explorer = Explorer(source)
    explorer._state.change(**view)
    names = {}
    exec(export("python", explorer), names)
    assert names["pair"] == explorer.pair
    reopened = eval(ast.unparse(ast.parse(export("python", explorer)).body[-1]), names)
    assert reopened.pair == explorer.pair.retarget(explorer.target)
    assert (reopened.alpha, reopened.steps) == (view.get("alpha"), view.get("steps"))


def test_names_stay_text_in_the_python_lines(marked_up):
    code = export("python", marked_up)
    assert not [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Raise)]
    names = {}
    exec(code, names)
    assert names["pair"] == marked_up.pair


def test_names_stay_text_in_a_spreadsheet(marked_up):
    saved = pd.read_csv(io.BytesIO(export("csv", marked_up)), dtype=str, keep_default_na=False)
    assert not [cell for cell in saved.to_numpy().ravel() if cell.startswith(("=", "@", "+"))]
    assert sorted(map(restored, saved.id)) == sorted(marked_up.dataset.ids)
    for cell in (*NAMES, "'quoted", " =1", "\t1", ""):
        assert restored(defused(cell)) == cell


def test_names_stay_text_in_the_report_the_pictures_and_the_file_name(marked_up):
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.add(tag)
            addresses.extend(value for name, value in attributes if name in ("src", "href"))

        def handle_data(self, data):
            texts.add(data)

    tags, texts, addresses = set(), set(), []
    Page().feed(export("report", marked_up).decode())
    assert not tags & {"b", "i", "script"}
    assert set(NAMES[:4]) <= texts
    assert [address[:5] for address in addresses] == ["data:"] * 4
    assert ElementTree.fromstring(export("map-svg", marked_up)).tag.endswith("svg")
    name = file_name(snapshot(marked_up), EXPORTS["csv"])
    assert name == "twosides-it-s-i-mine-csv-raise-systemexit-members.csv"
