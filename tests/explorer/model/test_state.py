"""The state, with no browser. A queue stands in for the event loop."""

import gc
import json
import queue
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse

from twosides.algorithms import Graph, InputError, assess, find_pair
from twosides.datasets import load
from twosides.explorer import Explorer
from twosides.explorer._model import time_windows
from twosides.explorer._model.jobs import Jobs
from twosides.explorer._model.offer import Offer
from twosides.explorer._model.question import Question
from twosides.explorer._model.state import State
from twosides.explorer._views.header import Header
from twosides.explorer._views.headline import Headline
from twosides.explorer._views.status import Status


@pytest.fixture
def state():
    opened = State()
    opened.open("wars", {"seed": "Japan", "years": "1941-1945", "target": "none"})
    return opened


def test_the_target_picks_from_the_same_search(state):
    before = state.answer
    state.change(target=0.5)
    assert state.answer is before
    assert state.pair == find_pair(load("wars").graph((1941, 1945)), "740", target=0.5)


def test_the_seed_stays_through_a_window_in_which_it_has_no_ties(state):
    state.change(years=(1830, 1850))
    assert (state.seed, state.pair) == ("740", None)
    assert state.answer.problem == "Japan has no ties in 1830–1850."
    state.change(years=(1904, 1905))
    assert state.pair.right == ("365",)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"seed": "Atlantis"}, "Atlantis"),
        ({"years": (1990, 1950)}, "reversed"),
        ({"years": "1700-1750"}, "empty"),
        ({"years": (1950.5, 1960)}, "must look like"),
        ({"target": 0}, "above 0 and at most 1"),
        ({"target": 1.01}, "above 0 and at most 1"),
        ({"target": float("nan")}, "above 0 and at most 1"),
        ({"size": "200%"}, "at most 100"),
        ({"method": "clsz"}, "best, paper, lp"),
        ({"side": "right"}, "always on the left"),
        ({"dataset": "x"}, "setting"),
    ],
)
def test_one_bad_value_changes_nothing(state, values, message):
    before = state.question, state.target, state.pair
    with pytest.raises(InputError, match=message):
        state.change(**{"seed": "USA", **values})
    assert (state.question, state.target, state.pair) == before


@pytest.mark.parametrize("name", ["wars", "disputes", "disputes-3.1"])
def test_the_defaults_show_each_country_its_own_rivalry(name, request):
    if name != "wars":
        request.getfixturevalue("real_data")
    explorer = Explorer(name)
    for seed, rival in [("Peru", "130"), ("Israel", "652"), ("India", "770")]:
        explorer.seed = seed
        assert rival in explorer.pair.right
        assert len(explorer.pair.left + explorer.pair.right) <= 6


def test_it_opens_on_the_embedded_data_where_there_is_no_other(no_data):
    assert Offer().opening() == "wars"
    assert Explorer().pair.right


def test_a_pair_over_the_limit_is_still_shown(state):
    state.change(size=1e-6)
    assert state.pair.over_limit
    assert len(state.pair.left + state.pair.right) == 2


def test_the_explorer_takes_a_matrix_and_refuses_bad_weights():
    square = sparse.csr_array(np.roll(np.eye(4), 1, axis=1) + np.roll(np.eye(4), -1, axis=1))
    assert Explorer(square, seed=0, target=None).pair.right == ("1", "3")
    for weight in (np.nan, -1.0):
        with pytest.raises(InputError, match=r"negative|not a number|NaN|finite"):
            Explorer(np.array([[0, weight, 1], [weight, 0, 1], [1, 1, 0]]))


def test_only_the_newest_job_counts_and_a_cancelled_one_stops():
    loop, results, release, stopped = queue.Queue(), [], threading.Event(), threading.Event()
    jobs = Jobs(loop.put, lambda _: None)
    ran = []
    for number in range(20):

        def work(_, number=number):
            release.wait()
            ran.append(number)
            return number

        jobs.start("answer", "", work, results.append, results.append)
    release.set()
    while not results:
        loop.get(timeout=60)()
    assert results == [19]
    assert len(ran) <= 3

    started = threading.Event()

    def endless(progress):
        try:
            while True:
                progress(0.5, "")
                started.set()
        finally:
            stopped.set()

    jobs.start("atlas", "", endless, results.append, results.append)
    assert started.wait(60)
    jobs.cancel("atlas")
    assert stopped.wait(60)
    while not loop.empty():
        loop.get()()
    assert results == [19]


def test_a_press_starts_the_search_that_the_click_then_finds_done(monkeypatch):
    due, searched, search = queue.Queue(), [], Question.search
    monkeypatch.setattr(Question, "search", lambda q: searched.append(q.seed) or search(q))
    state = State(deliver=due.put)
    state.open("wars", {"seed": "Japan", "years": "1903-1946"})
    state.settle()
    state.expect("255")
    state.jobs.wait(("next",), 60)
    assert (searched[-1], state.pair.seed) == ("255", "740")
    state.change(seed="255")
    state.settle()
    assert (searched.count("255"), state.pair.seed) == (1, "255")
    state.close()


