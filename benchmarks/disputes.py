"""Interstate disputes: the paper's four windows, and random cases against the proven optimum."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from twosides.algorithms import Graph, InputError, exact_pair, find_pair, loc_bipart_dc
from twosides.datasets import load

from ._equal_volume import compare, draw, ratio_within
from ._report import plot, table

USA = "2"
PUBLISHED = {(1816, 1900): 0.361, (1900, 1950): 0.356, (1950, 1990): 0.170, (1990, 2010): 0.191}
PROOFS = 30
SECONDS = 15  # for the proof of one random case


def main() -> None:
    print("Version 3.1, from the USA. `paper` has the published β as its target.\n")
    header = ["Years", "Published β", "paper", "best at that volume", "paper, no target", "best"]
    with plot("disputes", columns=2, rows=2) as axes:
        lines = []
        for each, (years, beta) in zip(axes, PUBLISHED.items(), strict=True):
            graph = load("disputes-3.1").graph(years)
            best, paper = find_pair(graph, USA), loc_bipart_dc(graph, USA, target=beta)
            title, optimum = "{}–{}".format(*years), exact_pair(graph, USA).ratio
            ratios = paper.ratio, ratio_within(best, paper.volume), paper.retarget(None).ratio
            lines.append([title, beta, *ratios, f"{best.ratio:.4f}", f"{optimum:.4f}"])
            draw(each, f"USA, {title}", best, paper, 1)
    table([*header, "Optimum"], lines)

    cases = islice(random_cases(), 200)
    compare([(find_pair(*case), loc_bipart_dc(*case)) for case in cases], [0.03, 0.1, 0.3, 1])
    _against_the_optimum()


def random_cases() -> Iterator[tuple[Graph, str]]:
    """A version, a window and a state with a dispute in it, all drawn at random."""
    rng = np.random.default_rng(1816)
    while True:
        dataset = load(str(rng.choice(["disputes", "disputes-3.1"])))
        first, last = sorted(rng.integers(1816, 2011, 2).tolist())
        try:
            graph = dataset.graph((first, last))
        except InputError:
            continue  # a peaceful window
        if graph.edges:
            yield graph, str(graph.labels[rng.choice(np.flatnonzero(graph._out_degree))])


def _against_the_optimum() -> None:
    gaps: list[tuple[float, float]] = []
    unproven = loose = 0
    for graph, seed in random_cases():
        try:
            optimum = exact_pair(graph, seed, time_limit=SECONDS)
        except InputError:
            unproven += 1
            continue
        if not optimum.parameters["joined"]:
            loose += 1
            continue
        # exact_pair starts from find_pair with rng 0, so another stream is the one on trial.
        found = find_pair(graph, seed, rng=1), loc_bipart_dc(graph, seed)
        gaps.append((found[0].ratio - optimum.ratio, found[1].ratio - optimum.ratio))
        if len(gaps) == PROOFS:
            break
    print(f"Above the proven optimum, in {PROOFS} random cases. Left out: {loose} whose optimum")
    print(f"is not joined to the seed, and {unproven} with no proof in {SECONDS} s.\n")
    table(
        ["Method", "Mean", "Worst", "Within 0.003"],
        (
            [name, f"{gap.mean():.4f}", f"{gap.max():.4f}", int((gap <= 0.003).sum())]
            for name, gap in zip(["best", "paper"], np.transpose(gaps), strict=True)
        ),
    )
