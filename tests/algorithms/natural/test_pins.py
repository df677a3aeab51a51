"""Pins hold at every size, are refused only if no pair meets them, and draw the rest along."""

import pickle
from itertools import product

import numpy as np
import pytest
from scipy import sparse

from planted_pairs import planted_pairs
from story_measures import f1
from twosides.algorithms import Graph, InputError, natural_pair
from twosides.algorithms._natural.factors import factors
from twosides.datasets import load, sbm

either = pytest.mark.parametrize("directed", [False, True])


def random_pins(rng, nodes, most):
    """Of any nodes but 0, which is the seed."""
    count = rng.integers(1, most + 1)
    rows, kinds = rng.choice(np.arange(1, nodes), count, replace=False), rng.integers(3, size=count)
    return {name: rows[kinds == i].tolist() for i, name in enumerate(["left", "right", "without"])}


def meets(pair, left=(), right=(), without=()):
    held = set(left) <= set(pair.left) and set(right) <= set(pair.right)
    return held and not set(without) & {*pair.left, *pair.right}


def least_volume(graph, left, right, without):
    """Of all joined pairs that hold node 0 and meet the pins, by trying each. It may be inf."""
    matrix = graph.to_scipy().toarray()
    fixed = dict.fromkeys(left, (1,)) | dict.fromkeys(right, (-1,)) | dict.fromkeys(without, (0,))
    fixed[0] = (1, -1) if graph.directed else (1,)
    splits = np.array([*product(*(fixed.get(row, (1, 0, -1)) for row in range(graph.nodes)))])
    lefts, rights = splits == 1, splits == -1
    across = (matrix > 0) & lefts[:, :, None] & rights[:, None, :]
    steps = across | across.transpose(0, 2, 1) | np.eye(graph.nodes, dtype=bool)
    reached = np.linalg.matrix_power(steps, graph.nodes)[:, 0]
    joined = (reached == (splits != 0)).all(axis=1) & (reached.sum(axis=1) > 1)
    return (lefts @ matrix.sum(axis=1) + rights @ matrix.sum(axis=0))[joined].min(initial=np.inf)


@either
@pytest.mark.parametrize("weights", ["real", "whole", "unit", "wild"])
def test_pins_hold_on_the_whole_frontier(random_graph, by_definition, is_joined, directed, weights):
    answered = 0
    for number in range(40):
        rng, nodes = np.random.default_rng(number), (20, 40, 300)[number % 3]
        graph = random_graph(number, nodes, directed, 4 / nodes, weights)
        pins, limit = random_pins(rng, nodes, 5), graph.volume / 3 if number % 2 else None
        try:
            pair = natural_pair(graph, 0, max_volume=limit, **pins)
        except InputError:
            continue
        answered += 1
        assert (np.diff(pair.frontier.ratios) < 0).all()
        for each in (pair.at(pair.frontier, i) for i in range(len(pair.frontier))):
            assert meets(each, **pins)
            assert is_joined(each)
            assert not set(each.left) & set(each.right)
            measured = by_definition(graph, each.left, each.right)
            assert (each.volume, each.ratio) == pytest.approx(measured, rel=1e-9, abs=1e-9)
            assert each.over_limit or each.volume <= (limit or np.inf) * (1 + 1e-9)
        if weights != "wild":
            # Lanczos's eight steps never put cohesion too low, and are exact for eight a side.
            excess = pair.parameters["score"] / factors(pair).score - 1
            assert -1e-6 < excess < (1e-4 if max(len(pair.left), len(pair.right)) <= 8 else np.inf)
    assert answered >= 20


@either
def test_pins_are_refused_just_when_no_joined_pair_meets_them(random_graph, directed):
    refused = 0
    for number in range(400):
        graph = random_graph(number, 8, directed, 0.22 if directed else 0.3)
        pins = random_pins(np.random.default_rng(number), 8, 4)
        least = least_volume(graph, **pins)
        if least == np.inf:
            refused += 1
            with pytest.raises(InputError):
                natural_pair(graph, 0, **pins)
            continue
        assert meets(natural_pair(graph, 0, **pins), **pins)
        if len(pins["left"] + pins["right"]) == 1:
            assert natural_pair(graph, 0, max_volume=least, **pins).volume == pytest.approx(least)
            with pytest.raises(InputError, match="limit" if not directed else None):
                natural_pair(graph, 0, max_volume=0.999 * least, **pins)
    assert 80 < refused < 320


def lettered(ties, directed=False):
    """Nodes a to h, with names in capitals."""
    matrix = np.zeros((8, 8))
    for tie in ties.split():
        matrix[tuple("abcdefgh".index(letter) for letter in tie)] += 1
    matrix = matrix if directed else matrix + matrix.T
    return Graph.from_scipy(matrix, directed, labels="abcdefgh", names="ABCDEFGH")


