"""The larger units that the places of a base map lie in."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from .._folders import shipped_table
from .._model.dataset import DrawMap
from .._model.divisions import Division, Group
from . import gazetteer, metros
from .gazetteer import Site
from .localities import Locality, localities, on_map

OnMap = Callable[..., DrawMap]  # takes a base map's name, its sites, and perhaps their hosts

# Each key, its words for one group and for several, and whether it is a level.
_OF_COUNTRIES = (
    ("subregion", "subregion", "subregions", True),
    ("continent", "continent", "continents", True),
    ("world-bank", "World Bank region", "World Bank regions", False),
    ("named-region", "region", "regions", False),
    ("named-bloc", "region", "regions", False),
    ("named-past", "region", "regions", False),
)
_OTHER_NAMES = {
    "Eastern Africa": ("East Africa",),
    "Middle Africa": ("Central Africa",),
    "Northern Africa": ("North Africa",),
    "Western Africa": ("West Africa",),
    "Eastern Asia": ("East Asia",),
    "South-Eastern Asia": ("Southeast Asia", "South-East Asia"),
    "Western Asia": ("West Asia",),
    "Middle East & North Africa": ("MENA",),
}
_CENSUS_REGIONS = {
    "Northeast": "CT MA ME NH NJ NY PA RI VT",
    "Midwest": "IA IL IN KS MI MN MO ND NE OH SD WI",
    "South": "AL AR DC DE FL GA KY LA MD MS NC OK SC TN TX VA WV",
    "West": "AK AZ CA CO HI ID MT NM NV OR UT WA WY",
}


def divisions(name: str, sites: Mapping[str, Site], on: OnMap) -> list[Division]:
    """Those of the base map of this name, whose nodes have these sites."""
    if name == "world":
        return of_countries(partial(_countries_on_map, sites))
    if name in ("provinces", "cities"):
        return _of_localities(name, sites, on)
    if name == "tracts":
        sites = {node: gazetteer.counties()[site.outline] for node, site in sites.items()}
    places = partial(_in_the_us, name, sites)
    words = "region", "Census region", "Census regions"
    census = Division(*words, partial(_census_regions, places), name == "states")
    if name == "states":
        return [census]
    draw = partial(_draw, on, "states", gazetteer.us_states)
    states = Division("state", "state", "states", partial(_states, places), draw=draw)
    metro = metros.division(places, sites)
    if name == "counties":
        return [metro, states, census]
    draw = partial(_draw, on, "counties", gazetteer.counties)
    counties = Division("county", "county", "counties", partial(_as_groups, sites), draw=draw)
    return [counties, replace(metro, draw=partial(_draw_as_counties, on, metro)), states, census]


def _of_localities(table: str, sites: Mapping[str, Site], on: OnMap) -> list[Division]:
    places = partial(on_map, table, sites)
    nodes = [localities(table)[site.key] for site in sites.values()]
    found = []
    for kind in ("province", "region") if table == "cities" else ("region",):
        groups = partial(_lying_in, places, kind)
        held = sum(any(area.kind == kind for area in row.ancestors()) for row in nodes)
        draw = partial(_draw, on, "provinces", _province_sites) if table == "cities" else None
        found.append(Division(kind, kind, f"{kind}s", groups, held >= 0.9 * len(nodes), draw=draw))
    draw = partial(_draw, on, "world", gazetteer.countries) if table == "cities" else None
    found.append(Division("country", "country", "countries", partial(_nations, places), draw=draw))
    return found + of_countries(partial(_country_keys, places))


def _lying_in(places: Callable[[], Mapping[str, Locality]], kind: str) -> dict[str, Group]:
    """Of a region among regions, the larger one: London's is England."""
    areas = {
        place: next((area for area in row.ancestors() if area.kind == kind), None)
        for place, row in places().items()
    }
    return _as_groups({place: area.site() for place, area in areas.items() if area})


def _province_sites() -> dict[str, Site]:
    return {key: row.site() for key, row in localities("provinces").items()}


def _country_keys(places: Callable[[], Mapping[str, Locality]]) -> dict[str, str]:
    return {place: row.country for place, row in places().items()}


