"""A pair in sentences that are true of its seed.

A flow is always told from the seed: its own amount, and its own partners. So is a conflict,
unless the seed and its side share their main foe. The whole pair then follows in the line below.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Pair
from twosides.algorithms._seam import GraphTies, PairTies, Rows, joined
from twosides.datasets._seam import Facets, displayed

from .._model.question import Question
from .story import number, percent, side_names

_LETTERS = 100  # of a headline, beyond which it names fewer members
_NAMED = 3  # members of a side
_SLIGHT = 0.08  # of the heaviest on its list; a lighter member is counted and not named
_MAIN = 0.5  # of the heaviest on its side; a seed this heavy can speak for that side
_WEAK = 1 / 3  # of the volume across


def headline(question: Question, pair: Pair) -> str:
    telling = _Telling(question, pair)
    texts = map(telling.headline, range(_NAMED, 0, -1))
    return next((text for text in texts if len(text) <= _LETTERS), telling.headline(1))


def meaning(question: Question, pair: Pair) -> str:
    """The line below the headline: what share of all ties it tells of."""
    telling = _Telling(question, pair)
    return " ".join(telling.of_flow() if pair.graph.directed else telling.of_ties())


def caveats(question: Question, pair: Pair, target: str = "") -> list[str]:
    """Each way in which this is not quite what was asked for, or not what it may seem."""
    found = []
    if pair.over_limit:
        found.append("Over the size limit: no pair fits, so this is the seed with its best partner")
    elif pair.volume > question.size * pair.graph.volume * (1 + 1e-9):
        found.append("Over the size limit")
    if not pair.target_met:
        best = "its own pair gets no tighter"
        if not question.way.own_size:
            best = "this is the tightest pair found"
        tightest = bool(pair.ratio <= pair.frontier.ratios[-1])
        target = target or f"{pair.target:g}"
        found.append(f"Target {target} not met" + (f": {best}" if tightest else ""))
    dataset = question.dataset
    summed = (
        Facets(dataset).words.stocks and question.years and Facets(dataset).time.over_years == "sum"
    )
    if summed and (count := len(Facets(dataset).time.years_in(question.years))) > 1:
        found.append(f"Stocks of {count} years are added up, so the same people count again")
    telling = _Telling(question, pair)
    if reporter := telling.only_reporter():
        found.append(f"The data has only the ties of {reporter}")
    if (share := PairTies(pair).own_share(pair.seed)) is None:
        return [*found, "The seed is not in this pair"]
    if share < (1 - pair.ratio) / 3:
        found.append(f"Only {percent(share)} of the seed’s ties cross")
    elif 1 - pair.ratio < _WEAK:
        found.append("A weak pair: most of its ties lead elsewhere")
    if missed := telling.missed_partner():
        found.append(missed)
    return found


@dataclass(frozen=True)
class _Ranked:
    """Rows of the graph, the one to name first at the head, each with its weight."""

    rows: Rows
    weights: NDArray[np.float64]

    def led_by(self, row: int) -> _Ranked:
        order = np.argsort(self.rows != row, kind="stable")
        return _Ranked(self.rows[order], self.weights[order])

    def named(self, most: int) -> Rows:
        count = 1 + int((self.weights[1:most] >= _SLIGHT * self.weights.max()).sum())
        # A last name is no longer than "1 other country".
        return self.rows[: count + (len(self.rows) == count + 1 and most > 1)]


class _Telling:
    def __init__(self, question: Question, pair: Pair) -> None:
        self._question, self._pair, self._graph = question, pair, pair.graph
        self._words = question.facets.words
        self._net = "net " if question.weighting == "net" else ""
        self._seed = pair.graph.index(pair.seed)
        self._left, self._right = (_Ranked(*side) for side in PairTies(pair).ranked)
        self._receives = self._seed in self._right.rows
        self._home = self._right if self._receives else self._left
        self._own = float(self._home.weights[self._home.rows == self._seed].sum())
        # All of the seed's weight in the direction on show, and in the other.
        totals = GraphTies(pair.graph).totals(pair.seed)
        self._all, self._opposite = totals[::-1] if self._receives else totals
        self._is_minor = self._opposite > self._all * (1 + 1e-9)

    @cached_property
    def _partners(self) -> _Ranked:
        """The seed's own ties across."""
        own = PairTies(self._pair).crossing(self._graph.nodes, str(self._pair.seed))
        return _Ranked(own.source if self._receives else own.target, own.weight)

    @cached_property
    def _speaks_for_its_side(self) -> bool:
        """Whether the seed is a main member, and the others that would be named share its foe."""
        home, partners = self._home, self._partners
        if len(home.rows) == 1 or self._own < _MAIN * home.weights[0] or not self._own:
            return False
        named = home.led_by(self._seed).named(_NAMED)
        shared = PairTies(self._pair).between(named, partners.rows[:1], len(named)).weight
        return len(shared) == len(named) and shared[-1] >= _SLIGHT * partners.weights[0]

    def headline(self, most: int) -> str:
        if not self._own:
            return self._of_both(self._list(self._left, most), self._list(self._right, most))
        seed = self._name(self._seed)
        if self._graph.directed:
            return self._flow(seed, self._list(self._partners, most))
        if not self._speaks_for_its_side:
            verb = "clashed with" if self._words.kind == "conflict" else "is tied to"
            return f"{_closed(seed)} {verb} {self._list(self._partners, most)}"
        left, right = self._left.led_by(self._seed), self._right.led_by(self._partners.rows[0])
        return self._of_both(self._list(left, most, noun=False), self._list(right, most))

    def of_ties(self) -> list[str]:
        what = "conflict" if self._words.kind == "conflict" else "tie weight"
        count, share = sum(map(len, PairTies(self._pair).rows)), percent(1 - self._pair.ratio)
        whole = (
            f"{share.capitalize()} of the {what} of these {count:,} {self._words.places} "
            "is with the opposite side."
        )
        if not self._own:
            return [whole]
        own = percent(self._own / self._all)
        if self._speaks_for_its_side:
            return [whole, f"For {_closed(self._name(self._seed))} it is {own}."]
        group = [f"In the whole pair, {self._of_both(*self._briefly())}."]
        return [f"That is {own} of its {what}.", *group * (len(self._home.rows) > 1), whole]

    def of_flow(self) -> list[str]:
        net, (out, into) = self._net, map(percent, PairTies(self._pair).flow_shares)
        origins = side_names(self._question.dataset)[0].lower()
        shares = f"{out} of the {origins}’ {net}outflow and {into} of the destinations’ {net}inflow"
        if not self._own:
            return [f"That is {shares}."]
        way, back = ("inflow", "outflow") if self._receives else ("outflow", "inflow")
        counted = self._question.weighting != "relative"
        reported = "reported " if self._words.partial else ""
        first = f"That is {percent(self._own / self._all)} of its {reported}{net}{way}"
        if self._is_minor and counted:
            first += f" of {_round(self._all)}, against {'a net' if net else 'an'} {back} of "
            first += _round(self._opposite)
        if len(self._home.rows) == 1 and not self._is_minor:
            if self.only_reporter():
                return [f"{first}."]
            theirs = "their" if len(self._partners.rows) > 1 else "that partner’s"
            return [f"{first}, and {out if self._receives else into} of {theirs} {net}{back}."]
        left, right = self._briefly()
        amount = f"{_round(PairTies(self._pair).total)} in all, or " if counted else ""
        return [f"{first}.", f"The whole pair runs from {left} to {right}: {amount}{shares}."]

    def _briefly(self) -> list[str]:
        return [self._list(side, 2, noun=False) for side in (self._left, self._right)]

    def only_reporter(self) -> str:
        """The seed or its main partner, if every tie is that one's: as in one country's trade."""
        graph = self._graph
        if graph.directed and graph.edges > _NAMED:
            for row in (self._seed, *self._partners.rows[:1]):
                if sum(GraphTies(graph).totals(graph.labels[row])) >= graph.total_weight * (
                    1 - 1e-9
                ):
                    return self._name(row)
        return ""

    def missed_partner(self) -> str:
        """A caveat, if the seed's heaviest tie in its direction does not cross."""
        main = PairTies(self._pair).strongest(str(self._pair.seed), 1)
        if not main or (self._own and self._partners.weights[0] >= main[0].weight * (1 - 1e-9)):
            return ""
        row = self._graph.index(main[0].other)
        where = "on its own side" if row in self._home.rows else "left out"
        return f"Its main partner, {self._name(row)}, is {where}"

    def _flow(self, seed: str, partners: str) -> str:
        amount, receives = self._amount(self._own), self._receives
        verbs = ("lost", "gained") if self._net else ("sent", "received")
        if self._question.weighting == "relative":
            ends = (partners, seed) if receives else (_closed(seed), partners)
            return "Flows lean from {} towards {}".format(*ends) + (
                ", but mostly the other way" if self._is_minor else ""
            )
        told = (
            f"{_closed(seed)} {verbs[receives]} {amount} {'from' if receives else 'to'} {partners}"
        )
        if self._words.kind == "flight" and not (self._net or receives):
            told = f"{amount} fled {seed} for {partners}"
        if self._words.stocks and not self._net:
            hosted = f"{_closed(seed)} held {amount} from {partners}"
            told = (
                hosted
                if receives
                else f"{amount[0].upper()}{amount[1:]} from {_closed(seed)} lived in {partners}"
            )
        return told + (f", but {verbs[not receives]} more in all" if self._is_minor else "")

    def _of_both(self, left: str, right: str) -> str:
        if not self._graph.directed:
            tied = "are tied to" if len(self._left.rows) > 1 else "is tied to"
            return f"{left} {'clashed with' if self._words.kind == 'conflict' else tied} {right}"
        if self._question.weighting == "relative":
            return f"Flows lean from {left} towards {right}"
        flows = "Net flows" if self._net else "Flows"
        return f"{flows} of {_round(PairTies(self._pair).total)} run from {left} to {right}"

    def _amount(self, weight: float) -> str:
        unit = self._words.unit
        if unit == "weight":
            return f"a {self._net}{'stock' if self._words.stocks else 'flow'} of {_round(weight)}"
        return (
            f"{'a net ' if self._net else ''}{_round(weight)} {'person' if weight == 1 else unit}"
        )

    def _list(self, members: _Ranked, most: int, *, noun: bool = True) -> str:
        """The first few by name, and the rest by number."""
        names = [self._name(row, brief=True) for row in members.named(most)]
        if rest := len(members.rows) - len(names):
            others = f"other {self._words.places if rest > 1 else self._words.place}"
            names.append(f"{rest:,} {others if noun or rest == 1 else 'others'}")
        return joined(names)

    def _name(self, row: int, *, brief: bool = False) -> str:
        """In a list, a county's state is in brackets, and is left out if it is the seed's."""
        name = GraphTies(self._graph).name(row)
        if name.isdigit():
            return f"{self._words.place.capitalize()} {displayed(name)}"
        county, _, state = name.rpartition(", ")
        if not (brief and county and self._words.place == "county"):
            return displayed(name)
        at_home = self._own and GraphTies(self._graph).name(self._seed).endswith(f", {state}")
        return displayed(county if at_home or county == state else f"{county} ({state})")


def _closed(name: str) -> str:
    """Harlan, Kentucky, takes a second comma."""
    return f"{name}," if "," in name else name


def _round(value: float) -> str:
    return number(float(f"{value:.3g}") if value >= 10_000 else value)
