"""A file of places: a table with latitude and longitude, or shapes.

GDAL follows what a file points to, on disk or on the web. So an upload reaches it only in a
format that points nowhere, and as a copy in an empty folder, under a name of our own.
"""

from __future__ import annotations

import io
import json
import re
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path, PurePosixPath
from typing import Any

import pandas as pd

from twosides.algorithms import InputError

from . import formats, markup, parquet, records, unpacking, vocabulary
from .decoding import as_utf8
from .edge_table import without_footnotes
from .options import Unsettled
from .reading import Reading, listed, quoted, reason
from .table import Table, cell_text, names_both_ends

SHAPE_SUFFIXES = ".geojson", ".topojson", ".gpkg", ".shp", ".kml", ".kmz", ".fgb", ".geoparquet"
_SIDECARS = ".shp", ".shx", ".dbf", ".prj", ".cpg"
_SHAPEFILE = b"\x00\x00\x27\x0a"
_GEOJSON = re.compile(rb'"type"\s*:\s*"(Feature|FeatureCollection|Topology)"')
_TABLES = (
    ".csv",
    ".tsv",
    ".txt",
    ".json",
    ".jsonl",
    ".dat",
    ".tab",
    ".parquet",
    ".xls",
    ".xlsx",
    ".ods",
)


def read_places(reading: Reading, source: Any) -> pd.DataFrame:
    """`reading` is that of the edges. The places are read with guesses alone."""
    if isinstance(source, pd.DataFrame):
        return source
    if not isinstance(source, str | Path):
        raise InputError("The places must be a path, a DataFrame or a GeoDataFrame.")
    path = Path(source).expanduser()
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
    if path.suffix.lower() in SHAPE_SUFFIXES or _GEOJSON.search(head):
        return True
    if unpacking.is_zip(head):
        return bool(re.search(rb"\.(shp|shx|dbf|prj|cpg)", head, re.I))
    for line in head.replace(b"\0", b"").decode(errors="ignore").splitlines()[:10]:
        cells = re.split(r"[,;\t|:]", line[:2000])[:60]
        found = {word for cell in cells for word in vocabulary.words(cell)}
        if found & vocabulary.LATITUDE and found & vocabulary.LONGITUDE and "<" not in line:
            return not names_both_ends(cells)
    return False


def _read(reading: Reading, path: Path) -> pd.DataFrame:
    if not reading.uploaded and (path.is_dir() or path.suffix.lower() == ".shp") and path.exists():
        return _through_gdal(reading, path.resolve())
    data, name = unpacking.unpack(
        reading, unpacking.contents(reading, path), path.name, _has_shapefile
    )
    if unpacking.is_zip(data) and _has_shapefile(unpacking.open_zip(reading, data).namelist()):
        return _shapefile(reading, data)
    if data.startswith(_SHAPEFILE):
        raise reading.refusal("is one part of a shapefile: zip it with its .shx, .dbf and .prj")
    if data.startswith(b"SQLite format 3\0"):
        return _from_copy(reading, {".gpkg": data}, "GPKG")
    if data.startswith(b"fgb\x03"):
        return _from_copy(reading, {".fgb": data}, "FlatGeobuf")
    if data.startswith(b"PAR1"):
        return _from_parquet(reading, data)
    head = data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if head.startswith(b"{") and _GEOJSON.search(data.replace(b"\0", b"")):
        return _from_json(reading, as_utf8(reading, data))
    if head.startswith(b"<") and re.search(rb"<(\w+:)?kml[\s>]", head):
        return _from_kml(reading, as_utf8(reading, data))
    tabular = not head.startswith(b"<") and (
        b"\0" not in data[:4096] or name.lower().endswith(_TABLES)
    )
    if tabular or (reading.uploaded and not head.startswith(b"<")):
        if not isinstance(table := formats.parse(reading, data), Table):
            raise reading.refusal("is a graph, not a table of places or shapes")
        frame = _frame(without_footnotes(reading, table))
        if len(frame) and any(map(vocabulary.is_total, frame.iloc[-1, :2])):
            reading.note("Left out the last row, which holds totals.")
            return frame[:-1]
        return frame
    if reading.uploaded:
        raise reading.refusal(
            "is XML that may point to other files: upload GeoJSON, TopoJSON, KML, a GeoPackage "
            "or a zipped shapefile"
        )
    return _through_gdal(reading, path.resolve())


def _frame(table: Table) -> pd.DataFrame:
    cells = ([cell_text(cell) for cell in column.to_pylist()] for column in table.columns)
    return pd.DataFrame(dict(zip(table.names, cells, strict=True)))


def _has_shapefile(names: list[str]) -> bool:
    return any(name.lower().endswith(".shp") for name in names)


def _shapefile(reading: Reading, data: bytes) -> pd.DataFrame:
    files = {
        PurePosixPath(name): part
        for name, part in unpacking.extract_all(reading, data)
        if name.lower().endswith(_SIDECARS) and not unpacking.is_clutter(name)
    }
    layers = [name.with_suffix("") for name in files if name.suffix.lower() == ".shp"]
    if len(layers) != 1:
        raise reading.refusal(f"must hold one shapefile, but has {listed(layers) or 'none'}")
    parts = {n.suffix.lower(): part for n, part in files.items() if n.with_suffix("") == layers[0]}
    if missing := [suffix for suffix in _SIDECARS[:3] if suffix not in parts]:
        raise reading.refusal(f"lacks the shapefile's {missing[0]} part")
    if not parts[".shp"].startswith(_SHAPEFILE):
        raise reading.refusal("holds a .shp file that is no shapefile")
    return _from_copy(reading, {".shp": parts.pop(".shp"), **parts}, "ESRI Shapefile")


