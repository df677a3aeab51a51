"""The places that twosides knows by code and name: countries, US counties and US states."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache

from .._folders import shipped_table

_LAST_YEAR = 9999


@dataclass(frozen=True)
class Site:
    """A place. One that is gone has no outline of its own, but may borrow its successor's."""

    key: str
    name: str
    other_names: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()
    outline: str = ""  # a key of the shipped boundaries
    point: tuple[float, float] | None = None  # where its marker goes, if not inside the outline
    lifetimes: tuple[tuple[int, int], ...] | None = None  # where known

    @property
    def spellings(self) -> tuple[str, ...]:
        return self.name, *self.other_names, *self.codes

    def existed_in(self, first: int, last: int) -> bool:
        return any(start <= last and first <= end for start, end in self.lifetimes or ())


def aliases(sites: Mapping[str, Site]) -> list[tuple[str, str]]:
    """Every spelling of each site, with the id that it has here."""
    return [(text, node) for node, site in sites.items() for text in site.spellings]


@cache
def countries() -> Mapping[str, Site]:
    """Countries of today by three-letter ISO code, and former ones by old code or a made-up key."""
    sites = {}
    for row in shipped_table("countries.csv"):
        key = row["key"]
        codes = tuple(filter(None, (key, row["iso2"])))
        sites[key] = Site(key, row["name"], _listed(row["other names"]), codes, outline=key)
    for row in shipped_table("other_countries.csv"):
        key = row["key"]
        codes = (key,) if key.isupper() else ()
        site = sites.get(key) or Site(key, row["name"], _listed(row["other names"]), codes)
        sites[key] = replace(site, outline=row["successor"], point=_point(row))
    for row in shipped_table("country_spellings.csv"):
        site = sites[row["key"]]
        sites[site.key] = replace(site, other_names=(*site.other_names, *_listed(row["names"])))
    return sites


@cache
def iso_numbers() -> Mapping[str, Site]:
    """Countries by numeric ISO or M49 code with no leading zeros, and by Comtrade's own."""
    rows = shipped_table("countries.csv")
    keys = {row["numeric"].lstrip("0"): row["key"] for row in rows if row["numeric"]}
    for row in shipped_table("country_spellings.csv"):
        keys |= dict.fromkeys(_listed(row["numbers"]), row["key"])
    return {number: countries()[key] for number, key in keys.items()}


@cache
def states() -> Mapping[str, Site]:
    """States by Correlates of War number. Their first code is that project's abbreviation.

    One number covers a state and its forerunners: Prussia is 255, like Germany.
    """
    rows = shipped_table("states.csv")
    numbered = {row["country"] for row in rows}
    forerunners: dict[str, list[str]] = {}
    for site in countries().values():
        if site.key not in numbered:
            forerunners.setdefault(site.outline, []).extend((site.name, *site.other_names))
    sites = {}
    for row in rows:
        site = countries()[row["country"]]
        own = site.outline == site.key
        sites[row["number"]] = replace(
            site,
            name=row["name"] or site.name,
            other_names=(site.name, *site.other_names, *forerunners.get(site.key, ())),
            codes=(row["abbreviation"], *site.codes),
            outline=site.outline if own else "",
            lifetimes=tuple(map(_lifetime, row["years"].split())),
        )
    return sites


@cache
def gleditsch_ward() -> Mapping[str, Site]:
    """States by Gleditsch and Ward's numbers, most of which are those of the Correlates of War."""
    keys = {number: site.key for number, site in states().items()}
    own = {"255": "prussia", "260": "DEU", "340": "SRB", "345": "YUG", "678": "YEM"}
    own |= {"970": "KIR", "971": "NRU", "972": "TON", "973": "TUV"}
    keys = {number: key for number, key in keys.items() if key not in own.values()} | own
    sites = {number: countries()[key] for number, key in keys.items()}
    return sites | {"255": replace(sites["255"], name="Germany (to 1945)")}


@cache
def us_states() -> Mapping[str, Site]:
    """The states, DC and the territories by two-digit FIPS code."""
    capital = ("Washington, DC", "Washington, D.C.", "D.C.")
    return {
        row["fips"]: Site(
            row["fips"],
            row["name"],
            capital if row["code"] == "DC" else (),
            (row["code"], f"US-{row['code']}"),
            outline=row["fips"],
        )
        for row in shipped_table("us_states.csv")
    }


@cache
def counties() -> Mapping[str, Site]:
    """Counties by five-digit FIPS code: those of 2017, retired ones and later ones."""
    sites = {}
    for row in shipped_table("counties.csv") + shipped_table("other_counties.csv"):
        fips = row["fips"]
        name, *others = _county_names(fips, row["name"])
        outline = row.get("successor", fips)
        sites[fips] = Site(fips, name, tuple(others), (fips.lstrip("0"),), outline, _point(row))
    return dict(sorted(sites.items()))


@cache
def renamed_counties() -> Mapping[str, str]:
    """The present code of each county that got a new code and kept its land."""
    rows = shipped_table("other_counties.csv")
    return {row["fips"]: row["successor"] for row in rows if row["renamed"]}


def with_postal_code(county: str) -> str:
    """Cuyahoga, OH for Cuyahoga, Ohio."""
    name, _, state = county.rpartition(", ")
    code = _postal_codes().get(state)
    return f"{name}, {code}" if name and code else county


@cache
def _postal_codes() -> Mapping[str, str]:
    return {site.name: site.codes[0] for site in us_states().values()}


def _county_names(fips: str, name: str) -> Iterator[str]:
    """The name on display, then the other ways in which people write it."""
    state = us_states()[fips[:2]]
    if fips[:2] in ("24", "29", "51") and fips[2:] > "500":
        forms = [f"{name} city", f"City of {name}", name]
    else:
        kinds = {"02": ("Borough", "Census Area"), "22": ("Parish",), "72": ("Municipio",)}
        forms = [name, *(f"{name} {kind}" for kind in (*kinds.get(fips[:2], ()), "County"))]
    for form in forms:
        yield from (f"{form}, {state.name}", f"{form}, {state.codes[0]}", form)
    if fips == "11001":
        yield from state.other_names


def _listed(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split("|")))


def _point(row: Mapping[str, str]) -> tuple[float, float] | None:
    return (float(row["longitude"]), float(row["latitude"])) if row.get("longitude") else None


def _lifetime(span: str) -> tuple[int, int]:
    first, last = span.split("-")
    return int(first), int(last or _LAST_YEAR)
