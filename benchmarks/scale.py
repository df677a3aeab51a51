"""What find_pair costs: on large graphs, on real data, in threads and at start-up."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice

import numpy as np
from scipy import sparse

from twosides.algorithms import Graph, find_pair
from twosides.datasets import load
from twosides.datasets._catalogue.block_models import sbm

from ._recovery import trials
from ._report import table, timed
from .disputes import random_cases

Lines = Iterator[tuple[str, str]]


def main() -> None:
    parts = _locality, _large, _start_up, _disputes, _migration
    table(["Work", "Measured"], (line for part in parts for line in part()))


def _with_small_pair(nodes: int) -> Graph:
    """A random graph of mean degree 10, whose first 40 nodes are also two fully tied sides."""
    tails, heads = np.random.default_rng(0).integers(0, nodes, (2, 5 * nodes), dtype=np.int32)
    left, right = np.divmod(np.arange(400, dtype=np.int32), 20)
    ends = np.append(tails, left), np.append(heads, right + 20)
    matrix = sparse.csr_array((np.ones(len(ends[0]), bool), ends), (nodes, nodes))
    return Graph.from_scipy(matrix + matrix.T)


def _locality() -> Lines:
    graphs, times = [_with_small_pair(nodes) for nodes in (30_000, 3_000_000)], []
    for seed in range(40):
        for graph in graphs:
            limit = 1.5 * graph._out_degree[:40].sum()
            pair, seconds = timed(find_pair, graph, seed, max_volume=limit)
            if not set(range(40)) <= set(pair.left + pair.right):
                raise RuntimeError("The planted pair was not found.")
            times.append(seconds)
    small, large = 1e3 * np.median(np.reshape(times, (-1, 2)), axis=0)
    yield (
        "A 40-node pair among 30,000 nodes, and among 3 million",
        f"{small:.1f} ms and {large:.1f} ms: {large / small:.2f} times",
    )


def _large() -> Lines:
    first, *others = trials(partial(sbm, 100_000), 1, 4)
    graph = first.graph
    tracemalloc.start()  # kernels allocate nothing, so NumPy's arrays are all there is
    find_pair(graph, first.seed, max_volume=first.limit)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    arrays = sum(array.nbytes for array in graph._cover[:4])
    times = [timed(find_pair, graph, trial.seed, max_volume=trial.limit)[1] for trial in others]
    yield f"The block model with {graph.edges / 1e6:.0f} million edges", f"{np.median(times):.2f} s"
    yield (
        "Its peak memory, with the graph's own arrays",
        f"{(arrays + peak) / 1e6:.0f} MB: {1 + peak / arrays:.2f} times those arrays",
    )
    graph = sbm(10_000).graph
    times = [timed(find_pair, graph, seed)[1] for seed in (0, 50_000, 100_000)]
    yield f"No limit on volume, {graph.edges / 1e6:.1f} million edges", f"{np.median(times):.2f} s"


def _start_up() -> Lines:
    arguments = ["find", "wars", "--seed", "USA"]
    command = [
        sys.executable,
        "-c",
        "from twosides.explorer._commands.cli import main; main()",
        *arguments,
    ]
    times = []
    with tempfile.TemporaryDirectory() as cache:
        for _ in range(6):
            start = time.perf_counter()
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            subprocess.run(command, env=environment, check=True, capture_output=True)
            times.append(time.perf_counter() - start)
    yield (
        f"`twosides {' '.join(arguments)}`, the first time and after",
        f"{times[0]:.0f} s and {np.median(times[1:]):.2f} s",
    )


def _disputes() -> Lines:
    times = [timed(find_pair, *case)[1] for case in islice(random_cases(), 100)]
    yield "A frontier on the disputes, size 100%", _spread(times)


def _migration() -> Lines:
    graph = load("migration").graph()
    seeds = [graph.labels[row] for row in np.random.default_rng(0).choice(graph.nodes, 200)]
    for size in (0.01, 0.05, 1):
        limit = size * graph.volume
        times = [timed(find_pair, graph, seed, max_volume=limit)[1] for seed in seeds[:40]]
        yield f"A frontier on migration, size {size:.0%}", _spread(times)

    search = partial(find_pair, graph, max_volume=0.01 * graph.volume)
    clock = {1: 0.0, 2: 0.0}
    for batch in (seeds[:100], seeds[100:]):
        for threads in clock:
            start = time.perf_counter()
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(search, batch))
            clock[threads] += time.perf_counter() - start
    yield "Two threads against one, on 200 counties at size 1%", f"{clock[1] / clock[2]:.2f} times"


def _spread(times: list[float]) -> str:
    return f"median {1e3 * np.median(times):.0f} ms, longest {1e3 * max(times):.0f} ms"
