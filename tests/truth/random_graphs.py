"""Graphs in which no pair is more than chance."""

import numpy as np
from scipy import sparse

from twosides.algorithms import Graph


def random_graph(nodes: int, degree: float, directed: bool, spread: float = 0.8) -> Graph:
    """Ties fall at random between nodes of log-normal pull, and those that repeat add up."""
    rng = np.random.default_rng(0)
    pull = rng.lognormal(0, spread, nodes)
    count = round(nodes * degree / (1 if directed else 2))
    ends = rng.choice(nodes, (2, count), p=pull / pull.sum())
    matrix = sparse.csr_array((np.ones(count), tuple(ends)), shape=(nodes, nodes))
    return Graph.from_scipy(matrix if directed else matrix + matrix.T, directed)
