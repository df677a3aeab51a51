"""What the map shows of a pair. Places are the locator's numbers.

The live map and the exported pictures both draw from here, so they agree.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from twosides.algorithms import Pair
from twosides.algorithms._seam import Assessment, PairTies

from .._model.answer import Answer
from .._model.locator import Box, Locator
from .._model.partners import Partners, Shift, partners
from .._words import caveats, changes, claims, story
from . import lines

_OUTSIDERS = 5  # of the seed's partners, so many are marked if they are not in the pair
_NAMED = 7  # members of a side
_SLIGHT = 0.04  # of the heaviest of its side; a lighter place gets no label
_ALL_NAMED = 40  # nodes of a network
_FRAMED = 0.9  # of each side's weight
_CLOSEST = 1 / 7  # of the whole map: a closer view would leave little else to click
_MOST_OUTLINES = 400  # more would hide the map
_CHANGED = 10


@dataclass
class Scene:
    seed: list[int]  # empty if it has no place
    left: list[int] = field(default_factory=list)  # the heaviest first
    right: list[int] = field(default_factory=list)
    opacity: list[float] = field(default_factory=list)  # of the left, and then of the right
    tints: list[str] = field(default_factory=list)  # likewise, if not the colours of the two sides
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
    add_names(shown, answer, shown.seed, "seed")
    add_names(
        shown, answer, locator.numbers([*question.left, *question.right, member]).tolist(), "main"
    )
    if compared and answer.shift:
        _add_shift(shown, answer, answer.shift)
    elif question.seed in locator.parts:
        add_outline(
            shown, answer, "solid", "In the seed", [*question.facets.groups.members(question.seed)]
        )
    if pair:
        own = partners(question, pair)
        shown.arcs = lines.arcs(locator, pair, own, member) if arcs else []
        if compared and not answer.shift:
            _add_differences(shown, answer, pair)
        _add_partners(shown, answer, pair, own)
        _add_members(shown, answer, pair)
        shown.doubtful = locator.numbers(caveats.doubtful(pair, check)).tolist()
        shown.legend += [("doubtful", "Doubtful")] if shown.doubtful else []
        add_names(shown, answer, shown.outside, "outside")
    if not locator.shapes and len(locator.ids) <= _ALL_NAMED:
        add_names(shown, answer, list(range(len(locator.ids))), "other")
    if not answer.has_data.all():
        shown.legend.append(("blank", blank_words(answer)))
    return shown


def add_names(shown: Scene, answer: Answer, places: list[int], kind: str, form: str = "{}") -> None:
    """Labels come in the order in which they get room. A county's state shows on the map."""
    taken = {place for place, _, _ in shown.labels}
    county = answer.question.facets.words.place == "county"
    for place in dict.fromkeys(places):
        if place not in taken:
            name = answer.locator.names[place]
            if answer.has_data[place]:  # a map has the name of one day, such as "Japan (occupied)"
                name = answer.question.facets.names.shown(answer.locator.node(place))
            name = (county and name.rpartition(", ")[0]) or name
            shown.labels.append((place, form.format(name[:39] + "…" if name[40:] else name), kind))


def _add_members(shown: Scene, answer: Answer, pair: Pair) -> None:
    locator, main = answer.locator, []
    framed = shown.seed + _rest_of_seed(answer) + [place for place, _, _ in shown.labels]
    names = story.side_names(answer.question.dataset)
    for at, (side, (rows, across)) in enumerate(
        zip(("left", "right"), PairTies(pair).ranked, strict=True)
    ):
        shown.legend.insert(at, (side, f"{names[at]} ({len(rows):,})"))
        places = locator.of_rows(pair.graph)[rows]
        shown.lost += int((places < 0).sum())
        places, across = places[places >= 0], across[places >= 0]
        shares = np.where(np.isin(places, shown.seed), 1, across / (across[:1].sum() or 1))
        own = _rest_of_seed(answer) if np.isin(shown.seed, places).any() else []
        setattr(shown, side, places.tolist() + own)
        shown.opacity += ((20 * opacity(shares)).round() / 20).tolist() + [1.0] * len(own)
        named = zip(shares[:_NAMED].tolist(), places[:_NAMED].tolist(), strict=True)
        main += [(-share, place) for share, place in named if share >= _SLIGHT]
        framed += places[: np.searchsorted(across.cumsum(), _FRAMED * across.sum()) + 1].tolist()
    add_names(shown, answer, [place for _, place in sorted(main)], "main")
    shown.frame = frame_of(locator, framed)


