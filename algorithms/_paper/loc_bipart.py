"""LocBipartDC, the paper's algorithm for undirected graphs."""

from collections.abc import Hashable
from typing import Literal

from .._checks import check_positive, check_share
from .._cover import LEFT
from .._errors import InputError
from .._graph import Graph
from .._pair import Pair
from .._query import Query
from .push import signed_pagerank
from .sweep import curve_along, in_sweep_order


def loc_bipart_dc(
    graph: Graph,
    seed: Hashable,
    volume: float | None = None,
    target: float | None = None,
    *,
    alpha: float | Literal["paper"] = 0.1,
    epsilon: float | None = None,
    max_volume: float | None = None,
) -> Pair:
    """Sweep σ∘p, where p is the approximate PageRank of the seed on the double cover.

    This is Algorithm 1 of Macgregor and Sun (2021). It gives the first prefix whose β is at most
    `target`, or else the lowest β within `max_volume`.

    `volume` is the paper's γ, and only sets ε = 1/(20γ); it defaults to `max_volume`, or else to
    the graph's volume. `alpha` is the teleport probability: 0.1 as in the authors' code, or
    "paper" for the target²/378 of their proof.

    >>> path = Graph.from_scipy([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    >>> loc_bipart_dc(path, 0, volume=4, target=0.1)
    <Pair: 0; 2 ↔ 1 | ratio 0.000, volume 4>
    """
    query = Query.checked(graph, seed, target, max_volume)
    if graph.directed:
        raise InputError("loc_bipart_dc needs an undirected graph: use evo_cut_directed.")
    volume = query.gamma(volume)
    if alpha == "paper":
        if query.target is None:
            raise InputError("The paper's formula for α needs a target.")
        alpha = query.target**2 / 378
    alpha = check_share(alpha, "α")
    epsilon = check_positive(1 / (20 * volume) if epsilon is None else epsilon, "ε")

    diffusion = signed_pagerank(graph, query.row, LEFT, alpha, epsilon)
    curve = curve_along(graph, in_sweep_order(graph, diffusion), LEFT)
    parameters = {"alpha": alpha, "epsilon": epsilon, "volume": volume}
    return query.answer("loc_bipart_dc", parameters, curve.cuts, curve.cuts, curve)
