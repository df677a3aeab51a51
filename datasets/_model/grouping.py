"""New data sets from an old one: its places in groups, or some of them alone."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary, ref

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import InputError
from twosides.algorithms._seam import first_few

from .._words import displayed
from .contents import Contents, Defaults, Lineage
from .divisions import Division, Group, by_group
from .group_maps import Framed, Merged, Parted

D = TypeVar("D", bound=Contents)

_NAMED = 3  # members in the name of a group that has no name of its own
_MADE = WeakValueDictionary[Hashable, Any]()  # shared while anything uses them
_LOCK = threading.RLock()


def own_level(data: Contents) -> str:
    chosen = [step.argument for step in data._steps if isinstance(step.argument, str)]
    return chosen[-1] if chosen else data._wording.place


def levels(data: Contents) -> list[Division]:
    return [one for one in data._divisions() if one.is_level and one.key != own_level(data)]


def grouped(data: D, level: object) -> D:
    if isinstance(level, Mapping):
        groups = groups_of(data, level)
        argument = {group.name: nodes for group, nodes in by_group(groups).items()}
        return _merged(data, groups, Lineage(data, "grouped", argument, ""))
    if not isinstance(level, str):
        raise InputError(f"Group by a level or by a mapping of names to places, not by {level!r}.")
    if level == own_level(data):
        return data
    for division in data._divisions():
        if division.key == level:
            made = _shared(data, level, partial(_at_level, data, division))
            vars(data).setdefault("_levels_in_use", {})[level] = made  # few, and dear to draw
            return made
    known = ", ".join([own_level(data), *(one.key for one in levels(data))])
    raise InputError(f"{data.name} has no level {level[:80]!r}: use {known}.")


def as_seed(data: D, key: str, name: str, members: Sequence[str]) -> D:
    """As `grouped` with one group, but the map still shows its members one by one."""
    lineage = Lineage(data, "grouped", {name: list(members)}, "", for_a_seed=True)
    groups = dict.fromkeys(members, Group(key, name))
    return _shared(data, ("seed", key, *members), lambda: _merged(data, groups, lineage))


def with_level(data: D, key: str, groups: Mapping[Any, Any], notes: Sequence[str]) -> D:
    """The same data set, with these groups as one more level."""
    division = Division(key, "place", "places", groups_of(data, groups).copy)
    given = [division, *data._given_divisions]
    return replace(data, _given_divisions=given, notes=(*data.notes, *notes))


def within(data: D, places: object) -> D:
    keys = tuple(dict.fromkeys(place_or_region(data, one) for one in _several(places)))
    if not keys:
        raise InputError("The region is empty: name its places, or the groups that they are in.")
    return _shared(data, ("within", *keys), lambda: _cut_to(data, keys))


def place_or_region(data: Contents, text: object) -> str:
    """The id of a region or a node. The name of a region comes first, and that of a town last."""
    names, regions = data._naming, data._regions().names
    if (spelt := str(text)) in names.rows:
        return spelt
    if not regions.exactly(spelt):
        try:
            return names.resolve(text)
        except InputError:
            if names.exactly(spelt) or not (near := regions.begun(spelt, 4)):
                raise
            hint = f"the nearest regions are {first_few(map(regions.shown, near), 4, len(near))}"
            raise InputError(f"Nothing in {data.name} is called {spelt[:80]!r}: {hint}.") from None
    return regions.resolve(text)


def nodes_of(data: Contents, keys: Iterable[str]) -> list[str]:
    members = data._regions().members
    return list(dict.fromkeys(node for key in keys for node in members.get(key, [key])))


def heaviest_first(data: Contents, nodes: Iterable[str]) -> list[str]:
    return sorted(nodes, key=lambda node: (-data._weights[data._naming.rows[node]], node))


def name_of(data: Contents, keys: Sequence[str]) -> str:
    """Of these regions and nodes together."""
    regions = data._regions().names
    names = [(regions if key in regions.rows else data._naming).plain(key) for key in keys]
    if len(names) == 1:
        return names[0]
    first = [name.split(", ")[0] for name in names[: _NAMED if len(names) <= _NAMED else 1]]
    return " + ".join(first + ([f"{len(names) - 1:,} more"] if len(names) > _NAMED else []))


def groups_of(data: Contents, given: Mapping[Any, Any]) -> dict[str, Group]:
    """The group of each node that the mapping names."""
    groups: dict[str, Group] = {}
    for label, places in given.items():
        group = Group(name := str(label).strip(), name)
        if not name:
            raise InputError("A group needs a name.")
        if not (nodes := nodes_of(data, (_member(data, one) for one in _several(places)))):
            raise InputError(f"The group {displayed(name)} has no places.")
        for node in nodes:
            if (other := groups.setdefault(node, group)) != group:
                both = f"{displayed(other.name)} and {displayed(name)}"
                raise InputError(f"{data._naming.shown(node)} is in two groups: {both}.")
    if not groups:
        raise InputError("No group was given.")
    return groups


def _member(data: Contents, text: object) -> str:
    """In a list of members, the name of a place comes before that of a region."""
    with suppress(InputError):
        return data._naming.resolve(text, inner=False)
    return place_or_region(data, text)


def _several(places: object) -> list[object]:
    return (
        list(places) if isinstance(places, Iterable) and not isinstance(places, str) else [places]
    )


def _shared(data: D, key: Hashable, build: Callable[[], D]) -> D:
    with _LOCK:
        if (made := _MADE.get((ref(data), key))) is None:
            _MADE[ref(data), key] = made = build()
    return cast(D, made)


def _at_level(data: D, division: Division) -> D:
    words = division.label
    made = _merged(data, division.groups(), Lineage(data, "grouped", division.key, words))
    assert made._lineage is not None
    whole = len(made._lineage.members) == len(made.ids)  # no place is left as it was
    nodes, size = len(made.ids), data._defaults.size
    return replace(
        made,
        title=f"{data.title}, by {words}",
        notes=(*made.notes, *filter(None, [division.note])),
        _draw_map=division.draw(made.ids) if division.draw and whole else made._draw_map,
        _wording=replace(data._wording, place=division.place, places=division.places),
        _defaults=replace(made._defaults, size=size if nodes >= 1000 else max(size, 0.25)),
    )


def _merged(data: D, groups: Mapping[str, Group], lineage: Lineage) -> D:
    rows = data._naming.rows
    taken = {node for node in data.ids if node not in groups}
    keys: dict[Group, str] = {}
    members: dict[str, Sequence[str]] = {}
    for group, places in by_group(groups).items():
        if nodes := [place for place in places if place in rows]:
            taken.add(keys.setdefault(group, _spare(group.key, taken)))
            members[keys[group]] = heaviest_first(data, nodes)
    moved = {place: keys[group] for place, group in groups.items() if group in keys}
    names = {key: group.name for group, key in keys.items()}
    new = [moved.get(node, node) for node in data.ids]
    numbers = {node: at for at, node in enumerate(dict.fromkeys(new))}
    if len(numbers) < 2:
        raise InputError(f"That leaves one node, {displayed(names[new[0]])}: a pair needs two.")
    row_of, ties = np.array([numbers[node] for node in new], np.int32), data._ties
    # A loop then stands for a tie inside a group.
    if not data._steps or all(step.method == "within" for step in data._steps):
        loops = ties.source == ties.target
        ties = replace(ties, weight=np.where(loops, 0.0, ties.weight)) if loops.any() else ties
    aliases = [(text, key) for group, key in keys.items() for text in group.aliases]
    return replace(
        data,
        ids=list(numbers),
        names=[names.get(node) or data.names[rows[node]] for node in numbers],
        planted=None,
        _ties=replace(ties, source=row_of[ties.source], target=row_of[ties.target]),
        _draw_map=(
            Parted(data._places, members)
            if lineage.for_a_seed
            else Merged(data._places, moved, names, members)
        ),
        _aliases=[*aliases, *(alias for alias in data._aliases if alias[1] not in groups)],
        _defaults=_with_seed(data._defaults, lambda seed: moved.get(seed, seed)),
        _attributes={},
        _given_divisions=[
            replace(one, groups=partial(_inherited, one, members), is_level=False, draw=None)
            for one in _coarser(data, lineage.argument)
        ],
        _lineage=replace(lineage, members=members),
    )


def _spare(key: str, taken: Collection[str]) -> str:
    return _spare(f"{key}*", taken) if key in taken else key


def _coarser(data: Contents, level: object) -> list[Division]:
    divisions = data._divisions()
    keys = [one.key for one in divisions]
    return divisions[keys.index(level) + 1 :] if level in keys else divisions


def _inherited(division: Division, members: Mapping[str, Sequence[str]]) -> dict[str, Group]:
    """A group goes where most of its members do, and of as many, with the heaviest."""
    groups = division.groups()
    merged = {node for nodes in members.values() for node in nodes}
    found = {place: group for place, group in groups.items() if place not in merged}
    for key, nodes in members.items():
        ((most, _),) = Counter(map(groups.get, nodes)).most_common(1)
        found.pop(key, None)
        found.update({key: most} if most else {})
    return found


def _cut_to(data: D, keys: Sequence[str]) -> D:
    nodes, name, ties = set(nodes_of(data, keys)), name_of(data, keys), data._ties
    kept: NDArray[np.bool_] = np.array([node in nodes for node in data.ids])
    ties = ties.only(kept[ties.source] & kept[ties.target])
    if not ((ties.source != ties.target) & (ties.weight > 0)).any():
        place, shown = data._wording.place, displayed(name)
        why = f"it is one {place}" if len(nodes) == 1 else f"none joins two of its {len(nodes):,}"
        raise InputError(f"There are no ties within {shown}: {why}.")
    row_of = np.cumsum(kept, dtype=np.int32) - 1
    others = [place for key in keys for place in data._regions().others.get(key, ())]
    named = list(zip(data.names, data.ids, strict=True))
    return replace(
        data,
        title=f"{data.title}, within {name}",
        ids=[node for _, node in named if node in nodes],
        names=[text for text, node in named if node in nodes],
        planted=None,
        _ties=replace(
            ties, source=row_of[ties.source], target=row_of[ties.target], covers=data.years
        ),
        _draw_map=Framed(data._places, {*nodes, *others}),
        _aliases=[*(alias for alias in named if alias[1] not in nodes), *data._aliases],
        _defaults=replace(
            _with_seed(data._defaults, lambda s: s if s in nodes else None), size=1.0
        ),
        _attributes={},
        _given_divisions=[replace(one, draw=None) for one in data._divisions()],
        _lineage=Lineage(data, "within", list(keys), name),
    )


def _with_seed(defaults: Defaults, new: Callable[[str], str | None]) -> Defaults:
    return replace(defaults, seed=defaults.seed and new(defaults.seed))
