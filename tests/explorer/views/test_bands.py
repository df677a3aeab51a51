"""The timeline of the main pairs."""

from types import SimpleNamespace

import pandas as pd
import pytest

from twosides.datasets import load
from twosides.explorer._drawing.palette import LIGHT, hue
from twosides.explorer._model.state import State
from twosides.explorer._views.drawers.timeline import Timeline

AMOUNTS = {"ab": [90, 60, 30, 0], "cd": [0, 20, 40, 80], "ef": [10, 0, 0, 15]}


@pytest.fixture
def state():
    rows = [(*ends, 2001 + n, w) for ends, own in AMOUNTS.items() for n, w in enumerate(own) if w]
    data = load(pd.DataFrame(rows, columns=["from", "to", "year", "weight"]), directed=True)
    opened = State()
    opened.show(data, years="2001-2001", drawer="timeline")
    return opened


def test_a_pair_is_one_band_while_it_lasts_and_as_wide_as_its_amount(state):
    found, source = Timeline(state)._bands
    assert [(band.name, band.first, band.amounts) for band in found.bands] == [
        ("a → b", 0, [90, 60, 30]),
        ("e → f", 0, [10]),
        ("c → d", 1, [20, 40, 80]),
        ("e → f", 3, [15]),
    ]
    widths = [max(ys) - min(ys) for ys in source.data["ys"]]
    assert [90 * width / widths[0] for width in widths] == pytest.approx([90, 10, 80, 15])


def test_a_click_goes_to_a_window_whose_pairs_take_the_colours_of_the_map(state):
    timeline = Timeline(state)
    _, source = timeline._bands
    timeline._tapped(SimpleNamespace(x=2.2))
    assert state.years == (2003, 2003) and timeline._bands[1] is source
    first, second = (hue(colour)[0] for colour in state.whole.colours)
    assert source.data["fill"] == [second, LIGHT.land, first, LIGHT.land]
    state.change(years="2001-2004")  # none of the series: a pair takes its heaviest band
    assert [text[0] for text in timeline._bands[1].data["text"]] == ["❶", "e", "❷", "❸"]
