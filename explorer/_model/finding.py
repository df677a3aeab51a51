"""Finding the place that a user means, also where the data has no ties of it."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from twosides.algorithms import InputError
from twosides.algorithms._seam import Cache
from twosides.datasets import Dataset
from twosides.datasets._seam import Facets, Names, Places, displayed

from . import scope

_WIDER: Cache[Names] = Cache()
_LISTED, _FEW = 8, 3  # suggestions, and those of one kind that is no node


class Absent(str):
    """The id of a place that is no node. It keeps its name, as the next map may lack the place."""

    name: str


class Suggestion(NamedTuple):
    id: str
    name: str
    true: bool  # a whole name or code, or the start of a name or of a word: not a guess
    hint: str = ""
    within: bool = False  # it is the region to keep to, and not the seed


def absent(node: str, name: str) -> Absent:
    place = Absent(node)
    place.name = name
    return place


def absentees(dataset: Dataset, maps: Iterable[Places] = ()) -> dict[str, str]:
    """The id and name of each place that is no node, but has an alias or is on one of the maps."""
    names = Facets(dataset).names
    drawn = {
        node: name
        for places in maps
        if places.geographic
        for part in (places.shapes and places.shapes.anchors, places.points)
        if part
        for node, name in zip(part.ids, part.names, strict=True)
        if node not in names.rows
    }
    # A map has the name of one day, such as "Algeria (colony)".
    return drawn | names.absent


def matches(
    dataset: Dataset, text: str, maps: Iterable[Places] = (), source: Dataset | None = None
) -> list[Suggestion]:
    """What best fits a partly typed text: whole names first, and guesses last.

    A region of the `source` of the data set is also offered as the one to keep within.
    """
    names, facets = _names(dataset, maps), Facets(dataset)
    regions, true = facets.groups.regions, names.begun(text)

    def region(key: str) -> Suggestion:
        first, *rest = regions.members[key]
        size = f"{len(rest) + 1:,} {facets.words.places} as one"
        return Suggestion(
            key, regions.names.shown(key), True, size if rest else f"only {names.shown(first)}"
        )

    places = [Suggestion(node, names.shown(node), node in true) for node in names.nearest(text)]
    groups = [region(key) for key in regions.names.begun(text, _FEW)]
    towns = [
        Suggestion(node, names.shown(node), True, f"holds {displayed(town)}")
        for town, node in facets.names.holders(text, _FEW)
    ]
    for town in towns[:1]:
        around = next((key for key, nodes in regions.members.items() if town.id in nodes), None)
        towns[1:1] = [region(around)] if around else []
    ranked = [places[: len(true)], groups, towns]
    if len(names.exactly(text)) != 1:
        if regions.names.exactly(text):
            ranked = [groups[:1], towns[:1], *ranked]
        elif not names.exactly(text) and facets.names.holders(text, 1, whole=True):
            ranked = [towns[:2], *ranked]
    found: dict[str, Suggestion] = {}
    for one in [one for kind in ranked for one in kind[: _LISTED - len(groups + towns[:2])]]:
        found.setdefault(one.id, one)
    listed = list(found.values())[:_LISTED]
    source = source or dataset
    inside = _regions_to_keep_to(source, text, listed)
    # Beside the same region as a seed, or first if that is not on offer.
    named = (
        inside
        and len(names.exactly(text)) != 1
        and Facets(source).groups.regions.names.exactly(text)
    )
    at = min(len(groups), 1) if named else len(listed)
    listed[at:at] = inside[:1]
    return listed + inside[1:] + ([] if groups or towns or inside else places[len(true) :])


def _regions_to_keep_to(source: Dataset, text: str, listed: list[Suggestion]) -> list[Suggestion]:
    regions = Facets(source).groups.regions
    keys = regions.names.begun(text, 2) or [one.id for one in listed if one.id in regions.members]
    return [
        Suggestion(key, f"Within {regions.names.shown(key)}", True, "only its own ties", True)
        for key in keys[:2]
        if regions.members[key][1:]
    ]


def resolve(dataset: Dataset, value: object, maps: Iterable[Places] = ()) -> str:
    """The seed that a whole id, code or name stands for, or that several make together.

    A node comes first, then a region, then another place, and last the node that holds a town.
    """
    own, groups = Facets(dataset).names, Facets(dataset).groups
    if isinstance(value, Absent) and value not in own.rows:
        return value
    if isinstance(value, scope.Together):
        value = value.keys
    if len(given := scope.several(value)) != 1:
        return scope.together(dataset, (_key(dataset, one) for one in given))
    if (text := str(value := given[0])) in own.rows:
        return text
    names = _names(dataset, maps)
    if text not in names.rows:
        with suppress(InputError):
            return own.resolve(value, inner=False)
        if groups.regions.names.exactly(text):
            return scope.together(dataset, [groups.regions.names.resolve(text)])
    node = names.resolve(value)
    return node if node in own.rows else absent(node, names.plain(node))


def _key(dataset: Dataset, value: object) -> str:
    with suppress(InputError):
        return Facets(dataset).names.resolve(value, inner=False)
    return Facets(dataset).groups.find(value)


def _names(dataset: Dataset, maps: Iterable[Places]) -> Names:
    own = Facets(dataset).names
    if not (others := absentees(dataset, maps)):
        return own
    return _WIDER.get(dataset, frozenset(others.items()), lambda: own.including(others))
