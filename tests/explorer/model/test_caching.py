"""What the caches keep of an exploration when they have no room at all."""

import weakref
from dataclasses import replace

import numpy as np
import pytest

from twosides.algorithms._budget import BUDGET
from twosides.datasets import load
from twosides.explorer._model.answer import answer
from twosides.explorer._model.history import history
from twosides.explorer._model.question import Question

WINDOWS = [(1914, 1918), (1932, 1935), (1939, 1945), (1950, 1953)]


@pytest.fixture
def question(monkeypatch):
    monkeypatch.setattr(BUDGET, "limit", 0)
    return Question(replace(load("wars")), "2", method="natural")


def test_tabs_keep_the_graphs_and_maps_on_show_and_no_others(question):
    def click(seed, years):
        return answer(replace(question, seed=seed, years=years), None, shared=True)

    tabs = [click("2", years) for years in WINDOWS]
    for shown, years in zip(tabs, WINDOWS, strict=True):
        new = click("220", years)
        assert new.graph is shown.graph and new.locator is shown.locator
    graphs = [weakref.ref(tab.graph) for tab in tabs]
    del tabs, shown, new
    assert [graph() is not None for graph in graphs] == [False, False, False, True]


def test_a_timeline_does_not_hold_the_graph_of_every_window(question):
    graphs, alive = [], []

    def progress(share, words):
        graphs.append(weakref.ref(question.dataset.graph(WINDOWS[len(graphs)])))
        alive.append(sum(graph() is not None for graph in graphs))

    found = history(question, WINDOWS, None, [], progress)
    assert max(alive) == 2
    assert np.isnan(found.ratios).tolist() == [False, True, False, False]
    assert found.ratios[2] == replace(question, years=WINDOWS[2]).search().ratio
    assert np.abs(found.sides[0]).tolist() == [1, 0, 1, 1]
