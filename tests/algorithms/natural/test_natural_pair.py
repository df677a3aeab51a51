"""natural_pair against its definition, brute force, planted pairs and known history."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest
from scipy import sparse

from planted_pairs import planted_pairs
from story_measures import f1
from twosides.algorithms import Graph, InputError, natural_pair
from twosides.algorithms._natural.factors import factors
from twosides.datasets import cbm_plus, load, sbm

KINDS = list(product((False, True), ("real", "whole", "unit", "wild")))


def score_of(matrix, home, away):
    """The score from the dense matrix, whose rows are the seed's side. The seed is node 0."""
    ties = matrix[np.ix_(home, away)]
    if not (ties.any(axis=0).all() and ties.any(axis=1).all()):
        return 0
    out, into = matrix.sum(axis=1)[home], matrix.sum(axis=0)[away]
    walk, chances = np.eye(len(home))[0], []
    for step in (ties / out[:, None], ties.T / into[:, None], ties / out[:, None]):
        walk = walk @ step
        chances.append(walk.sum())
        walk = walk / walk.sum()
    z = 2 * out.sum() * into.sum() / matrix.sum() / (out.sum() + into.sum())
    stay, tight = (
        (x - min(z, 0.9 * x)) / (1 - min(z, 0.9 * x))
        for x in (3 / sum(1 / p for p in chances), 2 * ties.sum() / (out.sum() + into.sum()))
    )
    sigma = [*np.linalg.svd(ties / np.sqrt(np.outer(ties.sum(1), ties.sum(0))))[1], 0]
    own = (ties[0] ** 2).sum() / (matrix[0] ** 2).sum()
    cohesion = max(1 - sigma[1] ** 2, 0)
    return stay * np.cbrt(tight * own) * np.sqrt(cohesion) / (len(home) + len(away)) ** 0.08


@pytest.mark.parametrize("directed", [False, True])
def test_the_score_is_as_defined_and_near_the_best_of_all_pairs(random_graph, directed):
    shares = []
    for number in range(12):
        graph = random_graph(number, nodes=8, directed=directed)
        matrix, pair = graph.to_scipy().toarray(), natural_pair(graph, 0, side="left")
        found = score_of(matrix, list(pair.left), list(pair.right))
        assert pair.parameters["score"] == pytest.approx(found, rel=1e-6)
        assert factors(pair).score == pytest.approx(found)
        splits = (np.array([1, *sides]) for sides in product((1, 0, -1), repeat=7) if -1 in sides)
        best = max(score_of(matrix, *(np.flatnonzero(s == k) for k in (1, -1))) for s in splits)
        shares.append(found / best)
    assert min(shares) > 0.9
    assert np.median(shares) == pytest.approx(1)


@pytest.mark.parametrize(("directed", "weights"), KINDS)
def test_the_frontier_nests_around_the_natural_pair(
    random_graph, by_definition, is_joined, directed, weights
):
    for number in range(8):
        graph = random_graph(number, 40, directed, 0.1, weights)
        pair = natural_pair(graph, 0)
        frontier = pair.frontier
        sizes = [pair.at(frontier, i) for i in range(len(frontier))]
        assert (np.diff(frontier.volumes) > 0).all()
        assert (np.diff(frontier.ratios) < 0).all()
        assert pair in sizes
        assert pair.retarget(0.01).retarget(None) == pair
        for smaller, each in zip([sizes[0], *sizes], sizes, strict=False):
            assert is_joined(each)
            assert not set(each.left) & set(each.right)
            assert set(smaller.left) <= set(each.left) and set(smaller.right) <= set(each.right)
            measured = by_definition(graph, each.left, each.right)
            assert (each.volume, each.ratio) == pytest.approx(measured, rel=1e-9, abs=1e-9)
            assert pair.retarget(max(each.ratio, 1e-13)) == each
        curve = pair.curve
        slopes = np.diff([0, *curve.mass]) / np.diff([0, *curve.volumes]).clip(1e-300)
        assert weights == "wild" or (np.diff(slopes) <= 1e-6 * slopes[0]).all()
        assert curve.mass[-1] <= 1 + 1e-9
        assert pickle.loads(pickle.dumps(pair)).retarget(None) == pair


@pytest.mark.parametrize(("directed", "weights"), KINDS[:3] + KINDS[4:7])
def test_scale_and_threads_change_nothing(random_graph, directed, weights):
    graph = random_graph(3, 300, directed, 0.03, weights)
    seeds = range(0, 300, 10)

    def sides(graph, seed):
        pair = natural_pair(graph, seed, rng=7)
        return pair.left, pair.right, len(pair.frontier)

    expected = [sides(graph, seed) for seed in seeds]
    for factor in (1e-40, 0.3, 7e60):
        scaled = Graph.from_scipy(graph.to_scipy() * factor, directed)
        with ThreadPoolExecutor(3) as pool:
            assert list(pool.map(sides, [scaled] * len(seeds), seeds)) == expected


