"""Whether a pair could have come about if ties fell at random, and their weights on them."""

import numpy as np
from scipy.special import gammaln

from .._cover import Floats
from .._graph import Graph
from .._pair import Pair, Rows

_SAMPLE = 200_000  # ties


def usual_weights(graph: Graph) -> Floats:
    """The weights of the ties, or of an even sample of them, in rising order."""
    weights = graph._out.data
    return np.sort(weights[:: len(weights) // _SAMPLE + 1])


def surprise(pair: Pair, usual: Floats) -> float:
    """About −log of how many blocks as good as the pair's best part a random graph would have.

    There each node keeps its number of ties. A part is the k heaviest ties across, with their
    ends. It gains the Poisson likelihood of so many ties so heavy, and pays for the choice of
    those ends. A tree of usual ties never gains more than it pays, and nor does one huge tie.
    """
    graph, (left, right) = pair.graph, pair._rows
    block = graph._out[left][:, right].tocoo()
    order = np.argsort(-block.data, kind="stable")
    ties = np.arange(1, len(order) + 1)
    as_heavy = np.maximum(
        1 - np.searchsorted(usual, block.data[order]) / len(usual), 1 / len(usual)
    )
    (lefts, out, paid), (rights, into, more) = (
        _ends(rows[ends[order]], matrix.indptr)
        for rows, ends, matrix in ((left, block.row, graph._out), (right, block.col, graph._in))
    )
    expected = np.minimum(out * into * graph._out.nnz, lefts * rights) * as_heavy
    gained = ties * np.log(np.maximum(ties / expected, 1)) - np.maximum(ties - expected, 0)
    return float((gained - paid - more).max())


def _ends(rows: Rows, starts: Rows) -> tuple[Rows, Floats, Floats]:
    """For each prefix: its count of nodes, their share of all ties, and the cost of the choice."""
    first = np.zeros(len(rows), np.bool_)
    first[np.unique(rows, return_index=True)[1]] = True
    shares = (starts[rows + 1] - starts[rows]) / starts[-1]
    count = first.cumsum()
    cost = -(first * np.log(shares)).cumsum() - gammaln(count + 1)
    return count, (first * shares).cumsum(), cost
