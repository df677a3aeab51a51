"""assess: whether a natural pair is more than chance, and how firmly each member belongs."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._checks import check_rng
from .._cover import Side
from .._errors import InputError
from .._graph import Graph
from .._pair import Pair
from .find import best_score, natural_pair
from .shuffles import redrawn, shuffled

_SHUFFLES, _REDRAWS = 19, 10
_FIRM = 0.6  # the least mean support of a clear pair, each member counting by its weight across
_NEAR = 0.25  # of the redrawn graphs
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Assessment:
    """What `assess` found."""

    verdict: Literal["clear", "fragile", "chance"]
    p_value: float  # at least 0.05, which means that the pair beat every shuffled graph
    support: Mapping[Hashable, float]  # the share of redrawn graphs in which a member stays
    near: Mapping[Hashable, float]  # the same for outsiders that often get in, likeliest first


def assess(pair: Pair, rng: int | np.random.Generator | None = 0) -> Assessment:
    """How sure a pair from `natural_pair` is.

    The verdict is "chance" unless the seed's natural pair scores higher than it does in each of
    19 graphs whose weight was dealt out at random, every node keeping its totals. Otherwise it is
    "fragile" if the members often change in 10 graphs whose ties were redrawn with counting
    noise, and else "clear". It knows nothing of distance, or of a survey's own errors.

    Those graphs are kept with the pair's own for the last whole-number `rng`, so that a further
    verdict costs only the searches.
    """
    if not isinstance(pair, Pair) or pair.method != "natural_pair":
        raise InputError("assess takes a pair that natural_pair gave.")
    graph, row, limit = pair.graph, pair.graph.index(pair.seed), pair.parameters["max_volume"]
    side: Side | None = ("right" if row in pair._rows[1] else "left") if graph.directed else None
    shuffles, redraws = (
        [one for one in kind if (one._in_degree if side == "right" else one._out_degree)[row]]
        for kind in _other_graphs(graph, rng)
    )
    own = pair.parameters["score"] * (1 - _ROUNDING)
    as_good = sum(best_score(other, row, limit, side) >= own for other in shuffles)

    counts = [Counter[int](), Counter[int]()]
    for other in redraws:
        found = natural_pair(other, row, pair.target, limit, side)
        for count, rows in zip(counts, found._rows, strict=True):
            count.update(rows.tolist())
    stays = {
        row: count[row] / _REDRAWS
        for count, (rows, _) in zip(counts, pair._ranked, strict=True)
        for row in rows.tolist()
    }
    across = np.concatenate([weights for _, weights in pair._ranked])
    firm = across @ np.fromiter(stays.values(), float) >= _FIRM * across.sum()
    outsiders = (counts[0] + counts[1]).most_common()
    return Assessment(
        "chance" if as_good else "clear" if firm else "fragile",
        (1 + as_good) / (1 + _SHUFFLES),
        {graph.labels[row]: share for row, share in stays.items()},
        {
            graph.labels[row]: count / _REDRAWS
            for row, count in outsiders
            if row not in stays and count >= _NEAR * _REDRAWS
        },
    )


def _other_graphs(graph: Graph, rng: int | np.random.Generator | None) -> list[list[Graph]]:
    key, kept = graph._memo.get(assess, (None, []))
    if not isinstance(rng, int) or key != rng:
        generator = check_rng(rng)
        kinds = (shuffled, _SHUFFLES), (redrawn, _REDRAWS)
        kept = [[make(graph, generator) for _ in range(count)] for make, count in kinds]
        if isinstance(rng, int):
            graph._memo[assess] = rng, kept
    return list(kept)
