"""Telling whether the nodes of a file are countries or parts of the US, and which."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise
from typing import TYPE_CHECKING, Literal

from .._model.names import fold
from . import gazetteer
from .gazetteer import Site
from .spellings import country_named, is_surely

if TYPE_CHECKING:
    from .base_maps import MapName

MOST_NODES = 20_000  # more than all known places in a few spellings each
_NUMBER = re.compile(r"(?:(?:0[45]|1[045])0+US)?0*([0-9]+?)(?:\.0+)?")  # also as in a Census GEO_ID


@dataclass(frozen=True)
class Scheme:
    """One way to write places."""

    words: str
    map: MapName
    find: Callable[[str], Site | None]  # by text, or by number with no leading zero
    hint: str  # a pattern for column names that speak for it
    kind: Literal["text", "number"] = "text"
    fewest: int = 2  # with no hint, fewer matches than this may be chance
    share: float = 0.5  # and so may a smaller share of the nodes
    padded: bool = False  # the ids become the sites' own codes
    nouns: tuple[str, str] | None = None  # for one node and for several, if not the map's own
    # A text that only resembles its site's name is never merged with another.
    is_sure: Callable[[str, Site], bool] = lambda text, site: True


@dataclass(frozen=True)
class Recognition:
    """The site of each node under one scheme, None where it has none."""

    scheme: Scheme
    texts: Sequence[str]  # the ids or the names, whichever were read
    sites: Sequence[Site | None]
    hinted: bool
    notes: tuple[str, ...] = ()

    @property
    def matches(self) -> int:
        return sum(site is not None for site in self.sites)

    def of(self, texts: Sequence[str], scheme: Scheme | None = None) -> Recognition:
        """Other nodes, read in the same way or in another."""
        scheme = scheme or self.scheme
        sites = [scheme.find(_number(text) if scheme.kind == "number" else text) for text in texts]
        return replace(self, scheme=scheme, texts=texts, sites=sites)

    def convinces(self) -> bool:
        """Whether so many matches are unlikely to be chance."""
        scheme, share = self.scheme, self.matches / len(self.sites)
        if scheme.kind == "number":
            numbers = [int(number) for number in map(_number, self.texts) if number]
            # Three county codes in a row are 1001, 1003, 1005, and no plain numbering is.
            if _is_numbering(numbers, any_step=scheme.map != "counties"):
                return False
            if scheme.map == "tracts" and not self.hinted and not self._has_tract_suffixes():
                return False
            if self.hinted:
                return share >= (0.9 if scheme.map == "states" else 0.5)
        elif self.hinted:
            return share >= 0.4
        elif self._is_mostly(lambda text: len(text) <= 3):
            # Over a third of all pairs of letters are country codes, "it" and "no" among them.
            return share >= (0.75 if self._is_mostly(str.isupper) else 0.9) and self.matches >= 2
        elif self._is_mostly(lambda text: "county" in text.lower()):
            return share >= 0.5
        return share >= scheme.share and self.matches >= scheme.fewest

    def fits(self, names: Sequence[str]) -> bool:
        """A publisher's own numbers may look like standard ones: the FAO's 231 is no Ethiopia."""
        if (self.scheme.kind, self.scheme.map) != ("number", "world"):
            return True
        pairs = zip(self.sites, map(country_named, names), strict=True)
        agree = [site.outline == named.outline for site, named in pairs if site and named]
        return 2 * sum(agree) >= len(agree)

    def _has_tract_suffixes(self) -> bool:
        """Nearly all tracts end in .00 or a little more. Telephone numbers do not."""
        return sum(site.key[9:11] < "20" for site in self.sites if site) >= 0.7 * self.matches

    def _is_mostly(self, test: Callable[[str], bool]) -> bool:
        matched = (text for text, site in zip(self.texts, self.sites, strict=True) if site)
        return 2 * sum(map(test, matched)) > self.matches


def recognise(
    ids: Sequence[str], names: Sequence[str], column_names: Iterable[str], map: MapName | None
) -> Recognition | None:
    """The best reading on that map, or with no map the best one that convinces."""
    schemes = [one for one in SCHEMES if map in (None, one.map.replace("tracts", "counties"))]
    if map is None and len(ids) > MOST_NODES:
        sample = [_number(text) for text in ids[:20]]
        schemes = [
            one for one in schemes if one.map == "tracts" and any(one.find(n) for n in sample)
        ]
    if not schemes:
        return None
    columns = " ".join(fold(str(column)) for column in column_names)
    if re.search(_GW, columns):  # the same numbers are other countries in other lists
        schemes = [one for one in schemes if one.kind == "text" or one is GW_NUMBERS]
    readings = []
    for texts in [ids] if list(names) == list(ids) else [ids, names]:
        keys = {"text": texts, "number": [_number(text) for text in texts]}
        for scheme in schemes:
            if scheme.kind == "number" or not all(keys["number"]):
                sites = [scheme.find(key) for key in keys[scheme.kind]]
                readings.append(
                    Recognition(scheme, texts, sites, bool(re.search(scheme.hint, columns)))
                )
    readings = [reading for reading in readings if reading.matches and reading.fits(names)]
    convincing = [reading for reading in readings if reading.convinces()]
    return max(
        convincing or (readings if map else []),
        key=lambda reading: (reading.matches, reading.hinted),
        default=None,
    )


def _number(text: str) -> str:
    found = _NUMBER.fullmatch(text.strip()) if len(text) < 26 else None
    return found[1] if found else ""


def _is_numbering(numbers: list[int], any_step: bool) -> bool:
    """Whether the numbers count up evenly, as 1, 2, 3 or 10, 20, 30 do, or nearly so."""
    ordered = sorted(set(numbers))
    steps = {later - earlier for earlier, later in pairwise(ordered)}
    dense = len(ordered) > 1 and len(ordered) >= 0.95 * (ordered[-1] - ordered[0] + 1)
    return dense or (any_step and len(steps) == 1 and len(ordered) > 3)


def _by_text(spellings: Iterable[tuple[str, Site]]) -> dict[str, Site]:
    """The first site to have a spelling keeps it."""
    table: dict[str, Site] = {}
    for text, site in spellings:
        table.setdefault(fold(text), site)
    return table


def _country_names() -> list[tuple[str, Site]]:
    sites = gazetteer.countries().values()
    return [(name, site) for site in sites for name in (site.name, *site.other_names)]


@cache
def _abbreviated_states() -> Mapping[str, Site]:
    return _by_text(
        [(site.codes[0], site) for site in gazetteer.states().values()] + _country_names()
    )


@cache
def _named_us_states() -> Mapping[str, Site]:
    return _by_text(
        (text, site) for site in gazetteer.us_states().values() for text in site.spellings
    )


@cache
def _named_counties() -> Mapping[str, Site]:
    """A name with no state counts only where one county has it."""
    sites = gazetteer.counties().values()
    spellings = [
        (name, site) for site in sites for name in dict.fromkeys((site.name, *site.other_names))
    ]
    bearers = Counter(name for name, _ in spellings)
    return _by_text((name, site) for name, site in spellings if "," in name or bearers[name] == 1)


@cache
def _numbered_counties() -> Mapping[str, Site]:
    return {fips.lstrip("0"): site for fips, site in gazetteer.counties().items()}


@cache
def _numbered_us_states() -> Mapping[str, Site]:
    return {fips.lstrip("0"): site for fips, site in gazetteer.us_states().items()}


def _in_a_county(digits: int, number: str) -> Site | None:
    """The tract, block group or block with a code of this length. It has its county's outline."""
    code = number.zfill(digits)
    county = gazetteer.counties().get(code[:5])
    if county is None or len(code) != digits:
        return None
    tract = f"{int(code[5:9])}.{code[9:11]}".removesuffix(".00")
    part = {11: "Tract", 12: f"Block group {code[11:]}, tract", 15: f"Block {code[11:]}, tract"}
    return Site(code, f"{part[digits]} {tract}, {county.name}", outline=county.key)


