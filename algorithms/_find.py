"""find_pair: the best pair around a seed, with no settings."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from ._checks import check_rng, rng_parameter
from ._cuts import joined
from ._graph import Graph
from ._pair import Pair, Side
from ._push import signed_pagerank
from ._question import Question
from ._sweep import sweep_diffusion


def find_pair(
    graph: Graph,
    seed: Hashable,
    target: float | None = None,
    max_volume: float | None = None,
    side: Side | None = None,
    rng: int | np.random.Generator | None = 0,
) -> Pair:
    """The smallest pair found whose ratio is at most `target`, or else the best that fits."""
    question = Question.checked(graph, seed, target, max_volume, side)
    check_rng(rng)
    epsilon = 1 / (20 * min(question.limit, graph.volume))
    curves = [
        sweep_diffusion(graph, signed_pagerank(graph, question.row, start, alpha, epsilon), start)
        for start in question.sides
        for alpha in (0.5, 0.1)
    ]
    curve = min(
        curves, key=lambda c: c.cuts.ratios.min(initial=1, where=c.cuts.volumes <= question.limit)
    )
    parameters = {"epsilon": epsilon, "side": side, "rng": rng_parameter(rng)}
    candidates = joined([question.with_partner(), *(c.cuts for c in curves)])
    return question.answer("find_pair", parameters, candidates, curve.cuts, curve)
