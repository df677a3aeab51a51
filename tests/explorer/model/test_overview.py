"""What the overview says of its pairs, against the matrix."""

import json
import queue

import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import main_pairs
from twosides.datasets import load
from twosides.explorer import Explorer
from twosides.explorer._drawing.palette import HUES
from twosides.explorer._drawing.whole import main_scene
from twosides.explorer._model import answer
from twosides.explorer._model.state import State
from twosides.explorer._views.headline import Headline
from twosides.explorer._words import whole

STREAMS = {  # in 2001 and in 2002
    ("Ava", "Hub"): (900, 300),
    ("Hub", "Bay"): (500, 510),
    ("Cove", "Dell"): (200, 1000),
    ("Elm", "Fen"): (300, 0),
    ("Glen", "Holt"): (0, 400),
}


@pytest.fixture
def state():
    rows = [(*ends, w, 2001 + at) for ends, both in STREAMS.items() for at, w in enumerate(both)]
    frame = pd.DataFrame(rows, columns=["from", "to", "people", "year"])
    state = State()
    state.show(load(frame, directed=True, map="network"), years=2001)
    return state


def colours(state):
    return {
        p.left + p.right: c for p, c in zip(state.whole.pairs, state.whole.colours, strict=True)
    }


def test_a_pair_that_lasts_keeps_its_colour_and_a_new_one_takes_an_unused(state):
    before = colours(state)
    state.change(years=2002)
    after = colours(state)
    assert next(iter(after)) == ("Cove", "Dell") != next(iter(before))
    assert all(after[ends] == before[ends] for ends in before.keys() & after.keys())
    assert after["Glen", "Holt"] not in before.values()


def test_compare_tells_each_kind_of_change_with_its_amounts(state):
    state.change(years=2002, versus=2001)
    trends = {t.pair.left + t.pair.right: (t.before, t.after) for t in state.whole.trends}
    assert trends == STREAMS
    assert whole.of_windows(state.question, state.whole) == [
        "From 2001 to 2002: one grew, around Cove and Dell (200 to 1,000); one shrank, around Ava "
        "and Hub (900 to 300); one began, around Glen and Holt (0 to 400); one ended, around Elm "
        "and Fen (300 to 0)."
    ]


def test_a_place_in_between_is_marked_and_its_page_says_so(state):
    headline, locator = Headline(state), state.answer.locator
    assert main_scene(state.answer, state.whole).outlined == {
        "dashed": locator.numbers(["Hub"]).tolist()
    }
    state.change(seed="Hub")
    assert json.loads(headline.payload)["text"].endswith(
        "it takes people from Ava, and sends others to Bay."
    )
    state.change(seed="Ava")
    assert "between" not in json.loads(headline.payload)["text"]


@pytest.mark.parametrize(("name", "years"), [("wars", (1900, 2000)), ("refugees", (2012, 2016))])
def test_the_share_counts_a_tie_once_and_the_map_has_each_core(real_data, name, years):
    state = State()
    state.open(name, {"years": years})
    graph, main = state.answer.graph, state.whole
    matrix, held = graph.to_scipy().toarray(), np.zeros((graph.nodes,) * 2, bool)
    for pair, amount in zip(main.pairs, main.amounts, strict=True):
        block = np.ix_(*([graph.index(n) for n in side] for side in (pair.left, pair.right)))
        assert matrix[block].sum() == pytest.approx(amount)
        held[block] = True
    held |= held.T & (not graph.directed)
    share = matrix[held].sum() / matrix.sum()
    assert f" {share:.0%} of " in whole.headline(state.question, main)
    assert set(main_scene(state.answer, main).tints) <= {tint for hue in HUES for tint in hue}
    alone = main_scene(state.answer, main, 1)
    members = state.answer.locator.numbers(main.pairs[1].left + main.pairs[1].right)
    assert sorted(alone.left) == sorted(members)


def test_a_row_opens_its_own_pair_whatever_was_asked_before():
    state = State()
    state.open("wars", {"seed": "Israel", "years": "1946-2000", "method": "paper", "size": 0.1})
    state.change(overview=True)
    for number, pair in enumerate(state.whole.pairs):
        state.open_pair(number)
        assert (state.whole, state.pair) == (None, pair)
        state.change(target=0.9, without=[pair.right[0]] if pair.right[1:] else [])
        state.change(overview=True)


def test_the_explorer_opens_on_the_overview_and_still_has_a_pair():
    explorer = Explorer("wars", years=(1946, 2000))
    assert explorer.overview and explorer.pair.left
    assert explorer.main_pairs == main_pairs(load("wars").graph((1946, 2000)))
    explorer.seed = "Israel"
    assert not explorer.overview and not Explorer("wars", seed="Israel").overview


def test_a_slow_overview_shows_the_map_first_and_ends_whole(monkeypatch):
    monkeypatch.setattr(answer, "_PATIENCE", 0)
    due, seen = queue.Queue(), []
    state = State(deliver=due.put)
    state.param.watch(lambda _: seen.append(state.whole), "answer")
    state.open("simulated-migration", {"weighting": "gross"})
    while not (state.whole and state.whole.done):
        due.get(timeout=120)()
    assert [one.done for one in seen] == [False] * (len(seen) - 1) + [True]
    assert len(seen[0].pairs) < len(seen[-1].pairs)


@pytest.mark.parametrize("years", [(1990, 1995), (2012, 2016), (2022, 2025)])
def test_a_name_bears_first_the_number_of_its_colour(real_data, years):
    state = State()
    state.open("refugees", {"years": years})
    scene = main_scene(state.answer, state.whole)
    tints = dict(zip(scene.left, scene.tints, strict=True))
    for place, text, _ in scene.labels:
        assert tints[place] in HUES[state.whole.colours[ord(text[0]) - ord("❶")]]
