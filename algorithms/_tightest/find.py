"""find_pair: the best pair around a seed, with no settings."""

from collections.abc import Hashable

import numpy as np

from .._checks import check_rng, rng_parameter
from .._cover import LEFT, RIGHT, Side
from .._cuts import joined
from .._graph import Graph
from .._pair import Pair
from .._paper.sweep import curve_along
from .._query import Query
from .search import Ladder


def find_pair(
    graph: Graph,
    seed: Hashable,
    target: float | None = None,
    max_volume: float | None = None,
    side: Side | None = None,
    rng: int | np.random.Generator | None = 0,
) -> Pair:
    """The smallest pair found whose ratio is at most `target`, or else the best that fits.

    The pair holds the seed, each member is joined to the seed by left–right edges inside it, and
    its volume is at most `max_volume`. The cost follows that limit and not the graph, so set one
    on a large graph. In a directed graph the seed is a source (`side="left"`), a destination
    ("right"), or whichever is better.

    It sweeps PageRank at several scales, then moves single nodes and whole blocks. The search does
    not depend on the target: `pair.retarget` picks another entry of `pair.frontier` at once. It
    stays near the seed, and passes over a better pair that only a stray edge joins to it, unless
    `max_volume` allows half the graph.

    >>> square = Graph.from_scipy([[0, 3, 0, 1], [3, 0, 1, 0], [0, 1, 0, 3], [1, 0, 3, 0]])
    >>> find_pair(square, 0)
    <Pair: 0; 2 ↔ 1; 3 | ratio 0.000, volume 16>
    >>> find_pair(square, 0, target=0.3)
    <Pair: 0 ↔ 1 | ratio 0.250, volume 8>
    """
    query = Query.checked(graph, seed, target, max_volume, side)
    # Each side has a stream of its own, so trying both finds all that either finds alone.
    streams = dict(zip((LEFT, RIGHT), check_rng(rng).spawn(2), strict=True))
    with graph._scratch() as scratch:
        searches = [Ladder(query, start, streams[start], scratch) for start in query.sides]
        for search in searches:
            search.run()
        better = min(searches, key=lambda search: search.chains.rank(search.best()))
        for search in searches:
            spare = search.best() if search is better else None
            search.drop_passengers(spare)
            search.trim()
            search.drop_passengers(spare)

    # The sweep on show is the best one on the better side.
    shown = int(
        np.argmin([better.chains.rank(better.chains.best(sweep)) for sweep in better.sweeps])
    )
    curve = curve_along(graph, better.diffusions[shown], better.side)
    parameters = {
        "alpha": better.scales[shown][0],
        "epsilon": better.scales[shown][1],
        "alphas": [alpha for alpha, _ in better.scales[: len(better.sweeps)]],
        "starts": sum(search.starts for search in searches),
        "side": side,
        "rng": rng_parameter(rng),
    }
    candidates = joined([query.with_partner(), *(search.chains.cuts() for search in searches)])
    return query.answer("find_pair", parameters, candidates, curve.cuts, curve)