def _from_copy(reading: Reading, parts: dict[str, bytes], driver: str) -> pd.DataFrame:
    """The first part is the file to open."""
    if any(
        re.search(rb"<(OGRVRT|VRTData|OGRWFS|GDAL)", part[: 1 << 16], re.I)
        for part in parts.values()
    ):
        raise reading.refusal("holds a pointer to other files, which is never followed")
    with tempfile.TemporaryDirectory(prefix="twosides-") as folder:
        paths = [Path(folder, "places" + suffix) for suffix in parts]
        for path, part in zip(paths, parts.values(), strict=True):
            path.write_bytes(part)
        if driver == "GPKG" and reading.uploaded:
            _check_geopackage(reading, paths[0])
        return _through_gdal(reading, paths[0], driver)


def _check_geopackage(reading: Reading, path: Path) -> None:
    try:
        with closing(sqlite3.connect(path)) as database:
            entries = database.execute(
                "select type, coalesce(sql, '') from sqlite_master"
            ).fetchall()
    except sqlite3.Error as error:
        raise reading.refusal(f"is a damaged GeoPackage ({reason(error)})") from None
    rtree = r'CREATE VIRTUAL TABLE "?[\w -]+"? USING rtree\([\w, "]+\)'
    for kind, sql in entries:
        virtual = re.search(r"\bvirtual\b", str(sql), re.I) and not re.fullmatch(rtree, sql, re.I)
        if str(kind).lower() == "view" or virtual:
            raise reading.refusal("has views or virtual tables, which could open other files")


def _through_gdal(reading: Reading, path: Path, driver: str | None = None) -> pd.DataFrame:
    import geopandas
    import pyogrio
    import shapely

    try:
        layers = [name for name, kind in pyogrio.list_layers(path) if kind]
        if not layers:
            raise reading.refusal("holds no shapes")
        if driver in ("KML", "TopoJSON"):  # their layers are mere folders
            frames = [geopandas.read_file(path, layer=layer) for layer in layers]
            return pd.concat(frames, ignore_index=True)
        if layers[1:]:
            reading.note(f"Read the layer {quoted(layers[0])}, and left out {listed(layers[1:])}.")
        return geopandas.read_file(path, layer=layers[0])
    except InputError:
        raise
    except (RuntimeError, ValueError, shapely.errors.ShapelyError) as error:
        cause = reason(error).replace(str(path), reading.name)
        raise reading.refusal(f"cannot be read as shapes ({cause})") from None


def _from_json(reading: Reading, data: bytes) -> pd.DataFrame:
    import geopandas
    import pyproj
    import shapely

    value = records.parse(reading, data, exact=False)
    if isinstance(value, dict) and value.get("type") == "Topology":
        kept = {key: value[key] for key in ("type", "transform", "objects", "arcs") if key in value}
        text = json.dumps(kept).replace("<", "\\u003c")
        return _from_copy(reading, {".topojson": text.encode()}, "TopoJSON")
    try:
        whole = isinstance(value, dict) and "features" in value
        features = value["features"] if whole else value if isinstance(value, list) else [value]
        named = (value.get("crs") or {}).get("properties", {}).get("name", "") if whole else ""
        code = re.search(r"EPSG[:/.\d]*?[:/](\d+)$", named, re.I)
        rows = [
            {**({"id": f["id"]} if "id" in f else {}), **(f.get("properties") or {})}
            for f in features
        ]
        shapes = [f.get("geometry") and shapely.geometry.shape(f["geometry"]) for f in features]
        frame = pd.DataFrame(rows, dtype=object).drop(columns="geometry", errors="ignore")
        found = geopandas.GeoDataFrame(frame, geometry=[shape or None for shape in shapes])
        # GeoJSON is in degrees unless it says otherwise, but projected files often do not say.
        degrees = not (abs(found.total_bounds) > 360).any()
        return found.set_crs(int(code[1]) if code else 4326) if code or degrees else found
    except (
        AttributeError, LookupError, TypeError, ValueError,
        pyproj.exceptions.CRSError, shapely.errors.ShapelyError,
    ) as error:  # fmt: skip
        raise reading.refusal(f"is not valid GeoJSON ({reason(error)})") from None


def _from_kml(reading: Reading, data: bytes) -> pd.DataFrame:
    def closed(element: markup.Element, around: list[markup.Element]) -> None:
        if element.tag == "networklink" or not (around or element.tag == "kml"):
            raise reading.refusal("holds a pointer to other files, which is never followed")

    markup.walk(reading, data, closed)
    body = re.sub(rb"\A\s*<\?xml[^>]*>|<!DOCTYPE[^>]*>", b"", data)
    return _from_copy(reading, {".kml": b'<?xml version="1.0" encoding="UTF-8"?>' + body}, "KML")


def _from_parquet(reading: Reading, data: bytes) -> pd.DataFrame:
    table = parquet.read_arrow(reading, data)
    if b"geo" not in (table.schema.metadata or {}):
        return _frame(parquet.from_arrow(table))
    import geopandas

    try:
        return geopandas.read_parquet(io.BytesIO(data))
    except (ValueError, LookupError, TypeError, RuntimeError) as error:
        raise reading.refusal(f"cannot be read as shapes ({reason(error)})") from None
