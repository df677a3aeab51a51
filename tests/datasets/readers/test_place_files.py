"""Files of places, and that an uploaded one leads to no other file."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing

import geopandas
import pytest
import shapely

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._readers.place_files import looks_like_places, read_places
from twosides.datasets._readers.reading import Reading

FLOWS = "from,to\nZürich,Lyon\n"
SPOTS = {"Zürich": (8.54, 47.37), "Lyon": (4.835, 45.76)}
POINTS = geopandas.GeoDataFrame(
    {"name": list(SPOTS)}, geometry=shapely.points(list(SPOTS.values())), crs=4326
)


def zip_of(folder, path):
    with zipfile.ZipFile(path, "w") as archive:
        for file in folder.iterdir():
            archive.write(file, f"in/{file.name}")
            archive.writestr(f"__MACOSX/in/._{file.name}", "x")
    return path


def saved(folder, form):
    path = folder / f"places.{form}"
    if form == "csv":
        text = "Cities\n\nName;Lat;Lon\nZürich;47,37;8,54\nLyon;45,76;4,835\n\nSource: an atlas\n"
        path.write_bytes(text.encode("cp1252"))
    elif form == "json":
        path.write_text(json.dumps([{"id": n, "lng": x, "lat": y} for n, (x, y) in SPOTS.items()]))
    elif form == "xlsx":
        POINTS[["name"]].assign(lat=POINTS.geometry.y, lon=POINTS.geometry.x).to_excel(path)
    elif form == "topojson":
        shapes = [
            {"type": "Point", "coordinates": spot, "properties": {"name": name}}
            for name, spot in SPOTS.items()
        ]
        objects = {"cities": {"type": "GeometryCollection", "geometries": shapes}}
        path.write_text(json.dumps({"type": "Topology", "objects": objects, "arcs": []}))
    elif form == "zip":
        (folder / "parts").mkdir()
        POINTS.to_crs(2056).to_file(folder / "parts" / "cities.shp")
        zip_of(folder / "parts", path)
    elif form == "parquet":
        POINTS.to_crs(3857).to_parquet(path)
    elif form == "kml":
        POINTS.to_file(path, driver="KML")
    else:
        POINTS.to_crs(2056).to_file(path)
    return path


UPLOADS = ["csv", "json", "xlsx", "geojson", "topojson", "zip", "gpkg", "fgb", "kml", "parquet"]


@pytest.mark.parametrize("form", [*UPLOADS, "shp", "gml"])
def test_places_land_where_they_are(opened, tmp_path, form):
    found = opened(FLOWS, places=saved(tmp_path, form))._places().geometries(list(SPOTS))
    for shape, spot in zip(found, SPOTS.values(), strict=True):
        assert shape["coordinates"] == pytest.approx(spot, abs=1e-3)


@pytest.mark.parametrize("form", UPLOADS)
def test_uploaded_places_are_read(tmp_path, form):
    assert len(read_places(Reading("flows", uploaded=True), saved(tmp_path, form))) == 2


def test_places_are_told_from_edges(tmp_path):
    for form in "csv", "json", "geojson", "zip":
        assert looks_like_places(saved(tmp_path, form))
    (edges := tmp_path / "edges.csv").write_text("from,to,from_lat,from_lon\na,b,1,2\n")
    assert not looks_like_places(edges)


@pytest.mark.parametrize("name", ["p.vrt", "p.geojson", "p.shp", "p.gpkg", "p.kml", "p.zip"])
@pytest.mark.parametrize("start", ["", "fgb\x03", "<kml>"])
def test_an_upload_cannot_point_to_another_file(tmp_path, name, start):
    private = saved(tmp_path, "geojson")
    pointer = (
        f'{start}<OGRVRTDataSource><OGRVRTLayer name="places"><SrcDataSource>{private}'
        f"</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>{'</kml>' * (start == '<kml>')}"
    ).encode()
    if name == "p.zip":
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for suffix in "shp", "shx", "dbf":
                archive.writestr(f"p.{suffix}", pointer)
        pointer = file.getvalue()
    (path := tmp_path / name).write_bytes(pointer)
    with pytest.raises(InputError, match=r"other files|no shapefile"):
        read_places(Reading("flows", uploaded=True), path)
    if (name, start) == ("p.vrt", ""):  # the pointer does work, for the machine's own user
        assert len(read_places(Reading("flows"), path)) == 2


def test_an_uploaded_geopackage_runs_no_view(tmp_path):
    path = saved(tmp_path, "gpkg")
    with closing(sqlite3.connect(path)) as database:
        database.execute("create view other as select 1")
    with pytest.raises(InputError, match="views"):
        read_places(Reading("flows", uploaded=True), path)


def test_positions_within_the_data(opened):
    table = "from,to,from_lat,from_lon,to_lat,to_lon\nZürich,Lyon,47.37,8.54,45.76,4.835\n"
    graph = (
        'graph [ node [ id "Zürich" Latitude 47.37 Longitude 8.54 ] '
        'node [ id "Lyon" Latitude 45.76 Longitude 4.835 ] edge [ source "Lyon" target "Zürich" ] ]'
    )
    for content in table, graph:
        (shape,) = opened(content)._places().geometries(["Lyon"])
        assert shape["coordinates"] == pytest.approx(SPOTS["Lyon"], abs=1e-3)


def test_the_public_places(real_files):
    cantons = load(real_files / "swiss-flows.json", places=real_files / "swiss-cantons.geojson")
    assert len(cantons._places().shapes.anchors.ids) == 26
    flights = load(real_files / "flights-airport.csv", places=real_files / "airports.csv")
    assert len(flights._places().points.ids) == 305


def collection(points, **more):
    features = [
        {
            "type": "Feature",
            "id": name,
            "properties": {"id": at},
            "geometry": shape.__geo_interface__,
        }
        for at, (name, shape) in enumerate(zip(SPOTS, points.geometry, strict=True))
    ]
    return {"type": "FeatureCollection", "features": features, **more}


ESRI = {
    "geometryType": "esriGeometryPoint",
    "spatialReference": {"wkid": 4326},
    "fields": [{"name": "name", "type": "esriFieldTypeString"}],
    "features": [
        {"attributes": {"name": name}, "geometry": {"x": x, "y": y}}
        for name, (x, y) in SPOTS.items()
    ],
}
SPELLINGS = {
    "two ids": json.dumps(collection(POINTS)),
    "an old crs": json.dumps(
        collection(POINTS.to_crs(2056), crs={"type": "EPSG", "properties": {"code": 2056}})
    ),
    "a crs of Esri": json.dumps(
        collection(
            POINTS.to_crs("ESRI:54009"),
            crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:ESRI::54009"}},
        )
    ),
    "the JSON of Esri": json.dumps(ESRI),
    "a sequence": "".join(f"\x1e{json.dumps(f)}\n" for f in POINTS.iterfeatures()),
    "a long name": "long name,lat_dd,long_dd\nLyon,45.76,4.835\n",
    "a flat": "name,flat,x,y\nLyon,2,4.835,45.76\n",
}


@pytest.mark.parametrize("form", SPELLINGS)
def test_other_spellings_of_places(opened, tmp_path, form):
    (path := tmp_path / "places.json").write_text(SPELLINGS[form])
    (shape,) = opened(FLOWS, places=path)._places().geometries(["Lyon"])
    assert shape["coordinates"] == pytest.approx(SPOTS["Lyon"], abs=1e-3)


def test_the_icons_of_a_kmz_are_passed_over(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "places.kmz", "w") as archive:
        archive.write(saved(tmp_path, "kml"), "doc.kml")
        archive.writestr("files/pin.gif", "GIF89a")
    assert len(read_places(Reading("flows", uploaded=True), path)) == 2
