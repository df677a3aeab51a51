"""main_pairs: the few natural pairs that hold most of a graph's weight."""

import copy
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from numbers import Integral

import numpy as np

from .._checks import check_count, check_rng
from .._cores import cores
from .._graph import Graph
from .._pair import Pair
from .._query import check_graph
from .find import natural_pair
from .leads import Leads
from .ranking import Candidate, candidate, ranked

_BATCH = 4  # searches between looks at the list; fixed, so that the cores cannot change the answer
_MOST = 14  # searches for each pair that is asked for
_FEWEST = 5  # pairs that are searched for, since the first lead is not always the best


def main_pairs(
    graph: Graph,
    count: int = 10,
    rng: int | np.random.Generator | None = 0,
    *,
    progress: Callable[[float, str], None] | None = None,
    found: Callable[[list[Pair]], None] | None = None,
) -> list[Pair]:
    """Up to `count` pairs that hold much of the graph's weight, the heaviest first."""
    check_graph(graph)
    count, generator = check_count(count, "The count"), check_rng(rng)

    def search(row: int) -> Candidate | None:
        own = rng if isinstance(rng, Integral) else copy.deepcopy(generator)
        return candidate(natural_pair(graph, graph.labels[row], rng=own))

    most = _MOST * max(count, _FEWEST)
    leads, done = Leads(graph, most), 0
    candidates: list[Candidate] = []
    best: list[Candidate] = []
    with ThreadPoolExecutor(min(cores(), _BATCH), "twosides-main-pairs") as threads:
        while done < most and (rows := leads.take(min(_BATCH, most - done))):
            if progress:
                progress(done / most, "Finding the main pairs")
            # A thread starts with an empty context, and would not know whom to tell of a wait.
            jobs = [threads.submit(copy_context().run, search, row) for row in rows]
            done += len(rows)
            new = [one for job in jobs if (one := job.result())]
            for one in new:
                leads.hold(one.ties)
            candidates += new
            before, best = best, ranked(graph, candidates, count) if new else best
            if found and best != before:
                found([one.pair for one in best])
    return [one.pair for one in best]
