"""What may be said of a seed, as values. `sentences.py` turns them into words.

A claim about its partners is a fact, read from its own row. One about its pair is a finding.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from twosides.algorithms import Pair
from twosides.algorithms._seam import Floats, GraphTies, PairTies, Rows

from .._model.partners import Partners

NAMED = 3
_MAIN = 0.5  # of the first partner's weight: one of the first three that has this must be named
_WORTH = 0.15  # and one that has this is, if there is room
_LARGE = 0.4  # of the flow in the seed's direction: so much the other way is told too


@dataclass(frozen=True)
class Leaders:
    """The heaviest partners in one direction."""

    rows: Rows
    amount: float  # theirs
    total: float  # of all partners
    others: int
    ahead: bool  # each is heavier than all the others


@dataclass(frozen=True)
class Own:
    receives: bool
    main: Leaders | None  # None if nothing runs in the seed's direction
    back: Leaders | None  # the other way, if that is large too
    balance: float  # what runs in the seed's direction, less what runs back


@dataclass(frozen=True)
class Part:
    """The seed's part in its pair."""

    role: Literal["core", "fringe"] | None  # None if it is no member
    cores: list[Rows]  # the left and the right, heaviest first
    rivals: Rows  # main members of its own side that it has a tie with, heaviest first


def own(partners: Partners, worth: float = _WORTH) -> Own:
    total, opposite = float(partners.weight.sum()), float(partners.back.sum())
    main = _leaders(partners.rows, partners.weight, NAMED, worth)
    back = _leaders(partners.rows, partners.back, 1 if main else NAMED, _MAIN)
    return Own(
        partners.receives, main, back if opposite >= _LARGE * total else None, total - opposite
    )


def briefest(partners: Partners) -> Own:
    return own(partners, _MAIN)


def _leaders(rows: Rows, weights: Floats, most: int, worth: float) -> Leaders | None:
    order = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
    if not len(order):
        return None
    rows, weights = rows[order], weights[order]
    needed, count = (int(np.sum(weights[:most] >= share * weights[0])) for share in (_MAIN, worth))

    def ahead() -> bool:
        return count == len(rows) or bool(weights[count - 1] > weights[count] * (1 + 1e-9))

    while count > needed and not ahead():
        count -= 1
    amount, total = float(weights[:count].sum()), float(weights.sum())
    return Leaders(rows[:count], amount, total, len(rows) - count, ahead())


def part(pair: Pair, partners: Partners) -> Part:
    ties, seed = PairTies(pair), pair.graph.index(pair.seed)
    cores, (side,) = ties.cores, ties.side_of(np.array([seed]))
    if side is None:
        return Part(None, cores, partners.rows[:0])
    main = np.r_[cores[0][:NAMED], partners.rows[:NAMED]]
    rivals = np.isin(partners.rows, np.intersect1d(main, ties.rows[0])) & (not pair.graph.directed)
    return Part(
        "core" if seed in cores[side == "right"] else "fringe", cores, partners.rows[rivals]
    )


def share_foes(pair: Pair, rows: Rows) -> bool:
    """Whether each of these members of the left has a foe on the right that another has too."""
    graph, right = GraphTies(pair.graph), PairTies(pair).rows[1]
    foes = np.array([graph.weights_with(row, right)[0] > 0 for row in rows.tolist()])
    return bool((foes & (foes.sum(axis=0) > 1)).any(axis=1).all())
