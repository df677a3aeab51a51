"""Getting the compiled code ready before anyone waits for it. As a program, it fills the cache."""

from ._baselines.li_peng import li_peng
from ._compile import compile_for, wait_for
from ._graph import Graph
from ._natural.find import natural_pair
from ._paper.evo_cut import evo_cut_directed
from ._tightest.find import find_pair


def warm_up() -> None:
    """Call every kernel, the most wanted first, so that it is loaded or is on its way."""
    triangle = [[0, 2, 1], [2, 0, 1], [1, 1, 0]]
    graph = Graph.from_scipy(triangle)
    repr(natural_pair(graph, 0))
    natural_pair(graph, 0, left=[2])
    find_pair(graph, 0)
    li_peng(graph, 0)
    evo_cut_directed(Graph.from_scipy(triangle, directed=True), 0)


def compile_all() -> None:
    """Return once every kernel is compiled: for work of many searches."""
    wait_for(warm_up)


if __name__ == "__main__":
    compile_for(warm_up)
