"""A verdict is seldom clear where there is nothing, and mostly where a pair was planted."""

import gc
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from random_graphs import random_graph

from planted_pairs import planted_pairs
from twosides.algorithms import Graph, InputError, assess, find_pair, natural_pair
from twosides.algorithms._budget import Budget, Cache
from twosides.algorithms._natural import stock
from twosides.algorithms._natural.shuffles import lot, redrawn, shuffled
from twosides.algorithms._seam import is_prepared

either = pytest.mark.parametrize("directed", [False, True])


@either
def test_random_graphs_are_seldom_clear(directed):
    verdicts = []
    for nodes, degree, seeds in (300, 5, 40), (80, 30, 10):
        graph = random_graph(nodes, degree, directed)
        tied = np.flatnonzero(graph.to_scipy().sum(axis=1))[:seeds]
        verdicts += [assess(natural_pair(graph, seed)).verdict for seed in tied]
    assert verdicts.count("clear") <= 0.1 * len(verdicts)


@either
def test_planted_pairs_are_clear(directed):
    graph, planted = planted_pairs(0.6, directed)
    side = "left" if directed else None
    pairs = [natural_pair(graph, left[0], side=side) for left, _ in planted[:10]]
    assert [assess(pair).verdict for pair in pairs].count("clear") >= 9


@either
def test_a_shuffle_keeps_each_total_and_a_redraw_each_tie(directed):
    graph, rng = random_graph(200, 20, directed), np.random.default_rng(0)
    matrix, dealt = graph.to_scipy(), shuffled(graph, rng).to_scipy()
    assert lot(graph) == 1
    assert (dealt.sum(axis=0) == matrix.sum(axis=0)).all()
    assert (dealt.sum(axis=1) == matrix.sum(axis=1)).all()
    assert dealt.multiply(matrix).nnz < matrix.nnz / 2
    drawn = redrawn(graph, rng).to_scipy()
    assert drawn.multiply(matrix).nnz == drawn.nnz < matrix.nnz
    assert drawn.sum() == pytest.approx(matrix.sum(), rel=0.1)


def test_units_do_not_matter():
    graph, planted = planted_pairs(0.35, False)
    scaled = Graph.from_scipy(graph.to_scipy() * 1024.0)
    assert assess(natural_pair(graph, planted[1][0][0])) == assess(
        natural_pair(scaled, planted[1][0][0])
    )


def test_a_single_tie_is_chance_and_other_methods_are_refused():
    graph = Graph.from_scipy([[0, 1], [1, 0]], labels="ab")
    check = assess(natural_pair(graph, "a"))
    assert (check.verdict, check.p_value, set(check.support)) == ("chance", 1, {"a", "b"})
    with pytest.raises(InputError, match="natural_pair"):
        assess(find_pair(graph, "a"))


def small_pair(directed=False):
    """In a graph of its own, for which nothing is kept yet."""
    return natural_pair(random_graph(60, 8, directed), 0)


@either
@pytest.mark.parametrize("target", [None, 0.7])
def test_a_verdict_agrees_with_whole_searches(directed, target):
    graph, unmet = random_graph(60, 3, directed), 0
    for seed in np.flatnonzero(graph.to_scipy().sum(axis=1))[:8].tolist():
        free = natural_pair(graph, seed, side="left")
        pins = {"right": free.right[-1:], "without": [n for n in free.left if n != seed][:1]}
        pair = natural_pair(graph, seed, target, side="left", **pins)
        check, others = assess(pair), []
        for index, other in enumerate(stock.stock_of(graph, 0).graphs):
            others.append(None)
            for asked in [pins] * (index >= 19) + [{"without": pins["without"]}]:
                try:
                    others[-1] = natural_pair(other, seed, target, side="left", **asked)
                    break
                except InputError:
                    unmet += 1
        own = pair.parameters["score"] * (1 - 1e-9)
        as_good = sum(one.parameters["score"] >= own for one in others[:19] if one)
        assert check.p_value == (1 + as_good) / 20
        for node in pair.right:
            assert check.support[node] == sum(node in one.right for one in others[19:] if one) / 10
        assert not set(pins["without"]) & set(check.near)
    assert unmet


def test_progress_rises_through_every_step():
    pair = small_pair()
    for steps in 58, 29:
        shares = []
        assess(pair, progress=lambda share, words, shares=shares: shares.append(share))
        assert shares == [step / steps for step in range(steps)]


def test_a_cancelled_run_keeps_its_finished_graphs(monkeypatch):
    pair = small_pair()

    def cancel(share, words):
        if share >= 10 / 58:
            raise KeyboardInterrupt

    def interrupted(graph, rng):
        rng.random()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        assess(pair, progress=cancel)
    assert len(stock.stock_of(pair.graph, 0).graphs) == 10
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(stock, "redrawn", interrupted)
        assess(pair)
    assert not is_prepared(pair.graph)
    assert assess(pair) == assess(small_pair())
    assert is_prepared(pair.graph)


def test_threads_share_one_stock():
    pair = small_pair(True)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(assess, [pair] * 4)) == [assess(small_pair(True))] * 4
    assert len(stock.stock_of(pair.graph, 0).graphs) == 29


def test_only_the_latest_graphs_keep_their_shuffles(monkeypatch):
    pairs = [small_pair() for _ in range(3)]
    assess(pairs[0])
    one = sum(graph._bytes for graph in stock.stock_of(pairs[0].graph, 0).graphs)
    monkeypatch.setattr(stock, "_STOCKS", Cache(budget=(budget := Budget(int(2.5 * one)))))
    for i in 0, 1, 0, 2:
        assess(pairs[i])
    assert [is_prepared(pair.graph) for pair in pairs] == [True, False, True]
    budget.limit = 1
    assess(pairs[1])
    assert [is_prepared(pair.graph) for pair in pairs] == [False, True, False]
    shuffle = weakref.ref(stock.stock_of(pairs[1].graph, 0).graphs[0])
    del pairs
    gc.collect()
    assert shuffle() is None


def test_a_pin_that_hangs_by_a_thread_casts_no_doubt_on_the_rest():
    ties = np.zeros((8, 8))
    ties[:3, 3:6], ties[6, 3], ties[6, 7] = 20, 0.5, 0.5
    check = assess(natural_pair(Graph.from_scipy(ties + ties.T), 0, right=[7]))
    assert check.support[7] < 0.5 < min(check.support[node] for node in range(6))
