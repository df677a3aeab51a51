"""The world's provinces and cities, and the spellings that they are known by."""

import lzma
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from .._folders import SHIPPED
from .._model.names import fold
from . import gazetteer
from .gazetteer import Site

# Words that say what kind of unit a place is, in English and in the countries' own languages.
_KINDS = frozenset(
    """the of and de del della di do da du des la le el y e et und
    province provincia provincie provinz provinsi provincija region regione regiao regionen gewest
    state estado land freistaat prefecture department departement departamento county district
    territory governorate canton kanton cantone autonomous autonoma community comunidad comunitat
    foral principado principality metropolitan metropolitana special self governing city citta
    municipality borough council republic oblast krai kray voivodeship wojewodztwo kraj lan fylke
    megye judetul ili tinh si gwangyeoksi teukbyeolsi teukbyeoljachido teukbyeoljachisi
    ken fu to shi sheng zizhiqu область краи республика""".split()  # noqa: SIM905
)
_ENDINGS = "특별자치도 특별자치시 특별시 광역시 도 시 自治区 自治區 省 市 県 府 都"
_ENDING = re.compile(rf"(?<=\w\w)({fold(_ENDINGS).replace(' ', '|')})$")
_PLAIN_LETTERS = str.maketrans("łøđı-–", "lodi  ")


class Locality(NamedTuple):
    """A row of a shipped table. Lists are parted by bars, and the spellings are folded."""

    key: str
    name: str
    country: str
    parent: str  # the province or the region that it lies in
    spellings: str
    rarer_spellings: str
    codes: str = ""
    kind: str = ""  # city, province or region
    county: str = ""
    continent: str = ""
    people: str = ""
    point: str = ""

    def site(self) -> Site:
        names = tuple(filter(None, f"{self.spellings}|{self.rarer_spellings}".split("|")))
        if self.point:
            longitude, latitude = map(float, self.point.split())
            return Site(self.key, self.name, names, point=(longitude, latitude))
        codes = [text for code in self.codes.split("|") if code for text in (code, code[3:])]
        return Site(self.key, self.name, names, tuple(codes), outline=self.key)

    def ancestors(self) -> Iterator["Locality"]:
        """The province and the regions that it lies in, the smallest first."""
        if self.parent:
            yield (parent := localities("provinces")[self.parent])
            yield from parent.ancestors()

    def in_full(self) -> str:
        """Portland, Oregon, United States."""
        province = [area.name for area in self.ancestors()][:1]
        country = gazetteer.countries()[self.country].name
        return ", ".join(dict.fromkeys([self.name, *province, country]))


@cache
def localities(table: str) -> Mapping[str, Locality]:
    """The "cities", the largest first, or the "provinces" and the regions that they form."""
    lines = lzma.decompress((SHIPPED / f"{table}.tsv.xz").read_bytes()).decode().split("\n")
    return {row.key: row for row in (Locality._make(line.split("\t")) for line in lines[1:])}


def spelt_as(table: str, wanted: Collection[str]) -> Iterator[tuple[str, Locality, bool]]:
    """Each bearer of these folded spellings, and whether it is one of its main ones."""
    texts = set(wanted)
    for row in localities(table).values():
        for cell in row.spellings, row.rarer_spellings:
            for text in texts.intersection(cell.split("|")) if cell else ():
                yield text, row, cell is row.spellings


def on_map(table: str, sites: Mapping[str, Site]) -> dict[str, Locality]:
    """The nodes by id, and on a map of provinces the rest of their countries too."""
    rows = localities(table)
    nodes = {node: rows[site.key] for node, site in sites.items()}
    if table == "cities":
        return nodes
    own = set(nodes.values())
    divided = {area for row in own for area in row.ancestors()}
    tiers = Counter((row.country, row.kind) for row in own)
    rest = {}
    for row in rows.values():
        regions, provinces = tiers[row.country, "region"], tiers[row.country, "province"]
        if row.kind == "province" and regions + provinces:
            if not own.isdisjoint([row, *row.ancestors()]):
                continue
            whole = regions > provinces and row.parent and rows[row.parent] not in divided
            unit = rows[row.parent] if whole else row
            rest[f"{unit.key}*" if unit.key in nodes else unit.key] = unit
    return rest | nodes


def core(name: str) -> str:
    """What Province of Jeju, Jeju-do and "Jeju, Province of" have in common."""
    words = fold(name).translate(_PLAIN_LETTERS).split()
    return "".join(sorted(_ENDING.sub("", word) for word in words if word not in _KINDS))
