"""The cyclic block models (the paper's Table 2)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from twosides.algorithms import Pair, clsz, evo_cut_directed, find_pair
from twosides.datasets._catalogue.block_models import cbm, cbm_plus

from ._recovery import Method, Trial, mean_scores, trials
from ._report import table

# The model, its clusters, then the published seconds and ARI of EvoCutDirected and of CLSZ.
ROWS = [
    ("CBM, k = 5", partial(cbm, 5), 5, (1.59, 0.92), (3.99, 1.00)),
    ("CBM, k = 50", partial(cbm, 50), 50, (3.81, 0.99), (156.24, 0.99)),
    ("CBM+, n = 1,000", partial(cbm_plus, 3, 1000), 5, (0.24, 0.98), (6.12, 0.35)),
    ("CBM+, n = 10,000", partial(cbm_plus, 3, 10_000), 5, (0.32, 0.99), (45.17, 0.01)),
]

LOCAL: dict[str, Method] = {
    "best": lambda t: find_pair(t.graph, t.seed, max_volume=t.limit, side=t.side),
    "paper": lambda t: evo_cut_directed(t.graph, t.seed, t.side, max_volume=t.limit),
}


def main() -> None:
    print("Means of 10 runs (one for CLSZ), published figures in brackets.\n")
    table(["Model", "Method", "Seconds", "F", "ARI"], _lines())


def _lines() -> Iterator[list[object]]:
    for title, model, clusters, *figures in ROWS:
        published = dict(zip(["paper", "CLSZ"], figures, strict=True))
        scores = mean_scores(trials(model, 10), LOCAL)
        scores |= mean_scores(trials(model, 1), {"CLSZ": partial(_spectral, clusters=clusters)})
        for name, score in scores.items():
            seconds, ari = [f" ({figure:.2f})" for figure in published.get(name, ())] or ("", "")
            yield [
                title,
                name,
                f"{score.seconds:.3f}{seconds}",
                score.ratio,
                f"{score.ari:.3f}{ari}",
            ]


def _spectral(trial: Trial, clusters: int) -> Pair:
    """CLSZ knows no seed, so it gets the credit of its pair that is most like the planted one."""

    def likeness(pair: Pair) -> float:
        sides = zip(pair._rows, (trial.model.left, trial.model.right), strict=True)
        return sum(np.isin(rows, known).sum() / (len(rows) + len(known)) for rows, known in sides)

    return max(clsz(trial.graph, clusters), key=likeness)
