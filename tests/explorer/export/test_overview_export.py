"""The exports of the overview hold the main pairs, and say where they come from."""

import io
import json
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageColor

from twosides.algorithms import main_pairs
from twosides.datasets import load
from twosides.explorer import Explorer
from twosides.explorer._drawing.palette import HUES
from twosides.explorer._export.kinds import OF_THE_OVERVIEW, file_name
from twosides.explorer._views.dialogs import export as dialogs

YEARS = 1946, 1990


def export(key, explorer):
    return OF_THE_OVERVIEW[key].write(dialogs.ExportDialog(explorer._state)._snapshot())


def flows(rows, **view):
    table = pd.DataFrame(rows, columns=["origin", "destination", "year", "people"])
    return Explorer(load(table, directed=True), weighting="gross", **view)


@pytest.fixture(scope="module")
def wars():
    return Explorer("wars", years=YEARS, versus=(1901, 1945))


@pytest.fixture(scope="module")
def pairs():
    return main_pairs(load("wars").graph(YEARS))


@pytest.mark.parametrize("key", [key for key in OF_THE_OVERVIEW if key != "gif"])
def test_each_carries_the_window_and_the_mark(key, wars):
    content = export(key, wars)
    text = Image.open(io.BytesIO(content)).info["Description"] if "png" in key else content.decode()
    for needed in ("1946", "1990", "1901", "model-labelled", "format", "overview"):
        assert needed in text


def test_the_tables_hold_the_librarys_pairs(wars, pairs):
    members = pd.read_csv(io.BytesIO(export("csv", wars)), dtype={"id": str})
    saved = pd.read_csv(io.BytesIO(export("pairs", wars)), dtype={"seed": str})
    assert list(saved.dropna(subset="rank").seed) == [pair.seed for pair in pairs]
    assert saved["rank"].isna().any()  # the world wars
    for rank, pair in enumerate(pairs, 1):
        own = members[members.pair == rank]
        assert {*own[own.side == "left"].id} == {*pair.left}
        assert {*own[own.side == "right"].id} == {*pair.right}
        rows = [[pair.graph.index(node) for node in side] for side in (pair.left, pair.right)]
        assert saved.amount[rank - 1] == pair.graph.to_scipy()[rows[0]][:, rows[1]].sum()
    features = json.loads(export("geojson", wars))["features"]
    assert len({one["id"] for one in features}) == len(members)
    assert [one["properties"]["id"] for one in features] == list(members.id)


def test_the_python_lines_give_the_same_pairs(wars, pairs):
    exec(export("python", wars), scope := {})
    assert scope["pairs"] == pairs


def test_the_key_and_the_report_keep_names_as_text():
    explorer = flows([("<b>$x$", "=B1", 2000, 900), ("C", "D", 2000, 100)])
    texts = set(ElementTree.fromstring(export("map-svg", explorer)).itertext())
    assert {"❶", "<b>$x$ → =B1", "900", "90%", "❷", "C → D"} <= texts
    assert b"<b>$x$" not in export("report", explorer)
    assert pd.read_csv(io.BytesIO(export("pairs", explorer))).right[0] == "'=B1"


def test_in_the_gif_a_lasting_pair_keeps_its_colour():
    rows = [("A", "B", 2000, 900), ("C", "D", 2000, 500), ("C", "D", 2002, 500)]
    gif = Image.open(io.BytesIO(export("gif", flows(rows, years=(2000, 2000)))))
    assert json.loads(gif.info["comment"])["windows"] == [[y, y] for y in (2000, 2001, 2002)]

    def shows(frame, colour):
        gif.seek(frame)
        apart = np.abs(np.asarray(gif.convert("RGB"), int) - ImageColor.getrgb(HUES[colour][0]))
        return bool((apart.max(axis=2) < 12).sum() > 50)

    assert [shows(0, 0), shows(0, 1), shows(2, 0), shows(2, 1)] == [True, True, False, True]


def test_the_dialog_offers_and_publishes_the_overview(no_data, monkeypatch):
    state = Explorer("wars", years=YEARS)._state
    dialog, views = dialogs.ExportDialog(state), []
    state.dialog = "export"
    offered = [key for _, items in json.loads(dialog.payload)["groups"] for key, _ in items]
    assert offered == list(OF_THE_OVERVIEW)
    name = file_name(dialog._snapshot(), OF_THE_OVERVIEW["pairs"])
    assert name == "twosides-wars-overview-1946-1990-pairs.csv"
    monkeypatch.setattr(dialogs.site, "page", lambda *given: views.append(given[2]) or b"")
    dialog.on_publish(None)
    state.jobs.wait(("export-page",), 60)
    assert views == [{"years": YEARS, "weighting": state.weighting, "overview": True}]
