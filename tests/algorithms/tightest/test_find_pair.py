import itertools

import numpy as np
import pytest
from scipy import sparse

from twosides.algorithms import Graph, InputError, exact_pair, find_pair


def brute_force(graph, limit=np.inf, joined=True, sides=(1, 2)):
    """The lowest ratio over every way to place the nodes, with node 0 in the pair."""
    matrix = graph.to_scipy().toarray()
    places = np.array(list(itertools.product(sides, *[range(3)] * (graph.nodes - 1))))
    left, right = places == 1, places == 2
    volumes = left @ matrix.sum(axis=1) + right @ matrix.sum(axis=0)
    crossing = ((left @ matrix) * right).sum(axis=1)
    reached = np.zeros_like(left)
    reached[:, 0] = True
    for _ in range(graph.nodes):
        reached |= ((reached & left) @ (matrix > 0) & right) | (
            (reached & right) @ (matrix.T > 0) & left
        )
    allowed = (volumes <= limit * (1 + 1e-12)) & (crossing > 0)
    if joined:
        allowed &= (reached == (left | right)).all(axis=1)
    return (1 - 2 * crossing[allowed] / volumes[allowed]).min(initial=np.inf)


def undirected(nodes, edges):
    matrix = np.zeros((nodes, nodes))
    for u, v, *weight in edges:
        matrix[u, v] = matrix[v, u] = weight[0] if weight else 1
    return Graph.from_scipy(matrix)


def ring(nodes, first=0):
    return [(first + u, first + (u + 1) % nodes) for u in range(nodes)]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", ["real", "unit", "whole", "wild"])
@pytest.mark.parametrize("share", [1, 0.5, 0.3])
def test_it_matches_brute_force_on_tiny_graphs(directed, weights, share, random_graph, is_joined):
    for number in range(12):
        graph = random_graph(number, 8, directed, (0.2, 0.35, 0.6)[number % 3], weights)
        pair = find_pair(graph, 0, max_volume=share * graph.volume)
        best = brute_force(graph, share * graph.volume)
        assert is_joined(pair)
        assert pair.over_limit == (best == np.inf)
        assert pair.over_limit or pair.ratio == pytest.approx(best, abs=1e-6)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weights", ["unit", "whole", "wild"])
@pytest.mark.parametrize(("nodes", "share"), [(80, 1), (80, 0.1), (700, 0.02)])
def test_the_frontier_is_joined_and_beats_the_sweep(
    directed, weights, nodes, share, random_graph, is_joined
):
    for number in range(2):
        graph = random_graph(number, nodes, directed, 0.03, weights)
        limit = share * graph.volume
        pair = find_pair(graph, 0, max_volume=limit)
        assert all(is_joined(pair.at(pair.frontier, i)) for i in range(len(pair.frontier)))
        for cut in (pair.at(pair.sweep, i) for i in range(len(pair.sweep))):
            if cut.volume <= limit and cut.ratio < 1 - 1e-9 and is_joined(cut):
                assert pair.retarget(max(cut.ratio, 1e-12)).volume <= cut.volume * (1 + 1e-9)
                assert pair.ratio <= cut.ratio + 1e-11


@pytest.mark.parametrize("seed", [0, 7])
def test_a_star_is_found_whole_from_its_hub_or_a_leaf(seed):
    pair = find_pair(undirected(300, [(0, leaf) for leaf in range(1, 300)]), seed)
    assert (pair.ratio, len(pair.left + pair.right)) == (0, 300)
    assert (pair.left if seed == 0 else pair.right) == (0,)


@pytest.mark.parametrize("seed", [0, 200])
def test_a_long_path_is_found_whole(seed):
    pair = find_pair(undirected(500, ring(500)[:-1]), seed)
    assert pair.left == tuple(range(0, 500, 2))
    assert pair.ratio == 0


@pytest.mark.parametrize("nodes", [3, 5, 21, 101])
def test_an_odd_cycle_loses_one_edge(nodes):
    assert find_pair(undirected(nodes, ring(nodes)), 0).ratio == pytest.approx(1 / nodes)


def test_a_perfect_pair_in_another_component_is_left_out():
    pair = find_pair(undirected(43, ring(3) + ring(40, first=3)), 0)
    assert set(pair.left + pair.right) == {0, 1, 2}


