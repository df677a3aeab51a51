"""Make the shipped boundaries and their name tables from the npm packages that hold them.

npm pack world-atlas@2.0.2 us-atlas@3.0.1
pip install pycountry
python scripts/prepare_boundaries.py world-atlas-2.0.2.tgz us-atlas-3.0.1.tgz
"""

from __future__ import annotations

import argparse
import csv
import json
import tarfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import geopandas
import pycountry
import shapely

from twosides.datasets._folders import SHIPPED
from twosides.datasets._maps.boundaries import save_boundaries
from twosides.datasets._maps.topojson import Topology

COUNTY_TOLERANCE = 0.004  # degrees
COUNTRY_TOLERANCE = 0.06
SMALLEST_ISLAND = 0.05  # square degrees
# The land is drawn under historical borders, and seldom shows.
LAND_TOLERANCE = 0.15
SMALLEST_LAND = 0.2

# Natural Earth gives these no ISO code.
UNCODED = {
    "Kosovo": "XKX",
    "Somaliland": "SOM",
    "N. Cyprus": "CYP",
    "Siachen Glacier": "IND",
    "Indian Ocean Ter.": "AUS",
}


def read_member(archive: Path, name: str) -> bytes:
    with tarfile.open(archive) as tar:
        member = tar.extractfile(f"package/{name}")
        assert member is not None
        return member.read()


def read_layer(
    document: dict[str, Any], layer: str, tolerance: float, smallest: float = 0
) -> geopandas.GeoDataFrame:
    topology = Topology(document, tolerance)
    features = document["objects"][layer]["geometries"]
    return geopandas.GeoDataFrame(
        {
            "key": [feature.get("id", "") for feature in features],
            "name": [feature["properties"]["name"] for feature in features],
        },
        geometry=[topology.shape(feature, smallest) for feature in features],
        crs="EPSG:4326",
    )


def write_table(name: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    with (SHIPPED / name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def write_shapes(name: str, frame: geopandas.GeoDataFrame) -> None:
    assert not frame.is_empty.any()
    save_boundaries(name, dict(zip(frame["key"], frame.geometry, strict=True)))
    vertices = shapely.get_num_coordinates(frame.geometry).sum()
    print(f"{name}: {len(frame):,} shapes, {vertices:,} vertices")


def country_rows(drawn_names: dict[str, str]) -> Iterable[Sequence[str]]:
    """Key, ISO codes, a short name, and the other spellings of each country of today."""
    with Path(__file__).with_name("country_names.csv").open(encoding="utf-8", newline="") as file:
        ours = {row["key"]: row for row in csv.DictReader(file)}
    for key in sorted({country.alpha_3 for country in pycountry.countries} | set(ours)):
        iso = pycountry.countries.get(alpha_3=key)
        drawn = drawn_names.get(key, "")
        names = [
            ours.get(key, {}).get("name", ""),
            "" if "." in drawn else drawn,
            *(getattr(iso, kind, "") for kind in ("common_name", "name", "official_name")),
            drawn,
            *ours.get(key, {}).get("other names", "").split("|"),
        ]
        name, *others = dict.fromkeys(filter(None, names))
        yield key, getattr(iso, "alpha_2", ""), getattr(iso, "numeric", ""), name, "|".join(others)


def prepare_world(archive: Path) -> None:
    document = json.loads(read_member(archive, "countries-50m.json"))
    features = document["objects"]["countries"]["geometries"]
    features[:] = [feature for feature in features if feature["properties"]["name"] != "Antarctica"]
    world = read_layer(document, "countries", COUNTRY_TOLERANCE, SMALLEST_ISLAND)
    world["key"] = [
        UNCODED.get(name) or pycountry.countries.get(numeric=number).alpha_3
        for number, name in zip(world["key"], world["name"], strict=True)
    ]
    # A dissolved country takes the name of its largest part.
    world = world.iloc[(-shapely.area(world.geometry.to_numpy())).argsort()]
    world = world.dissolve("key", as_index=False)
    write_shapes("countries", world)
    land = shapely.get_parts(world.union_all().simplify(LAND_TOLERANCE))
    land = shapely.MultiPolygon(list(land[shapely.area(land) > SMALLEST_LAND]))
    save_boundaries("land", {"land": land.segmentize(3)})
    header = "key", "iso2", "numeric", "name", "other names"
    names = dict(zip(world["key"], world["name"], strict=True))
    write_table("countries.csv", header, country_rows(names))
    (SHIPPED / "LICENSE-world-atlas.txt").write_bytes(read_member(archive, "LICENSE"))


def prepare_united_states(archive: Path) -> None:
    document = json.loads(read_member(archive, "counties-10m.json"))
    counties = read_layer(document, "counties", COUNTY_TOLERANCE).sort_values("key")
    # The source has thinned the smallest city to a line.
    falls_church = shapely.Point(-77.175, 38.885).buffer(0.014, quad_segs=2)
    counties.loc[counties["key"] == "51610", "geometry"] = falls_church
    write_shapes("counties", counties)
    write_table("counties.csv", ("fips", "name"), counties[["key", "name"]].to_numpy())

    states = read_layer(document, "states", COUNTY_TOLERANCE).sort_values("key")
    write_shapes("us_states", states)
    codes = {state.name: state.code[3:] for state in pycountry.subdivisions.get(country_code="US")}
    short = {
        "Commonwealth of the Northern Mariana Islands": "Northern Mariana Islands",
        "United States Virgin Islands": "US Virgin Islands",
    }
    codes["US Virgin Islands"] = "VI"
    rows = zip(states["key"], states["name"].replace(short), strict=True)
    write_table(
        "us_states.csv", ("fips", "code", "name"), ((key, codes[name], name) for key, name in rows)
    )
    (SHIPPED / "LICENSE-us-atlas.txt").write_bytes(read_member(archive, "LICENSE"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("world_atlas", type=Path)
    parser.add_argument("us_atlas", type=Path)
    archives = parser.parse_args()
    prepare_world(archives.world_atlas)
    prepare_united_states(archives.us_atlas)


if __name__ == "__main__":
    main()
