"""Matching a user's table of places, or her shapes, to the nodes of her data."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyproj
import shapely
from numpy.typing import NDArray

from twosides.algorithms import InputError

from .._model.dataset import Dataset
from .._model.names import fold, loosely
from .._words import counted
from .topojson import polygons_of

# Patterns for a folded column name, the surest first.
_LATITUDE = r"^(lat|latitude)$", r"latitud|breite|\blat\b|(?<!\bf)lat$", r"^(point |coord )?y$"
_LONGITUDE = (
    r"^(lon|lng|long|longitude)$",
    r"longitud|\blange|laenge|\b(lon|lng|long)\b|(lon|lng|long)$",
    r"^(point |coord )?x$",
)
_NAME = r"^name$", r"^(label|title|namelsad|nom|nombre|name en)$", r"\bname\b|name$"
_DEGREES = re.compile(r"([+-]?[0-9.]+(?:e[+-]?\d+)?) ?°? ?([nsew]?)", re.IGNORECASE)

Shapes = NDArray[np.object_]
Rows = dict[str, list[int]]  # of the places, for each node


@dataclass(frozen=True)
class Match:
    """The place and the name of each node that has one, and the areas that are no node's."""

    shapes: dict[str, shapely.Geometry]
    names: dict[str, str]
    unused: list[tuple[str, shapely.Geometry]]
    geographic: bool
    notes: list[str]
    columns: dict[str, dict[str, str]]  # what else the table says of each node


def match_places(dataset: Dataset, places: pd.DataFrame, place_id: str | None) -> Match:
    if not isinstance(places, pd.DataFrame):
        raise InputError("The places must be a table with latitude and longitude, or shapes.")
    if places.empty:
        raise InputError("The table of places has no rows.")
    notes: list[str] = []
    columns = _text_columns(places)
    # Only a GeoDataFrame has this, so a plain table does without importing GeoPandas.
    if getattr(places, "active_geometry_name", None) is not None:
        shapes, geographic = _own_shapes(places, notes)
    else:
        shapes, geographic = _own_points(columns, notes)
    column, rows_of = _id_column(dataset, columns, place_id)
    notes.append(f"The nodes were matched to the places' column {column!r}.")

    labels = columns[named := _find_column(columns, _NAME) or column]
    names = {node: _name(node, labels[rows[0]]) for node, rows in rows_of.items()}
    placed = _node_shapes(shapes, rows_of, notes)
    further = {
        name: {node: cells[rows[0]] for node, rows in rows_of.items()}
        for name, cells in columns.items()
        if name not in (column, named)
    }
    return Match(placed, names, _unused_areas(shapes, labels, rows_of), geographic, notes, further)


def _name(node: str, label: str) -> str:
    """The places' name for a node, unless it only spells the user's own in another way."""
    return label if label and fold(label) != fold(node) else node


def _node_shapes(shapes: Shapes, rows_of: Rows, notes: list[str]) -> dict[str, shapely.Geometry]:
    """All of a node's areas as one, or else its first point."""
    drawable = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
    areas = shapely.get_dimensions(shapes) == 2
    placed, repeated = {}, 0
    for node, all_rows in rows_of.items():
        if rows := [row for row in all_rows if drawable[row]]:
            parts = [row for row in rows if areas[row]]
            repeated += not parts and len(rows) > 1
            shape = _area(shapes[parts]) if parts else shapes[rows[0]]
            if not shape.is_empty:
                placed[node] = shape
    if not placed:
        raise InputError("None of the places that match a node has a position.")
    if repeated:
        notes.append(
            f"Where a node has several points the first is used: {counted(repeated, 'node')}."
        )
    return placed


def _unused_areas(
    shapes: Shapes, labels: list[str], rows_of: Rows
) -> list[tuple[str, shapely.Geometry]]:
    unused = shapely.get_dimensions(shapes) == 2
    unused[[row for rows in rows_of.values() for row in rows]] = False
    areas = ((labels[row], _area(shapes[[row]])) for row in np.flatnonzero(unused))
    return [(label, area) for label, area in areas if not area.is_empty]


def _area(shapes: Shapes) -> shapely.Geometry:
    parts = [part for shape in shapes for part in polygons_of(shape)]
    return shapely.union_all(parts) if len(shapes) > 1 else shapely.MultiPolygon(parts)


def _text_columns(places: pd.DataFrame) -> dict[str, list[str]]:
    columns = {
        str(name): _texts(column)
        for name, column in places.items()
        if column.dtype.name != "geometry"
    }
    if not isinstance(places.index, pd.RangeIndex) and places.index.nlevels == 1:
        columns.setdefault(str(places.index.name or "index"), _texts(places.index.to_series()))
    return columns


def _texts(column: pd.Series) -> list[str]:
    def text(cell: Any) -> str:
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()

    return [
        "" if missing else text(cell)
        for cell, missing in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]


def _find_column(columns: Sequence[str] | dict[str, Any], patterns: Sequence[str]) -> str | None:
    fits = (name for pattern in patterns for name in columns if re.search(pattern, fold(name)))
    return next(fits, None)


