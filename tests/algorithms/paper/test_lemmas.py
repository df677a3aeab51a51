"""The paper's lemmas, on seeded random graphs."""

import numpy as np
import pytest

from twosides.algorithms import (
    Graph,
    InputError,
    approximate_pagerank_dc,
    conductance,
    cut_imbalance,
    dcpush,
    double_cover,
    loc_bipart_dc,
    ratio,
    simplify,
    sweep_curve,
)
from twosides.algorithms._paper.literal import pushes
from twosides.algorithms._paper.push import signed_pagerank

CASES = range(10)


def lazy_walk(graph):
    matrix = double_cover(graph).to_scipy().toarray()
    degrees = matrix.sum(axis=1)
    return (np.eye(len(matrix)) + matrix / np.where(degrees, degrees, 1)[:, None]) / 2


def pagerank(graph, alpha, start):
    walk = lazy_walk(graph)
    system = np.eye(len(walk)) - (1 - alpha) * walk
    return np.linalg.solve(system.T, alpha * start.ravel()).reshape(2, -1)


def at_seed(graph):
    start = np.zeros((2, graph.nodes))
    start[0, 0] = 1
    return start


def degrees(graph):
    matrix = graph.to_scipy()
    return np.stack([matrix.sum(axis=1), matrix.sum(axis=0)])


def random_pair(number, graph):
    sides = np.random.default_rng(number).integers(0, 3, graph.nodes)
    sides[:2] = 1, 2
    return np.flatnonzero(sides == 1).tolist(), np.flatnonzero(sides == 2).tolist()


@pytest.mark.parametrize("number", CASES)
def test_bipartiteness_is_conductance_in_the_double_cover(number, random_graph, by_definition):
    graph = random_graph(number)
    left, right = random_pair(number, graph)
    copies = [(u, 1) for u in left] + [(u, 2) for u in right]
    beta = ratio(graph, left, right)
    assert beta == pytest.approx(by_definition(graph, left, right)[1])
    assert beta == pytest.approx(conductance(double_cover(graph), copies))


@pytest.mark.parametrize("number", CASES)
def test_flow_ratio_is_cut_over_volume_in_the_semi_double_cover(number, random_graph):
    graph = random_graph(number, directed=True)
    left, right = random_pair(number, graph)
    cover = double_cover(graph)
    inside = np.isin(np.arange(cover.nodes), left + [u + graph.nodes for u in right])
    edges = cover.to_scipy().toarray()[inside]
    assert cover.edges == graph.edges
    assert ratio(graph, left, right) == pytest.approx(edges[:, ~inside].sum() / edges.sum())


def test_measures_of_a_worked_example():
    graph = Graph.from_scipy([[0, 3, 1], [1, 0, 0], [0, 2, 0]], directed=True, labels="abc")
    assert ratio(graph, "a", "b") == pytest.approx(1 - 2 * 3 / (4 + 5))
    assert cut_imbalance(graph, "a", "b") == 0.25
    assert cut_imbalance(graph, "a", "c") == 0.5
    with pytest.raises(InputError, match="both hold b"):
        ratio(graph, "ab", "b")
    path = Graph.from_scipy([[0, 3, 0], [3, 0, 1], [0, 1, 0]])
    assert conductance(path, [0, 1]) == 1
    with pytest.raises(InputError, match="outside"):
        conductance(path, [0, 1, 2])


@pytest.mark.parametrize("number", CASES)
def test_the_three_properties_of_simplify(number, random_graph):
    graph = random_graph(number)
    a, b = np.random.default_rng(number).random((2, 2, graph.nodes))
    walk = lazy_walk(graph)
    assert simplify(3 * a) == pytest.approx(3 * simplify(a))
    assert (simplify(a + b) <= simplify(a) + simplify(b) + 1e-12).all()
    after = simplify((a.ravel() @ walk).reshape(2, -1)).ravel()
    assert (after <= simplify(a).ravel() @ walk + 1e-12).all()
    assert not simplify(a).prod(axis=0).any()


def test_the_third_property_fails_on_the_papers_directed_counterexample():
    walk = lazy_walk(Graph.from_scipy([[0, 1], [0, 0]], directed=True))
    p = np.array([[0.5, 0], [0.5, 0]])
    assert simplify((p.ravel() @ walk).reshape(2, -1))[1, 1] == 0.25
    assert (simplify(p).ravel() @ walk)[3] == 0


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("number", CASES)
def test_every_push_keeps_the_invariant(number, directed, random_graph):
    graph = random_graph(number, directed=directed)
    exact = pagerank(graph, 0.3, at_seed(graph))
    for _, p, r in pushes(graph, 0, 0.3, 0.002):
        assert p + pagerank(graph, 0.3, r) == pytest.approx(exact)
    assert (r <= 0.002 * degrees(graph)).all()
    assert degrees(graph)[p > 0].sum() <= 1 / (0.3 * 0.002)


