"""The map of a user's own places, in a projection and on a backdrop that suit them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from .._model.dataset import Dataset
from .._model.packing import Feature, Geometries, draw_points, draw_shapes, inner_points
from .._model.places import Places
from .._model.ties import Years
from .._once import Once
from .base_maps import US_CREDIT, WORLD_CREDIT, spare_id, us_states_near
from .boundaries import boundaries
from .projections import Positions, Proj, Projection, rim_of, united_states, us_region
from .topojson import polygons_of

_MOST_VERTICES = 60_000
# Widths in km. Below the first, the shipped coasts are too coarse to lie under anything; below
# the second, under shapes.
_TOWN, _COUNTRY = 60, 2000
_COUNTIES_SHOW = 500
_MOST_STRAYS = 12
_STRAYS_AT = 2450, -950  # in the Atlantic
_NEARLY_A_HEMISPHERE = 65  # degrees from the centre

# Gives the land around a longitude and a latitude, for places within so many km of there.
Land = Callable[[float, float, float], Iterable[shapely.Geometry]]


@dataclass(frozen=True)
class Framing:
    """How the places are drawn. `cut` makes a shape safe to project; `land` is projected."""

    project: Projection
    cut: Callable[[shapely.Geometry], shapely.Geometry] = lambda shape: shape
    land: Sequence[shapely.Geometry] = ()
    credit: str = ""


@dataclass(frozen=True, eq=False)
class OnOwnPlaces:
    """Each node's geometry, and named areas that are no node's. Degrees, if `geographic`."""

    shapes: Mapping[str, shapely.Geometry]
    unused: Sequence[tuple[str, shapely.Geometry]]
    geographic: bool
    finer: Land | None = None
    _maps: Once[Places] = field(default_factory=Once, repr=False)

    def __call__(self, dataset: Dataset, window: Years | None) -> Places:
        return self._maps.get(None, lambda: self._draw(dataset))

    def _draw(self, dataset: Dataset) -> Places:
        features = [
            Feature(node, dataset._naming.plain(node), shape) for node, shape in self.shapes.items()
        ]
        for row, (name, shape) in enumerate(self.unused):
            features.append(
                Feature(spare_id(f"place {row + 1}", dataset._naming.rows), name, shape)
            )
        shapes = [feature.geometry for feature in features]
        is_area = shapely.get_dimensions(shapes) == 2
        view = (
            _view(shapes, bool(is_area.any()), self.finer)
            if self.geographic
            else _flat_view(shapes)
        )
        areas = [features[at] for at in np.flatnonzero(is_area)]
        outlines = thinned([projected(view.cut(area.geometry), view.project) for area in areas])
        land = [
            Feature(str(at), "", shape) for at, shape in enumerate(view.land) if not shape.is_empty
        ]
        return Places(
            draw_shapes(
                [
                    area._replace(geometry=drawn)
                    for area, drawn in zip(areas, outlines, strict=True)
                ],
                np.asarray,
            ),
            draw_points([features[at] for at in np.flatnonzero(~is_area)], view.project),
            draw_shapes(land, np.asarray),
            None,
            Geometries(self.shapes) if self.geographic else None,
            view.credit,
            rim_of(view.project),
        )


def _flat_view(shapes: Sequence[shapely.Geometry]) -> Framing:
    """Coordinates start from zero, as single precision would blur large ones."""
    corner = shapely.total_bounds(shapes)[:2]
    return Framing(lambda points: points - corner)


def _view(shapes: Sequence[shapely.Geometry], has_areas: bool, finer: Land | None) -> Framing:
    centres = inner_points(shapes)
    regions = us_region(centres)
    strays = int(np.sum(regions < 0))
    few = 0 if has_areas else min(_MOST_STRAYS, len(shapes) // 100)
    in_the_us = strays <= few and _in_the_united_states(centres)
    if in_the_us and (len(set(regions)) > 1 or np.ptp(centres[:, 0]) > 30):
        if has_areas:
            return Framing(united_states, _within_us_regions)
        land = [projected(state, united_states) for state in us_states_near(shapes).values()]
        aside = "; places abroad stand in a column at the right edge" if strays else ""
        return Framing(_with_strays_aside, land=land, credit=US_CREDIT + aside)
    return centred_view(shapes, has_areas, in_the_us, finer)


def centred_view(
    shapes: Sequence[shapely.Geometry], has_areas: bool, in_the_us: bool, finer: Land | None = None
) -> Framing:
    """The places' own part of the Earth, or all of it if they are spread too far."""
    points = shapely.get_coordinates(shapes)
    points = points[:: len(points) // 50_000 + 1]
    longitude, span = middle_longitude(points[:, 0])
    latitude = (points[:, 1].min() + points[:, 1].max()) / 2
    project = Proj(f"+proj=laea +lon_0={longitude} +lat_0={latitude}")
    drawn = project(points)
    reach = np.hypot(*drawn.T).max()  # the chord from the centre, in km
    if not reach < 2 * 6371 * np.sin(np.radians(_NEARLY_A_HEMISPHERE) / 2):
        # The usual world map, unless its edges would part places that lie together.
        return _world_view(longitude if span < 200 and abs(longitude) + span / 2 > 180 else 0)
    if not finer and 2 * reach < (_COUNTRY if has_areas else _TOWN):
        return Framing(project)

    margin = np.array([3, 1.5]) * reach  # enough to fill a wide screen
    frame = shapely.box(*(drawn.min(axis=0) - margin), *(drawn.max(axis=0) + margin))
    near = shapely.box(longitude - 120, max(latitude - 85, -90), longitude + 120, 90)
    near &= shapely.box(-540, -90, 540, latitude + 85)
    layers = dict(boundaries("countries"))
    if in_the_us:
        del layers["USA"]
        layers.update(boundaries("counties" if 2 * reach < _COUNTIES_SHOW else "us_states"))
    outlines = finer(longitude, latitude, reach) if finer and not in_the_us else layers.values()
    land = [projected(_clipped(shape, near), project) for shape in outlines]
    land = [
        _polygons(_polygons(shape) & frame) for shape in land if shape.envelope.intersects(frame)
    ]
    return Framing(project, land=land, credit=US_CREDIT if in_the_us else WORLD_CREDIT)


def _world_view(longitude: float) -> Framing:
    project = Proj(f"+proj=eqearth +lon_0={longitude}")
    globe = shapely.box(longitude - 179.999, -90, longitude + 179.999, 90)

    def cut(shape: shapely.Geometry) -> shapely.Geometry:
        return _clipped(shape, globe)

    land = [projected(cut(shape), project) for shape in boundaries("countries").values()]
    return Framing(project, cut, land, WORLD_CREDIT)


def _in_the_united_states(points: Positions) -> bool:
    sample = shapely.points(points[:: len(points) // 500 + 1])
    tree = shapely.STRtree(list(boundaries("us_states").values()))
    return len(set(tree.query(sample, "dwithin", 0.1)[0])) >= 0.9 * len(sample)


def _with_strays_aside(points: Positions) -> Positions:
    """One airport in Thailand should not shrink three thousand in America to a blot."""
    projected, strays = united_states(points), np.flatnonzero(us_region(points) < 0)
    projected[strays] = _STRAYS_AT + np.outer(np.arange(len(strays)), (0, 70))
    return projected


def _within_us_regions(shape: shapely.Geometry) -> shapely.Geometry:
    """Without far-off islands, such as Midway, which have no room in an inset."""
    parts = shapely.get_parts(shape)
    return shapely.MultiPolygon(list(parts[us_region(inner_points(parts)) >= 0]))


def middle_longitude(longitudes: Positions) -> tuple[float, float]:
    """The middle and the length of the shortest stretch of longitude that holds them all."""
    ordered = np.sort(longitudes % 360)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    widest = gaps.argmax()
    return float((ordered[widest] + gaps[widest] / 2) % 360 - 180), float(360 - gaps[widest])


def _clipped(shape: shapely.Geometry, box: shapely.Geometry) -> shapely.Geometry:
    """What lies in a box whose longitudes may run past ±180."""
    if box.contains(shape.envelope):
        return shape
    copies = (
        shapely.transform(shape, lambda xy, by=by: xy + np.array([by, 0])) for by in (0, 360, -360)
    )
    parts = [
        part for copy in copies if box.intersects(copy.envelope) for part in polygons_of(copy & box)
    ]
    return shapely.MultiPolygon(parts).segmentize(2)


def projected(shape: shapely.Geometry, project: Projection) -> shapely.Geometry:
    return shape if shape.is_empty else shapely.transform(shape, project)


def _polygons(shape: shapely.Geometry) -> shapely.MultiPolygon:
    return shapely.MultiPolygon(polygons_of(shape))


def thinned(shapes: list[shapely.Geometry]) -> list[shapely.Geometry]:
    """Few enough vertices to paint fast, as long as the loss stays near a pixel."""
    if not shapes:
        return shapes
    west, south, east, north = shapely.total_bounds(shapes)
    for pixels in 16_000, 4000, 2000, 1000:
        if shapely.get_num_coordinates(shapes).sum() <= _MOST_VERTICES:
            break
        shapes = list(shapely.simplify(shapes, max(east - west, north - south) / pixels))
    return shapes
