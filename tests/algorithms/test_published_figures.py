"""The real data, against the paper's figures and proven optima."""

import pytest

from twosides.algorithms import evo_cut_directed, exact_pair, find_pair, loc_bipart_dc
from twosides.datasets import load

pytestmark = pytest.mark.usefixtures("real_data")


@pytest.mark.parametrize(
    ("years", "published", "optimum"),
    [
        ((1816, 1900), 0.361, 0.1181),
        ((1900, 1950), 0.356, 0.1813),
        ((1950, 1990), 0.170, 0.0558),
        ((1990, 2010), 0.191, 0.1025),
    ],
)
def test_the_papers_four_windows(years, published, optimum):
    graph = load("disputes-3.1").graph(years)
    paper = loc_bipart_dc(graph, "2", target=published)
    assert paper.target_met
    assert round(published - paper.ratio, 2) <= 0.03
    assert find_pair(graph, "2").ratio == pytest.approx(optimum, abs=0.001)


@pytest.mark.parametrize(
    ("years", "seed"),
    [((1822, 1844), "325"), ((1900, 1910), "365"), ((1840, 1869), "130"), ((1912, 1915), "70")],
)
def test_other_windows_reach_the_proven_optimum(years, seed):
    graph = load("disputes").graph(years)
    optimum = exact_pair(graph, seed)
    assert optimum.parameters["joined"]
    assert find_pair(graph, seed, rng=1).ratio == pytest.approx(optimum.ratio, abs=0.003)


@pytest.mark.parametrize(("seed", "rival"), [("135", "155"), ("666", "651"), ("750", "770")])
def test_a_loose_target_gives_a_local_rivalry(seed, rival):
    """Peru and Chile, Israel and Egypt, India and Pakistan."""
    pair = find_pair(load("disputes").graph(), seed, target=0.35)
    assert rival in pair.right
    assert pair.volume < pair.graph.volume / 20


@pytest.mark.parametrize(
    ("seed", "known"), [("39035", 0.577), ("36061", 0.579), ("06075", 0.537), ("12086", 0.516)]
)
def test_migration_beats_the_papers_baseline_and_the_best_known(seed, known, is_joined):
    graph = load("migration").graph()
    limit = 0.05 * graph.volume
    assert evo_cut_directed(graph, seed, max_volume=limit).ratio < 0.80
    pair = find_pair(graph, seed, max_volume=limit)
    assert pair.ratio <= known + 0.01
    assert is_joined(pair)


@pytest.mark.parametrize("seed", ["39035", "53033", "13121", "48301"])
def test_migration_stays_in_the_seeds_part_of_the_country(seed):
    """Baltimore's flow to its county beats all four, and stray moves join it to each."""
    graph = load("migration").graph()
    members = find_pair(graph, seed, max_volume=0.05 * graph.volume).to_frame()
    at_home = members.id.str.startswith(seed[:2])
    assert members.to_other_side[at_home].sum() > members.to_other_side.sum() / 3
