"""A tab's own file waits for it, within bounds."""

import time

import pytest

from twosides.datasets import load
from twosides.explorer._model import links
from twosides.explorer._model.state import State
from twosides.explorer._serving.parking import GONE, UNFINISHED, Lot


@pytest.fixture
def file(tmp_path):
    (tmp_path / "mine.csv").write_text("from,to,year\na,x,2000\na,y,2001\nb,x,2001\nb,y,2002\n")
    return tmp_path / "mine.csv"


def tab(lot, token, file):
    state = State()
    lot.follow(state, token)
    state.show(load(file))
    return state


def waiting(lot, tokens):
    return "".join(token for token in tokens if lot.resume(State(), token, {}))


@pytest.mark.parametrize("closed", [False, True])
def test_the_whole_view_comes_back(file, closed):
    lot = Lot(60, 9, 99)
    old, new = tab(lot, "a", file), State()
    old.change(seed="y", years="2001-2002", method="best", drawer="timeline", theme="dark")
    old.change(cut="frontier-0", zoom=False, versus="2000-2001")
    old.change(member="y")
    if closed:
        old.close()
    assert lot.resume(new, "a", {"v": "2"})
    for name in ("dataset", *links.NAMES):
        assert getattr(new, name) == getattr(old, name), name
    assert new.notices == ()


def test_a_loss_is_told(file):
    lot, new, linked = Lot(60, 9, 99), State(), State()
    tab(lot, "a", file).dialog = "open"
    lot.resume(new, "a", {"v": "2"})
    assert not lot.resume(new, "b", {"v": "2"})
    assert new.notices == (UNFINISHED, GONE)
    lot.resume(linked, "b", {"v": "2", "data": "wars"})
    assert linked.notices == ()


@pytest.mark.parametrize(("tabs", "ties", "left"), [(3, 99, "bcd"), (9, 8, "cd"), (9, 1, "d")])
def test_the_oldest_go_first_and_an_open_tab_stays(file, tabs, ties, left):
    lot = Lot(60, tabs, ties)
    tab(lot, "o", file)
    for token in "abcd":
        tab(lot, token, file).close()
    assert waiting(lot, "oabcd") == f"o{left}"


def test_a_file_goes_in_time_or_once_it_is_taken(file):
    lot = Lot(0.01, 9, 99)
    tab(lot, "a", file).close()
    taken = tab(lot, "b", file)
    lot.forget("b")
    assert waiting(lot, "b") == ""
    taken.close()
    deadline = time.monotonic() + 30
    while waiting(lot, "ab"):
        assert time.monotonic() < deadline
