"""What is known of a data set's nodes beside their ties: their traits, and where they lie."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms._seam import Floats

from ._catalogue import figures
from ._folders import find_files, stamp
from ._maps.deferred import OnBaseMap, OnBordersOfTheTime
from ._model.contents import Contents, Lineage
from ._model.ties import Years
from ._model.traits import Trait


def traits_version() -> object:
    """Changes when a download brings other traits."""
    return stamp(find_files(*figures.FILE))


def traits_of(data: Contents, years: Years | None) -> list[Trait]:
    """The user's own, and then the published ones that suit the window. A value for each id."""
    if (step := data._lineage) is None:
        own = data._own_traits
        keys = {trait.key for trait in own}
        return [*own, *(one for one in _published(data, years) if one.key not in keys)]
    traits, parent = traits_of(step.parent, years), step.parent
    if step.method == "within":
        rows = np.array([parent._naming.rows[node] for node in data.ids])
        return [trait.at(rows) for trait in traits]
    group_of = _group_of(data, step)
    # A group's category that the level is named after would only repeat the group's name.
    return [
        trait.merged(group_of, len(data.ids), parent._weights)
        for trait in traits
        if trait.key != step.argument
    ]


def centres_of(data: Contents, years: Years | None) -> Floats:
    """On the unit sphere, NaN with no known position. A group's is where its weight lies."""
    if (step := data._lineage) is None:
        return _centres(data, years)
    points = centres_of(parent := step.parent, years)
    if step.method == "within":
        return points[[parent._naming.rows[node] for node in data.ids]]
    sums = np.zeros((len(data.ids), 3))
    np.add.at(sums, _group_of(data, step), np.nan_to_num(points) * parent._weights[:, None])
    lengths = np.linalg.norm(sums, axis=1, keepdims=True)
    return np.asarray(sums / np.where(lengths > 0, lengths, np.nan))


def has_distances(data: Contents) -> bool:
    """Tracts stand at made-up positions inside their counties, until they are grouped."""
    root = data._root
    grouped = any(isinstance(step.argument, str) for step in data._steps)
    on_earth = isinstance(root._draw_map, OnBaseMap | OnBordersOfTheTime)
    on_earth = on_earth or getattr(root._draw_map, "geographic", False)
    return on_earth and (grouped or getattr(root._draw_map, "exact_positions", True))


def _centres(data: Contents, years: Years | None) -> Floats:
    from ._model.packing import Geometries, inner_points  # Shapely is slow to import

    geometries, points = data._places(years).geometries, np.full((len(data.ids), 3), np.nan)
    shapes = geometries.shapes if isinstance(geometries, Geometries) else {}
    if rows := [row for row, node in enumerate(data.ids) if shapes.get(node)]:
        east, north = np.radians(inner_points([shapes[data.ids[row]] for row in rows])).T
        points[rows] = np.c_[np.cos(east), np.sin(east), np.tan(north)] * np.cos(north)[:, None]
    return points


def _group_of(data: Contents, step: Lineage) -> NDArray[Any]:
    groups = {node: key for key, nodes in step.members.items() for node in nodes}
    rows = data._naming.rows
    return np.array([rows[groups.get(node, node)] for node in step.parent.ids])


def _published(data: Contents, years: Years | None) -> Sequence[Trait]:
    drawn = data._draw_map
    if data.mark == "simulated" or not isinstance(drawn, OnBaseMap | OnBordersOfTheTime):
        return ()
    window = years or data.years
    span = data._time.counted(window) if window else re.findall(r"\d{4}", data.period)
    middle = float(np.mean(list(map(int, span)))) if span else None
    return figures.of_sites(drawn.name, list(map(drawn.sites.get, data.ids)), middle)
