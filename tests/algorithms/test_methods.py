"""What every method promises of its result."""

import doctest
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from twosides import algorithms
from twosides.algorithms import (
    Graph,
    InputError,
    evo_cut_directed,
    find_pair,
    li_peng,
    loc_bipart_dc,
)

METHODS = [
    (find_pair, False),
    (find_pair, True),
    (loc_bipart_dc, False),
    (li_peng, False),
    (evo_cut_directed, True),
]
each_method = pytest.mark.parametrize(("method", "directed"), METHODS)


@each_method
@pytest.mark.parametrize("weights", ["real", "unit", "wild"])
@pytest.mark.parametrize("share", [None, 0.3, 1e-30])
def test_every_entry_is_a_pair_with_its_stated_figures(
    method, directed, weights, share, random_graph, by_definition
):
    for number in range(6):
        graph = random_graph(number, 14, directed, 0.2, weights)
        limit = share and share * graph.volume
        pair = method(graph, 0, max_volume=limit)
        for cuts in (pair.sweep, pair.frontier, pair.curve.cuts):
            assert len(cuts)
            for index in range(len(cuts)):
                entry = pair.at(cuts, index)
                assert entry.left and entry.right
                assert not set(entry.left) & set(entry.right)
                volume, ratio = by_definition(graph, entry.left, entry.right)
                assert entry.volume == pytest.approx(volume, rel=1e-9, abs=0)
                assert entry.ratio == pytest.approx(ratio, abs=1e-9)
                assert cuts is not pair.frontier or 0 in entry.left + entry.right * directed

        assert (np.diff(pair.frontier.volumes) > 0).all()
        assert (np.diff(pair.frontier.ratios) < 0).all()
        assert pair.over_limit == (limit is not None and pair.volume > limit)
        assert not pair.over_limit or len(pair.left + pair.right) == 2
        assert len(pair.curve.mass) == len(pair.curve.volumes) == len(pair.curve.cuts)
        assert json.loads(json.dumps(pair.parameters, allow_nan=False)) == pair.parameters


@each_method
def test_retarget_equals_the_same_call_with_that_target(method, directed, random_graph):
    graph = random_graph(3, 40, directed, 0.08)
    pair = method(graph, 0)
    assert len(pair.frontier) > 2
    for target in [None, 1e-6, 0.3, 0.5, 0.8, 1, *pair.frontier.ratios[:3]]:
        asked, moved = method(graph, 0, target=target), pair.retarget(0.9).retarget(target)
        assert (moved, moved.target, moved.target_met) == (asked, asked.target, asked.target_met)
        meeting = pair.frontier.volumes[pair.frontier.ratios <= (target or -1)]
        assert asked.volume == (meeting.min() if len(meeting) else pair.volume)
        assert asked.target_met == (target is None or len(meeting) > 0)


@each_method
@pytest.mark.parametrize("weights", ["real", "unit", "whole"])
def test_scaling_the_weights_changes_no_answer(method, directed, weights, random_graph):
    for number in range(6):
        graph = random_graph(number, 40, directed, 0.1, weights)
        limit = round(graph.volume * (0.2, 0.5, 1)[number % 3])
        pair = method(graph, 0, max_volume=limit)
        for factor in (1e-9, 0.1, 7, 1e9 / 3):
            scaled = Graph.from_scipy(graph.to_scipy() * factor, directed)
            other = method(scaled, 0, max_volume=limit * factor)
            assert (other.left, other.right) == (pair.left, pair.right)
            assert other.frontier.ratios == pytest.approx(pair.frontier.ratios)


@each_method
def test_threads_and_earlier_searches_change_no_answer(method, directed, random_graph):
    graph = random_graph(5, 60, directed, 0.15)
    seeds = list(range(12))
    alone = [method(pickle.loads(pickle.dumps(graph)), seed) for seed in seeds]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda seed: method(graph, seed), seeds)) == alone


