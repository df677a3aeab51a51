"""Giving a user's data set its map: a known one, her own places, or a drawing of the network."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from twosides.algorithms import InputError
from twosides.algorithms._seam import first_few

from .._model.dataset import Dataset, DrawMap
from .._model.names import fold
from .._model.ties import Ties
from .airports import airports_among, are_airports
from .deferred import AsNetwork, OnBaseMap, OnBordersOfTheTime
from .gazetteer import Site, aliases, states
from .namesakes import recognise_localities
from .recognition import COW_NUMBERS, GW_NUMBERS, MOST_NODES, Recognition, recognise
from .spellings import without_mark

if TYPE_CHECKING:
    import pandas as pd

_PROBED = 300
MAPS = "auto", "world", "counties", "states", "provinces", "cities", "network"
_WORDS = {
    "world": ("country", "countries"),
    "counties": ("county", "counties"),
    "states": ("state", "states"),
    "provinces": ("province", "provinces"),
    "cities": ("city", "cities"),
}
_NEARLY_ALL, _LEAST = 0.95, 0.25  # of the weight: what settles a map, and what any must place
_STREWN = (
    "Their own positions are not known: each is drawn at a made-up spot in its county, "
    "and exported at the middle of that county."
)


def place(
    dataset: Dataset,
    *,
    map: Any = "auto",
    places: pd.DataFrame | None = None,
    place_id: str | None = None,
    layout: ArrayLike | None = None,
    column_names: Iterable[str] = (),
    hints: Iterable[str] = (),
) -> Dataset:
    """The data set with a map, and with the names, words and notes that go with it.

    `map` is one of `MAPS`. `places` is a table with latitude and longitude or a GeoDataFrame,
    whose column `place_id` names the nodes. `layout` has an x and a y for each id, NaN where the
    file has none. `column_names` are the headers of the source and the target, as a hint;
    `hints` are its other headers.
    """
    if map not in MAPS:
        raise InputError(f"There is no map called {map!r}: use {', '.join(MAPS)}.")
    if place_id is not None and places is None:
        raise InputError("An id column for the places was named, but no places were given.")
    if places is not None and map != "network":
        if map != "auto":
            raise InputError(f"Give either your own places or the map {map!r}, not both.")
        return _sized(_on_own_places(dataset, places, place_id))
    if map == "auto" and isinstance(dataset._draw_map, OnBaseMap | OnBordersOfTheTime):
        return dataset
    headers = tuple(column_names)
    if map == "auto":
        if placed := _on_likeliest_map(dataset, headers, tuple(hints), layout is None):
            return _sized(placed)
    elif map != "network":
        reading = recognise(dataset.ids, dataset.names, headers, map)
        if map in ("provinces", "cities"):
            reading = recognise_localities(dataset.ids, dataset.names, headers, map)
        if not reading:
            raise InputError(
                f"No node of {dataset.name} is the name or code of a {_WORDS[map][0]}: "
                f"they are {_some(dataset.ids, 3)}."
            )
        return _sized(_on_base_map(dataset, reading))
    return _sized(_as_network(dataset, layout))


def _on_likeliest_map(
    dataset: Dataset, headers: Sequence[str], hints: Sequence[str], local: bool
) -> Dataset | None:
    """All nodes are tried as places, and then those that hold nearly all the weight.

    Only with `local` may they be provinces, cities or airports.
    """
    ties, count = dataset._ties, len(dataset.ids)
    weight = np.where(ties.source == ties.target, 0, ties.weight)
    held = np.bincount(ties.source, weight, count) + np.bincount(ties.target, weight, count)
    order = np.argsort(-held, kind="stable")
    if count > 3 * _PROBED:  # most large graphs are on no map, which their heaviest nodes show
        probe = [[own[row] for row in order[:_PROBED]] for own in (dataset.ids, dataset.names)]
        found = recognise(probe[0], probe[1], headers, None) or are_airports(probe[0], hints)
        if not (found or recognise_localities(probe[0], probe[1], headers, None)):
            return None
    heavy = int(np.searchsorted(np.cumsum(held[order]), _NEARLY_ALL * held.sum())) + 1
    sizes = {max(heavy, fewest) for fewest in (3, 8) if max(heavy, fewest) < min(count, MOST_NODES)}
    for size in count, *sorted(sizes, reverse=True):
        ids, names = (
            own if size == count else [own[row] for row in order[:size]]
            for own in (dataset.ids, dataset.names)
        )
        reading = recognise(ids, names, headers, None)
        if local and not reading and are_airports(ids, hints):
            return _at_airports(dataset)
        reading = (local and recognise_localities(ids, names, headers, None, reading)) or reading
        if reading and size < count:
            # The heaviest nodes of any numbered graph may have the numbers of countries.
            chance = (reading.scheme.kind, reading.scheme.map) == ("number", "world") and size < 20
            if reading.matches < 0.9 * size or (chance and not reading.hinted):
                continue
            if (table := reading.scheme.map) == "provinces" or table == "cities":
                reading = recognise_localities(dataset.ids, dataset.names, headers, table)
            else:
                reading = reading.of(dataset.ids if reading.texts is ids else dataset.names)
        if reading and held @ [bool(site) for site in reading.sites] >= _LEAST * held.sum():
            return _on_base_map(dataset, reading)
    return None


def _at_airports(dataset: Dataset) -> Dataset:
    import pandas as pd

    placed = _on_own_places(dataset, pd.DataFrame(airports_among(dataset.ids)), "id")
    notes = (
        *dataset.notes,
        "The nodes were read as airport codes.",
        *placed.notes[len(dataset.notes) + 2 :],
    )
    wording = replace(dataset._wording, place="airport", places="airports")
    return replace(placed, notes=notes, _wording=wording)


def whereabouts(dataset: Dataset) -> tuple[str, list[str]]:
    """The kind of a data set's map, and the ids with no place on it. In a network none has one."""
    drawn: Any = dataset._draw_map
    if isinstance(drawn, AsNetwork):
        return "network", list(dataset.ids)
    kind, placed = "places", getattr(drawn, "shapes", None)
    if isinstance(drawn, OnBaseMap | OnBordersOfTheTime):
        kind = drawn.name
        placed = {node for node, site in drawn.sites.items() if site.outline or site.point}
    return kind, [node for node in dataset.ids if node not in (placed or ())]


