"""Every place gets an answer about itself, and a pin never blocks a window."""

import json

import pandas as pd
import pytest

from twosides.algorithms import InputError, natural_pair
from twosides.datasets import load
from twosides.explorer import Explorer, publish
from twosides.explorer._model import finding, links
from twosides.explorer._model.history import history
from twosides.explorer._model.question import Question
from twosides.explorer._model.state import State
from twosides.explorer._views.header import Header


def linked(**link):
    state = State()
    links.follow(state, {"v": "2", "data": "wars", **link})
    return state


@pytest.mark.parametrize("seed", ["615", "algeria", "DZA"])
def test_a_place_that_is_no_node_is_a_seed_with_no_pair(seed):
    changed = linked()
    changed.change(seed=seed)
    for state in changed, linked(seed=seed):
        assert (state.seed, state.pair, state.notices) == ("615", None, ())
        assert state.answer.problem == "Algeria has no ties in this data."
        assert "seed=615" in links.query(state)


def test_every_place_on_the_map_can_be_chosen_and_linked():
    state = linked()
    header, drawn = Header(state), state.answer.locator
    for node, name in zip(drawn.ids, drawn.names, strict=True):
        header.on_choose(node)
        shown = state.question.seed_name
        assert state.seed == node != shown
        assert state.pair or state.answer.problem.startswith(f"{shown} has no ties in ")
        if node not in state.dataset.ids:
            assert linked(seed=node, years="1900-1950").answer.problem == state.answer.problem
            assert node in [
                m.id for m in finding.matches(state.dataset, shown, [state.answer.places]) if m.true
            ], name


def test_a_place_that_only_the_map_knows_is_found_by_name():
    state = State()
    trade = pd.DataFrame({"from": ["Peru", "Chile"], "to": ["Chile", "Brazil"]})
    state.show(load(trade), seed="greenland")
    assert state.answer.problem == "Greenland has no ties in this data."


def test_a_program_gets_an_error_for_such_a_place(tmp_path):
    explorer = Explorer("wars", seed="Japan")
    for attempt in (
        lambda: Explorer("wars", seed="Algeria"),
        lambda: setattr(explorer, "seed", "Algeria"),
        lambda: publish("wars", tmp_path / "page.html", seed="Algeria"),
    ):
        with pytest.raises(InputError, match="'Algeria' has no ties in wars"):
            attempt()
    assert explorer.seed == "740"


@pytest.mark.parametrize(
    ("text", "name", "true"),
    [
        ("Algeria", "Algeria", True),
        ("Nigeria", "Nigeria", True),
        ("niger", "Niger", True),
        ("oman", "Oman", True),
        ("255", "Germany", True),
        ("pruss", "Germany", True),
        ("zeal", "New Zealand", True),
        ("Germny", "Germany", False),
        ("ermany", "Germany", False),
        ("Algria", "Algeria", False),
    ],
)
def test_only_a_whole_spelling_or_the_start_of_a_word_is_a_true_match(text, name, true):
    assert finding.matches(load("wars"), text)[0][1:3] == (name, true)


def test_a_text_with_no_true_match_is_refused_with_the_nearest_names():
    state = linked()
    assert not any(match.true for match in finding.matches(state.dataset, "25"))
    with pytest.raises(InputError, match="nearest matches are Algeria"):
        Header(state).on_choose("Algria")
    assert state.seed == "255"


def test_the_menu_keeps_simulations_and_the_papers_edition_apart():
    menu = json.loads(Header(linked()).payload)
    first, rest = ({key for key, _ in menu[part]} for part in ("options", "for_study"))
    assert first >= {"disputes", "wars", "migration", "irs", "refugees"}
    assert rest == {"disputes-3.1", "simulated-migration", "sbm", "cbm", "cbm-plus"}


def test_a_pin_with_no_ties_in_a_window_is_set_aside():
    state = linked(seed="Japan", years="1941-1945", right="United States")
    assert state.question.idle_pins == ()
    state.change(years="1904-1905")
    assert state.right == state.question.idle_pins == ("2",)
    assert state.pair == natural_pair(load("wars").graph((1904, 1905)), "740")
    windows = [(1904, 1905), (1941, 1945)]
    assert history(state.question, windows, None, [], lambda *_: None).windows == windows


def test_a_pin_with_no_ties_in_its_direction_is_set_aside():
    flows = load(pd.DataFrame({"from": [*"aab"], "to": [*"xyx"]}), directed=True)
    question = Question(flows, "a", method="natural", left=("y",), right=("x",))
    assert question.idle_pins == ("y",)
    assert question.search() == natural_pair(flows.graph(), "a", right=["x"])