def _in(table: Callable[[], Mapping[str, Site]]) -> Callable[[str], Site | None]:
    return lambda text: table().get(fold(text))


def state_named(text: str) -> Site | None:
    return _named_us_states().get(fold(text))


def is_place(text: str) -> bool:
    """Whether a text is the name or the code of a country or a US state."""
    return bool(country_named(text) or state_named(text))


_COUNTRY = r"countr|partner|\bnation|reporter|\biso|exporter|importer"
_COW = r"ccode|\bcow|\bstate ?[ab]\b|\bname[ab]\b"
_GW = r"\bgw ?(n|code|id|[ab12]?\b)|gleditsch"
_COUNTY = r"count(y|ies)|cnty|fips|geoid"

COW_NUMBERS = Scheme(
    "Correlates of War numbers", "world", _in(gazetteer.states), f"{_COW}|countr", "number", 6, 0.9
)
GW_NUMBERS = Scheme(
    "Gleditsch–Ward numbers",
    "world",
    _in(gazetteer.gleditsch_ward),
    f"{_GW}|{_COW}|countr",
    "number",
    6,
    0.9,
)
# Of two readings that are as good, the earlier wins.
SCHEMES = (
    Scheme("country names or ISO codes", "world", country_named, _COUNTRY, is_sure=is_surely),
    Scheme("US states", "states", state_named, r"state(?! ?[ab]\b)"),
    Scheme("Correlates of War abbreviations", "world", _in(_abbreviated_states), _COW),
    # Many cities have a county's name, but lie elsewhere: Houston is not in Houston County.
    Scheme("names of US counties", "counties", _in(_named_counties), _COUNTY, "text", 10, 0.9),
    Scheme(
        "county FIPS codes", "counties", _in(_numbered_counties), _COUNTY, "number", 2, 0.75, True
    ),
    Scheme(
        "numeric ISO country codes", "world", _in(gazetteer.iso_numbers), _COUNTRY, "number", 6, 0.9
    ),
    COW_NUMBERS,
    GW_NUMBERS,
    Scheme(
        "state FIPS codes", "states", _in(_numbered_us_states), "state|fips", "number", 30, 1, True
    ),
    *(
        Scheme(
            f"census {unit}s",
            "tracts",
            partial(_in_a_county, digits),
            f"{hint}|geoid|geocode|fips",
            "number",
            4,
            0.9,
            True,
            (unit, f"{unit}s"),
        )
        for unit, digits, hint in (
            ("tract", 11, "tract"),
            ("block group", 12, r"group|\bc?bg"),
            ("block", 15, "block"),
        )
    ),
)
