"""Seeded random graphs, and slow, obvious twins of what the library computes."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from twosides.algorithms import Graph


@pytest.fixture(scope="session")
def random_graph():
    def make(number, nodes=12, directed=False, density=0.3, weights="real"):
        """Node 0 always has an edge out and an edge in."""
        rng = np.random.default_rng(number)
        shape = nodes, nodes
        matrix = {
            "real": rng.uniform(0.1, 5, shape),
            "whole": rng.choice([1.0, 1.0, 2.0, 30.0], shape),
            "unit": np.ones(shape),
            "wild": 10.0 ** rng.integers(-9, 10, shape),
        }[weights]
        present = rng.random(shape) < density
        present[0, 1] = present[2, 0] = True
        matrix = matrix * present
        if not directed:
            matrix = np.triu(matrix) + np.triu(matrix).T
        return Graph.from_scipy(matrix, directed)

    return make


@pytest.fixture(scope="session")
def by_definition():
    def measure(graph, left, right):
        """The volume and the ratio, from the dense matrix."""
        matrix, left, right = graph.to_scipy().toarray(), list(left), list(right)
        volume = matrix[left].sum() + matrix[:, right].sum()
        return volume, 1 - 2 * matrix[np.ix_(left, right)].sum() / volume

    return measure


@pytest.fixture(scope="session")
def is_joined():
    def check(pair):
        """Whether edges from left to right connect all members, the seed among them."""
        graph = pair.graph
        left, right = ([graph.index(node) for node in side] for side in (pair.left, pair.right))
        across = graph.to_scipy()[left][:, right]
        pieces, _ = connected_components(sparse.block_array([[None, across], [across.T, None]]))
        return pieces == 1 and pair.seed in pair.left + pair.right

    return check
