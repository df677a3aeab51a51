"""One outline or one point for the places of a group."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from .packing import Feature, Geometries, draw_shapes
from .places import Points, Shapes

_SLIVER = 2e-4  # of a group's area; a smaller hole is a gap between two simplified borders


def shapes(
    old: Shapes,
    groups: Mapping[str, str],
    names: Mapping[str, str],
    members: Mapping[str, Sequence[str]],
) -> Shapes | None:
    rings, owners = _rings(old)
    anchors = old.anchors
    starts = np.searchsorted(owners, np.arange(len(anchors.ids) + 1))
    outer = shapely.is_ccw(shapely.get_exterior_ring(rings))
    features = []
    for key, rows in _rows_of(anchors.ids, groups, names).items():
        pieces = []
        for own in (slice(starts[row], starts[row + 1]) for row in rows):
            if outer[own].all() or not outer[own].any():
                pieces += list(rings[own])
            else:
                parts = (_union(rings[own][outer[own] == is_outer]) for is_outer in (True, False))
                pieces += _polygons(shapely.difference(*parts))
        merged = rows[1:] and _without_slivers(_polygons(_union(pieces)))
        name = names[key] if anchors.ids[rows[0]] in groups else anchors.names[rows[0]]
        features.append(Feature(key, name, shapely.MultiPolygon(merged or pieces)))
    new = draw_shapes([one for one in features if not one.geometry.is_empty], np.asarray)
    if new is None:
        return None
    # The middle of a group that is strewn about may lie far from its weight.
    at = {place: row for row, place in enumerate(anchors.ids)}
    x, y = new.anchors.x.copy(), new.anchors.y.copy()
    whole = {one.id: one.geometry for one in features}
    for row, key in enumerate(new.anchors.ids):
        heaviest = next((at[node] for node in members.get(key, ()) if node in at), None)
        if heaviest is not None:
            spots = shapely.points([[x[row], y[row]], [anchors.x[heaviest], anchors.y[heaviest]]])
            if shapely.distance(*spots) > np.sqrt(whole[key].area):
                x[row], y[row] = anchors.x[heaviest], anchors.y[heaviest]
    return replace(new, anchors=replace(new.anchors, x=x, y=y))


def points(
    old: Points, groups: Mapping[str, str], names: Mapping[str, str], drawn: Collection[str]
) -> Points | None:
    """A group with no outline stands at the member nearest to the middle of all."""
    found = {}
    for key, rows in _rows_of(old.ids, groups, names).items():
        if key not in drawn:
            x, y = old.x[rows], old.y[rows]
            found[key] = rows[int(np.hypot(x - np.median(x), y - np.median(y)).argmin())]
    rows = list(found.values())
    called = [
        names[key] if old.ids[row] in groups else old.names[row] for key, row in found.items()
    ]
    return Points(list(found), called, old.x[rows], old.y[rows]) if rows else None


def geometry(members: Sequence[dict[str, Any] | None]) -> dict[str, Any] | None:
    """The union of GeoJSON geometries. Markers count only where no member has an outline."""
    known = [member for member in members if member]
    if len(known) < 2:
        return known[0] if known else None
    parts = shapely.get_parts([shapely.geometry.shape(member) for member in known])
    areas = _polygons(shapely.GeometryCollection(list(parts)))
    whole = shapely.MultiPolygon(_polygons(_union(areas))) if areas else shapely.union_all(parts)
    return Geometries({"": whole})([""])[0]


def _rows_of(
    ids: Sequence[str], groups: Mapping[str, str], keys: Collection[str]
) -> dict[str, list[int]]:
    """A place that is in no group keeps its id, unless a group has taken that."""
    rows: dict[str, list[int]] = {}
    for row, place in enumerate(ids):
        key = groups.get(place) or (f"{place}**" if place in keys else place)
        rows.setdefault(key, []).append(row)
    return rows


def _rings(packed: Shapes) -> tuple[NDArray[np.object_], NDArray[np.intp]]:
    """Each ring as a polygon, and the number of its shape."""
    x, y = packed.as_one()
    real = ~np.isnan(x)
    ring = np.cumsum(~real)[real]
    shape = np.repeat(np.arange(len(packed.offsets) - 1), np.diff(packed.offsets))
    _, first, ring = np.unique(ring, return_index=True, return_inverse=True)
    rings = shapely.linearrings(np.column_stack([x[real], y[real]]), indices=ring)
    return shapely.polygons(rings), shape[~np.isnan(packed.x)][first]


def _union(pieces: Any) -> shapely.Geometry:
    """Neighbours mostly share their borders point for point, and that union is far quicker."""
    with suppress(shapely.errors.ShapelyError):
        if (whole := shapely.coverage_union_all(pieces)).is_valid:
            return whole
    return shapely.union_all(shapely.make_valid(pieces))


def _polygons(shape: shapely.Geometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return list(parts[(shapely.get_type_id(parts) == 3) & ~shapely.is_empty(parts)])


def _without_slivers(parts: list[shapely.Polygon]) -> list[shapely.Polygon]:
    least = _SLIVER * shapely.area(parts).sum()

    def is_sliver(hole: shapely.LinearRing) -> bool:
        area = shapely.Polygon(hole).area
        return bool(area < least and area < hole.length**2 / 60)

    return [
        shapely.Polygon(part.exterior, [hole for hole in part.interiors if not is_sliver(hole)])
        if part.interiors
        else part
        for part in parts
    ]
