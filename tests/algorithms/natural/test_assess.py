"""A verdict is seldom clear where there is nothing, and mostly where a pair was planted."""

import numpy as np
import pytest
from random_graphs import random_graph

from planted_pairs import planted_pairs
from twosides.algorithms import Graph, InputError, assess, find_pair, natural_pair
from twosides.algorithms._natural.shuffles import lot, redrawn, shuffled

either = pytest.mark.parametrize("directed", [False, True])


@either
def test_random_graphs_are_seldom_clear(directed):
    verdicts = []
    for nodes, degree, seeds in (600, 5, 140), (150, 40, 20):
        graph = random_graph(nodes, degree, directed)
        tied = np.flatnonzero(graph.to_scipy().sum(axis=1))[:seeds]
        verdicts += [assess(natural_pair(graph, seed)).verdict for seed in tied]
    assert verdicts.count("clear") <= 0.1 * len(verdicts)


@either
def test_planted_pairs_are_clear(directed):
    graph, planted = planted_pairs(0.6, directed)
    side = "left" if directed else None
    pairs = [natural_pair(graph, left[0], side=side) for left, _ in planted[:20]]
    assert [assess(pair).verdict for pair in pairs].count("clear") >= 18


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
