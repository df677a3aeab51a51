"""The shipped boundaries, kept in longitude and latitude as whole numbers of 1/10,000 degree."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import shapely

from .._folders import SHIPPED
from .topojson import polygons_of

_STEPS = 10_000


def save_boundaries(name: str, shapes: Mapping[str, shapely.Geometry]) -> None:
    snapped = shapely.set_precision(list(shapes.values()), 1 / _STEPS)
    parts = [shapely.MultiPolygon(polygons_of(shape)) for shape in snapped]
    _, points, (rings, polygons, whole) = shapely.to_ragged_array(parts)
    steps = np.diff(np.rint(points * _STEPS).astype(np.int32), axis=0, prepend=np.int32(0))
    np.savez_compressed(
        SHIPPED / f"{name}.npz",
        keys=np.array(list(shapes)),
        steps=steps,
        rings=rings,
        polygons=polygons,
        shapes=whole,
    )


@cache
def boundaries(name: str) -> Mapping[str, shapely.Geometry]:
    """The "countries" or "provinces" by ISO code, or the "counties" or "us_states" by FIPS code."""
    with np.load(SHIPPED / f"{name}.npz") as file:
        shapes = shapely.from_ragged_array(
            shapely.GeometryType.MULTIPOLYGON,
            file["steps"].cumsum(axis=0) / _STEPS,
            (file["rings"], file["polygons"], file["shapes"]),
        )
        return dict(zip(file["keys"].tolist(), shapes, strict=True))
