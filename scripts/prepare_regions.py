"""Make the shipped table of the countries' regions and figures from Natural Earth.

The conda-forge package cartopy_offlinedata holds the file:
python scripts/prepare_regions.py ne_10m_admin_0_countries.shp
"""

import argparse
import csv
from pathlib import Path

import geopandas
import shapely

from twosides.datasets._folders import SHIPPED
from twosides.datasets._maps.gazetteer import countries

REGIONS = {"SUBREGION": "subregion", "CONTINENT": "continent", "REGION_WB": "world bank"}
FIGURES = {
    "POP_EST": "population",
    "POP_YEAR": "population year",
    "GDP_MD": "gdp",
    "GDP_YEAR": "gdp year",
    "INCOME_GRP": "income",
}
# Natural Earth has these in the "Seven seas", or as parts of a distant country. Each takes the
# regions of a country that shares its subregion in the UN's M49.
NEIGHBOURS = {
    **dict.fromkeys(["ANT", "BES", "GLP", "MTQ"], "DMA"),
    **dict.fromkeys(["ATF", "IOT", "MYT", "REU"], "MDG"),
    **dict.fromkeys(["CCK", "CXR", "HMD"], "AUS"),
    **dict.fromkeys(["BVT", "GUF", "SGS"], "SUR"),
    "SJM": "NOR",
    "TKL": "WSM",
    "UMI": "MHL",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("countries", type=Path)
    world = geopandas.read_file(parser.parse_args().countries)
    world["key"] = world["ISO_A3_EH"].mask(world["ADM0_A3"] == "KOS", "XKX")
    world = world[world["key"].isin(countries())].sort_values("POP_EST", ascending=False)
    world = world.drop_duplicates("key").set_index("key")
    world["CONTINENT"] = world.groupby("SUBREGION")["CONTINENT"].transform(lambda c: c.mode()[0])
    world["INCOME_GRP"] = world["INCOME_GRP"].str.extract(r"\. (.* income)")[0].fillna("")
    with (SHIPPED / "country_regions.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["key", "lay in", *REGIONS.values(), *FIGURES.values()])
        for key, site in countries().items():
            host, figures = "", [""] * len(FIGURES)
            if key in world.index:
                *numbers, income = world.loc[key, list(FIGURES)]
                figures = [*(str(int(n)) if n > 0 else "" for n in numbers), income]
            elif key not in NEIGHBOURS:
                distances = shapely.distance(world.geometry.to_numpy(), shapely.Point(site.point))
                host = site.outline or world.index[distances.argmin()]
            regions = world.loc[NEIGHBOURS.get(key) or host or key, list(REGIONS)]
            table.writerow([key, host, *regions, *figures])


if __name__ == "__main__":
    main()
