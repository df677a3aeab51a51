"""The borders of states as they were at the end of a window, from CShapes 2.0."""

import json
import lzma
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from .._folders import stamp
from .._model.dataset import Dataset, DrawMap
from .._model.packing import Feature, Geometries, draw_points, draw_shapes, mainland_areas
from .._model.places import Places, Shapes
from .._model.ties import Years
from .._once import Once
from .base_maps import MAPS, OUTLINES, TINY_COUNTRY, marker, present_nodes
from .boundaries import boundaries
from .gazetteer import Site
from .projections import EQUAL_EARTH, rim_of
from .topojson import Topology

_TOLERANCE = 0.07  # degrees
_SMALLEST_ISLAND = 0.05  # square degrees
_LICENCE = (
    "The borders are simplified from CShapes 2.0 by Schvitz, Rüegger, Girardin, Cederman, Weidmann "
    "and Gleditsch (https://icr.ethz.ch/data/cshapes/), under CC BY-NC-SA 4.0 "
    "(https://creativecommons.org/licenses/by-nc-sa/4.0/): share them only with this notice, "
    "under the same licence, and not for commercial use."
)


@dataclass(frozen=True)
class _Territory:
    """One state or dependency during a time in which its borders stood still."""

    number: str
    name: str
    status: str
    start: str  # ISO dates, which sort as text
    end: str
    capital: tuple[float, float]
    arcs: dict[str, Any]


class _CShapes:
    def __init__(self, path: Path) -> None:
        document = json.loads(lzma.decompress(path.read_bytes()))
        (layer,) = document["objects"].values()
        self.territories = [_territory(geometry) for geometry in layer["geometries"]]
        self.first = int(min(territory.start for territory in self.territories)[:4])
        self.last = int(max(territory.end for territory in self.territories)[:4])
        self._topology = Topology(document, _TOLERANCE)
        self._shapes = [Once[shapely.Geometry]() for _ in self.territories]

    def on(self, day: str) -> dict[str, int]:
        """The territory that each number had on that day."""
        return {
            territory.number: index
            for index, territory in enumerate(self.territories)
            if territory.start <= day <= territory.end and not self.shape(index).is_empty
        }

    def shape(self, index: int) -> shapely.Geometry:
        arcs = self.territories[index].arcs
        return self._shapes[index].get(None, lambda: self._topology.shape(arcs, _SMALLEST_ISLAND))


class _HistoricalMap:
    def __init__(self, cshapes: _CShapes, sites: Mapping[str, Site]) -> None:
        self._cshapes, self._sites = cshapes, sites

    def __call__(self, dataset: Dataset, window: Years | None) -> Places:
        return MAPS.get(dataset, (self, window), lambda: self._draw(dataset, window))

    def _draw(self, dataset: Dataset, window: Years | None) -> Places:
        cshapes = self._cshapes
        years = window or dataset.years
        assert years is not None
        year = min(max(years[1], cshapes.first), cshapes.last)
        when, territories = self._best_day(dataset, years, year)
        outlines = {number: cshapes.shape(index) for number, index in territories.items()}
        areas = mainland_areas(list(outlines.values()))
        large = {
            number: index
            for (number, index), area in zip(territories.items(), areas, strict=True)
            if area >= TINY_COUNTRY
        }
        (shapes,) = OUTLINES.get(
            self, frozenset(large.values()), lambda: (self._draw_shapes(dataset, large),)
        )

        present = present_nodes(dataset, window, self._sites)
        markers = []
        for node, site in self._sites.items():
            if node not in large and (point := self._marker(node, site, year)) is not None:
                outlines.setdefault(node, point)
                if node in present:
                    markers.append(Feature(node, dataset._naming.plain(node), point))
        limit = {-1: ", the earliest known", 0: "", 1: ", the latest known"}
        credit = f"Borders {when}{limit[int(np.sign(years[1] - year))]}: CShapes 2.0"
        points = draw_points(markers, EQUAL_EARTH)
        rim = rim_of(EQUAL_EARTH)
        return Places(shapes, points, _land(), None, Geometries(outlines), credit, rim, _LICENCE)

    def _best_day(self, dataset: Dataset, years: Years, year: int) -> tuple[str, dict[str, int]]:
        """The year's last day, or its first if that shows more of the window's conflicts.

        A window that ends in 1918 is about Austria-Hungary, which was gone by December.
        """
        ties, rows = dataset._ties, dataset._time.within(years)
        weight = sum(
            np.bincount(end[rows], ties.weight[rows], len(dataset.ids))
            for end in (ties.source, ties.target)
        )
        weight_of = dict(zip(dataset.ids, np.asarray(weight).tolist(), strict=True))
        days = {
            f"at the end of {year}": f"{year}-12-31",
            f"at the start of {year}": f"{year}-01-01",
        }
        if years[1] < year:
            del days[f"at the end of {year}"]
        return max(
            ((when, self._cshapes.on(day)) for when, day in days.items()),
            key=lambda choice: sum(weight_of.get(number, 0) for number in sorted(choice[1])),
        )

    def _marker(self, node: str, site: Site, year: int) -> shapely.Point | None:
        """At the capital that the state had last, else where today's map has it."""
        earlier = [
            t for t in self._cshapes.territories if t.number == node and t.start[:4] <= str(year)
        ]
        if earlier and not site.point:
            return shapely.Point(max(earlier, key=lambda territory: territory.start).capital)
        return marker(site, boundaries("countries"))

    def _draw_shapes(self, dataset: Dataset, territories: Mapping[str, int]) -> Shapes | None:
        features = []
        for number, index in territories.items():
            territory = self._cshapes.territories[index]
            name = dataset._naming.plain(number) if number in self._sites else territory.name
            if territory.status in ("colony", "protectorate", "mandate", "occupied"):
                name += f" ({territory.status})"
            features.append(Feature(number, name, self._cshapes.shape(index)))
        return draw_shapes(features, EQUAL_EARTH)


_FILES: Once[_CShapes] = Once()


def historical_map(files: list[Path], sites: Mapping[str, Site], today: DrawMap) -> DrawMap:
    """Draws on the borders in the file. A damaged one leaves `today`, and says so."""
    try:
        return _HistoricalMap(_FILES.get(stamp(files), lambda: _CShapes(files[0])), sites)
    except (OSError, lzma.LZMAError, ValueError, LookupError, TypeError, AttributeError):

        def explained(dataset: Dataset, window: Years | None) -> Places:
            places = today(dataset, window)
            return replace(places, credit=f"{places.credit} ({files[0].name} cannot be read)")

        return explained


def _territory(geometry: dict[str, Any]) -> _Territory:
    facts = geometry["properties"]
    return _Territory(
        str(facts["cowcode"]),
        facts["country_name"],
        facts["status"],
        facts["start"],
        facts["end"],
        (facts["caplong"], facts["caplat"]),
        geometry,
    )


@cache
def _land() -> Shapes | None:
    """CShapes leaves out the land that no state had yet."""
    return draw_shapes([Feature("land", "", boundaries("land")["land"])], EQUAL_EARTH)
