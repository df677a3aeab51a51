"""An atlas holds what `find_pair` gives for each seed, and ranks what an analyst wants first."""

import itertools

import numpy as np
import pytest
from scipy import sparse

from twosides.algorithms import Graph, InputError, find_pair, ratio
from twosides.datasets import build_atlas, load


def graph_of(edges, directed=False, alone=()):
    labels = sorted({node for *ends, _ in edges for node in ends} | set(alone))
    matrix = np.zeros((len(labels),) * 2)
    for a, b, weight in edges:
        matrix[labels.index(a), labels.index(b)] = weight
    return Graph.from_scipy(matrix if directed else matrix + matrix.T, directed, labels=labels)


def camps(name, count, weight):
    return [(f"{name}L{i}", f"{name}R{j}", weight) for i in range(count) for j in range(count)]


def random_graph(directed):
    rng = np.random.default_rng(3)
    matrix = sparse.random_array((40, 40), density=0.07, rng=rng)
    return Graph.from_scipy(matrix if directed else matrix + matrix.T, directed)


@pytest.mark.parametrize(
    ("directed", "side", "target"),
    [(False, None, None), (False, None, 0.5), (True, None, 0.5), (True, "right", None)],
)
def test_each_row_is_the_answer_for_its_seed(directed, side, target):
    graph = random_graph(directed)
    seeds = build_atlas(graph, size=0.3, target=target, side=side).seeds
    assert sorted(seeds.seed.map(int)) == list(range(40))
    for row in seeds.itertuples():
        try:
            best = find_pair(graph, int(row.seed), max_volume=0.3 * graph.volume, side=side)
        except InputError:
            assert (row.left, row.right, row.leads) == ((), (), False)
            assert np.isnan(row.ratio)
            continue
        pair = best.retarget(target)
        left, right = tuple(map(int, row.left)), tuple(map(int, row.right))
        assert (left, right, row.volume) == (pair.left, pair.right, pair.volume)
        assert row.ratio == pytest.approx(ratio(graph, left, right))
        assert (row.best_ratio, row.target_met) == (best.ratio, pair.target_met)


def test_planted_pairs_come_before_a_perfect_trifle():
    spoilers = [("aL0", "aL1", 5), ("bL0", "bL1", 20), ("x", "y", 1)]
    atlas = build_atlas(graph_of(camps("a", 4, 10) + camps("b", 3, 10) + spoilers, alone=["z"]))
    pairs = atlas.pairs
    assert list(pairs["rank"]) == [1, 2, 3]
    assert [seed[0] for seed in pairs.seed] == ["a", "b", "x"]
    assert list(pairs.group_size) == [8, 6, 2]  # the seeds of both sides
    assert pairs.ratio.iloc[2] == 0 < pairs.ratio.iloc[0]
    last = atlas.seeds.iloc[-1]
    assert (last.seed, last.left, last.group_size) == ("z", (), 0)
    assert atlas.seeds["rank"].isna().sum() == 1


@pytest.mark.parametrize("directed", [False, True])
def test_groups_against_brute_force(directed):
    graph = random_graph(directed)
    matrix = graph.to_scipy()
    degrees = matrix.sum(axis=1), matrix.sum(axis=0)

    def likeness(a, b):
        def volume(members):
            return sum(degrees[side][int(node)] for node, side in members)

        def members(left, right):
            return {(node, 0) for node in left} | {(node, 1) for node in right}

        ours = members(a.left, a.right)
        views = [members(b.left, b.right)] + [members(b.right, b.left)] * (not directed)
        return max(volume(ours & view) / volume(ours | view) for view in views)

    atlas = build_atlas(graph, size=0.25)
    leaders = list(atlas.pairs.itertuples())
    assert 3 < len(leaders) < 38
    assert all(likeness(a, b) <= 0.5 + 1e-9 for a, b in itertools.combinations(leaders, 2))
    for row in atlas.seeds.dropna(subset="rank").itertuples():
        assert likeness(row, leaders[row.rank - 1]) > 0.5
    assert list(atlas.seeds.groupby("rank").size()) == list(atlas.pairs.group_size)


def test_opposite_flows_are_distinct_pairs():
    pairs = build_atlas(graph_of([("a", "b", 5), ("b", "a", 4)], True), side="left").pairs
    assert list(zip(pairs.left, pairs.right, strict=True)) == [(("a",), ("b",)), (("b",), ("a",))]


def test_a_seed_that_fits_no_pair_is_marked_and_comes_last():
    graph = graph_of([("big", "huge", 100), *camps("a", 2, 1), ("aL0", "aL1", 1)])
    atlas = build_atlas(graph, max_volume=20)
    assert set(atlas.seeds.query("over_limit").seed) == {"big", "huge"}
    assert list(atlas.pairs.over_limit) == [False, True]


def test_each_window_of_a_series_is_its_own_atlas():
    wars = load("wars")
    years = np.unique(wars._ties.year)
    peace = next(int(year) + 1 for year in years if year + 1 not in years)
    windows = [(1939, 1945), (peace, peace), (1914, 1918), (1939, 1945)]
    series = build_atlas("wars", windows=windows, target=0.3)
    assert series.parameters["windows"] == [[1914, 1918], [1939, 1945]]
    for window, rows in series.seeds.groupby(["first_year", "last_year"]):
        alone = build_atlas(wars, years=tuple(map(int, window)), target=0.3)
        assert rows.reset_index(drop=True).equals(alone.seeds)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": 5}, "size"),
        ({"size": 0.1, "max_volume": 3}, "not both"),
        ({"target": float("nan")}, "target"),
        ({"workers": 0}, "workers"),
        ({"side": "right"}, "undirected"),
        ({"years": (1950, 1900)}, "reversed"),
        ({"years": (1914, 1918), "windows": [(1914, 1918)]}, "not both"),
        ({"windows": []}, "no ties"),
        ({"windows": (1914, 1918)}, "first and a last year"),
        ({"weighting": "net"}, "weighting"),
        ({"scheduler": ""}, "address"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        build_atlas("wars", **options)


def test_graphs_that_can_have_no_atlas():
    with pytest.raises(InputError, match="No node has a tie"):
        build_atlas(Graph.from_scipy(np.zeros((3, 3))))
    with pytest.raises(InputError, match="read the same"):
        build_atlas(Graph.from_scipy([[0, 1], [1, 0]], labels=[1, "1"]))
    with pytest.raises(InputError, match="no time axis"):
        build_atlas(Graph.from_scipy([[0, 1], [1, 0]]), years=(1, 2))