def _own_shapes(places: Any, notes: list[str]) -> tuple[Shapes, bool]:
    """The shapes, and whether they are in longitude and latitude."""
    geometry = places.geometry
    if geometry.crs is not None:
        try:
            geometry = geometry.to_crs("EPSG:4326")
        except pyproj.exceptions.ProjError:
            notes.append(
                "The shapes' coordinate system is not on the Earth, so they are drawn flat."
            )
            return shapely.force_2d(geometry.to_numpy()), False
    shapes = shapely.force_2d(geometry.to_numpy())
    points = shapely.get_coordinates(shapes)
    if not np.isfinite(points).all():
        raise InputError("Some shapes lie outside the coordinate system that their file names.")
    geographic = bool((np.abs(points) <= (360, 90.001)).all())
    if not geographic:
        notes.append("The shapes' coordinate system is not known, so they are drawn as they are.")
    elif places.crs is None:
        notes.append("The shapes name no coordinate system: taken as longitude and latitude.")
    return shapes, geographic


def _own_points(columns: dict[str, list[str]], notes: list[str]) -> tuple[Shapes, bool]:
    """The points, and whether they are in degrees. Their two columns leave `columns`."""
    unnamed = [name for name in columns if not re.search(_NAME[-1], fold(name))]  # "long name"
    across, up = _find_column(unnamed, _LONGITUDE), _find_column(unnamed, _LATITUDE)
    if across is None or up is None or across == up:
        raise InputError(
            "The places need a latitude and a longitude column, but have "
            f"{', '.join(list(columns)[:12])}."
        )
    x, y = _coordinates(columns.pop(across), across), _coordinates(columns.pop(up), up)
    beyond = (np.abs(x) > 360) | (np.abs(y) > 90)
    if not beyond.any():
        notes.append(f"The places' latitude is {up!r} and their longitude {across!r}.")
    elif re.search(_LATITUDE[-1], fold(up)):
        notes.append(f"{across!r} and {up!r} are not degrees, so the places are drawn as they are.")
    else:
        row = int(beyond.argmax())
        raise InputError(
            f"Row {row + 1:,} of the places has latitude {y[row]:g} and longitude {x[row]:g}, "
            "which is not on the Earth: the columns may be swapped."
        )
    if not beyond.any():
        x = np.where(np.abs(x) > 180, x - 360 * np.sign(x), x)
    points = shapely.points(x, y)
    points[np.isnan(x + y)] = None
    return points, not beyond.any()


def _coordinates(cells: list[str], column: str) -> NDArray[np.float64]:
    values = np.full(len(cells), np.nan)
    for row, cell in enumerate(cells):
        if cell.lower() in ("", "na", "n/a", "nan", "null", "none", "-", r"\n"):
            continue
        found = _DEGREES.fullmatch(cell.replace(",", ".").replace("−", "-"))
        try:
            values[row] = float(found[1] if found else "")
        except ValueError:
            raise InputError(
                f"Row {row + 1:,} of the places has {cell[:40]!r} in the column {column!r}, "
                "which is not a decimal number."
            ) from None
        if found and found[2].lower() in ("s", "w"):
            values[row] = -abs(values[row])
    return values


def _id_column(
    dataset: Dataset, columns: dict[str, list[str]], chosen: str | None
) -> tuple[str, Rows]:
    """The column that names most nodes, and the rows of each node in it."""
    candidates = list(columns)
    if chosen is not None:
        candidates = [name for name in columns if name == chosen] or [
            name for name in columns if fold(name) == fold(chosen)
        ]
        if not candidates:
            raise InputError(f"The places have no column {chosen!r}: use {', '.join(columns)}.")
    sources = [dataset.ids] + ([] if list(dataset.names) == list(dataset.ids) else [dataset.names])
    options = [
        (name, texts, _rows_by_node(dataset.ids, texts, columns[name]))
        for name in candidates
        for texts in sources
    ]

    def merit(option: tuple[str, Sequence[str], Rows]) -> tuple[int, ...]:
        """Numbers can match a row counter by chance, so a match of words counts for more."""
        name, texts, rows_of = option
        words = not all(text.isdigit() for text in texts)
        return len(rows_of), words, -sum(map(len, rows_of.values())), fold(name) == "id"

    best = max(options, key=merit, default=None)
    if best is None or not best[2]:
        where = (
            f"The places' column {chosen!r} has none"
            if chosen
            else "No column of the places has any"
        )
        raise InputError(f"{where} of the nodes' ids, such as {dataset.ids[0][:40]!r}.")
    return best[0], best[2]


def _rows_by_node(ids: Sequence[str], texts: Sequence[str], cells: list[str]) -> Rows:
    """Rows that are spelt as a node is; then, of those left, rows that are spelt nearly so."""
    found: Rows = {}
    keys: tuple[Callable[[str], str], ...] = str, loosely
    for key in keys:
        taken = {row for rows in found.values() for row in rows}
        rows_at: dict[str, list[int]] = {}
        for row, cell in enumerate(cells):
            if cell and row not in taken:
                rows_at.setdefault(key(cell), []).append(row)
        for node, text in zip(ids, texts, strict=True):
            if node not in found and (rows := rows_at.get(key(text))):
                found[node] = rows
        if len(found) == len(ids):
            break
    return found
