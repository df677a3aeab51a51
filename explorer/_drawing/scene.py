"""What the map shows of a pair. Places are the locator's numbers.

The live map and the exported pictures both draw from here, so they agree.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from twosides.algorithms import Pair
from twosides.algorithms._seam import Assessment, PairTies

from .._model.answer import Answer
from .._model.locator import Box, Locator
from .._words import changes, story, verdict
from . import lines

OUTSIDERS = 5
_NAMED = 7  # members of a side, and changes of each kind
_SLIGHT = 0.04  # of the heaviest of its side; a lighter place gets no label
_ALL_NAMED = 40  # nodes of a network
_FRAMED = 0.9  # of each side's weight
_CLOSEST = 1 / 7  # of the whole map: a closer view would leave little else to click
_MOST_OUTLINES = 400  # more would hide the map
_CHANGES = (("solid", "Joined", "+ "), ("dashed", "Left", "− "), ("dotted", "Changed side", "⇄ "))


@dataclass
class Scene:
    seed: list[int]  # empty if it has no place
    left: list[int] = field(default_factory=list)  # the heaviest first
    right: list[int] = field(default_factory=list)
    opacity: list[float] = field(default_factory=list)  # of the left, and then of the right
    doubtful: list[int] = field(default_factory=list)
    outside: list[int] = field(default_factory=list)
    outlined: dict[str, list[int]] = field(default_factory=dict)  # by the dash of the line
    arcs: list[lines.Arc] = field(default_factory=list)
    labels: list[tuple[int, str, str]] = field(default_factory=list)  # place, text and kind
    legend: list[tuple[str, str]] = field(default_factory=list)  # kind and words
    frame: Box | None = None  # the pair at its closest, or None for the whole map
    lost: int = 0  # members that have no place


def point_size(locator: Locator) -> float:
    """Points shrink as they crowd."""
    count = len(locator.ids) - locator.shape_count
    return 7.0 if locator.shapes else float(np.clip(110 / np.sqrt(max(count, 1)), 2.5, 16))


def opacity(share: Any) -> Any:
    """Of a member with this share of the weight of its side's heaviest."""
    return 0.3 + 0.7 * np.sqrt(share)


def scene(
    answer: Answer,
    pair: Pair | None,
    check: Assessment | None = None,
    member: str | None = None,
    *,
    arcs: bool = True,
    compared: bool = True,
) -> Scene:
    locator, question = answer.locator, answer.question
    shown = Scene(locator.numbers([question.seed]).tolist())
    shown.legend.append(("seed", "Seed"))
    _name(shown, answer, shown.seed, "seed")
    _name(
        shown, answer, locator.numbers([*question.left, *question.right, member]).tolist(), "main"
    )
    if pair:
        shown.arcs = lines.arcs(locator, pair, member) if arcs else []
        if compared:
            _add_changes(shown, answer, pair)
        _add_members(shown, answer, pair)
        shown.doubtful = locator.numbers(verdict.doubtful(pair, check)).tolist()
        shown.legend += [("doubtful", "Doubtful")] if shown.doubtful else []
        _add_outsiders(shown, answer, pair)
    if not locator.shapes and len(locator.ids) <= _ALL_NAMED:
        _name(shown, answer, list(range(len(locator.ids))), "other")
    if not answer.has_data.all():
        shown.legend.append(("blank", "No data"))
    return shown


def _name(shown: Scene, answer: Answer, places: list[int], kind: str, sign: str = "") -> None:
    """Labels come in the order in which they get room. A county's state shows on the map."""
    taken = {place for place, _, _ in shown.labels}
    county = answer.question.facets.words.place == "county"
    for place in dict.fromkeys(places):
        if place not in taken:
            name = answer.locator.names[place]
            if answer.has_data[place]:  # a map has the name of one day, such as "Japan (occupied)"
                name = answer.question.facets.names.shown(answer.locator.ids[place])
            name = (county and name.rpartition(", ")[0]) or name
            shown.labels.append((place, sign + (name[:39] + "…" if name[40:] else name), kind))


def _add_members(shown: Scene, answer: Answer, pair: Pair) -> None:
    locator, main = answer.locator, []
    framed = shown.seed + [place for place, _, _ in shown.labels]
    names = story.side_names(answer.question.dataset)
    for at, (side, (rows, across)) in enumerate(
        zip(("left", "right"), PairTies(pair).ranked, strict=True)
    ):
        shown.legend.insert(at, (side, f"{names[at]} ({len(rows):,})"))
        places = locator.of_rows(pair.graph)[rows]
        shown.lost += int((places < 0).sum())
        places, across = places[places >= 0], across[places >= 0]
        shares = np.where(np.isin(places, shown.seed), 1, across / (across[:1].sum() or 1))
        setattr(shown, side, places.tolist())
        shown.opacity += ((20 * opacity(shares)).round() / 20).tolist()
        named = zip(shares[:_NAMED].tolist(), places[:_NAMED].tolist(), strict=True)
        main += [(-share, place) for share, place in named if share >= _SLIGHT]
        framed += places[: np.searchsorted(across.cumsum(), _FRAMED * across.sum()) + 1].tolist()
    _name(shown, answer, [place for _, place in sorted(main)], "main")
    shown.frame = _frame(locator, framed)


def _frame(locator: Locator, places: list[int]) -> Box | None:
    whole, box = (np.reshape(locator.box(n), (2, 2)) for n in (None, np.array(places, int)))
    reach = whole[1] - whole[0]
    crowded = 0 if locator.shapes else 6 / np.sqrt(len(locator.ids) or 1)
    size = np.maximum(box[1] - box[0], reach * max(_CLOSEST, crowded))
    if (size / reach).max() > 0.8:
        return None
    left, bottom, right, top = (box.mean(axis=0) + np.outer([-0.5, 0.5], size)).ravel().tolist()
    return left, bottom, right, top


def _add_outsiders(shown: Scene, answer: Answer, pair: Pair) -> None:
    rows, weights = PairTies(pair).outside(OUTSIDERS)
    heaviest = min(across[0] for _, across in PairTies(pair).ranked)
    places = answer.locator.of_rows(pair.graph)[rows[weights >= _SLIGHT * heaviest]]
    shown.outside = places[places >= 0].tolist()
    shown.legend += [("outside", "Most tied outside")] if shown.outside else []
    _name(shown, answer, shown.outside, "outside")


def _add_changes(shown: Scene, answer: Answer, pair: Pair) -> None:
    """Outline what differs from another window, another method, or the planted pair."""
    locator = answer.locator

    def outline(dash: str, words: str, nodes: list[Hashable]) -> list[int]:
        places: list[int] = locator.numbers(nodes).tolist()
        if places:
            shown.outlined[dash] = places
            shown.legend.append((dash, words))
        return places

    if changed := changes.over_time(answer, pair):
        for (dash, words, sign), nodes in zip(_CHANGES, changed, strict=True):
            places = outline(dash, words, nodes[:_MOST_OUTLINES])
            _name(shown, answer, places[: _NAMED // 2], "main", sign)
    elif rival := answer.rival_at(pair.target):
        differing = [node for nodes in changes.between(rival, pair) for node in nodes]
        outline("dashed", "Differs", differing * (len(differing) <= _MOST_OUTLINES))
    elif not locator.geographic:
        same = story.planted(pair, answer.question.dataset)
        outline("dashed", "Differs from the planted pair", [n for n in same if not same[n]])
