"""The tours ask the paper's questions, and say only what came of them."""

import json
import shutil
from dataclasses import replace

import pytest

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.explorer._model.offer import Offer
from twosides.explorer._model.state import State
from twosides.explorer._model.tours import TOURS
from twosides.explorer._views.tours import Tours


def panel(offer=None):
    state = State(offer)
    state.open("wars", {"tab": "tours"})
    return state, Tours(state)


@pytest.mark.parametrize("tour", TOURS, ids=lambda tour: tour.figure)
def test_each_result_in_the_table_is_what_the_map_then_shows(real_data, tour):
    state, view = panel()
    view.on_open(tour.label)
    assert (state.key, state.seed, state.years) == (tour.keys[0], tour.seed, tour.years)
    assert (state.method, state.target, state.notices) == ("paper", tour.reported, ())
    for row, method in enumerate(["paper", "best"]):
        for column, stop in enumerate([True, False]):
            view.on_show([method, stop])
            rows = json.loads(view.payload)["tour"]["rows"]
            cell = rows[row][2][column]
            assert cell["ratio"] == f"{state.pair.ratio:.3f}"
            assert [each for *_, cells in rows for each in cells if each["shown"]] == [cell]
    assert state.pair.ratio < tour.reported
    caption = json.loads(view.payload)["tour"]["caption"]
    assert ("does not name its counties" in caption) == state.dataset.directed


def test_the_caption_follows_the_result():
    tour = TOURS[1]
    best = tour.run(load("wars"))["best"]
    worse = best.at(best.frontier, 0)
    assert "ours is" not in tour.caption("disputes", {"paper": best, "best": best})
    assert "higher" in tour.caption("disputes", {"paper": best, "best": worse})
    assert "lower" in tour.caption("disputes", {"paper": worse, "best": best})
    found = {"paper": best, "best": best}
    assert replace(tour, reported=best.ratio / 2).caption("disputes", found).startswith("Neither")
    assert replace(tour, reported=1).caption("disputes", found).startswith("Both")


def test_version_4_stands_in_and_says_so(real_data, no_data, monkeypatch, tmp_path):
    (tmp_path / "disputes").mkdir()
    shutil.copy(real_data / "disputes" / "dyadic_mid_4.03.csv", tmp_path / "disputes")
    monkeypatch.setenv("TWOSIDES_DATA", str(tmp_path))
    state, view = panel()
    view.on_open("1950–1990")
    assert state.key == "disputes"
    assert "version 4.03" in json.loads(view.payload)["tour"]["caption"]


@pytest.mark.parametrize(("tour", "key"), [(TOURS[0], "disputes"), (TOURS[4], "migration")])
def test_missing_data_is_offered_only_where_downloads_are(no_data, tour, key):
    state, view = panel()
    view.on_open(tour.label)
    assert (state.dialog, state.awaited) == (f"download:{key}", (key, tour.view()))

    state, view = panel(Offer(downloads=False))
    with pytest.raises(InputError, match="does not have"):
        view.on_open(tour.label)
    assert (state.key, state.dialog) == ("wars", "")


@pytest.mark.parametrize("tour", TOURS[4:], ids=lambda tour: tour.label)
def test_the_caption_says_when_a_pair_lies_in_other_states(real_data, tour):
    found, shares = tour.run(load("migration")), []
    for pair in (one.retarget(stop) for one in found.values() for stop in (tour.reported, None)):
        members = pair.to_frame()
        home = members.name.str.endswith(f", {tour.label}")
        shares.append(members.to_other_side[home].sum() / members.to_other_side.sum())
        assert tour.at_home(pair) == pytest.approx(shares[-1])
    assert ("other states" in tour.caption("migration", found)) == (min(shares) < 0.5)
