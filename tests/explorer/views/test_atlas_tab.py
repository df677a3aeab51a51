"""The tab "Atlas" and the state, with no browser."""

import json

import pytest

from twosides.datasets import load
from twosides.explorer._model.state import State
from twosides.explorer._views import atlas
from twosides.explorer._views.atlas import AtlasTab


@pytest.fixture
def state(no_data, monkeypatch):
    monkeypatch.setattr(atlas, "_PAUSE", 0)
    monkeypatch.setattr(atlas, "STORE", type(atlas.STORE)())
    opened = State()
    opened.open("wars", {"years": "1939-1945", "target": 0.3, "size": 1, "tab": "atlas"})
    return opened


def shown(tab):
    return json.loads(tab.payload)


def test_the_shading_leaves_with_the_tab_unless_kept(state):
    tab = AtlasTab(state)
    first = state.shading
    assert first is not None
    state.change(tab="members")
    assert state.shading is None
    state.change(tab="atlas")
    assert state.shading is first
    tab.on_keep(True)
    state.change(tab="members", years="1914-1918")
    assert set(state.shading.seeds) == set(state.pair.graph.labels) != set(first.seeds)
    tab.on_shade("none")
    assert state.shading is None


def test_a_large_atlas_waits_for_its_button_and_outlives_a_new_target(state, monkeypatch):
    monkeypatch.setattr(atlas, "_SMALL_SEEDS", 5)
    tab = AtlasTab(state)
    assert (shown(tab)["atlas"], state.shading) == (None, None)
    tab.on_start(None)
    state.change(target=0.1)
    assert shown(tab)["atlas"]["stale"]
    assert shown(tab)["atlas"]["shade"] == "best"
    state.change(target=0.3)
    assert not shown(tab)["atlas"]["stale"]
    state.change(size=0.5)
    assert (shown(tab)["atlas"], state.shading) == (None, None)
    state.change(size=1)
    assert shown(tab)["atlas"] and state.shading  # cached, so there is no button


def test_a_view_that_can_have_no_atlas_says_why(state, monkeypatch):
    tab = AtlasTab(state)
    years = set(state.dataset._ties.year.tolist())
    state.change(years=next(year for year in range(min(years), max(years)) if year not in years))
    assert "no ties" in shown(tab)["problem"]
    monkeypatch.setattr(atlas, "_MOST_SEEDS", 5)
    state.change(years="1914-1918")
    assert "twosides atlas" in shown(tab)["problem"]
    assert state.shading is None


def test_an_upload_never_reaches_the_disk(state, no_data):
    state.show(load("wars"), None, years="1914-1918")
    assert shown(AtlasTab(state))["atlas"]
    assert not (no_data / "atlases").exists()
