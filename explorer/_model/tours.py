"""The paper's eight pictures, as questions that the explorer can ask again."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from twosides.algorithms import Pair
from twosides.algorithms._seam import PAPER, TIGHTEST, GraphTies, PairTies
from twosides.datasets import Dataset
from twosides.datasets._seam import Years

from . import settings
from .answer import search
from .offer import Offer
from .question import Question

COMPARED = PAPER, TIGHTEST
_DISPUTES = ("disputes-3.1", "disputes")


@dataclass(frozen=True)
class Tour:
    label: str
    figure: str  # in the paper
    keys: tuple[str, ...]  # the paper's own data set, then any that may stand in
    seed: str
    years: Years | None
    reported: float  # the paper's β or flow ratio
    imbalance: float | None = None  # the paper's cut imbalance

    def key(self, offer: Offer) -> str:
        """The closest data set at hand, or else the one that can be downloaded."""
        return next(filter(offer.has, self.keys), self.keys[-1])

    def view(self, method: str = PAPER.key, stop: bool = True) -> dict[str, Any]:
        """The settings of the map. With `stop`, the paper's figure is the target."""
        view = {"seed": self.seed, "years": self.years, "method": method}
        return view | {"target": self.reported if stop else None, "zoom": self.years is None}

    def question(self, dataset: Dataset, method: str) -> Question:
        values, _ = settings.opening(dataset, self.view(method))
        names = ("seed", "years", "size", "side", "method", "weighting")
        return Question(dataset, **{name: values[name] for name in names})

    def run(self, dataset: Dataset) -> dict[str, Pair]:
        """The tightest pair of each method."""
        return {one.key: search(self.question(dataset, one.key)) for one in COMPARED}

    def caption(self, key: str, found: Mapping[str, Pair]) -> str:
        """What the computed pairs show, and how far they can be compared with the paper."""
        theirs, tightest = (found[one.key] for one in COMPARED)
        reach = [m.label for m in COMPARED if found[m.key].retarget(self.reported).target_met]
        who = ["Neither method reaches", "Only {} reaches", "Both methods reach"][len(reach)]
        gain = round(theirs.ratio, 3) - round(tightest.ratio, 3)
        ours = f"ours is {abs(gain):.3f} {'lower' if gain > 0 else 'higher'}"
        verdict = f"{who.format(*reach)} the reported figure. "
        verdict += f"At their tightest, {ours if gain else 'they are level'}."
        if self.years is None:
            name = GraphTies(tightest.graph).name(tightest.graph.index(self.seed))
            chosen = f"The paper does not name its counties, so we chose one: {name}."
            return " ".join(filter(None, [verdict, self._elsewhere(found), chosen]))
        if key != self.keys[0]:
            return f"{verdict} This is version 4.03 of the disputes, and the paper used 3.1."
        return f"{verdict} This is the paper’s own data, version 3.1."

    def at_home(self, pair: Pair) -> float:
        """The share of a pair's weight across that its members in the seed's state hold."""
        members = PairTies(pair).members
        weights = members["to_other_side"]
        home = [node[:2] == self.seed[:2] for node in members["id"]]  # a FIPS code's state
        return float(weights[home].sum() / (weights.sum() or 1))

    def _elsewhere(self, found: Mapping[str, Pair]) -> str:
        pairs = [pair.retarget(stop) for pair in found.values() for stop in (self.reported, None)]
        low = sorted(share for pair in pairs if (share := self.at_home(pair)) < 0.5)
        if not low:
            return ""
        shares = "–".join(dict.fromkeys(f"{100 * share:.0f}" for share in (low[0], low[-1])))
        many = ("One", "Two", "Three", "All")[len(low) - 1]
        verb, whose = ("are", "their") if len(low) > 1 else ("is", "its")
        return (
            f"{many} of the four pairs {verb} mostly about other states: "
            f"{self.label} has {shares}% of {whose} weight."
        )


TOURS = (
    Tour("1816–1900", "1(a)", _DISPUTES, "2", (1816, 1900), 0.361),
    Tour("1900–1950", "1(b)", _DISPUTES, "2", (1900, 1950), 0.356),
    Tour("1950–1990", "1(c)", _DISPUTES, "2", (1950, 1990), 0.170),
    Tour("1990–2010", "1(d)", _DISPUTES, "2", (1990, 2010), 0.191),
    Tour("Ohio", "1(e)", ("migration",), "39035", None, 0.56, 0.50),
    Tour("New York", "1(f)", ("migration",), "36061", None, 0.58, 0.49),
    Tour("California", "1(g)", ("migration",), "06075", None, 0.67, 0.49),
    Tour("Florida", "1(h)", ("migration",), "12086", None, 0.79, 0.42),
)


def tour_at(key: str | None, seed: str | None, years: Years | None) -> Tour | None:
    """The tour that this view belongs to, however the user came to it."""
    return next((t for t in TOURS if key in t.keys and (t.seed, t.years) == (seed, years)), None)
