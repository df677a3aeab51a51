"""The natural pair: whether it is about its seed, what it recovers, and how fast it is."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import product
from multiprocessing import get_context

import numpy as np

from planted_pairs import planted_pairs
from story_measures import NAMES, f1, measures, shaken
from twosides.algorithms import Graph, Pair, find_pair, natural_pair
from twosides.datasets import cbm_plus, load, sbm

from ._report import table, timed

SEEDS = 300
WINDOWS = {
    "disputes": [(1900, 1950), (1950, 1990), (1990, 2014), None],
    "migration": [None],
    "irs": [None],
    "refugees": [(1970, 1990), (1990, 2010), (2015, 2025), None],
}


def _seeds(graph: Graph, count: int, rng: np.random.Generator) -> list[str]:
    matrix = graph.to_scipy()
    tied = np.flatnonzero(matrix.sum(axis=0) + matrix.sum(axis=1))
    return [graph.labels[row] for row in rng.choice(tied, min(count, len(tied)), replace=False)]


def _tightest(name: str) -> Callable[[Graph, str], Pair]:
    usual = load(name)._defaults
    return lambda graph, seed: find_pair(graph, seed, usual.target, usual.size * graph.volume)


def _stories() -> Iterator[list[object]]:
    for name, windows in WINDOWS.items():
        for method, search in ("natural", natural_pair), ("best", _tightest(name)):
            rng, rows = np.random.default_rng(11), []
            for graph in map(load(name).graph, windows):
                matrix, copies = graph.to_scipy(), [shaken(graph, rng) for _ in range(5)]
                for i, seed in enumerate(_seeds(graph, SEEDS // len(windows), rng)):
                    rows.append(measures(matrix, search(graph, seed), search(copies[i % 5], seed)))
            yield [name, method, len(rows), *np.mean(rows, axis=0)]


def _recovery() -> Iterator[list[object]]:
    rng = np.random.default_rng(11)
    for directed, stray in product((False, True), (0.35, 0.6)):
        scores = []
        for number in range(15):
            graph, pairs = planted_pairs(stray, directed, rng=number)
            sends = graph.to_scipy().sum(axis=1) > 0
            for left, right in pairs:
                seed = rng.choice([node for node in left if sends[node]])
                scores.append(f1(natural_pair(graph, seed, side="left"), left, right))
        kind = "directed" if directed else "undirected"
        yield [f"Planted pairs, {kind}, {stray:.0%} astray", len(scores), np.mean(scores)]
    models = {
        "SBM, 1,000 a side": partial(sbm, 1000),
        "SBM, 10,000 a side": partial(sbm, 10_000),
        "SBM, 1,000 a side, β ≈ 0.4": partial(sbm, 1000, 0.004, 0.012),
        "CBM+": cbm_plus,
    }
    for title, model in models.items():
        scores = [
            f1(natural_pair(graph, seed), left, right)
            for graph, left, right in (model(rng=number) for number in range(4))
            for seed in rng.choice([*left, *right], 25)
        ]
        yield [title, len(scores), np.mean(scores)]


def _medians(*searches: Callable[[int], object], count: int) -> list[float]:
    """Milliseconds, with the searches taken in turns."""
    times = [[timed(search, i)[1] for search in searches] for i in range(count)]
    return (1000 * np.median(times, axis=0)).tolist()


def _search_counties(seeds: list[str]) -> None:
    graph = load("migration").graph()
    for seed in seeds:
        natural_pair(graph, seed)


def _clock(pool: Executor, seeds: list[str]) -> float:
    start = time.perf_counter()
    list(pool.map(_search_counties, [seeds, seeds]))
    return time.perf_counter() - start


def _speed() -> Iterator[list[object]]:
    graph = load("migration").graph()
    seeds = _seeds(graph, 150, np.random.default_rng(11))
    ours, theirs = _medians(
        lambda i: natural_pair(graph, seeds[i]),
        lambda i: find_pair(graph, seeds[i], max_volume=0.05 * graph.volume),
        count=len(seeds),
    )
    yield ["Migration, against `find_pair` at 5%", ours, theirs, ours / theirs]

    (small, pairs), (large, _) = (planted_pairs(0.35, False, n) for n in (3_000, 300_000))
    wide, narrow = _medians(
        *(lambda i, g=g: natural_pair(g, pairs[i % 40][0][0]) for g in (large, small)), count=120
    )
    yield ["The same pairs among 300,000 nodes, against 3,000", wide, narrow, wide / narrow]

    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(2, get_context("spawn")) as others:
        rounds = [[_clock(pool, seeds) for pool in (others, threads)] for _ in range(4)]
    apart, shared = 1000 * np.median(rounds[1:], axis=0) / len(seeds)
    yield ["Two processes, against two threads, by the clock", apart, shared, apart / shared]


def main() -> None:
    table(["Simulated graph", "Seeds", "F1"], _recovery())
    table(["Data", "Method", "Seeds", *NAMES], _stories())
    table(["Time for a seed", "ms", "Against, ms", "Ratio"], _speed())
