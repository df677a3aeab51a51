"""Which traits of the nodes part the two sides of a pair."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import ndtr, ndtri

from .._cover import Floats
from .._graph import Graph
from .._pair import Pair, Rows
from .._ties import GraphTies, PairTies

_ONE_WAY = 0.8  # of the weight across must run to a higher number, or to a lower one
_APART = 0.5  # the least difference between the sides' shares of a category
_KNOWN = 2 / 3  # of the weight across must have a value at both ends
_CHANCE = 0.07  # that traits dealt at random would give a pair any finding; shared among them
_WIDE = 0.2  # that chance for one trait that bears on the graph: its gap need only be wide
_OWN = 1 / 3  # of the gap must remain among nodes of like size
_TOGETHER = 0.5  # a correlation, above which two traits are one story
_MOST = 2
_SURE = 3  # standard errors
_TILTS = 2.0 ** np.arange(-1, 12, 0.5)


@dataclass(frozen=True, eq=False)
class Scale:
    """One trait of a graph's rows, NaN where it is not known. Categories are numbered from 0."""

    values: Floats
    categorical: bool
    scores: Floats  # the ranks of the values, as standard normal numbers; 0 if not known
    beyond_size: Floats  # less what the nodes' sizes predict
    bears: bool  # on the graph as a whole, as a trait dealt at random would not


def scales_of(graph: Graph, traits: Iterable[tuple[Floats, bool]]) -> list[Scale]:
    """For the values of each trait, and whether they are categories."""
    ties, scales = GraphTies(graph), []
    sizes, partner = ties.weights, _main_partners(graph)
    gains = ties.degrees[1] - ties.degrees[0]
    for values, categorical in traits:
        known = ~np.isnan(values) & (sizes > 0)
        scores, size = np.zeros((2, len(values)))
        scores[known], size[known] = _normal(values[known]), _normal(sizes[known])
        slope = scores @ size / (size @ size or 1)
        values = np.where(known, values, np.nan)
        bears = _bears_on_ties(values, categorical, scores, partner)
        if graph.directed and not categorical:
            bears = bears or _bears_on_gains(scores[known], gains[known] / sizes[known])
        scales.append(Scale(values, categorical, scores, scores - slope * size, bears))
    return scales


def _main_partners(graph: Graph) -> Rows:
    """Each node's heaviest, in its main direction."""

    def heaviest(matrix: sparse.csr_array) -> Rows:
        counts, found = np.diff(matrix.indptr), np.zeros(graph.nodes, np.int64)
        rows = np.flatnonzero(counts)
        most = np.repeat(np.maximum.reduceat(matrix.data, matrix.indptr[rows]), counts[rows])
        at = np.flatnonzero(matrix.data == most)
        found[np.searchsorted(matrix.indptr, at, "right") - 1] = matrix.indices[at]
        return found

    out, into = heaviest(graph._out), heaviest(graph._in)
    return np.where(graph._out_degree >= graph._in_degree, out, into)


def _bears_on_ties(values: Floats, categorical: bool, scores: Floats, partner: Rows) -> bool:
    """Whether nodes are like their main partners, or unlike them, far beyond chance."""
    rows = np.flatnonzero(~np.isnan(values) & ~np.isnan(values[partner]))
    if categorical:
        own, other = (values[end].astype(int) for end in (rows, partner[rows]))
        shares = np.bincount(own, minlength=other.max(initial=0) + 1) / max(len(rows), 1)
        likeness = (own == other) - shares[own] - shares[other] + shares @ shares
    else:
        likeness = scores[rows] * scores[partner[rows]]
    # Two nodes that are each other's partner count twice.
    return bool(abs(likeness.sum()) > _SURE * np.sqrt(2 * likeness @ likeness))


def _bears_on_gains(scores: Floats, gains: Floats) -> bool:
    """Whether nodes with high values take in more than they send, or less, far beyond chance."""
    ranks = _normal(gains)
    products = scores * (ranks - ranks.sum() / max(len(ranks), 1))
    return bool(abs(products.sum()) > _SURE * np.linalg.norm(products))


