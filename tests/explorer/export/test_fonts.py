"""Pictures draw a name in any font of the machine, and say so if none has its letters."""

import io
import json
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from PIL import Image

from twosides.datasets import load
from twosides.explorer import Explorer
from twosides.explorer._export.kinds import EXPORTS
from twosides.explorer._export.view import Snapshot
from twosides.explorer._views.dialogs.export import ExportDialog

NAME = "東京"


@pytest.fixture
def installed(monkeypatch):
    """The fonts of a machine that has only Matplotlib's own."""
    paths, manager = [], font_manager.fontManager
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: paths)
    own = [font for font in manager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(manager, "ttflist", own)
    return paths


@pytest.fixture(scope="module")
def explorer():
    rows = [(NAME, "Kyoto", 2001), (NAME, "Osaka", 2001)]
    return Explorer(load(pd.DataFrame(rows, columns=["from", "to", "year"])), seed=NAME)


def solid_squares(path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in (0, 1000), (1000, 1000), (1000, 0):
        pen.lineTo(corner)
    pen.closePath()
    glyphs = {".notdef": TTGlyphPen(None).glyph(), "square": pen.glyph()}
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap(dict.fromkeys(map(ord, NAME), "square"))
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    font.setupHorizontalHeader(ascent=1000, descent=-200)
    font.setupNameTable({"familyName": "Squares", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(path)
    return str(path)


@pytest.mark.parametrize("key", ["map-png", "gif"])
def test_a_font_that_is_installed_later_takes_the_place_of_the_boxes(
    key, explorer, installed, tmp_path_factory
):
    def title_has_a_square():
        view = Snapshot(explorer._state.answer, explorer.pair, tell=told.append)
        picture = Image.open(io.BytesIO(EXPORTS[key].write(view))).convert("L")
        dark = np.asarray(picture)[:60] < 60
        return np.lib.stride_tricks.sliding_window_view(dark, (12, 12)).all(axis=(2, 3)).any()

    told = []
    assert not title_has_a_square()
    assert "boxes for 京 東" in told.pop()
    installed.append(solid_squares(tmp_path_factory.mktemp("fonts") / f"{key}.ttf"))
    assert title_has_a_square()
    assert not told


def test_the_dialog_tells_of_boxes_and_an_svg_has_none(explorer, installed):
    state = explorer._state
    svg = ElementTree.fromstring(EXPORTS["map-svg"].write(Snapshot(state.answer, state.pair)))
    assert {NAME, "Kyoto"} <= {text.text for text in svg.iterfind(".//{*}text")}
    dialog = ExportDialog(state)
    state.dialog = "export"
    dialog.on_save("sweep-png")
    assert json.loads(dialog.payload)["error"].startswith("Saved. The picture shows boxes")
