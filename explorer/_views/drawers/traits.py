"""For each trait, both sides' members along its axis, against all places."""

from collections.abc import Callable
from typing import NamedTuple, TypedDict

import numpy as np

from twosides.algorithms._seam import Contrast, Floats, PairTies
from twosides.datasets._seam import Trait, displayed

from ..._model import reasons
from ..._model.state import State
from ..._wiring.component import View, script, styles
from ..._words import story, why

_MOST = 60  # members of each side
_BINS, _SLOTS = 48, 8
_SKEWED = 8  # where the largest value is this many times the median, the axis is logarithmic


class Dot(NamedTuple):
    id: str
    side: int
    at: float  # along the axis, from 0 to 1
    size: float  # its share of the weight across
    words: str


class Strip(TypedDict):
    label: str
    sides: tuple[str, str]  # their values
    category: str  # that those are shares of
    stands_out: bool
    places: list[float]  # how many of all lie in each stretch of the axis
    ticks: list[tuple[float, str]]
    dots: list[Dot]


class TraitsPayload(TypedDict):
    hint: str
    flow: str
    sides: tuple[str, str]
    strips: list[Strip]


class Traits(View):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state, sizing_mode="stretch_both")
        self.follow(self._draw, "answer", "pair", "drawer", "fit")

    def on_point(self, node: str | None) -> None:
        self._state.pointed = node

    def _draw(self) -> None:
        state, pair = self._state, self._state.pair
        if state.drawer != "traits" or pair is None or state.whole:
            self.present(
                TraitsPayload(hint="There is no pair to show.", flow="", sides=("", ""), strips=[])
            )
            return
        question = state.answer.question
        known = reasons.described(question)
        found, told = known.compare(pair)
        strips = [
            self._strip(known.traits[one.trait], one, one in told)
            for one in (*told, *(one for one in found if one not in told))
        ]
        hint = f"Grey is all {question.facets.words.places}. A dot’s size is its weight across."
        hint = hint if strips else "No trait is known for these places in this window."
        excess = state.fit and state.fit.of_pair(question, pair)
        flow = why.in_full(question, excess) if excess else state.fit.note if state.fit else ""
        sides = story.side_names(question.dataset)
        self.present(TraitsPayload(hint=hint, flow=flow, sides=sides, strips=strips))

    def _strip(self, trait: Trait, contrast: Contrast, stands_out: bool) -> Strip:
        question, pair = self._state.answer.question, self._state.pair
        place, ticks = _slots(trait, contrast) if trait.categories else _axis(trait)
        dots = []
        for side, (rows, across) in enumerate(PairTies(pair).ranked):
            values, shares = trait.values[rows[:_MOST]], across[:_MOST] / across.sum()
            for row, value, at, share in zip(rows, values, place(values), shares, strict=False):
                if value == value:
                    node = pair.graph.labels[row]
                    words = (
                        why.category(trait, int(value))
                        if trait.categories
                        else why.value(trait, value, 3) + trait.unit
                    )
                    words = f"{story.named(question, node)}: {words}"
                    dots.append(Dot(node, side, round(at, 4), round(share, 4), words))
        known = place(trait.values[~np.isnan(trait.values)])
        counts, _ = np.histogram(known, len(ticks) if trait.categories else _BINS, (0, 1))
        label = why.label(trait).removeprefix("the ")
        right, left = why.values(trait, contrast)
        return Strip(
            label=label[0].upper() + label[1:] + (trait.when and f", {trait.when}"),
            sides=(left, right),
            category="" if contrast.category is None else why.category(trait, contrast.category),
            stands_out=stands_out,
            places=(counts / counts.max()).round(3).tolist(),
            ticks=ticks,
            dots=dots,
        )


_Axis = tuple[Callable[[Floats], Floats], list[tuple[float, str]]]


def _axis(trait: Trait) -> _Axis:
    low, middle, high = np.nanquantile(trait.values, [0, 0.5, 1])
    scale = np.log if low > 0 and high > _SKEWED * middle else np.positive

    def place(values: Floats) -> Floats:
        return np.asarray((scale(values) - scale(low)) / (scale(high) - scale(low)))

    if scale is np.log:
        decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high))
        marks = np.outer(decades, [1] if high > 500 * low else [1, 2, 5]).ravel()
        marks = marks[(low <= marks) & (marks <= high)]
    else:
        unit = 10 ** np.floor(np.log10((high - low) / 3))
        step = unit * next(n for n in (1, 2, 5, 10) if (high - low) / (n * unit) <= 6)
        marks = step * np.arange(np.ceil(low / step), high / step + 1e-9)
    marks = marks[:: len(marks) // 8 + 1]
    words = (why.value(trait, mark, 6) for mark in marks)
    return place, list(zip(place(marks).round(4).tolist(), words, strict=True))


def _slots(trait: Trait, contrast: Contrast) -> _Axis:
    """The commonest categories and the one that is told, with a last slot for the rest."""
    counts = np.bincount(trait.values[~np.isnan(trait.values)].astype(int)).astype(float)
    counts[contrast.category or 0] = np.inf
    shown = np.sort(np.argsort(-counts, kind="stable")[: min(_SLOTS, np.count_nonzero(counts))])
    names = [displayed(trait.categories[at], 20) for at in shown]
    names += ["others"] * bool(np.count_nonzero(counts) > _SLOTS)
    slots = np.full(len(counts), len(shown))
    slots[shown] = np.arange(len(shown))

    def place(values: Floats) -> Floats:
        return np.asarray((slots[np.nan_to_num(values).astype(int)] + 0.5) / len(names))

    return place, [((at + 0.5) / len(names), name) for at, name in enumerate(names)]
