"""Published figures about counties and countries, for the year nearest a window."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from twosides.algorithms._seam import Floats

from .._folders import find_files, shipped_table, stamp
from .._maps.gazetteer import Site
from .._model.traits import Trait
from .._once import Once
from .r_table import Columns, read_table

FILE = "traits", "county_complete.rda"
CITATION = (
    "The US Census Bureau and other federal agencies, as OpenIntro gathered them in its R package "
    "usdata."
)
FARTHEST = 15  # years between a figure and the middle of a window
_NATURAL_EARTH, _ITS_YEAR = "Natural Earth, for 2019 or up to four years before.", 2019
# The start of each column's name, with its label, its form, and the years that it ends in.
_OF_COUNTIES = {
    "homeownership_": ("home ownership", "{}%", [2010]),
    "median_val_owner_occupied_": ("the median home value", "${}", [2010]),
    "median_household_income_": ("median household income", "${}", [2010, 2016, 2017, 2019]),
    "poverty_": ("poverty", "{}%", [2010, 2016, 2017, 2019]),
    "bachelors_": ("the share with a degree", "{}%", [2010, 2016, 2017, 2019]),
    "age_over_65_": ("the share over 65", "{}%", [2010, 2017, 2019]),
}
_INCOMES = [f"{kind} income" for kind in ("Low", "Lower middle", "Upper middle", "High")]
_COUNTED = [2000, *range(2010, 2018)]
_READ = Once[Columns]()


def of_sites(map_name: str, sites: Sequence[Site | None], year: float | None) -> list[Trait]:
    """For places on the map of this name. With no year, the latest."""
    if map_name == "world":
        keys, traits = _countries() if _nearest([_ITS_YEAR], year) else ([], [])
    elif map_name in ("counties", "states") and (table := _county_table()):
        keys, traits = [f"{fips:05.0f}" for fips in table["fips"].tolist()], _counties(table, year)
        if map_name == "states":
            states, group_of = np.unique([key[:2] for key in keys], return_inverse=True)
            keys = states.tolist()
            traits = [one.merged(group_of, len(keys), table["pop2010"]) for one in traits]
    else:
        return []
    row_of = {key: row for row, key in enumerate(keys)}
    # A county that was renamed has its successor's outline. A former state is not its successor.
    borrows = map_name != "world"
    rows = [
        row_of.get(site.key, row_of.get(site.outline, -1) if borrows else -1) if site else -1
        for site in sites
    ]
    return [trait.at(np.array(rows)) for trait in traits]


def _nearest(years: Sequence[int], year: float | None) -> int | None:
    if year is None:
        return max(years)
    nearest = min(years, key=lambda one: abs(one - year))
    return nearest if abs(nearest - year) <= FARTHEST else None


def _counties(table: Mapping[str, Floats], year: float | None) -> list[Trait]:
    traits = []
    if counted := _nearest(_COUNTED, year):
        area = np.where(table["area_2010"] > 0, table["area_2010"], np.nan)
        density = table[f"pop{counted}"] / area
        own = {"unit": " a square mile", "when": str(counted), "source": CITATION}
        traits.append(Trait("density", "density", density, (), False, area, **own))
    for start, (label, form, years) in _OF_COUNTIES.items():
        if when := _nearest(years, year):
            people = table[f"pop{min(when, _COUNTED[-1])}"]
            values, key = table[f"{start}{when}"], start[:-1]
            traits.append(
                Trait(key, label, values, (), False, people, form, "", str(when), CITATION)
            )
    return traits


def read(path: Path) -> Columns:
    columns = [f"{start}{year}" for start, (*_, years) in _OF_COUNTIES.items() for year in years]
    columns += ["fips", "area_2010", *(f"pop{year}" for year in _COUNTED)]
    return read_table(path, "county_complete", [], columns)


def _county_table() -> Columns:
    files = find_files(*FILE)

    def attempt() -> Columns:
        with suppress(Exception):  # it is damaged, and the next download replaces it
            return read(files[0])
        return {}

    return _READ.get(stamp(files), attempt) if files else {}


@cache
def _countries() -> tuple[list[str], list[Trait]]:
    rows = shipped_table("country_regions.csv")

    def recent(column: str) -> Floats:
        known = [0 <= _ITS_YEAR - int(row[f"{column} year"] or 0) <= 4 for row in rows]
        values = np.array([float(row[column] or 0) for row in rows])
        return np.where(known & (values > 0), values, np.nan)

    people, groups = recent("population"), _INCOMES
    income = np.array([groups.index(row["income"]) if row["income"] else np.nan for row in rows])
    output, said = 1e6 * recent("gdp") / people, (str(_ITS_YEAR), _NATURAL_EARTH)
    return [row["key"] for row in rows], [
        Trait("gdp_per_head", "GDP per head", output, (), False, people, "${}", "", *said),
        Trait("population", "population", people, (), True, people, "{}", "", *said),
        Trait("income_group", "the income group", income, groups, False, people, "{}", "", *said),
    ]