def test_a_costly_bridge_to_a_better_pair_is_kept():
    """Node 1 does the ratio harm, but only it joins the seed to the heavy edge."""
    clique = [(u, v, 1) for u, v in itertools.combinations([1, 4, 5, 6, 7], 2)]
    graph = undirected(8, [(0, 1, 0.1), (1, 2, 0.1), (2, 3, 100), *clique])
    pair = find_pair(graph, 0, max_volume=205)
    assert (pair.left, pair.right) == ((0, 2), (1, 3))


def test_a_stray_edge_does_not_take_the_seed_to_a_far_better_pair():
    """Sixty towns of eight nodes, all faintly tied. Only the last has two perfect sides."""
    town, side = np.divmod(np.arange(480), 8)
    same, across = town[:, None] == town, side[:, None] % 2 != side % 2
    matrix = np.where(same, np.where(across, 10.0, 4.0 * (town < 59)), 0.002)
    graph = Graph.from_scipy(matrix)
    pair = find_pair(graph, 0, max_volume=0.05 * graph.volume)
    assert set(range(8)) <= set(pair.left + pair.right)
    assert max(pair.left + pair.right) < 472


@pytest.mark.parametrize("number", range(4))
def test_both_sides_together_are_as_good_as_the_better(number, random_graph):
    graph = random_graph(number, 60, directed=True, density=0.06)
    left, right, both = (
        find_pair(graph, 0, max_volume=graph.volume / 5, side=side)
        for side in ("left", "right", None)
    )
    assert 0 in left.left
    assert 0 in right.right
    assert both.ratio == pytest.approx(min(left.ratio, right.ratio))


def test_a_search_is_the_same_whatever_lies_far_away():
    def with_tail(length):
        core = np.random.default_rng(0).random((40, 40)) < 0.2
        matrix = sparse.block_diag([np.triu(core, 1), sparse.eye_array(length, k=1)]).tolil()
        matrix[39, 40] = 1
        return Graph.from_scipy(matrix + matrix.T)

    small, large = (find_pair(with_tail(length), 0, max_volume=300) for length in (6000, 30_000))
    assert small == large
    assert (small.frontier.ratios == large.frontier.ratios).all()


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("share", [1, 0.4])
def test_the_exact_solver_matches_brute_force(directed, share, random_graph, is_joined):
    for number in range(8):
        graph = random_graph(number, 8, directed, 0.5, "whole")
        limit = share * graph.volume
        pair = exact_pair(graph, 0, max_volume=limit, side="left")
        assert pair.parameters["joined"] == is_joined(pair)
        best = brute_force(graph, limit, joined=False, sides=[1])
        assert pair.over_limit or pair.ratio == pytest.approx(best, abs=1e-6)


def test_the_exact_solver_may_use_a_part_that_is_not_joined():
    clique = [(u, v, 5) for u, v in itertools.combinations([1, 4, 5, 6, 7], 2)]
    graph = undirected(8, [(0, 1, 0.1), (1, 2, 0.1), (2, 3, 100), *clique])
    pair = exact_pair(graph, 0)
    assert (set(pair.left + pair.right), pair.parameters["joined"]) == ({0, 2, 3}, False)
    assert pair.ratio < find_pair(graph, 0).ratio


def test_the_exact_solver_says_when_it_has_no_proof(random_graph):
    with pytest.raises(InputError, match="too large"):
        exact_pair(random_graph(0, 200, density=0.9), 0)
    with pytest.raises(InputError, match="could not be proven"):
        exact_pair(random_graph(0, 60), 0, time_limit=0.01)


@pytest.mark.parametrize("leaves", [1, 5, 40])
def test_a_target_gets_no_light_member_that_it_can_do_without(leaves):
    """The seed's leaves lower the ratio a little, and have all their weight across."""
    weights = np.zeros((4 + leaves,) * 2)
    weights[0, 1] = weights[1, 2] = 1000
    weights[0, 3] = weights[1, 3] = weights[2, 3] = 300
    weights[0, 4:] = 1
    graph = Graph.from_scipy(weights + weights.T)
    pair = find_pair(graph, 0, target=0.2)
    assert (pair.left, pair.right) == ((0, 2), (1,))
    assert len(pair.retarget(None).right) > leaves