def _rest_of_seed(answer: Answer) -> list[int]:
    """The further places of a seed that is a group."""
    return [int(place) for place in answer.locator.parts.get(answer.question.seed, ())[1:]]


def blank_words(answer: Answer) -> str:
    return "Outside, or no ties" if answer.question.facets.groups.region else "No ties"


def frame_of(locator: Locator, places: list[int]) -> Box | None:
    whole, box = (np.reshape(locator.box(n), (2, 2)) for n in (None, np.array(places, int)))
    reach = whole[1] - whole[0]
    crowded = 0 if locator.shapes else 6 / np.sqrt(len(locator.ids) or 1)
    size = np.maximum(box[1] - box[0], reach * max(_CLOSEST, crowded))
    if (size / reach).max() > 0.8:
        return None
    left, bottom, right, top = (box.mean(axis=0) + np.outer([-0.5, 0.5], size)).ravel().tolist()
    return left, bottom, right, top


def _add_partners(shown: Scene, answer: Answer, pair: Pair, own: Partners) -> None:
    """Those of the headline are named, and so framed. The heaviest outside the pair are marked."""
    places, claim = answer.locator.of_rows(pair.graph), claims.briefest(own)
    told = [row for leaders in (claim.main, claim.back) if leaders for row in leaders.rows.tolist()]
    heavy = own.rows[:_OUTSIDERS][own.weight[:_OUTSIDERS] > _SLIGHT * own.weight[0]]
    rows = np.array(list(dict.fromkeys([*told, *heavy.tolist()])), int)
    for row, side in zip(rows.tolist(), PairTies(pair).side_of(rows), strict=True):
        if (place := int(places[row])) >= 0:
            shown.outside += [] if side else [place]
            add_names(shown, answer, [place] if row in told else [], "main" if side else "outside")
    shown.legend += [("outside", "Partner outside the pair")] if shown.outside else []


def add_outline(shown: Scene, answer: Answer, dash: str, words: str, nodes: list[Any]) -> None:
    if (places := answer.locator.numbers(nodes).tolist()) and len(places) <= _MOST_OUTLINES:
        shown.outlined[dash] = places
        shown.legend.append((dash, words))


def _add_shift(shown: Scene, answer: Answer, shift: Shift) -> None:
    change, notable = shift.after - shift.before, changes.notable(shift, _CHANGED)
    for dash, words, sign in ("solid", "Grew or began", 1), ("dashed", "Shrank or ended", -1):
        add_outline(
            shown, answer, dash, words, [shift.ids[n] for n in notable if sign * change[n] > 0]
        )
    for at in changes.notable(shift, _CHANGED // 2):
        form = f"{{}} {'+' if change[at] > 0 else '−'}{story.about(abs(change[at]))}"
        add_names(shown, answer, answer.locator.numbers([shift.ids[at]]).tolist(), "main", form)


def _add_differences(shown: Scene, answer: Answer, pair: Pair) -> None:
    """From another method's pair, or from the planted one."""
    if rival := answer.rival_at(pair.target):
        differing = [node for nodes in changes.between(rival, pair) for node in nodes]
        add_outline(shown, answer, "dashed", "Differs", differing)
    elif not answer.locator.geographic:
        same = story.planted(pair, answer.question.dataset)
        differing = [node for node in same if not same[node]]
        add_outline(shown, answer, "dashed", "Differs from the planted pair", differing)
