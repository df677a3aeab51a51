from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from twosides.algorithms import Graph, double_cover, evo_cut_directed, evolving_sets

TINY = Graph.from_scipy([[0, 3, 1], [0, 0, 2], [1, 1, 0]], directed=True)


def chances(cover, members):
    """q(y) for each vertex y."""
    matrix = cover.to_scipy().toarray()
    inside = np.array([vertex in members for vertex in cover.labels])
    degrees = matrix.sum(axis=1)
    return (inside + matrix @ inside / np.where(degrees, degrees, 1)) / 2


def transitions(cover, members):
    """The volume-biased kernel vol(S′)/vol(S)·K(S,S′), from its definition."""
    degrees, q = cover.to_scipy().sum(axis=1), chances(cover, members).round(12)
    volume = sum(degrees[cover.index(vertex)] for vertex in members)
    levels = np.unique(q[q > 0])
    return {
        frozenset(cover.labels[row] for row in np.flatnonzero(q >= level)): (
            width * degrees[q >= level].sum() / volume
        )
        for level, width in zip(levels, np.diff(levels, prepend=0), strict=True)
    }


@pytest.mark.parametrize(("side", "copy"), [("left", 1), ("right", 2)])
def test_frequencies_match_the_exact_transition_probabilities(side, copy):
    cover, rng, runs = double_cover(TINY), np.random.default_rng(0), 6000
    traces = [evolving_sets(TINY, 2, 3, side=side, rng=rng) for _ in range(runs)]
    exact = {frozenset([(2, copy)]): 1.0}
    for step in (1, 2, 3):
        before, exact = exact, Counter()
        for members, chance in before.items():
            for following, share in transitions(cover, members).items():
                exact[following] += chance * share
        seen = Counter(trace[step].members for trace in traces)
        assert set(seen) <= set(exact)
        for members, chance in exact.items():
            assert abs(seen[members] / runs - chance) < 4 * np.sqrt(chance / runs)
    assert len(exact) > 4


@pytest.mark.parametrize("number", range(10))
def test_each_set_is_the_level_set_of_its_threshold(number, random_graph):
    graph = random_graph(number, 15, directed=True, density=0.15)
    cover, trace = double_cover(graph), evolving_sets(graph, 0, 12, rng=number)
    assert trace[:5] == evolving_sets(graph, 0, 4, rng=number)
    for before, after in pairwise(trace):
        q = chances(cover, before.members)
        assert after.members == {cover.labels[row] for row in np.flatnonzero(q >= after.threshold)}
        assert after.walker in after.members


@pytest.mark.parametrize("number", range(10))
def test_evo_cut_drops_the_nodes_that_are_in_both_copies(number, random_graph):
    graph = random_graph(number, 15, directed=True, density=0.15)
    matrix, expected = graph.to_scipy().toarray(), set()
    for step in evolving_sets(graph, 0, 9, rng=np.random.default_rng(number).spawn(1)[0]):
        first, second = ({u for u, copy in step.members if copy == i} for i in (1, 2))
        left, right = sorted(first - second), sorted(second - first)
        if matrix[np.ix_(left, right)].any():
            expected.add((tuple(left), tuple(right)))
    pair = evo_cut_directed(graph, 0, steps=9, samples=1, rng=number)
    passed = [pair.at(pair.sweep, i) for i in range(len(pair.sweep))]
    assert {(each.left, each.right) for each in passed} == expected


def test_the_papers_number_of_steps_is_an_option_and_is_recorded():
    assert evo_cut_directed(TINY, 0, target=1e-6, steps="paper").parameters["steps"] in (99, 100)
    pair = evo_cut_directed(TINY, 0, target=0.5, steps="paper")
    assert (pair.parameters["steps"], pair.left, pair.right) == (0, (0,), (1,))


@pytest.mark.parametrize("number", range(5))
def test_both_sides_together_are_as_good_as_the_better(number, random_graph):
    graph = random_graph(number, 25, directed=True, density=0.1)
    left, right, both = (evo_cut_directed(graph, 0, side) for side in ("left", "right", None))
    assert 0 in left.left
    assert 0 in right.right
    assert both.ratio == pytest.approx(min(left.ratio, right.ratio))
