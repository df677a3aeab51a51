"""assess: whether a natural pair is more than chance, and how firmly each member belongs."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .._cover import Side
from .._errors import InputError
from .._graph import Graph
from .._pair import Pair
from .._query import Query
from .find import members, outgrew_first_pool, reaches
from .pins import Pins
from .stock import REDRAWS, SHUFFLES, is_full, stock_of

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


def assess(
    pair: Pair,
    rng: int | np.random.Generator | None = 0,
    *,
    progress: Callable[[float, str], None] | None = None,
) -> Assessment:
    """How sure a pair from `natural_pair` is.

    The verdict is "chance" unless the seed's natural pair scores higher than it does in each of
    19 graphs whose weight was dealt out at random, every node keeping its totals. Otherwise it is
    "fragile" if the members often change in 10 graphs whose ties were redrawn with counting
    noise, and else "clear". It knows nothing of distance, or of a survey's own errors.

    The redrawn graphs are searched with the pair's pins, where those can be met. The shuffled ones
    only keep the same nodes out: pins to a side were chosen with the real ties in view, and would
    hold chance back.

    For a whole-number `rng` those graphs are kept, as far as the caches' budget allows, so
    that a further verdict costs only the searches. `progress` is called before each graph is made
    and before each search, with the share done and a few words. It may raise to cancel, and the
    graphs that are finished are kept.
    """
    if not isinstance(pair, Pair) or pair.method != "natural_pair":
        raise InputError("assess takes a pair that natural_pair gave.")
    graph, row, limit = pair.graph, pair.graph.index(pair.seed), pair.parameters["max_volume"]
    side: Side | None = ("right" if row in pair._rows[1] else "left") if graph.directed else None
    pins, stock = Pins.recorded(graph, pair.parameters), stock_of(graph, rng)
    tell, total = progress or (lambda share, words: None), SHUFFLES + REDRAWS
    missing = range(len(stock.graphs), total)
    steps = len(missing) + total
    for done, index in enumerate(missing):
        tell(done / steps, "Shuffling the ties" if index < SHUFFLES else "Redrawing the ties")
        stock.make(graph, index)

    own, as_good = pair.parameters["score"] * (1 - _ROUNDING), 0
    # Shuffles and redraws of a sparse graph are like trees, and a blind search of them is dear.
    blind = outgrew_first_pool(pair)
    free = Pins(without=pins.without)
    counts = [Counter[int](), Counter[int]()]
    for index, other in enumerate(stock.graphs):
        words = "Comparing with chance" if index < SHUFFLES else "Checking the members"
        tell((len(missing) + index) / steps, words)
        with suppress(InputError):  # there the seed has no partner
            query = Query.checked(other, row, pair.target, limit, side)
            if index < SHUFFLES:
                as_good += reaches(query, free, blind, own)
            else:
                try:
                    found = members(query, pins, blind)
                except InputError:  # a pin has lost its ties, which casts no doubt on the rest
                    found = members(query, free, blind)
                for count, rows in zip(counts, found, strict=True):
                    count.update(rows.tolist())
    stays = {
        row: count[row] / REDRAWS
        for count, (rows, _) in zip(counts, pair._ranked, strict=True)
        for row in rows.tolist()
    }
    across = np.concatenate([weights for _, weights in pair._ranked])
    firm = across @ np.fromiter(stays.values(), float) >= _FIRM * across.sum()
    outsiders = (counts[0] + counts[1]).most_common()
    return Assessment(
        "chance" if as_good else "clear" if firm else "fragile",
        (1 + as_good) / (1 + SHUFFLES),
        {graph.labels[row]: share for row, share in stays.items()},
        {
            graph.labels[row]: count / REDRAWS
            for row, count in outsiders
            if row not in stays and count >= _NEAR * REDRAWS
        },
    )


def is_prepared(graph: Graph) -> bool:
    """Whether `assess` has all its graphs for `rng=0`, so that a verdict costs only searches."""
    return is_full(graph, 0)
