"""Getting the compiled code ready before anyone waits for it."""

from ._baselines.li_peng import li_peng
from ._graph import Graph
from ._natural.find import natural_pair
from ._paper.evo_cut import evo_cut_directed
from ._tightest.find import find_pair


def warm_up() -> None:
    """Compile every kernel, or load it from the cache, by searching a tiny graph."""
    triangle = [[0, 2, 1], [2, 0, 1], [1, 1, 0]]
    for search in natural_pair, find_pair, li_peng, evo_cut_directed:
        search(Graph.from_scipy(triangle, directed=search is evo_cut_directed), 0)
