"""How sure a pair is: verdicts on simulated graphs, and their cost beside one search."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

import numpy as np
from random_graphs import random_graph
from scipy import sparse

from planted_pairs import planted_pairs
from twosides.algorithms import Graph, assess, natural_pair
from twosides.datasets import load

from ._report import table, timed

SEEDS = 80
VERDICTS = "clear", "fragile", "chance"
HEADER = ["Graph", *VERDICTS, "Search, ms", "Verdict / search", "Worst seed", "First verdict, s"]


def main() -> None:
    table(HEADER, _simulated())
    table(HEADER, _real())


def _simulated() -> Iterator[list[str]]:
    for directed in False, True:
        kind = "directed" if directed else "undirected"
        for name, nodes, degree in ("sparse", 2000, 4), ("dense", 200, 100):
            graph = random_graph(nodes, degree, directed)
            yield _line(f"Random, {name}, {kind}", graph, _senders(graph))
        for stray in 0.35, 0.6:
            graph, planted = planted_pairs(stray, directed)
            seeds = [seed for left, _ in planted for seed in left[:2]]
            yield _line(f"Planted, {stray:.0%} astray, {kind}", graph, seeds)
        whole, planted = planted_pairs(0.35, directed)
        for ties in 16, 8:
            graph = _thinned(whole, ties / 40)
            sends = graph.to_scipy().sum(axis=1) > 0
            seeds = [seed for left, _ in planted for seed in left[:2] if sends[seed]]
            yield _line(f"Planted, thinned to {ties} ties, {kind}", graph, seeds)


def _real() -> Iterator[list[str]]:
    for name, years in ("disputes", (1950, 1990)), ("migration", None), ("refugees", (2015, 2025)):
        graph = load(name).graph(years)
        yield _line(name.capitalize(), graph, _senders(graph))


def _thinned(graph: Graph, share: float) -> Graph:
    """Each single tie stays with this chance."""
    matrix = graph.to_scipy() if graph.directed else sparse.triu(graph.to_scipy(), format="csr")
    matrix.data = np.random.default_rng(0).binomial(matrix.data.astype(int), share).astype(float)
    return Graph.from_scipy(matrix if graph.directed else matrix + matrix.T, graph.directed)


def _senders(graph: Graph) -> list[Hashable]:
    rows = np.random.default_rng(0).permutation(np.flatnonzero(graph.to_scipy().sum(axis=1)))
    return [graph.labels[row] for row in rows[:SEEDS]]


def _line(name: str, graph: Graph, seeds: Sequence[Hashable]) -> list[str]:
    """Each seed's search and verdict are timed in turn, so that both meet the same load."""
    side = "left" if graph.directed else None
    _, first = timed(assess, natural_pair(graph, seeds[0], side=side))
    counts, times = Counter[str](), []
    for seed in seeds:
        pair, searched = timed(natural_pair, graph, seed, side=side)
        check, assessed = timed(assess, pair)
        counts[check.verdict] += 1
        times.append((searched, assessed))
    searches, verdicts = np.transpose(times)
    return [
        name,
        *(f"{counts[verdict] / len(seeds):.0%}" for verdict in VERDICTS),
        f"{1000 * searches.mean():.0f}",
        f"{verdicts.sum() / searches.sum():.0f}",
        f"{(verdicts / searches).max():.0f}",
        f"{first:.1f}",
    ]