def test_cancelling_a_search_puts_the_controls_back():
    state = State(deliver=queue.Queue().put)
    state.open("wars", {"seed": "Japan"})
    state.settle()
    state.change(seed="USA", method="paper")
    assert [key for key, _, _ in state.work] == ["answer"]
    state.cancel("answer")
    assert (state.seed, state.method, state.rival, state.work) == ("740", "natural", None, ())


def test_a_fault_of_ours_is_a_notice_and_no_traceback(state):
    state.run("x", "", lambda _: 1 / 0, print)
    assert state.notices == ("twosides hit a fault of its own (ZeroDivisionError); see its log.",)


@pytest.mark.parametrize("covered", [(1816, 2014), (1990, 2010), (2014, 2015)])
def test_stepping_walks_one_series_of_windows_from_end_to_end(covered):
    rng = np.random.default_rng(0)
    for window in [covered, *np.sort(rng.integers(covered[0], covered[1] + 1, (30, 2))).tolist()]:
        windows = time_windows.series(covered, tuple(window))
        assert (windows[0][0], windows[-1][1]) == covered
        assert len({last - first for first, last in windows}) == 1
        walked = [windows[0]]
        while later := time_windows.step(covered, walked[-1], 1):
            walked.append(later)
        assert walked == windows
        assert len(windows) <= 45


def test_a_quick_job_does_not_wait_for_an_outdated_slow_one():
    loop, results, started, release = queue.Queue(), [], threading.Event(), threading.Event()
    jobs = Jobs(loop.put, lambda _: None)
    jobs.start("answer", "", lambda _: started.set() or release.wait(), results.append, print)
    assert started.wait(60)
    jobs.start("answer", "", lambda _: "quick", results.append, print)
    loop.get(timeout=60)()
    release.set()
    assert results == ["quick"]


def test_a_closed_tab_and_a_cleared_output_are_freed():
    # Made away from any event loop, such as Playwright's, it runs its jobs at once.
    with ThreadPoolExecutor(1) as thread:
        explorer = thread.submit(Explorer, "wars", seed="USA").result()
    explorer._state.change(drawer="columns")
    view, state = weakref.ref(explorer.__panel__()), weakref.ref(explorer._state)
    gc.collect()
    assert view() is None
    explorer.seed = "Japan"
    del explorer
    gc.collect()
    assert state() is None


def test_a_great_power_gets_its_own_conflict_and_not_a_neighbours(real_data):
    pair = Explorer("disputes", seed="USA", years=(1950, 1990)).pair
    assert "816" in pair.right  # Vietnam
    members = pair.to_frame().set_index("id")
    assert members.to_other_side["2"] > members.elsewhere["2"] / 3


def test_a_view_that_is_gone_leaves_no_watcher(state):
    def watchers():
        return len(state.param.watchers.get("notices", {}).get("value", []))

    view = Status(state)
    state.tell("first")
    assert "first" in view.payload and watchers() == 1
    del view
    gc.collect()
    state.tell("second")
    assert watchers() == 0


@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_of_the_library_opens_as_it_is(directed):
    weights = np.array([[0, 3, 0], [3, 0, 1], [0, 1, 0]])
    graph = Graph.from_scipy(weights, directed, labels=[7, "b", "c"], names=["x", "y", "z"])
    data = Explorer(graph, seed="x").dataset
    assert (data.ids, data.names, data.directed) == (("7", "b", "c"), ("x", "y", "z"), directed)
    assert (data.graph(weighting="gross").to_scipy().toarray() == weights).all()


def test_an_option_that_cannot_act_is_refused():
    with pytest.raises(InputError, match="wars is undirected"):
        Explorer(load("wars"), directed=True)
    with pytest.raises(InputError, match="takes no option 'max_volume'"):
        Explorer("wars", max_volume=5)


def test_a_large_graph_is_assessed_only_on_request(monkeypatch):
    monkeypatch.setattr("twosides.explorer._model.assessing._MOST_EDGES", 10)
    actions = queue.SimpleQueue()
    state = State(deliver=actions.put)
    state.open("wars", {"seed": "Peru", "years": "1871-1903"})
    state.settle()
    state.jobs.wait(("check",), 60)
    assert state.check is None
    state.assess(asked=True)
    assert [key for key, _, _ in state.work] == ["check"]
    state.jobs.wait(("check",), 60)
    assert state.check == assess(state.pair)
    state.change(seed="Chile")
    state.settle()
    assert state.check is None


@pytest.mark.parametrize("first", [True, False])
def test_the_page_names_the_data_set_that_is_loading(first):
    state = State()
    if not first:
        state.open("wars")
    state.jobs = Jobs(queue.SimpleQueue().put, state._report)  # whose results never arrive
    header, headline, status = Header(state, page=True), Headline(state), Status(state)
    state.open("simulated-migration")
    title = state.offer.titles()["simulated-migration"]
    assert json.loads(header.payload)["key"] == "simulated-migration"
    assert json.loads(status.payload)["work"][0][1] == f"Loading “{title}”"
    assert (title in json.loads(headline.payload)["title"]) == first
    state.cancel("data")
    assert json.loads(header.payload)["key"] == (None if first else "wars")
