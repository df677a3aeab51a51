import numpy as np
import pytest

from twosides.algorithms import InputError, adjusted_rand_index, find_pair, ratio
from twosides.datasets._catalogue.block_models import cbm, cbm_plus, sbm


def assert_block_counts(graph, sizes, chances):
    """Each block has as many arcs as its chance says, within five standard deviations."""
    member = np.repeat(np.eye(len(sizes)), sizes, axis=0)
    counts = member.T @ graph.to_scipy() @ member
    expected = np.array(chances) * (np.outer(sizes, sizes) - np.diag(sizes))
    assert (abs(counts - expected) <= 5 * np.sqrt(2 * expected)).all()
    assert graph.to_scipy().max() == 1


def test_sbm_has_the_papers_probabilities():
    graph, left, right = sbm(1000, 0.004, 0.012)
    p, q = 0.004, 0.012
    chances = [[p, q, p / 10], [q, p, p / 10], [p / 10, p / 10, 2 * p]]
    assert_block_counts(graph, [1000, 1000, 10_000], chances)
    assert ratio(graph, left, right) == pytest.approx(0.4, abs=0.01)


def test_cbm_plus_has_the_papers_probabilities():
    graph, left, right = cbm_plus(3, 1000, 100)
    p, on, back = 0.0005, 0.009, 0.001
    chances = [
        [p, on, back, 0.005, 0],
        [back, p, on, 0, 0],
        [on, back, p, 0, 0],
        [0, 0, 0, p, 0.25],
        [0.005, 0, 0, 0.25, p],
    ]
    assert_block_counts(graph, [1000, 1000, 1000, 100, 100], chances)
    assert (left, right) == (range(3000, 3100), range(3100, 3200))


def test_certain_and_impossible_edges():
    matrix = cbm(4, 3, p=0, q=1, eta=1).graph.to_scipy().toarray()
    assert (matrix == np.kron(np.roll(np.eye(4), 1, axis=1), np.ones((3, 3)))).all()
    assert cbm(3, 5, p=1, q=1e-300).graph.edges == 3 * 10


def test_the_same_rng_gives_the_same_graph():
    first, again, other = (sbm(50, rng=rng).graph.to_scipy() for rng in (1, 1, 2))
    assert (first != again).nnz == 0 < (first != other).nnz


@pytest.mark.parametrize(
    ("model", "options"),
    [(sbm, {"n1": 0}), (sbm, {"p1": 0.6}), (cbm, {"k": 2}), (cbm_plus, {"q2": np.nan})],
)
def test_a_bad_parameter_is_named(model, options):
    with pytest.raises(InputError, match=next(iter(options))):
        model(**options)


@pytest.mark.parametrize(
    ("model", "arguments"), [(sbm, ()), (sbm, (1000, 0.004, 0.012)), (cbm, ()), (cbm_plus, ())]
)
def test_find_pair_recovers_the_planted_pair(model, arguments):
    graph, left, right = model(*arguments, rng=7)
    volume = graph._out_degree[left].sum() + graph._in_degree[right].sum()
    for seed in left[:3]:
        pair = find_pair(graph, seed, max_volume=1.5 * volume, side="left")
        assert adjusted_rand_index(pair, left, right) >= 0.98
