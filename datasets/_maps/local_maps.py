"""Drawing provinces, cities and census tracts, framed on the part of the world that they are in."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import shapely
from scipy import sparse

from .._model.dataset import Dataset
from .._model.packing import Feature, Geometries, draw_points, draw_shapes, inner_points
from .._model.places import Places, Positions
from .._model.ties import Years
from .._once import Once
from . import gazetteer
from .base_maps import WORLD_CREDIT, base_map, marker
from .boundaries import boundaries
from .gazetteer import Site
from .localities import Locality, localities, on_map
from .own_map import OnOwnPlaces, centred_view, middle_longitude, projected, thinned
from .projections import Proj, rim_of
from .topojson import polygons_of

_CITIES_CREDIT = "Cities: GeoNames, CC BY 4.0"
_APART = 6  # degrees of sea that make a part of a country far-off
_MINOR = 0.25  # of the mainland's area; a larger far-off part stays where it is
_TINY = 1 / 250  # of the map's width; a smaller province gets a marker
_FINE = 1200  # km from the centre; on a wider map the coarser countries do as land

Parts = list[tuple[str, shapely.Geometry]]  # polygons, each with the id of its place


@dataclass(frozen=True, eq=False)
class LocalMap:
    name: str
    sites: Mapping[str, Site]
    _maps: Once[Places] = field(default_factory=Once, repr=False)

    def __call__(self, dataset: Dataset, window: Years | None) -> Places:
        draw = {"provinces": _provinces, "cities": _cities, "tracts": _tracts}[self.name]
        return self._maps.get(None, lambda: draw(dataset, self.sites))


def _cities(dataset: Dataset, sites: Mapping[str, Site]) -> Places:
    countries = {row.country for row in on_map("cities", sites).values()}
    land = partial(_land, divided=countries if len(countries) == 1 else ())
    points = {node: shapely.Point(site.point) for node, site in sites.items() if site.point}
    places = OnOwnPlaces(points, (), True, land)(dataset, None)
    credit = ". ".join(filter(None, [places.credit, _CITIES_CREDIT]))
    borders = places.backdrop.as_one() if places.backdrop else None
    return replace(places, borders=borders, credit=credit)


def _provinces(dataset: Dataset, sites: Mapping[str, Site]) -> Places:
    rows = on_map("provinces", sites)
    outlines = _outlines(rows)
    main, far = _main_and_far_parts(outlines, rows, sites)
    countries = {row.country for row in rows.values()}
    view = centred_view([part for _, part in main], True, False, partial(_land, without=countries))
    drawn = [(place, projected(view.cut(part), view.project)) for place, part in main]
    bounds = shapely.total_bounds([part for _, part in drawn])
    insets = list(_beside(far, bounds))
    parts: dict[str, list[shapely.Geometry]] = defaultdict(list)
    for place, part in drawn + insets:
        parts[place] += list(shapely.get_parts(part))
    shapes = thinned([shapely.MultiPolygon(own) for own in parts.values()])
    features = [
        Feature(place, dataset._naming.plain(place) if place in sites else rows[place].name, shape)
        for place, shape in zip(parts, shapes, strict=True)
    ]
    least = (_TINY * max(bounds[2:] - bounds[:2])) ** 2
    tiny = {one.id: one for one in features if one.id in sites and one.geometry.area < least}
    # The land that an inset is set on would pass for its surroundings.
    clear = shapely.union_all([part.envelope.buffer(20) for _, part in insets])
    land = [Feature(str(at), "", one) for at, one in enumerate(view.land) if not one.is_empty]
    land = [one for one in land if not one.geometry.intersects(clear)]
    return Places(
        draw_shapes([one for one in features if one.id not in tiny], np.asarray),
        draw_points(list(tiny.values()), np.asarray),
        draw_shapes([*land, *tiny.values()], np.asarray),
        None,
        Geometries(outlines),
        WORLD_CREDIT + "; far-off parts stand at the left" * bool(far),
        rim_of(view.project),
    )


def _outlines(rows: Mapping[str, Locality]) -> dict[str, shapely.Geometry]:
    """A region's is that of its provinces together."""
    shapes, members = boundaries("provinces"), defaultdict(list)
    for key, shape in shapes.items():
        for area in localities("provinces")[key].ancestors():
            members[area.key].append(shape)
    return {place: shapes.get(row.key) or _united(members[row.key]) for place, row in rows.items()}


def _united(shapes: Sequence[shapely.Geometry]) -> shapely.Geometry:
    return shapely.MultiPolygon(polygons_of(shapely.union_all(shapes)))


