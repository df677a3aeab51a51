"""The undirected block model (the paper's Table 1)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from twosides.algorithms import Pair, li_peng
from twosides.datasets._catalogue.block_models import sbm

from ._recovery import UNDIRECTED, Score, Trial, mean_scores, trials
from ._report import table

# n₁, p₁, q₁, then the published figures of LocBipartDC and of LP.
ROWS = [
    (1_000, 1e-3, 0.018, Score(0.09, 0.154, 0.968, 0.073), Score(0.146, 0.202, 0.909, 0.138)),
    (10_000, 1e-4, 0.0018, Score(0.992, 0.215, 0.940, 0.145), Score(1.327, 0.297, 0.857, 0.256)),
    (100_000, 1e-5, 1.8e-4, Score(19.585, 0.25, 0.95, 0.166), Score(30.285, 0.3, 0.865, 0.225)),
    (1_000, 0.004, 0.012, Score(1.249, 0.506, 0.503, 0.763), Score(1.329, 0.597, 0.445, 0.785)),
]


def _short_lp(trial: Trial) -> Pair:
    """LP on about the budget that the paper gave it: not much more time than LocBipartDC."""
    return li_peng(trial.graph, trial.seed, trial.volume, max_volume=trial.limit, steps=8)


METHODS = {**UNDIRECTED, "LP, 8 steps": _short_lp}


def main() -> None:
    print("Means of 10 runs, published figures in brackets.\n")
    table(["n₁, p₁, q₁", "Method", "Seconds", "β", "ARI", "Misclassified"], _lines())


def _lines() -> Iterator[list[str]]:
    for n1, p1, q1, *figures in ROWS:
        graphs, seeds = (1, 10) if n1 > 10_000 else (10, 1)
        published = dict(zip(["paper", "LP, 8 steps"], figures, strict=True))
        scores = mean_scores(trials(partial(sbm, n1, p1, q1), graphs, seeds), METHODS)
        for name, score in scores.items():
            notes = [f" ({figure:.3f})" for figure in published.get(name, ())] or [""] * 4
            cells = [f"{value:.3f}{note}" for value, note in zip(score, notes, strict=True)]
            yield [f"{n1:,}, {p1:g}, {q1:g}", name, *cells]
