"""Telling whether the nodes of a file are provinces or cities, and which of several with one name.

Many people and things are called what some town is, so matches count only if they hang together.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Literal, NamedTuple

from twosides.algorithms._seam import first_few

from .._model.names import fold
from . import gazetteer
from .gazetteer import Site
from .localities import Locality, core, localities, spelt_as
from .recognition import MOST_NODES, Recognition, Scheme
from .spellings import country_named

Table = Literal["provinces", "cities"]
Unit = tuple[str, ...]

_HINTS: Mapping[Table, str] = {
    "provinces": r"provin|\bregi[oa]|prefect|canton|kanton|bundesland|estado|comunidad|oblast|시도",
    "cities": r"city\b|\b(cities|town|ville|stadt|ciudad|cidade|citta|comune|commune|municip)",
}
_NO_PLACES = re.compile(
    r"\b(person|people|friend|user|actor|character|author|player|team|club|winner|student|employee"
    r"|surname|(first|last) ?name|word|species|predator)s?\d*\b"
)
_BESIDE = re.compile(r"\s*(?:[,()\[\]]|\s-\s|[ _-](?=[A-Z]{2,3}$))\s*")
_NUMBERED = re.compile(r"^\d+[ .:-]+")  # 28 Madrid
_LARGE = 100_000  # people
_RARER = 0.1  # how much less likely a place is to be called by one of its rarer spellings
_ROUNDS = 6
_MOST_TOLD = 100


class Bearer(NamedTuple):
    """A place that a text may stand for, and how it is written there."""

    row: Locality
    how: Literal["name", "rarer", "code"]
    pinned: bool = False  # by a state or a country beside the name, or by a whole ISO code


def recognise_localities(
    ids: Sequence[str],
    names: Sequence[str],
    column_names: Iterable[str],
    table: Table | None,
    rival: Recognition | None = None,
) -> Recognition | None:
    """The best reading from that table, or with none the best that convinces and beats `rival`."""
    columns = " ".join(fold(str(column)) for column in column_names)
    hinted = [name for name, hint in _HINTS.items() if re.search(hint, columns)]
    if table is None and (len(ids) > MOST_NODES or (_NO_PLACES.search(columns) and not hinted)):
        return None
    if rival and _stands(rival, bool(hinted)):
        return None
    best, merit = None, (0.0, False)
    for texts in [ids] if list(names) == list(ids) else [ids, names]:
        if 2 * sum(any(map(str.isalpha, text)) for text in texts) < len(texts):
            continue
        for name in [table] if table else _HINTS:
            bearers = _bearers(name, texts)
            if table is None and 2 * len(bearers) < len(texts):
                continue
            chosen = _settle(name, bearers)
            if name == "provinces":
                chosen = _in_company(chosen) or (chosen if table else {})
            sure = table or _convinces(name, chosen, bearers, len(set(texts)), name in hinted)
            # Most provinces of Italy or Turkey are called after a city.
            favoured = name in hinted or (not hinted and _fill_their_countries(chosen))
            own = len(chosen) * (1.2 if favoured else 1), name == "cities"
            if sure and own > merit and _beats(chosen, rival):
                best, merit = _reading(name, texts, chosen, bearers), own
    return best


def _stands(rival: Recognition, hinted: bool) -> bool:
    """Whether another reading is too good to doubt. Tuscany was a country, and is a region."""
    if rival.scheme.map == "states":  # they may be among the provinces of Canada
        return len(rival.sites) - rival.matches < (2 if rival.matches > 8 else 1)
    if rival.hinted:
        return True
    former = sum(site.outline != site.key for site in rival.sites if site)
    firm = rival.matches - (former if 4 * former > rival.matches else 0)
    return firm >= (1 if hinted else 0.75) * len(rival.sites)


def _beats(chosen: Mapping[str, Bearer], rival: Recognition | None) -> bool:
    """England, Wales and Scotland are markers on the world, and have outlines as parts of one."""
    if rival is None or len(chosen) != rival.matches:
        return len(chosen) > (rival.matches if rival else 0)
    homes = {(one.row.country, bool(one.row.point)) for one in chosen.values()}
    former = all(site.outline != site.key for site in rival.sites if site)
    return former and len(homes) == 1 and not homes.pop()[1]


def _bearers(table: Table, texts: Sequence[str]) -> dict[str, list[Bearer]]:
    """For each text that has any, those of the first way to read it that has any."""
    ways = {text: list(_ways(text)) for text in texts if len(text) < 100}
    loosely = core if table == "provinces" else fold
    wanted = {key(name) for own in ways.values() for name, _ in own for key in (fold, loosely)}
    spelt = defaultdict(list)
    for spelling, row, main in spelt_as(table, wanted - {""}):
        spelt[spelling].append(Bearer(row, "name" if main else "rarer"))
    found = {}
    for text, own in ways.items():
        for name, besides in own:
            options = {one.row.key: one._replace(how="rarer") for one in spelt[loosely(name)]}
            options |= {one.row.key: one for one in spelt[fold(name)]}
            if table == "provinces" and (coded := _coded().get(name.upper())):
                options |= {row.key: Bearer(row, "code", "-" in name) for row in coded}
            fitting = [
                one._replace(pinned=True) if besides else one
                for one in options.values()
                if not besides or _lies_in(one.row, besides)
            ]
            if fitting:
                found[text] = fitting
                break
    return found


def _ways(text: str) -> Iterator[tuple[str, list[str]]]:
    """A name, and what stands beside it. Bolzano/Bozen is two names."""
    yield (whole := _NUMBERED.sub("", text.strip())), []
    name, *besides = list(filter(None, _BESIDE.split(whole))) or [""]
    for one in name.split("/") if besides or "/" in name else ():
        yield one.strip(), besides


@cache
def _coded() -> Mapping[str, list[Locality]]:
    """By ISO code, and by what follows its hyphen unless that is a number."""
    table = defaultdict(list)
    for row in localities("provinces").values():
        for code in row.site().codes:
            if not code.isdigit():
                table[code].append(row)
    return dict(table)


def _lies_in(row: Locality, besides: Sequence[str]) -> bool:
    """Whether the first text names its country, or a province that it is or lies in."""
    country = country_named(beside := besides[0])
    areas = [*row.ancestors(), *([] if row.point else [row])]
    spellings = {text for area in areas for text in map(fold, area.site().spellings)}
    inside = (country and country.key == row.country) or {fold(beside), core(beside)} & spellings
    return bool(inside)


def _units(row: Locality) -> list[Unit]:
    """The ever smaller sets of places that it is in, from all of them on."""
    path = (row.continent, row.country, row.parent) if row.point else (row.country, row.kind)
    return [path[:depth] for depth in range(len(path) + 1)]


def _size(row: Locality) -> float:
    return max(float(row.people or 0), 1)


@cache
def _unit_sizes(table: Table) -> Mapping[Unit, float]:
    sizes: dict[Unit, float] = defaultdict(float)
    for row in localities(table).values():
        for unit in _units(row):
            sizes[unit] += _size(row)
    return sizes


def _settle(table: Table, bearers: Mapping[str, list[Bearer]]) -> dict[str, Bearer]:
    """The likeliest bearer of each text, the most doubtful first.

    A place is drawn from a continent, then a country, then a province, each as often as the other
    nodes lie there, and at last by its people. One far smaller than the others is less likely.
    """
    sizes = _unit_sizes(table)
    largest = sorted(max(_size(one.row) for one in own) for own in bearers.values())
    small = largest[len(largest) // 4] if largest else 1

    def likelihood(one: Bearer, company: Mapping[Unit, float], own: Mapping[Unit, float]) -> float:
        units, size = _units(one.row), _size(one.row)
        value = (
            size / sizes[units[-1]] * min(1, size / small) * (_RARER if one.how == "rarer" else 1)
        )
        others = [max(company.get(unit, 0) - own.get(unit, 0), 0) for unit in units]
        for at in range(1, len(units)):
            value *= (others[at] + sizes[units[at]] / sizes[units[at - 1]]) / (others[at - 1] + 1)
        return value

    company: dict[Unit, float] = defaultdict(float)
    shares: dict[str, dict[Unit, float]] = {text: {} for text in bearers}
    odds: dict[str, list[float]] = {}
    for turn in range(_ROUNDS):
        for text, options in bearers.items():
            values = [likelihood(one, company if turn else {}, shares[text]) for one in options]
            odds[text] = [value / sum(values) for value in values]
            for unit, share in shares[text].items():
                company[unit] -= share
            shares[text] = defaultdict(float)
            for one, share in zip(options, odds[text], strict=True):
                for unit in _units(one.row):
                    shares[text][unit] += share
                    company[unit] += share
    return _one_each(bearers, odds)


def _one_each(
    bearers: Mapping[str, list[Bearer]], odds: Mapping[str, list[float]]
) -> dict[str, Bearer]:
    """Two texts share a place only if one has no other, and never by a rarer spelling.

    Buenos Aires beside the city of Buenos Aires is the province, and Cork City may not be Cork.
    """
    offers = [
        (share, text, one)
        for text, options in bearers.items()
        for one, share in zip(options, odds[text], strict=True)
        if share >= 0.1 * max(odds[text])
    ]

    def rank(offer: tuple[float, str, Bearer]) -> tuple[bool, bool, float, bool]:
        share, text, one = offer
        best = share == max(odds[text])
        return not best, one.how == "rarer", -round(share, 6), one.row.name != text

    chosen: dict[str, Bearer] = {}
    taken: dict[str, str] = {}
    offers.sort(key=rank)
    for _, text, one in offers:
        if text not in chosen and taken.setdefault(one.row.key, fold(text)) == fold(text):
            chosen[text] = one
    for _, text, one in offers:
        if one.how != "rarer":
            chosen.setdefault(text, one)
    return dict(sorted(chosen.items(), key=lambda item: max(odds[item[0]])))


def _in_company(chosen: Mapping[str, Bearer]) -> dict[str, Bearer]:
    """Without the provinces that are alone in their country: Mexico among Canada's is none."""
    counts = Counter(one.row.country for one in chosen.values())
    return {text: one for text, one in chosen.items() if one.pinned or counts[one.row.country] > 1}