def to_pass_on(dataset: Dataset) -> Dataset:
    """The data set on a map that is free for any use. CShapes' licence rules out commercial use."""
    root: Any = dataset._root
    if not isinstance(root._draw_map, OnBordersOfTheTime):
        return dataset
    free: Dataset = replace(root, _draw_map=root._draw_map.today, _over_years=dataset._over_years)
    for step in dataset._steps:
        free = getattr(free, step.method)(step.argument)
    return free


def _on_base_map(dataset: Dataset, reading: Recognition) -> Dataset:
    if reading.scheme is COW_NUMBERS and _outlive_their_numbers(dataset, reading):
        reading = reading.of(reading.texts, GW_NUMBERS)
    scheme = reading.scheme
    by_id = reading.texts is dataset.ids
    notes = [f"The nodes were read as {scheme.words}.", *reading.notes]
    notes += [_STREWN] if scheme.map == "tracts" else []
    sites: dict[str, Site] = {}
    node_at: dict[str, str] = {}
    ids, names = list(dataset.ids), list(dataset.names)
    bearers = Counter(site.key for site in reading.sites if site)
    for row, (text, site) in enumerate(zip(reading.texts, reading.sites, strict=True)):
        if site is None or (bearers[site.key] > 1 and not scheme.is_sure(text, site)):
            continue
        # Nodes with ids of their own are distinct, whatever their labels say.
        if by_id:
            ids[row] = node_at.setdefault(site.key, site.key if scheme.padded else ids[row])
        renamed = scheme.is_sure(without_mark(text), site) and not _is_other_name(text, site)
        if names[row] == text and renamed:
            names[row] = site.name
        sites.setdefault(ids[row], site)
    dataset = _renamed(dataset, ids, names, notes)
    notes += _unplaced(dataset, sites)
    numbered = scheme is COW_NUMBERS and all(states().get(n) is site for n, site in sites.items())
    locate: DrawMap = OnBordersOfTheTime(sites) if numbered else OnBaseMap(scheme.map, sites)
    one, many = scheme.nouns or _WORDS[scheme.map]
    others = frozenset(dataset.ids).difference(sites)
    return replace(
        dataset,
        _draw_map=locate,
        _aliases=[*dataset._aliases, *aliases(sites)],
        notes=(*dataset.notes, *notes),
        _wording=replace(dataset._wording, place=one, places=many, others=others),
    )


def _outlive_their_numbers(dataset: Dataset, reading: Recognition) -> bool:
    """Gleditsch and Ward go on with West Germany's and North Yemen's numbers after 1990."""
    ties = dataset._ties
    if ties.year is None:
        return False
    late = np.union1d(ties.source[ties.year > 1990], ties.target[ties.year > 1990])
    keys = {site.key for row in late if (site := reading.sites[row])}
    return bool(keys & {"west-germany", "north-yemen"}) and not keys & {"DEU", "YEM"}


def _is_other_name(text: str, site: Site) -> bool:
    """Someone who writes Burma wants to read Burma."""
    return len(text) > 3 and fold(text) != fold(site.name) and text in site.other_names


