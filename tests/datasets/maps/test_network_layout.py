import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial import KDTree

from twosides.datasets._maps import network_layout
from twosides.datasets._maps.network_layout import complete, lay_out


def matrix(graph):
    return nx.to_scipy_sparse_array(graph, dtype=float)


GRAPHS = {
    "one node": nx.empty_graph(1),
    "no ties": nx.empty_graph(20),
    "one tie": nx.path_graph(2),
    "path": nx.path_graph(3),
    "clique": nx.complete_graph(12),
    "karate": nx.karate_club_graph(),
    "star": nx.star_graph(400),
    "long path": nx.path_graph(400),
    "many parts": nx.disjoint_union_all([nx.cycle_graph(3)] * 150 + [nx.empty_graph(30)]),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_every_node_gets_its_own_position_and_always_the_same(name):
    ties = matrix(GRAPHS[name])
    positions = lay_out(ties)
    assert np.isfinite(positions).all()
    assert len(np.unique(positions, axis=0)) == ties.shape[0]
    assert np.array_equal(positions, lay_out(ties))


def test_the_nodes_of_a_small_graph_lie_far_enough_apart_to_click():
    positions = lay_out(matrix(nx.karate_club_graph()))
    nearest = KDTree(positions).query(positions, 2)[0][:, 1]
    assert nearest.min() > np.ptp(positions, axis=0).max() / 50


@pytest.mark.parametrize(("size", "springs"), [(15, 10**6), (150, 10**6), (150, 6000)])
def test_communities_show(monkeypatch, size, springs):
    monkeypatch.setattr(network_layout, "_MOST_SPRINGS", springs)
    positions = lay_out(matrix(nx.planted_partition_graph(4, size, 12 / size, 0.2 / size, seed=1)))
    nearest = KDTree(positions).query(positions, 2)[1][:, 1]
    assert np.mean(nearest // size == np.arange(4 * size) // size) > 0.9


def test_connected_parts_do_not_overlap():
    parts = [
        nx.grid_2d_graph(20, 20),
        nx.cycle_graph(30),
        nx.star_graph(8),
        nx.path_graph(2),
        nx.empty_graph(1),
    ]
    positions = lay_out(matrix(nx.disjoint_union_all(parts)))
    pieces = np.split(positions, np.cumsum([len(part) for part in parts])[:-1])
    for piece in pieces:
        inside = ((positions >= piece.min(axis=0)) & (positions <= piece.max(axis=0))).all(axis=1)
        assert inside.sum() == len(piece)


def test_a_node_with_no_position_and_no_neighbour_goes_under_the_rest():
    given = np.array([[0, 0], [4, 3], [np.nan, np.nan], [np.nan, np.nan]])
    positions = complete(sparse.csr_array((4, 4)), given)
    assert (positions[2:, 1] < 0).all()
    assert positions[2, 0] != positions[3, 0]