def _main_and_far_parts(
    outlines: Mapping[str, shapely.Geometry], rows: Mapping[str, Locality], nodes: Collection[str]
) -> tuple[Parts, list[Parts]]:
    """Réunion should not shrink France to a blot. A far-off part with no node is left out."""
    ids = list(outlines)
    parts, owners = shapely.get_parts(list(outlines.values()), return_index=True)
    boxes, areas = shapely.bounds(parts), shapely.area(parts)
    middle, _ = middle_longitude(boxes[:, 0])
    boxes[:, ::2] -= 360 * np.round((boxes[:, :1] - middle) / 360)
    frames = shapely.box(*boxes.T)
    near = shapely.STRtree(frames).query(frames, "dwithin", _APART)
    graph = sparse.coo_array((np.ones(near.shape[1]), near), shape=(len(parts),) * 2)
    _, clusters = sparse.csgraph.connected_components(graph, directed=False)
    sizes = np.bincount(clusters, areas)
    homes = {ids[owners[at]]: clusters[at] for at in np.argsort(areas)}
    mainlands: dict[str, int] = {}
    for place, home in sorted(homes.items(), key=lambda item: -sizes[item[1]]):
        mainlands.setdefault(rows[place].country, home)
    inhabited = {homes[node] for node in nodes}
    kept = {*mainlands.values(), *(at for at in inhabited if sizes[at] >= _MINOR * sizes.max())}

    def within(wanted: Collection[int]) -> Parts:
        return [(ids[owners[at]], parts[at]) for at in np.flatnonzero(np.isin(clusters, [*wanted]))]

    return within(kept), [within([at]) for at in sorted(inhabited - kept)]


def _beside(far: Sequence[Parts], bounds: Positions) -> Iterator[tuple[str, shapely.Geometry]]:
    """Each cluster at the scale of the map, in a column that rises from its lower left corner."""
    gap = 0.04 * max(bounds[2:] - bounds[:2])
    corner = bounds[:2] - (gap, 0)
    for parts in far:
        longitude, latitude = inner_points([max((part for _, part in parts), key=shapely.area)])[0]
        project = Proj(f"+proj=laea +lon_0={longitude} +lat_0={latitude}")
        shapes = [projected(part, project) for _, part in parts]
        _, south, east, north = shapely.total_bounds(shapes)
        moved = shapely.transform(shapes, partial(np.add, corner - (east, south)))
        yield from zip((place for place, _ in parts), moved, strict=True)
        corner += 0, north - south + gap


def _land(
    longitude: float,
    latitude: float,
    reach: float,
    divided: Collection[str] = (),
    without: Collection[str] = (),
) -> list[shapely.Geometry]:
    """The countries around a point. Those that are `divided` come as their provinces."""
    members, rows = defaultdict(list), localities("provinces")
    for key, shape in boundaries("provinces").items():
        members[rows[key].country].append(shape)
    close = shapely.Point(longitude, latitude).buffer(2 + 2 * reach / 111 if reach < _FINE else 0)
    land = []
    for key, coarse in boundaries("countries").items():
        if key in divided and key in members:
            land += members[key]
        elif key not in without:
            land.append(
                _united(members[key]) if members[key] and coarse.intersects(close) else coarse
            )
    return land


def _tracts(dataset: Dataset, sites: Mapping[str, Site]) -> Places:
    held = defaultdict(list)
    for node, site in sorted(sites.items(), key=lambda item: item[1].key):
        held[gazetteer.counties()[site.outline]].append(node)
    base = base_map("counties", held, {})
    features: list[Feature] = []
    middles: dict[str, shapely.Geometry] = {}
    for county, nodes in held.items():
        if middle := marker(county, base.outlines):
            spots = _spots(base.outlines.get(county.outline) or middle.buffer(0.15), len(nodes))
            features += map(Feature, nodes, map(dataset._naming.plain, nodes), spots)
            middles |= dict.fromkeys(nodes, middle)
    land = [*base.land, *(Feature(key, "", shape) for key, shape in base.outlines.items())]
    backdrop = draw_shapes(land, base.project)
    return Places(
        None,
        draw_points(features, base.project),
        backdrop,
        backdrop.as_one() if backdrop else None,
        Geometries(middles),
        f"{base.credit}; positions within a county are made up",
    )


def _spots(shape: shapely.Geometry, count: int) -> Sequence[shapely.Point]:
    """So many points of an even grid inside the shape, row by row."""
    shape = max(shapely.get_parts(shape), key=shapely.area)
    west, south, east, north = shape.bounds
    step = np.sqrt(shape.area / count)
    while True:
        x, y = np.meshgrid(
            np.arange(west + step / 2, east, step), np.arange(north - step / 2, south, -step)
        )
        if (inside := shapely.contains_xy(shape, x, y)).sum() >= count:
            chosen = np.linspace(0, inside.sum() - 1, count).astype(int)
            return list(shapely.points(x[inside][chosen], y[inside][chosen]))
        step *= 0.9