def _fill_their_countries(chosen: Mapping[str, Bearer]) -> bool:
    tiers = {_units(one.row)[-1] for one in chosen.values() if not one.row.point}
    return bool(tiers) and 2 * len(chosen) >= sum(_unit_sizes("provinces")[one] for one in tiers)


def _lie_together(cities: Sequence[Locality]) -> bool:
    """A few small towns all over one country may well be its surnames."""
    country, province = (
        max(Counter(_units(row)[depth] for row in cities).values(), default=0) for depth in (2, 3)
    )
    large = sum(_size(row) >= _LARGE for row in cities)
    plausible = country >= 20 or max(province, large) >= max(3, 0.4 * len(cities))
    return plausible and country >= max(5, 0.9 * len(cities))


def _convinces(
    table: Table,
    chosen: Mapping[str, Bearer],
    bearers: Mapping[str, list[Bearer]],
    nodes: int,
    hinted: bool,
) -> bool:
    counts = Counter(one.row.country for one in chosen.values())
    pinned = sum(one.pinned for one in chosen.values())
    if pinned >= max(2, nodes / 2):
        return True
    if table == "cities":
        together = _lie_together([one.row for one in chosen.values()])
        telling = sum(
            hinted or together or one.pinned or _size(one.row) >= _LARGE for one in chosen.values()
        )
        share = 0.5 if hinted else 0.75 if nodes < 30 else 0.6
        return telling >= max(2 if hinted else 3, share * nodes)
    if 2 * sum(one.how == "code" for one in chosen.values()) > len(chosen):
        codes = [text for text in chosen if len(text) > 1 and (hinted or text.isupper())]
        most = max(Counter(chosen[text].row.country for text in codes).values(), default=0)
        return most >= (max(2, 0.75 * nodes) if hinted else max(4, 0.85 * nodes))
    # North, Central and St John are provinces in many countries, and tell nothing.
    common = {text for text in chosen if len({one.row.country for one in bearers[text]}) > 2}
    telling = sum(hinted or counts[chosen[text].row.country] > 2 for text in chosen.keys() - common)
    return telling >= max(2 if hinted else 3, (0.5 if hinted else 0.6) * (nodes - len(common)))


