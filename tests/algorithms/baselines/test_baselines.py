import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

from twosides.algorithms import (
    Graph,
    InputError,
    adjusted_rand_index,
    clsz,
    clsz_pair,
    find_pair,
    li_peng,
    misclassified_ratio,
    ratio,
)
from twosides.datasets._catalogue.block_models import cbm


@pytest.mark.parametrize("number", range(8))
def test_li_peng_matches_a_dense_walk(number, random_graph, by_definition):
    graph = random_graph(number, 25, density=0.15)
    matrix = graph.to_scipy().toarray()
    degrees = np.maximum(matrix.sum(axis=1), 1e-9)
    q, threshold, best = np.eye(25)[0], 2e-4, 1.0
    for _ in range(6):
        q, threshold = q - q / degrees @ matrix, 2 * threshold
        q[1:] *= abs(q[1:]) >= threshold * degrees[1:]
        others = [u for u in np.argsort(-abs(q) / degrees) if u and q[u]]
        for size in range(len(others) + 1):
            prefix = np.array([0, *others[:size]])
            best = min(best, by_definition(graph, prefix[q[prefix] > 0], prefix[q[prefix] < 0])[1])
    pair = li_peng(graph, 0, steps=6, threshold=2e-4)
    assert pair.ratio == pytest.approx(best)
    slopes = np.diff(pair.curve.mass, prepend=0) / np.diff(pair.curve.volumes, prepend=0)
    assert (np.diff(slopes) <= 1e-9).all()


def five_groups(size):
    """A ring of five groups, and one node with no edges."""
    group = np.arange(5 * size) // size
    chance = np.where((group[:, None] + 1) % 5 == group, 0.5, 0.01)
    matrix = np.pad(np.random.default_rng(0).random(chance.shape) < chance, (0, 1))
    return Graph.from_scipy(matrix, directed=True)


@pytest.mark.parametrize("size", [20, 100])  # dense and sparse eigenvectors
def test_clsz_ranks_the_planted_pairs_first(size):
    graph = five_groups(size)
    pairs = clsz(graph, clusters=5)
    groups = [tuple(range(i * size, (i + 1) * size)) for i in range(5)]
    planted = {(groups[i], groups[(i + 1) % 5]) for i in range(5)}
    assert {(pair.left, pair.right) for pair in pairs[:5]} == planted
    degrees = graph._out_degree + graph._in_degree
    scores = [
        pair.cut_imbalance * min(degrees[list(pair.left)].sum(), degrees[list(pair.right)].sum())
        for pair in pairs
    ]
    assert scores == sorted(scores, reverse=True)
    for pair in pairs:
        assert pair.ratio == pytest.approx(ratio(graph, pair.left, pair.right))
        assert pair.seed in pair.left
    assert clsz(five_groups(size), clusters=5) == pairs


def test_the_spectral_pair_of_a_seed_is_the_best_ranked_that_holds_it():
    graph = five_groups(20)
    pairs = clsz(graph, clusters=5)
    assert clsz_pair(graph, 30, clusters=5) == next(p for p in pairs if 30 in p.left + p.right)
    for side in ("left", "right"):
        pair = clsz_pair(graph, 30, side, 0.01, clusters=5)
        assert pair == next(p for p in pairs if 30 in getattr(p, side)) == pair.retarget(1)
        assert (pair.seed, pair.target_met, len(pair.sweep)) == (30, False, len(pairs))
    assert pair.sweep is pairs[0].sweep  # the graph was clustered once


def test_clsz_tells_many_clusters_apart():
    graph, left, right = cbm(24, 100, 0.01, 0.15)
    assert max(adjusted_rand_index(pair, left, right) for pair in clsz(graph, 24)[:24]) > 0.95


def test_clsz_copes_with_more_clusters_than_nodes():
    (pair,) = clsz(Graph.from_scipy([[0, 1, 1], [0, 0, 0], [0, 0, 0]], directed=True))
    assert (pair.left, pair.right, pair.parameters["clusters"]) == ((0,), (1, 2), 2)


def test_the_baselines_refuse_what_they_cannot_do():
    edge = [[0, 1], [1, 0]]
    for call, cause in [
        (lambda: clsz(Graph.from_scipy(edge)), "directed graph"),
        (lambda: clsz(Graph.from_scipy(edge, directed=True)), "net flow"),
        (lambda: clsz(Graph.from_scipy(np.zeros((2, 2)), directed=True)), "net flow"),
        (lambda: clsz(five_groups(5), clusters=1), "clusters"),
        (lambda: li_peng(Graph.from_scipy(edge, directed=True), 0), "undirected graph"),
        (lambda: li_peng(Graph.from_scipy(edge), 0, steps=0), "steps"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


@pytest.mark.parametrize("number", range(6))
def test_the_scores_match_their_definitions(number, random_graph):
    graph = random_graph(number, 30, directed=True, density=0.1)
    pair = find_pair(graph, 0, max_volume=graph.volume / 3)
    known = np.random.default_rng(number).integers(0, 3, 30)
    found = np.isin(range(30), pair.left) + 2 * np.isin(range(30), pair.right)
    first, second = set(np.flatnonzero(known == 1)), set(np.flatnonzero(known == 2))
    left, right = set(pair.left), set(pair.right)
    assert adjusted_rand_index(pair, first, second) == pytest.approx(
        adjusted_rand_score(known, found)
    )
    assert misclassified_ratio(pair, first, second) == pytest.approx(
        (len(left ^ first) + len(right ^ second)) / (len(left | first) + len(right | second))
    )


def test_an_undirected_pair_matches_either_way_round(random_graph):
    pair = find_pair(random_graph(0), 0)
    assert misclassified_ratio(pair, pair.right, pair.left) == 0
