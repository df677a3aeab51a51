"""How well each method recovers a block model's planted pair."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from twosides.algorithms import (
    Graph,
    Pair,
    adjusted_rand_index,
    find_pair,
    li_peng,
    loc_bipart_dc,
    misclassified_ratio,
)
from twosides.algorithms._pair import Side
from twosides.datasets._catalogue.block_models import Planted

from ._report import timed

ROOM = 1.5  # every local method may use this times the planted volume


class Trial(NamedTuple):
    """A simulated graph, and a seed drawn from its planted pair."""

    model: Planted
    graph: Graph
    seed: int
    side: Side
    volume: float
    limit: float


class Score(NamedTuple):
    seconds: float
    ratio: float
    ari: float
    misclassified: float


Method = Callable[[Trial], Pair]

UNDIRECTED: dict[str, Method] = {
    "best": lambda t: find_pair(t.graph, t.seed, max_volume=t.limit),
    "paper": lambda t: loc_bipart_dc(t.graph, t.seed, t.volume, max_volume=t.limit),
    "LP": lambda t: li_peng(t.graph, t.seed, t.volume, max_volume=t.limit),
}


def trials(make: Callable[..., Planted], graphs: int, seeds: int = 1) -> Iterator[Trial]:
    rng = np.random.default_rng(2021)
    for _ in range(graphs):
        graph, left, right = model = make(rng=rng)
        volume = float(graph._out_degree[left].sum() + graph._in_degree[right].sum())
        degrees = np.append(graph._out_degree[left], graph._in_degree[right])
        for seed in (left.start + rng.choice(np.flatnonzero(degrees), seeds)).tolist():
            side: Side = "left" if seed in left else "right"
            yield Trial(model, graph, seed, side, volume, ROOM * volume)


def mean_scores(cases: Iterable[Trial], methods: Mapping[str, Method]) -> dict[str, Score]:
    """The methods take turns on each trial, so that they meet the same conditions."""
    scores: dict[str, list[Score]] = {name: [] for name in methods}
    for trial in cases:
        planted = trial.model.left, trial.model.right
        for name, method in methods.items():
            pair, seconds = timed(method, trial)
            ari, wrong = adjusted_rand_index(pair, *planted), misclassified_ratio(pair, *planted)
            scores[name].append(Score(seconds, pair.ratio, ari, wrong))
    return {name: Score(*np.mean(each, axis=0).tolist()) for name, each in scores.items()}