@each_method
def test_over_the_limit_only_when_no_partner_fits(method, directed):
    matrix = np.array([[0, 9, 1, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 1, 0, 0]])
    graph = Graph.from_scipy(matrix if directed else matrix + matrix.T, directed)
    fits, over = method(graph, 0, max_volume=11), method(graph, 0, max_volume=10.9)
    assert (fits.left, fits.right, fits.over_limit) == ((0,), (2,), False)
    assert (over.left, over.right, over.over_limit) == ((0,), (1,), True)


@each_method
def test_a_result_survives_pickling(method, directed, random_graph):
    pair = method(random_graph(2, 20, directed), 0)
    copy = pickle.loads(pickle.dumps(pair))
    assert copy == pair
    assert copy.retarget(0.8) == pair.retarget(0.8) != pair
    assert len({copy, pair}) == 1


@each_method
@pytest.mark.parametrize(
    ("seed", "options", "cause"),
    [
        (9, {}, "no node 9"),
        (2, {}, "no edges"),
        *[(0, {"target": bad}, "target") for bad in (0, -1, 1.5, np.nan, "0.3")],
        *[(0, {"max_volume": bad}, "volume") for bad in (0, -1, np.nan, "5%")],
    ],
)
def test_a_bad_question_names_its_cause(method, directed, seed, options, cause):
    graph = Graph.from_scipy([[0, 1, 0], [1, 0, 0], [0, 0, 0]], directed)
    with pytest.raises(InputError, match=cause):
        method(graph, seed, **options)


@pytest.mark.parametrize("method", [find_pair, evo_cut_directed])
def test_pure_sources_and_sinks_stand_on_their_only_side(method):
    graph = Graph.from_scipy([[0, 1], [0, 0]], directed=True, labels=["source", "sink"])
    for seed in graph.labels:
        pair = method(graph, seed, side=None)
        assert (pair.left, pair.right) == (("source",), ("sink",))
        assert (pair.ratio, pair.cut_imbalance) == (0, 0.5)
    for seed, options, cause in [
        ("source", {"side": "right"}, "No edges enter source"),
        ("sink", {"side": "left"}, "No edges leave sink"),
        ("source", {"side": "up"}, "side must be"),
        ("source", {"rng": -1}, "rng"),
        ("source", {"rng": np.random.RandomState(0)}, "rng"),
    ]:
        with pytest.raises(InputError, match=cause):
            method(graph, seed, **options)


def test_each_paper_method_refuses_the_other_kind_of_graph(random_graph):
    with pytest.raises(InputError, match="needs an undirected graph"):
        loc_bipart_dc(random_graph(0, directed=True), 0)
    with pytest.raises(InputError, match="needs a directed graph"):
        evo_cut_directed(random_graph(0), 0)
    with pytest.raises(InputError, match="from_scipy"):
        find_pair(np.eye(2), 0)


def test_a_pair_shows_names_and_keeps_them_text():
    matrix = [[0, 1, 5, 1], [1, 0, 0, 0], [5, 0, 0, 9], [1, 0, 9, 0]]
    graph = Graph.from_scipy(matrix, labels="abcd", names=["<b>A</b>", "B", "C", "D"])
    pair = find_pair(graph, "a", max_volume=22)
    assert repr(pair) == "<Pair: <b>A</b> ↔ C; B | ratio 0.455, volume 22>"
    assert "&lt;b&gt;A&lt;/b&gt;" in pair._repr_html_()
    assert pair.cut_imbalance is None
    assert pair.to_frame().to_dict("list") == {
        "id": ["a", "c", "b"],
        "name": ["<b>A</b>", "C", "B"],
        "side": ["left", "right", "right"],
        "to_other_side": [6, 5, 1],
        "elsewhere": [1, 9, 0],
    }


def test_the_examples_in_the_docstrings_run():
    runner = doctest.DocTestRunner()
    for name in algorithms.__all__:
        names = {"np": np, **vars(algorithms)}
        for example in doctest.DocTestFinder().find(getattr(algorithms, name), globs=names):
            runner.run(example)
    assert runner.tries > 5
    assert not runner.failures
