"""What a switch of method or Compare puts away, and gives back."""

import json

import pytest

from twosides.algorithms import natural_pair
from twosides.datasets import load
from twosides.explorer._export import pictures
from twosides.explorer._model.question import usual
from twosides.explorer._model.state import State
from twosides.explorer._views.controls import Controls
from twosides.explorer._views.drawers.timeline import Timeline
from twosides.explorer._views.plots import SweepPlot


def opened(key="wars", **view):
    state = State()
    state.open(key, view)
    return state


@pytest.mark.parametrize("seed", ["Israel", "Germany", "Japan", "Peru", "India"])
def test_tightest_opens_no_looser_than_the_natural_pair_and_the_way_back_is_auto(seed):
    state = opened(seed=seed, years="1816-2003")
    natural = state.pair
    state.switch("best")
    assert (state.target or 0) <= natural.ratio
    assert state.answer.rival_at(state.pair.target) == natural
    state.switch("paper")
    state.switch("natural")
    assert (state.target, state.pair) == (None, natural)
    state.change(method="best")
    assert state.target == usual(state.dataset, "best")["target"]


def test_israel_gets_no_looser_pair_from_tightest(real_data):
    state = opened("disputes", seed="Israel", years="1950-1990")
    natural = state.pair
    state.switch("best")
    assert state.pair.ratio <= natural.ratio + 1e-9


def test_a_target_of_the_users_own_is_kept_both_ways():
    state = opened(seed="Japan", years="1941-1945")
    state.switch("best")
    state.change(target=0.33)
    state.switch("natural")
    assert state.target == 0.33
    state.switch("best")
    assert state.target == 0.33


def test_pins_are_set_aside_for_their_own_seed():
    state = opened(seed="Japan", years="1941-1945")
    state.pin("USA", "without")
    pinned = natural_pair(load("wars").graph((1941, 1945)), "740", without="2")
    state.switch("best")
    assert state.without == () and "set aside" in state.notices[0]
    assert state.answer.rival_at(state.pair.target) == pinned
    state.switch("paper")
    state.switch("natural")
    assert (state.without, state.pair, state.notices) == (("2",), pinned, ())
    state.switch("best")
    state.change(seed="Germany")
    state.switch("natural")
    assert state.without == ()


def test_the_window_that_compare_cut_comes_back_unless_it_was_moved():
    state = opened(years="1830-2009")
    for stop in (state.compare, lambda: state.change(versus=None)):
        state.compare()
        assert state.years == (1920, 2009)
        state.change(versus=(1850, 1900))
        stop()
        assert (state.years, state.versus) == ((1830, 2009), None)
    state.compare()
    state.change(years=(1930, 2009))
    state.compare()
    assert state.years == (1930, 2009)


def test_a_refusal_replaces_the_notices_before_it():
    state = opened()
    controls = Controls(state)
    for years in ("1990-1950", "1700-1750"):
        controls._act(json.dumps(["type", {"years": years}]))
    assert len(state.notices) == 1 and "1700" in state.notices[0]


def test_flows_have_one_symbol_and_an_axis_that_fits():
    state = opened("simulated-migration")
    state.change(overview=False)
    shown = json.loads(Controls(state).payload)
    assert (shown["symbol"], shown["sides"]) == ("F", ["Origin", "Destination"])
    _, bottom, _, top = json.loads(SweepPlot(state).lines)["box"]
    ratios = [*state.pair.sweep.ratios, *state.pair.frontier.ratios]
    assert bottom < min(ratios) and max(ratios) < top
    assert max(ratios) - min(ratios) > 0.8 * (top - bottom)

    state.change(target=0.05)
    axes = pictures.Figure().subplots()
    pictures._sweep(axes, state)
    assert axes.get_ylim()[0] < 0.05 and max(ratios) < axes.get_ylim()[1]


def test_the_timeline_boxes_no_column_for_a_window_before_its_first():
    state = opened(seed="Israel", years="1965-1974", drawer="timeline")
    timeline = Timeline(state)
    assert [frame.visible for frame in timeline._frames] == [True, True]
    state.change(years=(1900, 1909))
    assert [frame.visible for frame in timeline._frames] == [False, False]
