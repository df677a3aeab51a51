"""Files of shapes.

GDAL follows what a file points to, on disk or on the web. So an upload reaches it only in a
format that points nowhere, and as a copy in an empty folder, under a name of our own.
"""

import io
import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path, PurePosixPath
from typing import Any

import pandas as pd

from twosides.algorithms import InputError

from .._scratch import TemporaryFolder
from . import unpacking
from .decoding import as_utf8
from .formats import json_text, markup
from .reading import Reading, listed, quoted, reason

_SIDECARS = ".shp", ".shx", ".dbf", ".prj", ".cpg"
_SHAPEFILE = b"\x00\x00\x27\x0a"
_POINTER = re.compile(rb"<(OGRVRT|VRTData|OGRWFS|GDAL)", re.I)
GEOJSON = re.compile(rb'"type"\s*:\s*"(Feature|FeatureCollection|Topology)"')


def read(reading: Reading, data: bytes) -> pd.DataFrame | None:
    """The shapes in unpacked contents, or None if those are in no format that is safe to open."""
    if unpacking.is_zip(data) and has_shapefile(unpacking.open_zip(reading, data).namelist()):
        return _shapefile(reading, data)
    if data.startswith(_SHAPEFILE):
        raise reading.refusal("is one part of a shapefile: zip it with its .shx, .dbf and .prj")
    if data.startswith(b"SQLite format 3\0"):
        return _from_copy(reading, {".gpkg": data}, "GPKG")
    if data.startswith(b"fgb\x03"):
        return _from_copy(reading, {".fgb": data}, "FlatGeobuf")
    head = text_head(data)
    if head.startswith(b"{") and GEOJSON.search(data.replace(b"\0", b"")):
        return _from_json(reading, as_utf8(reading, data))
    if head.startswith(b"<") and re.search(rb"<(\w+:)?kml[\s>]", head):
        return _from_kml(reading, as_utf8(reading, data))
    return None


def text_head(data: bytes) -> bytes:
    """The first characters of a text, in whichever form of Unicode."""
    return data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def has_shapefile(names: list[str]) -> bool:
    return any(name.lower().endswith(".shp") for name in names)


def _shapefile(reading: Reading, data: bytes) -> pd.DataFrame:
    files = {
        PurePosixPath(name): part
        for name, part in unpacking.extract_all(reading, data)
        if name.lower().endswith(_SIDECARS) and not unpacking.CLUTTER.search(name)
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
    if any(_POINTER.search(part, 0, 1 << 16) for part in parts.values()):
        raise reading.refusal("holds a pointer to other files, which is never followed")
    with TemporaryFolder() as folder:
        paths = [folder / f"places{suffix}" for suffix in parts]
        for path, part in zip(paths, parts.values(), strict=True):
            path.write_bytes(part)
        if driver == "GPKG" and reading.uploaded:
            _check_geopackage(reading, paths[0])
        return through_gdal(reading, paths[0], driver)


def _check_geopackage(reading: Reading, path: Path) -> None:
    damage = reading.refusing("is a damaged GeoPackage", sqlite3.Error)
    with damage, closing(sqlite3.connect(path)) as database:
        entries = database.execute("select type, coalesce(sql, '') from sqlite_master").fetchall()
    rtree = r'CREATE VIRTUAL TABLE "?[\w -]+"? USING rtree\([\w, "]+\)'
    for kind, sql in entries:
        virtual = re.search(r"\bvirtual\b", str(sql), re.I) and not re.fullmatch(rtree, sql, re.I)
        if str(kind).lower() == "view" or virtual:
            raise reading.refusal("has views or virtual tables, which could open other files")


def through_gdal(reading: Reading, path: Path, driver: str | None = None) -> pd.DataFrame:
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
    import pyproj
    import shapely

    value = json_text.parse(reading, data, exact=False)
    if isinstance(value, dict) and value.get("type") == "Topology":
        kept = {key: value[key] for key in ("type", "transform", "objects", "arcs") if key in value}
        text = json.dumps(kept).replace("<", "\\u003c")
        return _from_copy(reading, {".topojson": text.encode()}, "TopoJSON")
    errors = pyproj.exceptions.CRSError, shapely.errors.ShapelyError, AttributeError, LookupError
    with reading.refusing("is not valid GeoJSON", *errors, TypeError, ValueError):
        if isinstance(value, dict) and "features" in value:
            return _from_features(value["features"], value.get("crs") or {})
        return _from_features(value if isinstance(value, list) else [value], {})


def _from_features(features: list[Any], crs: dict[str, Any]) -> pd.DataFrame:
    import geopandas
    import shapely

    shapes = [f.get("geometry") and shapely.geometry.shape(f["geometry"]) for f in features]
    frame = pd.DataFrame([f.get("properties") or {} for f in features], dtype=object)
    if any("id" in f for f in features):
        ids = pd.Series([f.get("id") for f in features], dtype=object)
        frame.insert(0, "feature id" if "id" in frame else "id", ids)
    frame = frame.drop(columns="geometry", errors="ignore")
    found = geopandas.GeoDataFrame(frame, geometry=[shape or None for shape in shapes])
    # Only an authority's number is taken, since PROJ would open the files that a text names.
    facts = crs.get("properties", {})
    name = facts.get("name") or f"{crs.get('type')}:{facts.get('code')}"
    if code := re.search(r"(EPSG|ESRI)[:/.\d]*?[:/](\d+)$", name, re.I):
        return found.set_crs(f"{code[1].upper()}:{code[2]}")
    # GeoJSON is in degrees unless it says otherwise, but projected files often do not say.
    return found if (abs(found.total_bounds) > 360).any() else found.set_crs(4326)


def _from_kml(reading: Reading, data: bytes) -> pd.DataFrame:
    def closed(element: markup.Element, around: list[markup.Element]) -> None:
        if element.tag == "networklink" or not (around or element.tag == "kml"):
            raise reading.refusal("holds a pointer to other files, which is never followed")

    markup.walk(reading, data, closed)
    body = re.sub(rb"\A\s*<\?xml[^>]*>|<!DOCTYPE[^>]*>", b"", data)
    return _from_copy(reading, {".kml": b'<?xml version="1.0" encoding="UTF-8"?>' + body}, "KML")


def from_geoparquet(reading: Reading, data: bytes) -> pd.DataFrame:
    import geopandas

    with reading.refusing(
        "cannot be read as shapes", ValueError, LookupError, TypeError, RuntimeError
    ):
        return geopandas.read_parquet(io.BytesIO(data))