@pytest.mark.parametrize(
    ("directed", "asked", "message"),
    [
        (False, {"left": "zz"}, "no node 'zz', so it cannot be pinned to the left"),
        (False, {"left": "c", "right": "c"}, "C cannot be both pinned to the left and pinned"),
        (False, {"right": ["b", "c"], "without": ["c", "b"]}, "B and C cannot be both .* kept out"),
        (False, {"without": "a"}, "seed A cannot be kept out"),
        (False, {"right": "a"}, "seed A cannot be pinned to the right: in an undirected"),
        (False, {"left": "h"}, "H cannot be pinned to the left: no ties touch it"),
        (False, {"right": "f"}, "joins F on the right to the seed A.$"),
        (False, {"left": "c", "without": "b"}, "Every partner of the seed A is kept out: B"),
        (False, {"left": "b"}, "Every partner of the seed A is pinned to its own side: B"),
        (False, {"right": "e", "without": "c"}, "joins E on the right .* given the other pins"),
        (False, {"right": "b", "max_volume": 3}, "A and B alone have volume 4, .* limit of 3"),
        (False, {"right": "e", "max_volume": 6}, "joins E to the seed A has volume 8, .* of 6"),
        (True, {"right": "a"}, "A cannot be pinned to the right: no ties enter it"),
        (True, {"left": "e"}, "E cannot be pinned to the left: no ties leave it"),
    ],
)
def test_a_refusal_names_the_nodes_and_the_cause(directed, asked, message):
    with pytest.raises(InputError, match=message):
        natural_pair(lettered("ab bc bd cd ce fg", directed), "a", **asked)


def test_pins_that_need_one_node_on_both_sides_are_refused():
    graph = lettered("ab ac bc cd ce")
    assert [natural_pair(graph, "a", **{side: "d"}).seed for side in ("left", "right")] == ["a"] * 2
    with pytest.raises(InputError, match="D and E cannot all be joined"):
        natural_pair(graph, "a", left="d", right="e")


def test_pins_set_the_side_of_a_directed_seed():
    graph = lettered("ab ab ca", directed=True)
    assert natural_pair(graph, "a").left == ("a",)
    for pins in {"right": "a"}, {"left": "c"}, {"without": "b"}:
        assert natural_pair(graph, "a", **pins).right == ("a",)
    with pytest.raises(InputError, match="the other side was asked"):
        natural_pair(graph, "a", side="left", right="a")


def test_only_pins_that_were_given_are_recorded():
    graph = lettered("ab bc cd")
    assert not {"left", "right", "without"} & set(natural_pair(graph, "a").parameters)
    pair = pickle.loads(pickle.dumps(natural_pair(graph, "a", right=iter("dbd"), without="h")))
    assert (pair.parameters["right"], pair.parameters["without"]) == (("d", "b"), ("h",))
    assert "left" not in pair.parameters


def test_the_pair_over_the_limit_has_no_kept_out_node():
    graph = lettered("ab ab ac")
    assert natural_pair(graph, "a", max_volume=1).right == ("b",)
    pair = natural_pair(graph, "a", max_volume=1, without="b")
    assert (pair.over_limit, pair.right) == (True, ("c",))


def test_a_pin_far_beyond_the_walk_is_reached():
    path = sparse.diags_array([np.ones(599)] * 2, offsets=[1, -1])
    assert set(range(1, 502, 2)) <= set(natural_pair(Graph.from_scipy(path), 0, right=[501]).right)
    with pytest.raises(InputError, match="No chain"):
        natural_pair(Graph.from_scipy(path), 0, left=[501])


@either
def test_true_pins_keep_a_planted_pair(directed):
    graph, planted = planted_pairs(0.6, directed)
    scores = [
        f1(natural_pair(graph, left[0], left=[left[0], left[-1]], right=right[-1:]), left, right)
        for left, right in planted
    ]
    assert np.mean(scores) >= 0.9


@either
def test_pins_that_a_pair_meets_do_not_change_it(random_graph, directed):
    for number in range(10):
        graph = random_graph(number, 300, directed, 0.02)
        free = natural_pair(graph, 0, side="left")
        outsiders = sorted(set(range(300)) - {*free.left, *free.right})
        pins = {"left": free.left[-1:], "right": free.right[-2:], "without": outsiders[::2]}
        pair = natural_pair(graph, 0, side="left", **pins)
        assert pair == free
        assert all(meets(pair.at(pair.frontier, i), **pins) for i in range(len(pair.frontier)))


def test_a_far_pin_leaves_a_small_county_among_its_neighbours(real_data):
    gove, miami = "20063", "12086"
    pair = natural_pair(load("migration").graph(), gove, right=miami)
    assert miami in pair.right
    assert np.mean([county.startswith("20") for county in pair.left + pair.right]) > 0.5


def test_pins_hold_in_a_pair_that_needs_wider_pools():
    graph, left, right = sbm(1000)
    pins = {"left": right[:1], "right": right[1:30], "without": left[10:20]}
    pair = natural_pair(graph, left[7], **pins)
    assert f1(pair, left, right) >= 0.95
    assert all(meets(pair.at(pair.frontier, i), **pins) for i in range(len(pair.frontier)))


def test_the_rest_follows_in_the_cold_war(real_data):
    data = load("disputes")
    graph = data.graph((1950, 1990))

    def ids(*names):
        return [data.resolve(name) for name in names]

    opposed = natural_pair(graph, "2", right="710")
    assert meets(opposed, ids("South Korea"), ids("China", "North Korea"))
    allied = natural_pair(graph, "2", left="710")
    assert meets(allied, ids("China"), ids("Russia"))
    israel = natural_pair(graph, data.resolve("Israel"), without=ids("Egypt"))
    assert meets(israel, right=ids("Syria", "Jordan"), without=ids("Egypt"))
