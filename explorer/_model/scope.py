"""The level and the region that a question is about, and several places as one seed."""

import zlib
from collections.abc import Iterable, Sequence
from typing import Any

from twosides.algorithms import InputError
from twosides.datasets import Dataset
from twosides.datasets._seam import Facets

NAMES = "within", "level"  # in the order in which they apply
OWN = "group"  # the level that a user's own groups make


class Together(str):
    """The id of a seed that is a group. `dataset` has it as a node, and `keys` make it again."""

    dataset: Dataset
    keys: tuple[str, ...]


def several(value: Any) -> list[Any]:
    if value is None or isinstance(value, str) or not isinstance(value, Iterable):
        return [] if value is None else [value]
    return list(value)


def together(dataset: Dataset, keys: Iterable[str]) -> str:
    """The seed that these regions and nodes make."""
    groups, keys = Facets(dataset).groups, list(dict.fromkeys(keys))
    members, regions = groups.nodes(keys), groups.regions.members
    if not members:
        raise InputError(f"The seed is empty: name a {Facets(dataset).words.place}.")
    if len(members) == 1:
        return members[0]
    if len(members) == len(dataset.ids):
        raise InputError(f"{groups.name(keys)} is all of the data, which leaves no other side.")
    keys = [key for key in keys if key in regions] + [node for node in members if node in keys]
    mark = zlib.crc32(repr(members).encode())
    seed = Together(keys[0] if len(keys) == 1 else f"group:{mark:08x}")
    seed.dataset, seed.keys = groups.as_seed(str(seed), groups.name(keys), members), tuple(keys)
    return seed


def joined(dataset: Dataset, seed: str | None, added: Sequence[str]) -> str:
    """With these regions and nodes too. One node that is a member already goes out instead."""
    facets = Facets(dataset)
    known = facets.names.rows.keys() | facets.groups.regions.members.keys()
    keys = list(seed.keys) if isinstance(seed, Together) else [seed] if seed in known else []
    members, added = facets.groups.nodes(keys), [key for key in added if key in known]
    if not added:
        raise InputError(f"Only a {facets.words.place} that has ties can be in a group.")
    if len(added) == 1 and added[0] in members and len(members) > 1:
        return together(dataset, [node for node in members if node != added[0]])
    return together(dataset, [*keys, *added])


def read(source: Dataset, level: Any, within: Any) -> dict[str, Any]:
    """Both settings, checked, and the data set that they give."""
    keys = tuple(dict.fromkeys(map(Facets(source).groups.find, several(within))))
    dataset = source.within(keys) if keys else source
    level = None if level in (None, "", source.levels[0]) else level
    if not isinstance(level, str | None):
        raise InputError(f"The level must be one of {', '.join(source.levels)}, not {level!r}.")
    return {"within": keys, "level": level, "dataset": dataset.grouped(level) if level else dataset}


def lone(seed: str) -> str:
    """A group's heaviest member, or else the seed itself."""
    return Facets(seed.dataset).groups.members(seed)[0] if isinstance(seed, Together) else seed
