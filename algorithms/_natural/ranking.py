"""Which of the pairs found make the list of main pairs."""

import heapq
from dataclasses import dataclass

import numpy as np

from .._cover import Cover
from .._graph import Graph
from .._pair import Pair, Rows

_NEW = 0.75  # of a pair's weight, which no earlier pair may hold


@dataclass(frozen=True, eq=False)
class Candidate:
    pair: Pair
    ties: Rows  # its ties across, as entries of the cover: each once from either end
    weight: float
    tight: float


def candidate(pair: Pair) -> Candidate | None:
    graph, (left, right) = pair.graph, pair._rows
    cover = graph._cover
    ties = np.append(_between(cover, left, right), _between(cover, right + cover.shift, left))
    if pair.ratio > 0.8:
        return None
    return Candidate(pair, ties, cover.weights[ties].sum() / 2, 1 - pair.ratio)


def _between(cover: Cover, rows: Rows, others: Rows) -> Rows:
    starts = cover.starts[rows].astype(np.int64)
    counts = cover.starts[rows + 1] - starts
    entries = np.repeat(starts - counts.cumsum() + counts, counts) + np.arange(counts.sum())
    return entries[np.isin(cover.neighbours[entries], others)]


def ranked(graph: Graph, candidates: list[Candidate], count: int) -> list[Candidate]:
    weights = graph._cover.weights
    held = np.zeros(len(weights), np.bool_)
    queue = sorted((-one.weight * one.tight**2, i) for i, one in enumerate(candidates))
    chosen: list[Candidate] = []
    while queue and len(chosen) < count:
        _, i = heapq.heappop(queue)
        one = candidates[i]
        new = weights[one.ties[~held[one.ties]]].sum() / 2
        if new < _NEW * one.weight:
            continue
        if queue and (entry := (-new * one.tight**2, i)) > queue[0]:
            heapq.heappush(queue, entry)
        else:
            chosen.append(one)
            held[one.ties] = True
    return sorted(chosen, key=lambda one: -one.weight)
