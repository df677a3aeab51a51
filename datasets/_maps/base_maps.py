"""Drawing a data set's nodes on the shipped boundaries."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

import numpy as np
import shapely

from twosides.algorithms._seam import Cache

from .._model.dataset import Dataset
from .._model.packing import (
    Feature,
    Geometries,
    draw_borders,
    draw_points,
    draw_shapes,
    inner_points,
    mainland_areas,
)
from .._model.places import Coordinates, Places, Shapes
from .._model.ties import Years
from . import gazetteer
from .boundaries import boundaries
from .gazetteer import Site
from .projections import EQUAL_EARTH, Projection, rim_of, united_states, us_region

MapName = Literal["world", "counties", "states", "provinces", "cities", "tracts"]

WORLD_CREDIT = "Boundaries of today: Natural Earth"
US_CREDIT = "Boundaries: US Census Bureau"
# A place whose largest part has fewer km² is too small to click, so it gets a marker.
TINY_COUNTRY = 5000
_TINY_US_STATE = 1000
_REGIONAL = 12  # states; data from no more than these gets the counties of its own states alone

MAPS: Cache[Places] = Cache()
OUTLINES: Cache[tuple[Shapes | None]] = Cache()  # which the maps of many windows share


@dataclass(frozen=True, eq=False)
class BaseMap:
    """Outlines by key, and how to draw them."""

    outlines: Mapping[str, shapely.Geometry]
    names: Mapping[str, str]
    project: Projection
    credit: str
    tiny_area: float = 0
    borders: tuple[Coordinates, Coordinates] | None = None
    land: Sequence[Feature] = ()

    @cached_property
    def tiny(self) -> frozenset[str]:
        areas = mainland_areas(list(self.outlines.values()))
        return frozenset(np.array(list(self.outlines))[areas < self.tiny_area].tolist())

    @cached_property
    def backdrop(self) -> Shapes | None:
        """The land around the outlines, and under the markers of tiny places."""
        tiny = [Feature(key, self.names[key], self.outlines[key]) for key in sorted(self.tiny)]
        return draw_shapes([*self.land, *tiny], self.project)


class SiteMap:
    """The map of one data set. `sites` has the site of each node that has one."""

    def __init__(self, base: BaseMap, sites: Mapping[str, Site]) -> None:
        self._base, self._sites = base, sites

    def __call__(self, dataset: Dataset, window: Years | None) -> Places:
        return MAPS.get(dataset, (self, window), lambda: self._draw(dataset, window))

    def _draw(self, dataset: Dataset, window: Years | None) -> Places:
        base = self._base
        present = present_nodes(dataset, window, self._sites)
        owners = self._owners(present)
        (shapes,) = OUTLINES.get(
            self, frozenset(owners.items()), lambda: (self._draw_shapes(dataset, owners),)
        )
        geometries = {node: base.outlines[key] for key, node in owners.items()}
        markers = []
        for node, site in self._sites.items():
            if node in geometries and site.outline not in base.tiny:
                continue
            point = marker(site, base.outlines)
            if point is not None:
                geometries.setdefault(node, point)
                if node in present:
                    markers.append(Feature(node, dataset._naming.plain(node), point))
        points = draw_points(markers, base.project)
        drawn = shapes, points, base.backdrop, base.borders
        return Places(*drawn, Geometries(geometries), base.credit, rim_of(base.project))

    def _owners(self, present: Collection[str]) -> dict[str, str]:
        """The node that each outline stands for.

        A retired code gets its successor's outline in the windows where the successor is absent.
        """

        def claim(node: str) -> tuple[bool, bool]:
            return node in present, self._sites[node].key == self._sites[node].outline

        claimants = [n for n, site in self._sites.items() if site.outline in self._base.outlines]
        return {self._sites[node].outline: node for node in sorted(claimants, key=claim)}

    def _draw_shapes(self, dataset: Dataset, owners: Mapping[str, str]) -> Shapes | None:
        base = self._base
        numbers = {site.key: number for number, site in gazetteer.states().items()}
        numbered = any(site.lifetimes for site in self._sites.values())
        features = []
        for key, outline in base.outlines.items():
            if key in base.tiny:
                continue
            if key in owners:
                features.append(Feature(owners[key], dataset._naming.plain(owners[key]), outline))
            else:
                spare = spare_id(numbers.get(key, key) if numbered else key, dataset._naming.rows)
                features.append(Feature(spare, base.names[key], outline))
        return draw_shapes(features, base.project)


def present_nodes(dataset: Dataset, window: Years | None, sites: Mapping[str, Site]) -> set[str]:
    """The nodes that have ties in the window, or are known to have existed then."""
    if window is None:
        return set(sites)
    active = dataset._active(window)
    return {
        node
        for node, site in sites.items()
        if active[dataset._naming.rows[node]] or site.existed_in(*window)
    }


def marker(site: Site, outlines: Mapping[str, shapely.Geometry]) -> shapely.Point | None:
    if site.point:
        return shapely.Point(site.point)
    if site.outline in outlines:
        return shapely.Point(inner_points([outlines[site.outline]])[0])
    return None


def spare_id(key: str, taken: Collection[str]) -> str:
    """An id for a place that is no node."""
    while key in taken:
        key += "*"
    return key


@cache
def world() -> BaseMap:
    names = {key: site.name for key, site in gazetteer.countries().items()}
    return BaseMap(boundaries("countries"), names, EQUAL_EARTH, WORLD_CREDIT, TINY_COUNTRY)


def base_map(name: MapName, sites: Collection[Site], hosts: Mapping[str, str]) -> BaseMap:
    """The map for these sites. Each key of `hosts` is drawn as a part of its value."""
    if name == "world":
        return world()
    used = {key[:2] for key in (*(site.key for site in sites), *hosts)}
    drawn = us_states_near([shape for key, shape in boundaries("us_states").items() if key in used])
    if name == "states":
        names = {key: site.name for key, site in gazetteer.us_states().items()}
        return BaseMap(drawn, names, united_states, US_CREDIT, _TINY_US_STATE)
    land = []
    if 0 < len(used & drawn.keys()) <= _REGIONAL:
        land = [Feature(key, "", shape) for key, shape in drawn.items() if key not in used]
        drawn = {key: shape for key, shape in drawn.items() if key in used}
    outlines = {key: shape for key, shape in boundaries("counties").items() if key[:2] in drawn}
    for guest, host in hosts.items():
        if guest in outlines:
            outlines[host] = outlines[host] | outlines.pop(guest)
    names = {key: site.name for key, site in gazetteer.counties().items()}
    borders = draw_borders(list(drawn.values()), united_states)
    return BaseMap(outlines, names, united_states, US_CREDIT, borders=borders, land=land)


def us_states_near(places: Sequence[shapely.Geometry]) -> dict[str, shapely.Geometry]:
    """The 48 states and DC, and the insets that hold one of the places."""
    states = boundaries("us_states")
    wanted = {0, *us_region(inner_points(places)).tolist()}
    regions = us_region(inner_points(list(states.values())))
    return {key: states[key] for key, at in zip(states, regions, strict=True) if at in wanted}