class Contrast(NamedTuple):
    """The sides' values, weighted by the weight across; for a category, its share of each side."""

    trait: int
    left: float
    right: float
    category: int | None
    one_way: float  # the share of the weight across that runs to a higher value; equals count half
    chance: float


def contrasts(pair: Pair, scales: Sequence[Scale]) -> list[Contrast]:
    """One for each trait that enough of the pair has a value for."""
    ties = PairTies(pair).crossing(pair.graph.edges)
    members, ends = np.unique([ties.source, ties.target], return_inverse=True)
    ends, found = ends.reshape(2, -1), []
    for number, scale in enumerate(scales):
        own = scale.values[members]
        weight = ties.weight * ~np.isnan(own[ends]).any(axis=0)
        if not weight.any() or weight.sum() < _KNOWN * ties.weight.sum():
            continue
        weight, own, category = weight / weight.sum(), np.nan_to_num(own), None
        sides = [np.bincount(end, weight, len(members)) for end in ends]
        # Each member is evidence, so the heavy ones do not speak for all.
        votes = np.subtract(*(np.sqrt(side) / np.sqrt(side).sum() for side in sides[::-1]))
        if scale.categorical:
            gaps = np.bincount(own.astype(int), sides[1] - sides[0])
            category = int(np.abs(gaps + 1e-9).argmax())
            own = (own == category).astype(float)
            chance = _of_a_category(scale, category, votes * np.sign(gaps[category]), own)
        else:
            scores = scale.scores[members]
            lead = votes @ scores * np.sign((sides[1] - sides[0]) @ scores)
            chance = 2 * float(ndtr(-lead / np.linalg.norm(votes)))
            gap, rest = (votes @ one[members] for one in (scale.scores, scale.beyond_size))
            chance = chance if gap and rest / gap >= _OWN else 1.0
        one_way = float(weight @ (1 + np.sign(own[ends[1]] - own[ends[0]])) / 2)
        left, right = (float(side @ own) for side in sides)
        found.append(Contrast(number, left, right, category, one_way, min(chance, 1.0)))
    return found


def standing_out(found: Sequence[Contrast], scales: Sequence[Scale]) -> list[Contrast]:
    """The one or two that are worth telling, the clearest first."""
    told: list[Contrast] = []
    for one in sorted(found, key=lambda one: (one.chance, one.trait)):
        rises = one.right > one.left
        if one.category is None:
            parts = (one.one_way if rises else 1 - one.one_way) >= _ONE_WAY
        else:
            parts = abs(one.right - one.left) >= _APART
        alike = any(_correlation(one, other, scales) > _TOGETHER for other in told)
        allowed = _WIDE if scales[one.trait].bears else _CHANCE / len(found)
        if parts and one.chance <= allowed and not alike:
            told.append(one)
    return told[:_MOST]


def _of_a_category(scale: Scale, category: int, votes: Floats, has: Floats) -> float:
    """Chernoff's bound, times the number of ways in which some category could have led."""
    counts = np.bincount(scale.values[~np.isnan(scale.values)].astype(int), minlength=category + 1)
    share = counts[category] / counts.sum()
    if share in (0, 1):
        return 1.0
    terms = np.logaddexp(np.log1p(-share), np.log(share) + np.outer(_TILTS, votes)).sum(axis=1)
    ways = 2 if len(counts) == 2 else 2 * np.count_nonzero(counts)
    return float(ways * np.exp(min((terms - _TILTS * (votes @ has)).min(), 0)))


def _correlation(one: Contrast, other: Contrast, scales: Sequence[Scale]) -> float:
    a, b = (
        scales[c.trait].scores if c.category is None else scales[c.trait].values == c.category
        for c in (one, other)
    )
    return abs(float(np.corrcoef(a, b)[0, 1]))


def _normal(values: Floats) -> Floats:
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray(ndtri((counts.cumsum() - counts / 2) / max(len(values), 1))[which])