def test_one_push_by_hand():
    graph = Graph.from_scipy([[0, 3, 1], [3, 0, 0], [1, 0, 0]])
    start = at_seed(graph)
    p, r = dcpush(graph, 0.2, (0, 1), 0 * start, start)
    assert p.tolist() == [[0.2, 0, 0], [0, 0, 0]]
    assert r == pytest.approx(np.array([[0.4, 0, 0], [0, 0.3, 0.1]]))
    assert start[0, 0] == 1


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("number", CASES)
def test_the_signed_push_agrees_with_the_literal_one(number, directed, random_graph):
    graph, alpha, epsilon = random_graph(number, 20, directed), 0.1, 1e-5
    diffusion = signed_pagerank(graph, 0, 1, alpha, epsilon)
    signed = np.zeros((2, graph.nodes))
    signed[(diffusion.mass < 0).astype(int), diffusion.rows % graph.nodes] = abs(diffusion.mass)
    literal = approximate_pagerank_dc(graph, 0, alpha, epsilon)[0]
    exact = pagerank(graph, alpha, at_seed(graph))
    if not directed:
        literal, exact = simplify(literal), simplify(exact)
    bound = epsilon * degrees(graph) + 1e-15
    assert (abs(signed - exact) <= bound).all()
    assert (abs(signed - literal) <= 2 * bound).all()
    assert signed.max() > 100 * bound.max()


@pytest.mark.parametrize("number", CASES)
def test_the_curve_is_concave_and_bounds_the_mass_of_every_set(number, random_graph):
    graph = random_graph(number, 20)
    p = simplify(pagerank(graph, 0.1, at_seed(graph)))
    curve = sweep_curve(graph, p)
    slopes = np.diff(curve.mass, prepend=0) / np.diff(curve.volumes, prepend=0)
    assert (np.diff(slopes) <= 1e-12).all()
    assert curve.mass[-1] == pytest.approx(p.sum())
    assert curve.cover_volume == pytest.approx(double_cover(graph).volume)
    for chosen in np.random.default_rng(number).random((50, *p.shape)) < 0.2:
        bound = np.interp(degrees(graph)[chosen].sum(), [0, *curve.volumes], [0, *curve.mass])
        assert p[chosen].sum() <= bound + 1e-12


@pytest.mark.parametrize("number", CASES)
def test_loc_bipart_dc_sweeps_the_simplified_pagerank(number, random_graph, by_definition):
    graph = random_graph(number, 15, density=0.5)
    p = simplify(pagerank(graph, 0.1, at_seed(graph)))
    order = np.argsort(-p.sum(axis=0) / degrees(graph)[0])
    expected = [
        by_definition(graph, prefix[p[0, prefix] > 0], prefix[p[1, prefix] > 0])[1]
        for prefix in (order[:size] for size in range(1, 16))
    ]
    assert sweep_curve(graph, p).cuts.ratios == pytest.approx(expected)
    pair = loc_bipart_dc(graph, 0, epsilon=1e-13, target=0.7)
    assert pair.sweep.ratios[1:] == pytest.approx(expected[1:])
    assert pair.ratio == pytest.approx(next(beta for beta in expected if beta <= 0.7))
    assert pair.curve.mass == pytest.approx(np.cumsum(p.sum(axis=0)[order]))
    assert pair.curve.cuts is pair.sweep


def test_the_papers_alpha_is_an_option_and_is_recorded(random_graph):
    pair = loc_bipart_dc(random_graph(0), 0, volume=50, target=0.6, alpha="paper")
    assert pair.parameters["alpha"] == 0.6**2 / 378
    assert pair.parameters["epsilon"] == 1 / 1000


def test_an_alpha_that_would_never_finish_is_refused(monkeypatch):
    monkeypatch.setattr("twosides.algorithms._paper.push._PATIENCE", 1e4)
    with pytest.raises(InputError, match="takes too long"):
        loc_bipart_dc(Graph.from_scipy([[0, 1], [1, 0]]), 0, alpha=1e-15)
