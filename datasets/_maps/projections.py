"""Map projections: longitude and latitude in, kilometres out."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pyproj
from numpy.typing import NDArray

from .._model.places import Positions, Projection


@dataclass(frozen=True)
class Proj:
    """A projection in PROJ's notation, on a sphere."""

    definition: str

    def __call__(self, points: Positions) -> Positions:
        # The lists keep pyproj from taking an array of one point for a scalar.
        axes = points.T if len(points) > 1 else points.T.tolist()
        return np.column_stack(_compiled(self.definition)(*axes)) / 1000


@cache
def _compiled(definition: str) -> pyproj.Proj:
    return pyproj.Proj(f"{definition} +R=6371000")


def rim_of(project: Projection) -> tuple[NDArray[np.float32], NDArray[np.float32]] | None:
    """x and y along the eastern edge, if the projection shows the whole world."""
    if not (isinstance(project, Proj) and project.definition.startswith(EQUAL_EARTH.definition)):
        return None
    meridian = np.column_stack([np.full(37, 180.0), np.linspace(-90, 90, 37)])
    x, y = EQUAL_EARTH(meridian).astype(np.float32).T
    return x, y


def albers(longitude: float, latitude: float, south: float, north: float) -> Proj:
    return Proj(f"+proj=aea +lon_0={longitude} +lat_0={latitude} +lat_1={south} +lat_2={north}")


@dataclass(frozen=True)
class Region:
    """A part of the United States, and where its own small map goes on the large one."""

    west: float  # degrees, running below −180 past the antimeridian
    south: float
    east: float
    north: float
    project: Proj
    scale: float = 1.0
    at: tuple[float, float] = (0, 0)

    def holds(self, points: Positions) -> NDArray[np.bool_]:
        x, y = np.where(points[:, 0] > 0, points[:, 0] - 360, points[:, 0]), points[:, 1]
        return (self.west <= x) & (x <= self.east) & (self.south <= y) & (y <= self.north)


EQUAL_EARTH = Proj("+proj=eqearth")
US_REGIONS = (
    Region(-126, 24, -66, 50, albers(-96, 37.5, 29.5, 45.5)),  # the 48 states and DC
    Region(-189, 50.5, -129, 72, albers(-154, 62, 55, 65), 0.35, (-1820, -1000)),  # Alaska
    Region(-161, 18, -154, 23, albers(-157.5, 20.5, 19, 22), 1, (-950, -1190)),  # Hawaii
    Region(-68, 17.5, -64.4, 18.7, albers(-66, 18.2, 17, 19), 1.5, (2130, -1250)),  # Puerto Rico
    Region(-216, 13, -213, 21, albers(145.3, 14.3, 13, 16), 0.7, (450, -1380)),  # the Marianas
    Region(-172, -15, -168, -11, albers(-170.2, -14.3, -15, -13), 1, (900, -1330)),  # Samoa
    Region(-229, 2, -205, 11, albers(136, 8, 5, 10), 0.25, (150, -1480)),  # Palau and Micronesia
)


def us_region(points: Positions) -> NDArray[np.intp]:
    """For each point, its index in `US_REGIONS`, or −1 outside them all."""
    regions = np.full(len(points), -1, dtype=np.intp)
    for index, region in enumerate(US_REGIONS):
        regions[region.holds(points)] = index
    return regions


def united_states(points: Positions) -> Positions:
    """Albers's projection, with Alaska, Hawaii and the territories as insets."""
    projected = np.empty_like(points, dtype=np.float64)
    regions = np.maximum(us_region(points), 0)
    for index in np.unique(regions):
        region, inside = US_REGIONS[index], regions == index
        projected[inside] = region.project(points[inside]) * region.scale + region.at
    return projected