def _reading(
    table: Table,
    texts: Sequence[str],
    chosen: Mapping[str, Bearer],
    bearers: Mapping[str, list[Bearer]],
) -> Recognition:
    sites = {text: _site(text, one) for text, one in chosen.items()}
    rows = [one.row for one in chosen.values()]
    regions = 2 * sum(row.kind == "region" for row in rows) > len(rows)
    countries = [key for key, _ in Counter(row.country for row in rows).most_common()]
    where = first_few((gazetteer.countries()[key].name for key in countries), 4, len(countries))
    words = f"{'regions' if regions else table} in {where}"
    choices = [
        f"{text} is {one.row.in_full()}"
        for text, one in chosen.items()
        if any(_is_rival(other, one, countries) for other in bearers[text])
    ]
    more = f"; and {len(choices) - _MOST_TOLD:,} clearer ones" if choices[_MOST_TOLD:] else ""
    note = (
        "Where places share a name, size and the other nodes decided: "
        f"{'; '.join(choices[:_MOST_TOLD])}{more}. "
        'To choose another, write its state or country beside the name, as in "Paris, Texas".'
    )
    nouns = ("region", "regions") if regions else None
    sure = {
        text
        for text, one in chosen.items()
        if one.pinned or one.how == "code" or fold(text) in map(fold, one.row.site().spellings)
    }
    scheme = Scheme(
        words, table, sites.get, _HINTS[table], nouns=nouns, is_sure=lambda text, _: text in sure
    )
    found = [sites.get(text) for text in texts]
    return Recognition(scheme, texts, found, False, (note,) if choices else ())


def _is_rival(other: Bearer, one: Bearer, countries: Sequence[str]) -> bool:
    """The note on how the nodes were read already names the countries of provinces."""
    if other.row is one.row or (other.how == "rarer" and one.how != "rarer"):
        return False
    return bool(one.row.point) or (
        other.row.country in countries and other.row.kind == one.row.kind
    )


def _site(text: str, bearer: Bearer) -> Site:
    """It keeps the name that the file gives it."""
    site = bearer.row.site()
    if bearer.how == "code":
        return site
    return replace(site, name=text, other_names=(site.name, *site.other_names))
