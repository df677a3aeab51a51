"""Main pairs: what they recover, what they make of noise, and how long they take."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from itertools import product

import numpy as np
from unplanted import among_noise, recovered, unplanted

from planted_pairs import planted_pairs
from twosides.algorithms import Graph, clsz, main_pairs, natural_pair
from twosides.datasets import load

from ._report import table, timed

GRAPHS = 2
REAL = [
    ("refugees", (2012, 2016)),
    ("refugees", (2022, 2025)),
    ("disputes", (1946, 1990)),
    ("disputes", (1991, 2014)),
    ("migration", None),
    ("irs", None),
]


def _recovery() -> Iterator[list[object]]:
    for directed in False, True:
        models = [planted_pairs(0.5, directed, rng=number) for number in range(GRAPHS)]
        ours = np.mean([recovered(main_pairs(graph, 40), truth) for graph, truth in models])
        theirs: object = ""
        if directed:  # one cluster for each side, and one for all other nodes
            theirs = np.mean([recovered(clsz(graph, 81)[:40], truth) for graph, truth in models])
        yield ["Directed" if directed else "Undirected", ours, theirs]


def _noise() -> Iterator[list[object]]:
    for (nodes, ties), uneven in product([(3000, 40), (3000, 3), (200, 100), (300, 4)], (0, 1, 2)):
        graphs = (unplanted(nodes, ties, directed, uneven) for directed in (False, True))
        counts = [len(main_pairs(graph)) for graph in graphs]
        yield [f"{nodes:,}", ties, uneven, *counts]


def _clock(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _cost(graph: Graph, among: list[int] | None = None) -> list[object]:
    """In searches from random seeds, which are timed in turns with it."""
    matrix = graph.to_scipy()
    tied = among or np.flatnonzero(matrix.sum(axis=0) + matrix.sum(axis=1))
    seeds = [graph.labels[row] for row in np.random.default_rng(11).choice(tied, 40)]
    rounds = []
    for _ in range(3):
        one = _clock(lambda: [natural_pair(graph, seed) for seed in seeds]) / len(seeds)
        start = time.perf_counter()
        _, processor = timed(main_pairs, graph)
        rounds.append([seconds := time.perf_counter() - start, seconds / one, processor / one])
    seconds, searches, work = np.median(rounds, axis=0)
    return [f"{seconds:.2f}", f"{searches:.0f}", f"{work:.0f}"]


def _speed() -> Iterator[list[object]]:
    graph, truth = among_noise(300_000)
    scores = recovered(main_pairs(graph), truth)
    result = f"{sum(score >= 0.8 for score in scores)} found, F1 {np.mean(scores):.3f}"
    planted = [row for left, right in truth for row in left + right]  # the quick seeds there
    yield ["Ten heavy pairs among 300,000 nodes", result, *_cost(graph, planted)]
    for name, years in REAL:
        graph = load(name).graph(years)
        matrix = graph.to_scipy()
        held = {
            tie
            for pair in main_pairs(graph)
            for left, right in product(map(graph.index, pair.left), map(graph.index, pair.right))
            for tie in [(left, right) if graph.directed or left < right else (right, left)]
        }
        share = matrix[tuple(np.transpose(list(held)))].sum() / graph.total_weight
        title = name + (", {}–{}".format(*years) if years else "")
        yield [title, f"hold {share:.0%}", *_cost(graph)]


def main() -> None:
    table(["40 planted pairs", "F1", "F1 of CLSZ"], _recovery())
    table(["Nodes", "Ties each", "σ of weights", "Pairs, undirected", "Directed"], _noise())
    table(["Ten pairs", "Result", "Seconds", "In searches", "On one core"], _speed())
