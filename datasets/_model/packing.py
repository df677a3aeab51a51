"""From geometries in longitude and latitude to the packed arrays that a plot takes."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from .places import Coordinates, Points, Positions, Projection, Shapes, parted

_KM_PER_DEGREE = 111.2


class Feature(NamedTuple):
    id: str
    name: str
    geometry: shapely.Geometry


@dataclass(frozen=True, eq=False)
class Geometries:
    """Gives the GeoJSON geometry of each id."""

    shapes: Mapping[str, shapely.Geometry]

    def __call__(self, ids: Sequence[str]) -> list[dict[str, Any] | None]:
        shapes = shapely.orient_polygons(_array([self.shapes.get(node) for node in ids]))
        return [None if text is None else json.loads(text) for text in shapely.to_geojson(shapes)]


def draw_shapes(features: Sequence[Feature], project: Projection) -> Shapes | None:
    """The rings of each feature, the largest feature first."""
    if not features:
        return None
    shapes = _array([feature.geometry for feature in features])
    parts, owner = shapely.get_parts(shapes, return_index=True)
    filled = shapely.area(shapely.polygons(shapely.get_exterior_ring(parts)))
    order = np.argsort(-np.bincount(owner, filled, minlength=len(shapes)), kind="stable")
    rings, part = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
    rank = np.argsort(order)[owner[part]]
    by_rank = np.argsort(rank, kind="stable")
    rings, rank = rings[by_rank], rank[by_rank]

    points, ring = shapely.get_coordinates(rings, return_index=True)
    next_ring_of_same_shape = (np.diff(ring) > 0) & (np.diff(rank[ring]) == 0)
    x, y = parted(project(points).T, np.flatnonzero(next_ring_of_same_shape) + 1)
    sizes = np.bincount(rank, shapely.get_num_coordinates(rings) + 1, minlength=len(shapes)) - 1
    offsets = np.concatenate([[0], sizes.cumsum()]).astype(np.int32)
    anchors = draw_points([features[at] for at in order], project)
    assert anchors is not None
    return Shapes(anchors, x, y, offsets)


def draw_points(features: Sequence[Feature], project: Projection) -> Points | None:
    """Each feature as one point."""
    if not features:
        return None
    ids, names, shapes = zip(*features, strict=True)
    x, y = np.ascontiguousarray(project(inner_points(shapes)).T, dtype=np.float32)
    return Points(list(ids), list(names), x, y)


def draw_borders(
    shapes: Sequence[shapely.Geometry], project: Projection
) -> tuple[Coordinates, Coordinates]:
    """The outlines of the shapes, with a common border drawn once."""
    lines = shapely.get_parts(shapely.line_merge(shapely.union_all(shapely.boundary(shapes))))
    points, line = shapely.get_coordinates(lines, return_index=True)
    return parted(project(points).T, np.flatnonzero(np.diff(line)) + 1)


def inner_points(shapes: Sequence[shapely.Geometry]) -> Positions:
    """A point inside the largest part of each shape: its centre, wherever that is inside."""
    parts = _largest_parts(shapes)
    points = shapely.centroid(parts)
    outside = ~shapely.intersects(parts, points)
    points[outside] = shapely.point_on_surface(parts[outside])
    return shapely.get_coordinates(points)


def mainland_areas(shapes: Sequence[shapely.Geometry]) -> NDArray[np.float64]:
    """The area of each shape's largest part, in about km²."""
    parts = _largest_parts(shapes)
    latitude = np.radians(shapely.get_y(shapely.centroid(parts)))
    return shapely.area(parts) * np.cos(latitude) * _KM_PER_DEGREE**2


def _largest_parts(shapes: Sequence[shapely.Geometry]) -> NDArray[np.object_]:
    parts, owner = shapely.get_parts(_array(shapes), return_index=True)
    order = np.lexsort((-shapely.area(parts), owner))
    return parts[order][np.unique(owner[order], return_index=True)[1]]


def _array(shapes: Sequence[shapely.Geometry | None]) -> NDArray[np.object_]:
    return np.fromiter(shapes, dtype=object, count=len(shapes))
