"""Finding the place that a user means, also where the data has no ties of it."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from twosides.algorithms import InputError
from twosides.algorithms._seam import Cache
from twosides.datasets import Dataset
from twosides.datasets._seam import Facets, Names, Places

_WIDER: Cache[Names] = Cache()


class Absent(str):
    """The id of a place that is no node. It keeps its name, as the next map may lack the place."""

    name: str


class Suggestion(NamedTuple):
    id: str
    name: str
    true: bool  # a whole name or code, or the start of a name or of a word: not a guess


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


def matches(dataset: Dataset, text: str, maps: Iterable[Places] = ()) -> list[Suggestion]:
    """The places that best fit a partly typed text. True matches come first."""
    names = _names(dataset, maps)
    true = names.begun(text)
    return [Suggestion(node, names.shown(node), node in true) for node in names.nearest(text)]


def resolve(dataset: Dataset, value: object, maps: Iterable[Places] = ()) -> str:
    """The id that a whole id, code or name stands for. A node comes before another place."""
    own = Facets(dataset).names
    if isinstance(value, Absent) and value not in own.rows:
        return value
    if str(value) in own.rows:
        return str(value)
    names = _names(dataset, maps)
    if str(value) not in names.rows:
        with suppress(InputError):
            return own.resolve(value)
    node = names.resolve(value)
    return node if node in own.rows else absent(node, names.plain(node))


def _names(dataset: Dataset, maps: Iterable[Places]) -> Names:
    own = Facets(dataset).names
    if not (others := absentees(dataset, maps)):
        return own
    return _WIDER.get(dataset, frozenset(others.items()), lambda: own.including(others))
