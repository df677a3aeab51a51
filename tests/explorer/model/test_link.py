"""Links restore a view, today and in every later release."""

from urllib.parse import parse_qsl

import pytest

from twosides.explorer._model import links
from twosides.explorer._model.state import State

VERSION_1 = [
    (
        "v=1&data=simulated-migration&seed=06075&target=0.85&size=0.02&side=left&method=paper"
        "&rival=best&weighting=gross&steps=7&member=06075&zoom=1&arcs=0&flows=1&tab=data"
        "&drawer=columns&theme=dark",
        {"seed": "06075", "target": 0.85, "size": 0.02, "side": "left", "method": "paper"}
        | {"rival": "best", "weighting": "gross", "steps": 7, "member": "06075", "zoom": True}
        | {"arcs": False, "flows": True, "tab": "data", "drawer": "columns", "theme": "dark"},
    ),
    (
        "v=1&data=wars&seed=740&years=1941-1945&target=none&size=1.0&method=paper&weighting=gross"
        "&alpha=0.5&epsilon=1e-05&cut=sweep-3",
        {"seed": "740", "years": (1941, 1945), "target": None, "alpha": 0.5, "epsilon": 1e-5}
        | {"cut": ("sweep", 3)},
    ),
]


def opened(query):
    state = State()
    links.follow(state, dict(parse_qsl(query)))
    return state


@pytest.mark.parametrize(("query", "view"), VERSION_1)
def test_a_version_1_link_opens_whole(query, view):
    state = opened(query)
    assert state.notices == ()
    assert {name: getattr(state, name) for name in view} == view
    again = opened(links.query(state))
    assert {name: getattr(again, name) for name in view} == view
    assert again.pair == state.pair


def test_a_version_1_link_keeps_the_defaults_that_it_left_unsaid():
    state = opened("v=1&data=wars&seed=740&years=1941-1945")
    assert (state.method, state.zoom) == ("best", False)


def test_a_version_2_link_opens_whole():
    state = opened(
        "v=2&data=wars&seed=666&years=1950-1990&target=none&size=1.0&method=natural"
        "&weighting=gross&left=630&right=645&without=651%2C663&versus=1948-1949"
    )
    for one in (state, opened(links.query(state))):
        assert (one.left, one.right, one.without) == (("630",), ("645",), ("651", "663"))
        assert (one.versus, one.zoom, one.notices) == ((1948, 1949), True, ())
        assert "630" in one.pair.left


@pytest.mark.parametrize("name", links.NAMES)
@pytest.mark.parametrize("value", ["<script>", "-1", "1e999", "nan", "../../x", "9" * 5000])
def test_a_bad_value_falls_back_alone_with_a_notice(name, value):
    state = State()
    links.follow(state, {"data": "wars", "seed": "Japan", "size": "0.5", name: value})
    assert len(state.notices) == 1
    assert state.pair is not None
    assert name == "seed" or state.seed == "740"
    assert name == "size" or state.size == 0.5


def test_a_link_to_missing_data_offers_the_download_and_keeps_its_view(no_data):
    state = opened("data=migration&seed=06075")
    assert (state.key, state.dialog) == ("wars", "download:migration")
    assert state.awaited == ("migration", {"seed": "06075"})


def test_only_a_new_link_with_nothing_of_a_seed_opens_on_the_main_pairs():
    for query in ("data=wars", "v=3&data=wars&years=1950-1990&versus=1900-1940&weighting=gross"):
        state = opened(query)
        again = opened(links.query(state))
        assert state.whole.pairs == again.whole.pairs != []
        assert (state.years, state.versus) == (again.years, again.versus)
    for query in ("v=2&data=wars", "v=1&data=wars", "data=wars&target=0.4", "data=wars&seed=255"):
        state = opened(query)
        assert (state.whole, state.seed, state.years) == (None, "255", (1900, 1950))
        assert opened(links.query(state)).whole is None


def test_a_link_from_a_later_version_says_so():
    assert "another version" in opened("v=99&data=wars").notices[0]