def _renamed(dataset: Dataset, ids: list[str], names: list[str], notes: list[str]) -> Dataset:
    """The data set with a new id and name for each old id. Those that share a new id merge."""
    spellings: dict[str, list[int]] = {}
    for row, node in enumerate(ids):
        spellings.setdefault(node, []).append(row)
    ties = _merged_ties(dataset, ids, spellings, notes)
    changed = {old: new for old, new in zip(dataset.ids, ids, strict=True) if old != new}
    if padded := [(old, new) for old, new in changed.items() if len(spellings[new]) == 1]:
        notes.append("Codes are written in full: {} is {}.".format(*padded[0]))
    seed = dataset._defaults.seed
    return replace(
        dataset,
        ids=list(spellings),
        names=[names[rows[0]] for rows in spellings.values()],
        _ties=ties,
        _aliases=[
            *((text, changed.get(node, node)) for text, node in dataset._aliases),
            *changed.items(),
            *(
                (old, node)
                for old, new, node in zip(dataset.names, names, ids, strict=True)
                if old != new
            ),
        ],
        _defaults=replace(dataset._defaults, seed=changed.get(seed, seed) if seed else None),
    )


def _merged_ties(
    dataset: Dataset, ids: list[str], spellings: dict[str, list[int]], notes: list[str]
) -> Ties:
    ties, merged = dataset._ties, [rows for rows in spellings.values() if len(rows) > 1]
    if not merged:
        return ties
    groups = [" = ".join(dataset.ids[row] for row in rows) for rows in merged]
    notes.append(f"Spellings of one place became one node: {_some(groups)}.")
    position = {node: at for at, node in enumerate(spellings)}
    moved = np.array([position[node] for node in ids], dtype=np.int32)
    source, target = moved[ties.source], moved[ties.target]
    if loops := int(np.sum((source == target) & (ties.source != ties.target))):
        notes.append(f"Rows between two spellings of one place are left out as loops: {loops:,}.")
    return replace(ties, source=source, target=target)


def _on_own_places(dataset: Dataset, places: pd.DataFrame, place_id: str | None) -> Dataset:
    from .matching import match_places
    from .own_map import OnOwnPlaces

    match = match_places(dataset, places, place_id)
    given = zip(dataset.ids, dataset.names, strict=True)
    names = [match.names.get(node, name) if name == node else name for node, name in given]
    dataset = replace(dataset, names=names)
    return replace(
        dataset,
        _draw_map=OnOwnPlaces(match.shapes, match.unused, match.geographic),
        _aliases=[*dataset._aliases, *((name, node) for node, name in match.names.items())],
        _attributes=match.columns,
        notes=(*dataset.notes, *match.notes, *_unplaced(dataset, match.shapes)),
        _wording=replace(dataset._wording, place="place", places="places"),
    )


def _as_network(dataset: Dataset, layout: ArrayLike | None) -> Dataset:
    positions, note = None, "The nodes are not on a map, so they are laid out by their ties."
    if layout is not None:
        given = np.array(layout, dtype=np.float64)
        if given.shape != (len(dataset.ids), 2):
            raise InputError("A layout needs one x and one y for each node.")
        known = np.isfinite(given).all(axis=1)
        given[~known] = np.nan
        # Some programs write zeros where they have no layout.
        if 2 * len(np.unique(given[known] @ [1, 1j])) > len(given):
            positions, note = given, "The nodes are drawn where the file puts them."
            if not known.all():
                note += f" The {np.sum(~known):,} with no position are near their neighbours."
    return replace(dataset, _draw_map=AsNetwork(positions), notes=(*dataset.notes, note))


def _sized(dataset: Dataset) -> Dataset:
    """Open on a local answer: a small share of a large graph, and a target that is soon met."""
    if dataset._defaults.size != 1:
        return dataset
    nodes = len(dataset.ids)
    counties = dataset._wording.place == "county" and nodes >= 250
    size = 0.05 if nodes >= 1000 or counties else 0.25 if nodes >= 250 else 1.0
    # Some split of an undirected graph always cuts half its weight. Flows are looser.
    target = 0.6 if dataset.directed else 0.5
    return replace(dataset, _defaults=replace(dataset._defaults, size=size, target=target))


def _unplaced(dataset: Dataset, placed: Iterable[str]) -> list[str]:
    found = set(placed)
    lost = [
        name for node, name in zip(dataset.ids, dataset.names, strict=True) if node not in found
    ]
    if not lost:
        return []
    subject = (
        "1 node has no place, and stays"
        if len(lost) == 1
        else f"{len(lost):,} nodes have no place, and stay"
    )
    return [f"{subject} in the graph but off the map: {_some(lost, 30)}."]


def _some(texts: Sequence[str], most: int = 8) -> str:
    return first_few((text[:60] for text in texts), most, len(texts))
