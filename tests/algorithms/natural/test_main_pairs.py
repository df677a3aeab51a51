import threading

import numpy as np
import pytest
from scipy import sparse
from unplanted import among_noise, recovered, unplanted

from planted_pairs import planted_pairs
from twosides.algorithms import Graph, InputError, _compile, main_pairs, natural_pair
from twosides.algorithms._natural import main
from twosides.datasets import sbm

either_way = pytest.mark.parametrize("directed", [False, True])


@pytest.fixture(scope="module")
def planted():
    return planted_pairs(0.5, True, rng=5)[0]


def across(pair):
    return pair.graph.to_scipy()[list(pair.left)][:, list(pair.right)].sum()


@either_way
def test_forty_planted_pairs_are_found_once_each(directed):
    graph, truth = planted_pairs(0.5, directed, rng=5)
    pairs = main_pairs(graph, 40)
    assert np.mean(recovered(pairs, truth)) >= 0.9
    assert list(map(across, pairs)) == sorted(map(across, pairs), reverse=True)


@either_way
def test_noise_does_not_fill_up_the_list(directed):
    graph, truth = planted_pairs(0.5, directed, rng=6)
    assert len(main_pairs(graph, 50)) <= len(truth) + 1


def test_heavy_pairs_are_found_among_many_light_nodes():
    graph, truth = among_noise(10_000)
    assert min(recovered(main_pairs(graph), truth)) >= 0.8


def test_a_large_sparse_pair_is_found_and_no_cut_of_the_noise_around_it():
    graph, left, right = sbm(1000, rng=1)
    assert len(pairs := main_pairs(graph)) == 1
    assert recovered(pairs, [(list(left), list(right))])[0] >= 0.95


@either_way
@pytest.mark.parametrize(("ties", "uneven"), [(40, 0), (40, 1), (3, 0), (3, 1.5)])
def test_a_random_graph_has_at_most_one_pair(directed, ties, uneven):
    assert len(main_pairs(unplanted(3000, ties, directed, uneven, rng=5))) <= 1


@either_way
def test_the_smallest_graphs(directed):
    edge = Graph.from_scipy([[0, 2], [0 if directed else 2, 0]], directed)
    assert [{*pair.left, *pair.right} for pair in main_pairs(edge)] == [{0, 1}]
    assert main_pairs(Graph.from_scipy(sparse.csr_array((3, 3)), directed)) == []


def test_separate_wars_are_each_a_pair():
    ties = sparse.block_diag([[[0, weight], [weight, 0]] for weight in (1, 500, 30)])
    assert list(map(across, main_pairs(Graph.from_scipy(ties)))) == [500, 30, 1]
    assert list(map(across, main_pairs(Graph.from_scipy(ties), 2))) == [500, 30]


@pytest.mark.parametrize("make", [lambda: 3, lambda: np.random.default_rng(3)])
def test_each_is_the_natural_pair_of_its_seed(planted, make):
    pairs = main_pairs(planted, rng=make())
    assert len(pairs) == 10
    assert pairs == [natural_pair(planted, pair.seed, rng=make()) for pair in pairs]


def test_neither_threads_nor_units_change_the_answer(planted, monkeypatch):
    answers = []
    for threads, unit in (1, 1), (4, 1), (4, 1e-7):
        monkeypatch.setattr(main, "cores", lambda threads=threads: threads)
        pairs = main_pairs(Graph.from_scipy(planted.to_scipy() * unit, True))
        answers.append([(pair.seed, pair.left, pair.right) for pair in pairs])
    assert answers[0] == answers[1] == answers[2]


def test_searches_follow_the_count_and_run_in_the_callers_context(monkeypatch):
    heard = []
    monkeypatch.setattr(main, "if_tight", lambda *_: heard.append(_compile._progress.get(None)))
    with _compile.reporting_waits(print):
        main_pairs(unplanted(20_000, 3, False))
    assert heard == [print] * 140


def test_found_gets_each_new_list(planted):
    lists, shares = [], []
    pairs = main_pairs(planted, progress=lambda share, _: shares.append(share), found=lists.append)
    assert len(lists[0]) < len(pairs)
    assert lists[-1] == pairs
    assert shares == sorted(set(shares))
    assert shares[0] == 0 < shares[-1] < 1


def test_progress_cancels_and_leaves_no_thread(planted):
    def stop(share, words):
        if share:
            raise KeyError

    with pytest.raises(KeyError):
        main_pairs(planted, progress=stop)
    assert not [one for one in threading.enumerate() if "main-pairs" in one.name]


@pytest.mark.parametrize(
    "bad", [{"count": 0}, {"count": 2.5}, {"count": True}, {"rng": -1}, {"rng": "a"}, {"graph": 1}]
)
def test_bad_input_is_refused(planted, bad):
    with pytest.raises(InputError):
        main_pairs(**{"graph": planted, **bad})
