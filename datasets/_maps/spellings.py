"""A country's name as a publisher spells it: reordered, shortened, or with a footnote's mark.

A spelling that two countries could share stands for neither.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from .._model.names import fold
from . import gazetteer
from .gazetteer import Site

Words = frozenset[str]

_IN_FULL = {
    **{"rep": "republic", "dem": "democratic", "fed": "federal", "federated": "federal"},
    **{"isds": "islands", "is": "islands", "isl": "islands", "island": "islands"},
    **{"br": "british", "n": "northern", "terr": "territory", "fmr": "former", "fr": "french"},
    **{"afr": "african", "utd": "united", "eq": "equatorial", "saint": "st", "rb": "republic"},
}
_FORMAL = frozenset(
    "the of and republic state states islamic plurinational bolivarian peoples islands sar".split()  # noqa: SIM905
)
_FILLERS = frozenset({"the", "of", "and"})
_FOOTNOTE = re.compile(r"(?<=[^\W\d]{3})[*†‡¹²³\d]+$|\s*(\[\w+\]|\(\d+\)|[*†‡]+)$")
_ASIDE = re.compile(r"(.+?)\s*[(\[](.+)[)\]]")


def country_named(text: str) -> Site | None:
    """The country with this name or ISO code."""
    if site := _exactly().get(fold(text)):
        return site
    if len(text) <= 4 or len(text) > 90:
        return None
    bare = without_mark(text)
    if site := _exactly().get(fold(bare)):
        return site
    # One plain word, such as Korea, lacks what would tell two countries apart.
    if " " in fold(bare) and len(sites := _by_words().get(_words(bare), [])) == 1:
        return sites[0]
    if not (parts := _ASIDE.fullmatch(bare)) or not (site := country_named(parts[1])):
        return None
    asides = list(filter(None, map(country_named, [parts[2], *re.split(r"\s*[/,;]\s*", parts[2])])))
    if asides:  # another name of it, or a forerunner's; or else the country that it is in
        return site if all(site.outline == one.outline for one in asides) else None
    doubtful = text.endswith("*") or (parts[1].isupper() and not text.isupper())
    return None if doubtful or _has_namesake(parts[1], site) else site


def without_mark(text: str) -> str:
    return _FOOTNOTE.sub("", text) if not text.isupper() else text.rstrip("*")


def is_surely(text: str, site: Site) -> bool:
    """Whether a text has the words of one of a country's names and no others, but for its code."""
    if (parts := _ASIDE.fullmatch(text)) and all(is_surely(part, site) for part in parts.groups()):
        return True
    known = {_words(spelling, _FILLERS) for spelling in site.spellings}
    return _exactly().get(fold(text)) is site or (
        "*" not in text and _words(text, _FILLERS) in known
    )


def _words(name: str, idle: Words = _FORMAL) -> Words:
    joined = re.sub(r"\b(\w) (?=\w\b)", r"\1", fold(name))  # F.Y.R.
    return frozenset(_IN_FULL.get(word, word) for word in joined.split()) - idle


def _has_namesake(name: str, site: Site) -> bool:
    own = _words(name)
    return any(own <= words and sites != [site] for words, sites in _by_words().items())


def _names(site: Site) -> tuple[str, ...]:
    return site.name, *site.other_names


@cache
def _exactly() -> Mapping[str, Site]:
    """Codes, then names, then the first half of a name such as Trinidad and Tobago."""
    sites = gazetteer.countries().values()
    table: dict[str, Site] = {}
    halves = [(site.name.split(" and ")[0], site) for site in sites]
    named = [(name, site) for site in sites for name in _names(site)]
    coded = [(code, site) for site in sites for code in site.codes]
    for text, site in coded + named + halves:
        table.setdefault(fold(text), site)
    return table


@cache
def _by_words() -> Mapping[Words, list[Site]]:
    table = defaultdict(list)
    for site in gazetteer.countries().values():
        for words in set(map(_words, _names(site))):
            table[words].append(site)
    return dict(table)
