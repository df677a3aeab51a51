"""main_pairs: the few natural pairs that hold most of a graph's weight."""

import copy
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from numbers import Integral

import numpy as np

from .._budget import cores
from .._checks import check_count, check_rng
from .._graph import Graph
from .._pair import Pair
from .._query import Query, check_graph
from .find import if_tight, outgrew_first_pool
from .leads import Leads
from .ranking import Candidate, Ranking, candidate

_BATCH = 4  # searches between looks at the list; fixed, so that the cores cannot change the answer
_LEAST, _MOST = 2, 14  # searches for each pair that is asked for
_LOOSE = 0.2  # tightness beyond chance; the pairs of a dense random graph have about 0.1
_FIRM = 1 / 3  # the same, for a wider search once the list has a pair of ordinary size
_FEWEST = 8  # pairs that are searched for, since the first leads are not always the best


def main_pairs(
    graph: Graph,
    count: int = 10,
    rng: int | np.random.Generator | None = 0,
    *,
    progress: Callable[[float, str], None] | None = None,
    found: Callable[[list[Pair]], None] | None = None,
) -> list[Pair]:
    """Up to `count` pairs that hold much of the graph's weight, by falling weight across.

    Each is `natural_pair(graph, pair.seed, rng=rng)`; a generator is copied and does not advance.
    A node may stand in several pairs, and a near-duplicate of a better pair is left out. There
    are fewer than `count`, or none, where the rest look like chance.

    It makes at most 14 searches for each pair asked for, or 112 if that is more, so it may miss a
    pair of light nodes. It uses up to four threads, and their number does not change the answer.

    `progress` is called before each batch of searches, with the share done and a few words, and
    may raise to cancel. `found` is called with the list so far whenever that changes.

    >>> ties = [[0, 9, 4, 0, 0], [9, 0, 0, 0, 0], [4, 0, 0, 1, 0], [0, 0, 1, 0, 8], [0, 0, 0, 8, 0]]
    >>> main_pairs(Graph.from_scipy(ties, labels="abcde"))
    [<Pair: b; c ↔ a | ratio 0.037, volume 27>, <Pair: e ↔ d | ratio 0.059, volume 17>]
    """
    check_graph(graph)
    count, generator = check_count(count, "The count"), check_rng(rng)

    def search(row: int, to_widen: float) -> Candidate | None:
        own = rng if isinstance(rng, Integral) else copy.deepcopy(generator)
        query = Query.checked(graph, graph.labels[row])
        result = if_tight(query, own, _LOOSE, to_widen)
        return candidate(*result) if result else None

    least, most = (each * max(count, _FEWEST) for each in (_LEAST, _MOST))
    leads, ranking, done = Leads(graph), Ranking(graph, count), 0
    with ThreadPoolExecutor(min(cores(), _BATCH), "twosides-main-pairs") as threads:
        while rows := leads.take(min(_BATCH, most - done), ranking.bar if done >= least else 0.0):
            if progress:
                progress(done / most, "Finding the main pairs")
            # A large, sparse pair looks loose at first. So does noise, which is dear to widen.
            shown = not all(map(outgrew_first_pool, ranking.pairs))
            to_widen = _FIRM if shown else _LOOSE if done >= least else 0.0
            # A thread starts with an empty context, and would not know whom to tell of a wait.
            jobs = [threads.submit(copy_context().run, search, row, to_widen) for row in rows]
            done += len(rows)
            if new := [one for job in jobs if (one := job.result())]:
                for one in new:
                    leads.hold(one.ties)
                before = [pair.seed for pair in ranking.pairs]
                ranking.add(new)
                if found and before != [pair.seed for pair in ranking.pairs]:
                    found(list(ranking.pairs))
    return ranking.pairs
