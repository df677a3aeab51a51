"""Reading TopoJSON, thinned arc by arc so that neighbours keep one common border."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

_LONGEST_EDGE = 3.0  # degrees; a longer straight edge would miss the curve of a projection
_TURNS = np.array([(0, 0), (360, 0), (-360, 0)])


class Topology:
    """The arcs of a topology in longitude and latitude, simplified to `tolerance` degrees."""

    def __init__(self, document: dict[str, Any], tolerance: float) -> None:
        arcs = [np.array(arc, dtype=np.float64) for arc in document["arcs"]]
        if transform := document.get("transform"):
            arcs = [
                arc.cumsum(axis=0) * transform["scale"] + transform["translate"] for arc in arcs
            ]
        self._arcs = _thinned(arcs, tolerance)

    def shape(self, geometry: dict[str, Any], smallest: float = 0) -> shapely.MultiPolygon:
        """A valid shape, cut at the antimeridian.

        Islands below `smallest` square degrees are left out, except for the largest part.
        """
        polygons = [geometry["arcs"]] if geometry["type"] == "Polygon" else geometry["arcs"]
        parts = [part for rings in polygons for part in self._polygon(rings)]
        if not parts:
            return shapely.MultiPolygon()
        areas = shapely.area(parts)
        kept = [parts[at] for at in np.flatnonzero(areas >= min(smallest, areas.max()))]
        return shapely.MultiPolygon(polygons_of(shapely.MultiPolygon(kept)))

    def _polygon(self, rings: list[list[int]]) -> list[shapely.Polygon]:
        shell, *holes = (self._ring(ring) for ring in rings)
        if len(shell) < 4:
            return []
        parts = polygons_of(shapely.Polygon(shell, [hole for hole in holes if len(hole) >= 4]))
        if np.abs(shell[:, 0]).max() <= 180:
            return parts
        whole, globe = shapely.MultiPolygon(parts), shapely.box(-180, -90, 180, 90)
        turned = (shapely.transform(whole, lambda xy, by=by: xy + by) for by in _TURNS)
        return [part for copy in turned for part in polygons_of(copy & globe)]

    def _ring(self, indices: list[int]) -> NDArray[np.float64]:
        arcs = [self._arcs[at] if at >= 0 else self._arcs[~at][::-1] for at in indices]
        return _unwrap(np.concatenate([arcs[0][:1], *(arc[1:] for arc in arcs)]))


def polygons_of(shape: shapely.Geometry) -> list[shapely.Polygon]:
    """The polygons in a geometry, mended if they cross themselves."""
    if not shape.is_valid:
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=False)
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]


def _unwrap(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Let longitudes run past ±180 where a line crosses the antimeridian."""
    if np.ptp(points[:, 0]) <= 180:
        return points
    return np.column_stack([np.unwrap(points[:, 0], period=360), points[:, 1]])


def _thinned(arcs: list[NDArray[np.float64]], tolerance: float) -> list[NDArray[np.float64]]:
    owner = np.repeat(np.arange(len(arcs)), [len(arc) for arc in arcs])
    lines = shapely.linestrings(np.concatenate([_unwrap(arc) for arc in arcs]), indices=owner)
    lengths = shapely.length(lines)
    # A short arc may be a whole side of a tiny place, which must keep some area.
    lines = shapely.simplify(lines, np.minimum(tolerance, lengths / 20))
    lines[lengths > 0] = shapely.segmentize(lines[lengths > 0], _LONGEST_EDGE)
    return np.split(
        shapely.get_coordinates(lines), shapely.get_num_coordinates(lines).cumsum()[:-1]
    )
