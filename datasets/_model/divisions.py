"""Ways to divide places into groups, and finding a group by its name."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol, runtime_checkable

from twosides.algorithms import InputError

from .names import Names, fold

_MOST_NUMBERED = 60  # a column with more whole numbers than this is a measure


@dataclass(frozen=True)
class Group:
    key: str
    name: str
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Division:
    """One way to divide the places of a map. A place may be in no group."""

    key: str  # as `grouped` takes it
    place: str  # what one group is called
    places: str
    groups: Callable[[], Mapping[str, Group]]  # by the id of a node, or of another place on the map
    is_level: bool = True  # or else its groups are only there to be named
    download: str = ""  # that it still needs; `groups` then raises and says how to get it
    draw: Callable[[Sequence[str]], Any] | None = None  # a map for these keys, if they have one
    note: str = ""

    @property
    def label(self) -> str:
        """The word after "by"."""
        return self.key if self.place in ("group", "place") else self.place


@runtime_checkable
class Divided(Protocol):
    """A map that knows more of its places than their outlines."""

    def divisions(self) -> Sequence[Division]:
        """The finest first. It is quick, as each reads its groups only when asked."""

    def towns(self) -> Sequence[tuple[str, str]]:
        """Each spelling of a town, with the node that holds it; the largest town first."""


def of_columns(columns: Mapping[str, Mapping[str, Any]]) -> Iterator[Division]:
    """One for each column whose values are categories. Those with few members are no level."""
    for column, values in columns.items():
        distinct = set(values.values())
        numbers = [value for value in distinct if not isinstance(value, str)]
        if len(numbers) > _MOST_NUMBERED or any(number % 1 for number in numbers):
            continue
        if 2 <= len(distinct) < len(values):
            groups = partial(_by_value, column, values)
            yield Division(column, "group", "groups", groups, 2 * len(distinct) <= len(values))


def _by_value(column: str, values: Mapping[str, Any]) -> dict[str, Group]:
    def group(value: Any) -> Group:
        text = value if isinstance(value, str) else f"{value:.0f}"
        return Group(text, f"{column} {text}" if len(text) < 2 or text.isdigit() else text)

    groups = {value: group(value) for value in set(values.values())}
    return {node: groups[value] for node, value in values.items()}


class Regions:
    """Every group that has nodes, under an id such as `metro:16980`."""

    def __init__(self, of: str, divisions: Sequence[Division], nodes: Collection[str]) -> None:
        self.members: dict[str, list[str]] = {}
        self.others: dict[str, list[str]] = {}  # its places that are no nodes
        names: dict[str, str] = {}
        bearers: dict[str, str] = {}
        aliases: list[tuple[str, str]] = []
        for division in (one for one in divisions if not one.download):
            try:
                groups = division.groups()
            except InputError:  # its file has gone or been damaged since
                continue
            for group, places in by_group(groups).items():
                key, name = f"{division.key}:{group.key}", group.name
                if not (members := [place for place in places if place in nodes]):
                    continue
                if (first := bearers.setdefault(fold(name), key)) != key:
                    if set(self.members[first]) == set(members):
                        aliases += [(text, first) for text in (key, *group.aliases)]
                        continue
                    name = f"{name} ({division.place})"
                self.members[key], names[key] = members, name
                self.others[key] = [place for place in places if place not in nodes]
                aliases += [(text, key) for text in group.aliases]
        self.names = Names(of, "region", list(names), list(names.values()), aliases)


def by_group(groups: Mapping[str, Group]) -> dict[Group, list[str]]:
    members: dict[Group, list[str]] = {}
    for place, group in groups.items():
        members.setdefault(group, []).append(place)
    return members
