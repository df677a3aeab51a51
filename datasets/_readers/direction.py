"""Whether a network's edges have a direction, and which."""

import numpy as np
from scipy import sparse

from twosides.algorithms._seam import GraphTies

from .._model.dataset import Dataset
from .._words import counted
from .network import Network
from .reading import Reading

_BLOCK = 1 << 15  # rows, whose working arrays stay in the cache


def settle_direction(reading: Reading, network: Network) -> bool:
    """The direction, with the edges made to suit it."""
    symmetric = network.matrix and _is_symmetric(network)
    guess, why = _guess_direction(network, symmetric)
    directed = bool(reading.choose("directed", guess))
    if directed and reading.choose("reverse", False):
        network.source, network.target = network.target, network.source
    reading.assume("directed", f"Read as {'directed' if directed else 'undirected'}, {why}.")
    if not directed and symmetric:
        network.take(network.source <= network.target)
    elif not directed and network.directed:
        reading.note("The file's edges have a direction, which is ignored.")
    elif directed and network.mutual is not None and network.mutual.any():
        back = np.flatnonzero(network.mutual & (network.source != network.target))
        count, source, target = len(network.weight), network.source, network.target
        network.take(np.concatenate([np.arange(count), back]))
        network.source[count:], network.target[count:] = target[back], source[back]
        reading.note(f"Took {counted(len(back), 'edge')} with no direction to run both ways.")
    return directed


def _guess_direction(network: Network, symmetric: bool) -> tuple[bool, str]:
    if network.directed is not None:
        return network.directed, "as the file says"
    if symmetric:
        return False, "since the matrix is symmetric"
    if network.hint is False and network.weight_name and _differs_both_ways(network):
        return True, "since most pairs stand once each way, with different weights"
    if network.hint is not None:
        if not network.column_names:
            return network.hint, "since it ties two kinds of node"
        names = " and ".join(map(repr, network.column_names))
        return network.hint, f"since the columns are {names}"
    source, target = network.source, network.target
    if network.matrix:
        one_sided = (source <= target).all() or (source >= target).all()
        if one_sided and _fills_triangle(network):
            return False, "since only one half of the matrix is filled"
        return True, "since the matrix is not symmetric"
    if count_edges(network, True) == count_edges(network, False):
        return False, "since the file does not say, and no pair stands both ways round"
    if _is_symmetric(network):
        return False, "since every pair stands both ways round with one weight"
    return True, "since the file does not say, and only some pairs stand both ways round alike"


def _fills_triangle(network: Network) -> bool:
    """Rows and columns of two kinds of node lie in one half too."""
    return bool(np.isin(network.source, network.target).any())


def _is_symmetric(network: Network) -> bool:
    shape = len(network.ids), len(network.ids)
    matrix = sparse.csr_array((network.weight, (network.source, network.target)), shape=shape)
    matrix.eliminate_zeros()
    mirror = matrix.T.tocsr()
    return (
        np.array_equal(matrix.indptr, mirror.indptr)
        and np.array_equal(matrix.indices, mirror.indices)
        and np.allclose(matrix.data, mirror.data, rtol=1e-9, atol=0)
    )


def count_edges(network: Network, directed: bool) -> int:
    """The number of edges, once repeats are summed and loops and zeros are gone."""
    keys = np.empty(len(network.weight), np.int64)
    for first in range(0, len(keys), _BLOCK):
        rows = slice(first, first + _BLOCK)
        source, target = network.source[rows], network.target[rows]
        if not directed:
            source, target = np.minimum(source, target), np.maximum(source, target)
        real = (source != target) & (network.weight[rows] != 0)
        keys[rows] = np.where(real, source.astype(np.int64) << 32 | target, -1)
    keys.sort()
    return int(np.count_nonzero(keys[1:] != keys[:-1])) + bool(keys[0] >= 0)


def _differs_both_ways(network: Network) -> bool:
    """Whether most pairs stand once each way, with two weights, as in a table of i, j and Fij."""
    shape = (len(network.ids),) * 2
    matrix = sparse.csr_array((network.weight, (network.source, network.target)), shape=shape)
    years = 1 if network.year is None else len(np.unique(network.year))
    if len(network.weight) > 1.1 * years * matrix.nnz or np.ptp(network.weight) == 0:
        return False
    matrix.setdiag(0)
    matrix.eliminate_zeros()
    unequal = (matrix != matrix.T).multiply(matrix.multiply(matrix.T) != 0).nnz
    return bool(unequal >= 4 and unequal > 0.4 * matrix.nnz)


def heaviest_tie(dataset: Dataset) -> str:
    """As the end of a sentence: "from Japan to Thailand (27,000)"."""
    graph = dataset.graph(weighting="gross")
    edges = GraphTies(graph).edges()
    at = int(edges.data.argmax())
    ends = (GraphTies(graph).name(rows[at])[:60] for rows in (edges.row, edges.col))
    way = "from {} to {}" if graph.directed else "between {} and {}"
    return f"{way.format(*ends)} ({round(edges.data[at], 3):,.15g})"
