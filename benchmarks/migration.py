"""County-to-county migration (the paper's Table 3), within 5% of the graph's volume."""

from __future__ import annotations

import numpy as np

from twosides.algorithms import Graph, Pair, clsz, evo_cut_directed, find_pair
from twosides.datasets import load

from ._equal_volume import compare, draw, ratio_within
from ._report import plot, table

SIZE = 0.05
# The paper names only the states of its seeds. Published F and cut imbalance.
COUNTIES = {
    "39035": (0.56, 0.50),
    "36061": (0.58, 0.49),
    "06075": (0.67, 0.49),
    "12086": (0.79, 0.42),
}
SPECTRAL = [(0.80, 0.41), (0.83, 0.35), (0.84, 0.32), (0.84, 0.29)]


def main() -> None:
    dataset = load("migration")
    net, relative = dataset.graph(weighting="net"), dataset.graph(weighting="relative")
    lines = []
    with plot("migration", columns=2, rows=2) as axes:
        for each, (seed, published) in zip(axes, COUNTIES.items(), strict=True):
            best, paper = _both(net, seed)
            name, equal = net._name(net.index(seed)), ratio_within(best, paper.volume)
            formula = _both(relative, seed)[1]
            lines.append([name, _cell(*published), _of(paper), equal, _of(best), _of(formula)])
            draw(each, name, best, paper, SIZE)
    print("F, and cut imbalance in brackets. Weights are net people, but for the last column.\n")
    header = ["Seed", "Published", "paper", "best at that volume", "best", "paper, its weights"]
    table(header, lines)

    ranked = zip(SPECTRAL, clsz(net), clsz(relative), strict=False)
    table(
        ["CLSZ pair", "Published", "Net people", "The paper's weights"],
        (
            [rank, _cell(*published), *map(_of, pairs)]
            for rank, (published, *pairs) in enumerate(ranked, 1)
        ),
    )

    rows = np.random.default_rng(2000).choice(net.nodes, 200, replace=False)
    compare([_both(net, str(net.labels[row])) for row in rows], [0.001, 0.003, 0.01, SIZE])


def _both(graph: Graph, seed: str) -> tuple[Pair, Pair]:
    limit = SIZE * graph.volume
    return (
        find_pair(graph, seed, max_volume=limit),
        evo_cut_directed(graph, seed, None, max_volume=limit),
    )


def _of(pair: Pair) -> str:
    return _cell(pair.ratio, pair.cut_imbalance or 0)


def _cell(ratio: float, imbalance: float) -> str:
    return f"{ratio:.3f} ({imbalance:.2f})"
