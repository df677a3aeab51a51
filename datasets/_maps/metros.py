"""The metropolitan areas of the US, from the Census Bureau's lists of their counties."""

import io
import re
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from twosides.algorithms import InputError

from .._folders import cache_folder, find_files, stamp
from .._model.divisions import Division, Group
from .._once import Once
from . import gazetteer
from .gazetteer import Site

FOLDER = "metros"
_LISTS = "https://www2.census.gov/programs-surveys/metro-micro/geographies/reference-files"
ADDRESSES = {
    "list1_2020.xls": f"{_LISTS}/2020/delineation-files/list1_2020.xls",
    "list1_2023.xlsx": f"{_LISTS}/2023/delineation-files/list1_2023.xlsx",
}
_MAIN, _LATER = ADDRESSES
_PLANNING_REGION = "091"  # how the codes begin that Connecticut has in the later list
_COLUMNS = (
    "CBSA Code",
    "CBSA Title",
    "Metropolitan/Micropolitan Statistical Area",
    "FIPS State Code",
    "FIPS County Code",
)
_MAIN_CITY = re.compile(r"(?:Urban )?(Winston-Salem|[^-/,]*)")  # elsewhere a hyphen parts cities
_ABSORBED = {"51515": "51019"}  # it has a marker, and so no successor in the gazetteer
_NOTE = "A group such as Rural Illinois is a state's counties outside any metropolitan area."

Areas = Mapping[str, tuple[str, str]]  # the code and the title of each county's area
_READ = {name: Once[Areas | str]() for name in ADDRESSES}


def division(places: Callable[[], Mapping[str, Site]], sites: Mapping[str, Site]) -> Division:
    """`places` gives all on the map, and `sites` the nodes among them."""
    later = any(site.key.startswith(_PLANNING_REGION) for site in sites.values())
    names = [_MAIN, _LATER] if later else [_MAIN]
    lacking = any(isinstance(_list(name), str) for name in names)
    groups, download = partial(_groups, places, names), FOLDER if lacking else ""
    return Division("metro", "metro area", "metro areas", groups, download=download, note=_NOTE)


def read(path: Path) -> Areas:
    from python_calamine import CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()))
        sheet = book.get_sheet_by_index(0).to_python()
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic of its Rust code is no Exception
        raise InputError(f"{path.name} is no workbook that can be read.") from None
    rows = ([str(cell).strip().removesuffix(".0") for cell in row] for row in sheet)
    header = next((row for row in rows if _COLUMNS[0] in row), [])
    if missing := [column for column in _COLUMNS if column not in header]:
        raise InputError(f"{path.name} has no column {missing[0]!r}.")
    wanted = [header.index(column) for column in _COLUMNS]
    areas = {
        state.zfill(2) + county.zfill(3): (code, title)
        for code, title, kind, state, county in ([row[at] for at in wanted] for row in rows)
        if kind.startswith("Metropolitan")
    }
    if not areas:
        raise InputError(f"{path.name} lists no metropolitan area.")
    return areas


def _list(name: str) -> Areas | str:
    """The list, or why it cannot be had."""
    files = find_files(FOLDER, name)

    def attempt() -> Areas | str:
        try:
            return read(files[0])
        except InputError as error:
            return f"{error} Remove it from {files[0].parent} and run `twosides download metros`."

    if not files:
        return (
            "The list of metro areas is not on this computer yet. Run `twosides download metros`, "
            f"or get {ADDRESSES[name]} and put it in {cache_folder() / FOLDER}."
        )
    return _READ[name].get(stamp(files), attempt)


def _groups(places: Callable[[], Mapping[str, Site]], names: list[str]) -> dict[str, Group]:
    areas: dict[str, tuple[str, str]] = {}
    for name in names:
        if isinstance(found := _list(name), str):
            raise InputError(found)
        start = _PLANNING_REGION if name == _LATER else ""
        areas |= {fips: area for fips, area in found.items() if fips.startswith(start)}
    titles = dict(reversed(areas.values()))  # the main list's title wins
    cities = Counter(map(_main_city, titles.values()))
    metros = {code: _metro(code, title, cities) for code, title in titles.items()}
    rural = {
        key: Group(f"rural-{key}", f"Rural {state.name}", (f"Rural {state.codes[0]}",))
        for key, state in gazetteer.us_states().items()
    }
    groups = {}
    for place, site in places().items():
        area = areas.get(site.key) or areas.get(_ABSORBED.get(site.key, site.outline))
        groups[place] = metros[area[0]] if area else rural[site.key[:2]]
    return groups


def _main_city(title: str) -> str:
    return str(_MAIN_CITY.findall(title)[0])


def _metro(code: str, title: str, cities: Mapping[str, int]) -> Group:
    city, postal = _main_city(title), title.rpartition(", ")[2][:2]
    states = [site.name for site in gazetteer.us_states().values() if site.codes[0] == postal]
    aliases = [city, title, *(f"{city}, {state}" for state in (postal, *states))]
    aliases += [f"Greater {city}", *(f"{city} {word}" for word in ("area", "metro", "metro area"))]
    return Group(code, f"{city} area" + f" ({postal})" * (cities[city] > 1), tuple(aliases))