def test_the_seed_takes_its_main_direction_unless_told():
    graph = Graph.from_scipy([[0, 9, 0], [0, 0, 0], [2, 0, 0]], True, labels="abc")
    assert (natural_pair(graph, "a").left, natural_pair(graph, "a").right) == (("a",), ("b",))
    assert natural_pair(graph, "a", side="right").left == ("c",)
    assert natural_pair(graph, "b").right == ("b",)
    with pytest.raises(InputError, match="No edges leave b"):
        natural_pair(graph, "b", side="left")


def test_a_limit_holds_for_every_size(random_graph):
    graph = random_graph(1, 60, density=0.1)
    limit = natural_pair(graph, 0).volume / 2
    pair = natural_pair(graph, 0, max_volume=limit)
    assert not pair.over_limit
    assert pair.frontier.volumes[-1] <= limit
    tiny = natural_pair(graph, 0, max_volume=1e-3)
    assert tiny.over_limit
    assert (len(tiny.left), len(tiny.right)) == (1, 1)


@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_that_is_one_star_is_one_pair(directed):
    matrix = sparse.coo_array((np.ones(500), (np.arange(1, 501), np.zeros(500, int))), (501, 501))
    graph = Graph.from_scipy(matrix if directed else matrix + matrix.T, directed)
    assert [natural_pair(graph, seed).ratio for seed in (0, 7)] == pytest.approx([0, 0], abs=1e-9)


@pytest.mark.parametrize("directed", [False, True])
def test_planted_pairs_of_unknown_size_are_found(directed):
    scores = [
        f1(natural_pair(graph, left[0], side="left"), left, right)
        for stray, number in product((0.35, 0.6), (5, 6, 7))
        for graph, pairs in [planted_pairs(stray, directed, rng=number)]
        for left, right in pairs
    ]
    assert np.mean(scores) >= 0.93


def test_the_search_sees_no_more_of_a_larger_graph():
    (small, pairs), (large, _) = (planted_pairs(0.35, False, n) for n in (3_000, 60_000))
    pools = [[natural_pair(g, p[0][0]).parameters["pool"] for p in pairs] for g in (small, large)]
    assert np.median(pools[1]) == np.median(pools[0]) < 200


@pytest.mark.parametrize("model", [lambda: sbm(1000), lambda: sbm(10_000), cbm_plus])
def test_the_papers_models_are_found_with_no_size(model):
    graph, left, right = model()
    assert min(f1(natural_pair(graph, seed), left, right) for seed in (left[7], right[7])) >= 0.97


@pytest.mark.parametrize(
    ("name", "years", "seed", "beside", "opposite", "absent"),
    [
        ("migration", None, "06037", "", "06071 06059 06065", "36061"),
        ("migration", None, "20063", "", "20193 20051", "08031 01073 06067"),
        ("migration", None, "21095", "", "21067", ""),
        ("irs", None, "21095", "", "21067", ""),
        ("refugees", (2012, 2016), "SYR", "", "TUR LBN JOR", ""),
        ("refugees", (2022, 2025), "UKR", "", "DEU POL", ""),
        ("disputes", (1950, 1990), "Israel", "", "Egypt Syria Jordan", "China"),
        ("disputes", (1950, 1990), "India", "", "Pakistan", "USA"),
        ("disputes", (1950, 1990), "Peru", "", "Ecuador", "China"),
        ("disputes", (1985, 1995), "Iraq", "", "Iran Kuwait USA", ""),
        ("disputes", (1939, 1945), "Germany", "Japan Italy", "USA Russia", ""),
        ("disputes", (1990, 2014), "Rwanda", "Uganda", "COD", ""),
    ],
)
def test_known_stories(real_data, name, years, seed, beside, opposite, absent):
    data = load(name)
    pair = natural_pair(data.graph(years), data.resolve(seed))
    assert {*map(data.resolve, [seed, *beside.split()])} <= set(pair.left)
    assert {*map(data.resolve, opposite.split())} <= set(pair.right)
    assert not {*map(data.resolve, absent.split())} & {*pair.left, *pair.right}


def test_a_thinly_tied_seed_does_not_ride_on_a_far_star(real_data):
    pair = natural_pair(load("migration").graph(), "30049")
    members = pair.to_frame()
    in_montana = members.id.str.startswith("30")
    assert members.to_other_side[in_montana].sum() > 0.7 * members.to_other_side.sum()
