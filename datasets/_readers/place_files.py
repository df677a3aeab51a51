"""A file of places: a table with latitude and longitude, or shapes."""

import os
import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd

from twosides.algorithms import InputError

from .._folders import path_of
from . import shapes, unpacking
from .formats import detection, parquet
from .network import coordinate
from .options import Unsettled
from .reading import Reading
from .tables import vocabulary
from .tables.edge_table import without_footnotes
from .tables.header import names_both_ends
from .tables.profile import Profile, profiles
from .tables.table import Table, cell_text

_SHAPE_SUFFIXES = ".geojson", ".topojson", ".gpkg", ".shp", ".kml", ".kmz", ".fgb", ".geoparquet"
_GDAL_JSON = re.compile(rb'\A\x1e\{|"geometryType"\s*:\s*"esri')  # a GeoJSON sequence, or Esri's
_TABLE_SUFFIX = r"\.(csv|tsv|txt|jsonl?|dat|tab|parquet|xlsx?|ods)$"


def read_places(reading: Reading, source: Any) -> pd.DataFrame:
    """`reading` is that of the edges. The places are read with guesses alone."""
    if isinstance(source, pd.DataFrame):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError("The places must be a path, a DataFrame or a GeoDataFrame.")
    path = path_of(source)
    own = Reading(path.name, uploaded=reading.uploaded)
    try:
        frame = _read(own, path)
    except Unsettled as error:  # its flags would apply to the edges
        raise InputError(f"{error.cause}.") from None
    for note in own.notes:
        reading.note(f"In {path.name}: {note[0].lower()}{note[1:]}")
    return frame


def looks_like_places(path: Path) -> bool:
    """A quick look, to tell apart two files that were dropped together."""
    with path.open("rb") as file:
        head = file.read(1 << 16)
    if path.suffix.lower() in _SHAPE_SUFFIXES or shapes.GEOJSON.search(head):
        return True
    if unpacking.is_zip(head):
        return bool(re.search(rb"\.(shp|shx|dbf|prj|cpg)", head, re.I))
    for line in head.replace(b"\0", b"").decode(errors="ignore").splitlines()[:10]:
        cells = re.split(r"[,;\t|:]", line[:2000])[:60]
        found = {word for cell in cells for word in vocabulary.words(cell)}
        if found & vocabulary.LATITUDE and found & vocabulary.LONGITUDE and "<" not in line:
            return not names_both_ends(cells)
    lines = head.decode(errors="ignore").splitlines()[:10]
    return bool(lines) and all(
        re.search(r"[^\W\d].*[,;\t]-?\d+\.\d+[,;\t]-?\d+\.\d+", line[:2000]) for line in lines
    )


def _read(reading: Reading, path: Path) -> pd.DataFrame:
    if not reading.uploaded and (path.is_dir() or path.suffix.lower() == ".shp") and path.exists():
        return shapes.through_gdal(reading, path.resolve())
    packed = unpacking.contents(reading, path)
    data, name = unpacking.unpack(reading, packed, path.name, shapes.has_shapefile)
    if (found := shapes.read(reading, data)) is not None:
        return found
    if data.startswith(b"PAR1"):
        table = parquet.read_arrow(reading, data)
        geo = b"geo" in (table.schema.metadata or {})
        return shapes.from_geoparquet(reading, data) if geo else _frame(parquet.from_arrow(table))
    xml = shapes.text_head(data).startswith(b"<")
    if xml and reading.uploaded:
        raise reading.refusal(
            "is XML that may point to other files: upload GeoJSON, TopoJSON, KML, a GeoPackage "
            "or a zipped shapefile"
        )
    tabular = b"\0" not in data[:4096] or re.search(_TABLE_SUFFIX, name, re.I)
    if reading.uploaded or (tabular and not xml and not _GDAL_JSON.search(data[:4096])):
        return _from_table(reading, data)
    return shapes.through_gdal(reading, path.resolve())


def _from_table(reading: Reading, data: bytes) -> pd.DataFrame:
    if not isinstance(table := detection.parse(reading, data), Table):
        raise reading.refusal("is a graph, not a table of places or shapes")
    frame = _frame(without_footnotes(reading, table if table.headed else _named(reading, table)))
    if len(frame) and any(map(vocabulary.is_total, frame.iloc[-1, :2])):
        reading.note("Left out the last row, which holds totals.")
        return frame[:-1]
    return frame


def _named(reading: Reading, table: Table) -> Table:
    """With no header, the position is two columns of fractions, and the name the first of words."""
    columns, names = profiles(table), list(table.names)

    def reach(column: Profile) -> float:
        degrees = [abs(coordinate(cell)) for cell in column.values]
        return max((d for d in degrees if d == d), default=0) if column.has_fractions else 999

    for axes in pairwise(columns):
        first, second = map(reach, axes)
        if min(first, second) <= 90 and max(first, second) <= 180:
            latitude, longitude = axes if first <= 90 else axes[::-1]
            names[latitude.at], names[longitude.at] = "latitude", "longitude"
            reading.note(f"The latitude is taken to be column {latitude.at + 1}.")
            break
    for column in [c for c in columns if c.letters > 4][:1]:
        names[column.at] = "name"
    return replace(table, names=names)


def _frame(table: Table) -> pd.DataFrame:
    cells = ([cell_text(cell) for cell in column.to_pylist()] for column in table.columns)
    return pd.DataFrame(dict(zip(table.names, cells, strict=True)))
