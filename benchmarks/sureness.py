"""How sure a pair is: verdicts on simulated graphs, and their cost beside one search."""

import time
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from random_graphs import random_graph

from planted_pairs import planted_pairs
from twosides.algorithms import Graph, assess, natural_pair

from ._report import table

SEEDS = 80
VERDICTS = "clear", "fragile", "chance"


def main() -> None:
    table(["Graph", "Directed", *VERDICTS, "Searches for a verdict"], _lines())


def _lines() -> Iterator[list[str]]:
    for directed in False, True:
        for name, nodes, degree in ("sparse", 2000, 4), ("dense", 200, 100):
            graph = random_graph(nodes, degree, directed)
            seeds = np.flatnonzero(graph.to_scipy().sum(axis=1))[:SEEDS].tolist()
            yield _line(f"Random, {name}", graph, seeds)
        for stray in 0.35, 0.6:
            graph, planted = planted_pairs(stray, directed)
            seeds = [seed for left, _ in planted for seed in left[:2]]
            yield _line(f"Planted, {stray:.0%} stray", graph, seeds)


def _line(name: str, graph: Graph, seeds: Sequence[int]) -> list[str]:
    side = "left" if graph.directed else None
    assess(natural_pair(graph, seeds[0], side=side))
    start = time.process_time()
    pairs = [natural_pair(graph, seed, side=side) for seed in seeds]
    searched = time.process_time()
    counts = Counter(assess(pair).verdict for pair in pairs)
    ratio = (time.process_time() - searched) / (searched - start)
    shares = (f"{counts[verdict] / len(seeds):.0%}" for verdict in VERDICTS)
    return [name, "yes" if graph.directed else "no", *shares, f"{ratio:.0f}"]