def _nations(places: Callable[[], Mapping[str, Locality]]) -> dict[str, Group]:
    countries = gazetteer.countries()
    return _as_groups({place: countries[row.country] for place, row in places().items()})


def _as_groups(sites: Mapping[str, Site]) -> dict[str, Group]:
    return {place: Group(site.key, site.name, site.spellings[1:]) for place, site in sites.items()}


def of_countries(countries: Callable[[], Mapping[str, str]]) -> list[Division]:
    """For any places. `countries` gives the gazetteer's key of the country that each lies in."""
    return [
        Division(key, place, places, partial(_through, countries, key), is_level)
        for key, place, places, is_level in _OF_COUNTRIES
    ]


def _through(countries: Callable[[], Mapping[str, str]], division: str) -> dict[str, Group]:
    groups = _country_groups()[division]
    return {place: groups[key] for place, key in countries().items() if key in groups}


@cache
def _country_groups() -> Mapping[str, Mapping[str, Group]]:
    """For each division, the group of each country."""
    rows = shipped_table("country_regions.csv")
    found: dict[str, dict[str, Group]] = {}
    for column in "subregion", "continent", "world bank":
        found[_key(column)] = {row["key"]: _group(row[column]) for row in rows}
    for named in shipped_table("country_groups.csv"):
        group, members = _group(named["name"], named["other names"]), named["countries"].split()
        keys = (row["key"] for row in rows if (row["lay in"] or row["key"]) in members)
        found.setdefault(f"named-{named['kind']}", {}).update(dict.fromkeys(keys, group))
    return found


def _group(name: str, others: str = "") -> Group:
    return Group(_key(name), name, (*_OTHER_NAMES.get(name, ()), *filter(None, others.split("|"))))


def _key(name: str) -> str:
    return re.sub(r"\W+", "-", name.lower())


def _countries_on_map(sites: Mapping[str, Site]) -> dict[str, str]:
    """Places that are no nodes come under the ids that the map gives them."""
    others = {key: key for key in gazetteer.countries()}
    if any(site.lifetimes for site in sites.values()):
        others |= {number: site.key for number, site in gazetteer.states().items()}
        for row in shipped_table("territories.csv"):
            others |= dict.fromkeys(row["numbers"].split(), row["country"])
    spare = {f"{place}*" if place in sites else place: key for place, key in others.items()}
    return spare | {node: site.key for node, site in sites.items()}


def _in_the_us(name: str, sites: Mapping[str, Site]) -> dict[str, Site]:
    states = gazetteer.us_states()
    places = {**(states if name == "states" else gazetteer.counties()), **sites}
    return {place: site for place, site in places.items() if site.key[:2] in states}


def _states(places: Callable[[], Mapping[str, Site]]) -> dict[str, Group]:
    states = _as_groups(gazetteer.us_states())
    return {place: states[site.key[:2]] for place, site in places().items()}


def _census_regions(places: Callable[[], Mapping[str, Site]]) -> dict[str, Group]:
    groups = {
        key: _group(name)
        for name, codes in _CENSUS_REGIONS.items()
        for key, state in gazetteer.us_states().items()
        if state.codes[0] in codes.split()
    }
    return {p: groups[site.key[:2]] for p, site in places().items() if site.key[:2] in groups}


def _draw(
    on: OnMap, name: str, known: Callable[[], Mapping[str, Site]], keys: Sequence[str]
) -> DrawMap:
    sites = known()
    return on(name, {key: sites[key] for key in keys})


def _draw_as_counties(on: OnMap, division: Division, keys: Sequence[str]) -> DrawMap:
    """Each group's first county stands for it, and hosts the others."""
    sites: dict[str, Site] = {}
    hosts = {}
    groups, wanted = division.groups(), set(keys)
    counties = gazetteer.counties()
    for fips in sorted(counties, key=lambda fips: counties[fips].outline != fips):
        if (group := groups.get(fips)) and group.key in wanted:
            hosts[fips] = sites.setdefault(group.key, counties[fips]).key
    return on("counties", sites, {guest: host for guest, host in hosts.items() if guest != host})
