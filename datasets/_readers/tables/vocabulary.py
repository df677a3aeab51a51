"""The words by which people name the columns of a table."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from ..._model.names import fold


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Words for a source, and the words for a target that go with them. The surest come first.
_ENDS = [
    ("origin orig origins ori o", "destination dest destinations dst des d"),
    ("from", "to"),
    ("source src sources", "target tgt trg dst dest destination targets sink"),
    ("exporter exporting", "importer importing"),
    ("sender payer donor lender seller supplier", "receiver recipient payee borrower buyer"),
    ("citing follower caller", "cited followed followee callee"),
    ("home residence h", "work workplace w"),
    ("departure dep pickup pu", "arrival arr dropoff do"),
    ("von quelle herkunft start quell", "nach ziel"),
    ("origine origen origem de desde van", "destination destino destinazione vers hacia naar para"),
    ("start", "end"),
    ("reporter reporting declarant", "partner counterpart"),
    ("origin birth citizenship nationality", "asylum residence host"),
    ("previous prior", "current"),
    ("out", "in"),
    ("parent", "child"),
]
_EQUAL_ENDS = [("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("one", "two"), ("left", "right")]
SOURCE = _set("origin orig from source src exporter sender herkunft origine origen")
TARGET = _set(
    "destination dest to target tgt dst importer receiver recipient ziel destino asylum current"
)
REPORTERS = _set("reporter reporting declarant")
PARTNERS = _set("partner counterpart")
# Columns with such a name say what is measured.
MEASURES = _set(
    "unit units measure indicator indic element variable series currency statistic metric "
    "freq frequency aggr"
)
# A column with such a word in its name or cells parts the rows into kinds that add up.
ADDITIVE = _set(
    "sex sexe sexo sesso gender genre genero geschlecht geslacht f female females women femmes "
    "weiblich frauen mujeres feminino femmine age mode vehicle car rail air product item commodity "
    "sector class category group purpose carrier airline season month day source flag status "
    "yes true y"
)
_FILLERS = _set("of the by place")
MOVERS = _set("people persons migrants movers households refugees")
UNITS = MOVERS | _set(
    "commuters workers passengers trips flights visits calls messages emails citations students "
    "tonnes tons votes journeys"
)
# The likeliest weight first.
WEIGHTS = [
    _set("weight weights gewicht poids peso wt"),
    UNITS | _set("count counts flow flows value values amount trade anzahl wert valeur valor"),
    _set("volume total quantity qty frequency freq strength rating score sign n w"),
]
NO_WEIGHTS = _set("type class group gender sex age distance dist duration tripduration price")
ITEMS = _set("item movie film product book song artist paper itemid movieid productid")
TIMES = [
    _set("year yr jahr annee ano anno jaar"),
    _set("date datum fecha datetime timestamp"),
    _set("time period when start started ended ts t month quarter day"),
]
LATITUDE = _set("lat latitude breite breitengrad latitud intptlat")
LONGITUDE = _set("lon lng long longitude lange laenge langengrad longitud intptlong intptlon")
CODES = _set("id ids code fips iso geoid key no nr zip index idx rank row unnamed")
NAMES = _set("name label title")
_NOT_NODES = LATITUDE | LONGITUDE | TIMES[0] | TIMES[1] | _set("time x y pop population month day")
_NODES = _set("node vertex country state county city actor person user character author ccode")
TOTAL = re.compile(
    r"(grand |sub ?)?totals?( \w+)?|(row|column|col) (totals?|sums?)|sum|summe|gesamt|insgesamt"
    r"|totale|totaal|all|world|both sexes|all (origins|destinations|countries|ages|commodities"
    r"|products|items|modes|sectors|types|persons|categories)"
)
TOTAL_STEM = "tota|sum|gesamt|all|world"  # one is within each of those
_MARGIN = re.compile(r"\b(moe|errore?|erreur|fehler)\b|\bstd\.? ?err", re.I)
_PERIOD = re.compile(
    r"(\D*?)[XY]?((?:18|19|20)\d\d(?:[- ]?[QMS]\d\d?|[-–/](?:\d\d){1,2})?)(?: \[(?:YR)?\d+\])?",
    re.I,
)
_SPLIT = re.compile(
    r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])"
)
_GLUED = re.compile(
    r"^(from|to|source|target|origin|dest|src|dst|reporter|partner|flow|cmd)"
    r"(node|id|nodeid|name|code|iso|desc)$"
)
_LETTERED = re.compile(rf"^({'|'.join(sorted(_NODES))}|side|name|team)([ab])$")


def words(name: str) -> list[str]:
    found = re.findall(r"[^\W_]+", fold(_SPLIT.sub(" ", name[:200])))
    splits = [_GLUED.match(word) or _LETTERED.match(word) for word in found]
    return [w for word, s in zip(found, splits, strict=True) for w in (s.groups() if s else [word])]


def is_total(text: str) -> bool:
    return len(text) < 30 and bool(TOTAL.fullmatch(fold(text).strip(": ")))


def is_margin(name: str) -> bool:
    return bool(_MARGIN.search(name))


def period_in(name: str) -> tuple[str, str] | None:
    """What a column such as flow_1990 or 2019Q1 holds, and its period."""
    found = _PERIOD.fullmatch(name) if len(name) < 100 else None
    return (found[1].strip(" _.-"), found[2]) if found else None


def is_column_name(text: str) -> bool:
    known = SOURCE | TARGET | WEIGHTS[0] | WEIGHTS[1] | TIMES[0] | TIMES[1] | LATITUDE | {"id"}
    found = words(text)
    noun = len(found) == 1 and found[0] in _NODES | ITEMS | NAMES
    return noun or (len(found) <= 3 and not known.isdisjoint(found))


def ranked(names: Sequence[str], tiers: Sequence[frozenset[str]]) -> list[tuple[int, int]]:
    """The tier and position of each name that has one of the words, the best first."""
    found = []
    for at, name in enumerate(names):
        own = words(name)
        for tier, known in enumerate(tiers):
            if any(word in known and (len(word) > 2 or len(own) == 1) for word in own):
                found.append((tier, len(own) > 1, at))
                break
    return [(tier, at) for tier, _, at in sorted(found)]


@dataclass(frozen=True)
class Ends:
    """Two columns whose names make them the two ends of an edge."""

    source: int
    target: int
    rest: frozenset[str]  # what the two names share, such as "id" or "latitude"
    directed: bool | None  # None if the names do not say

    @property
    def are_nodes(self) -> bool:
        return self.rest.isdisjoint(_NOT_NODES)


def ends(names: Sequence[str]) -> list[Ends]:
    """Every such pair of columns, the surest first."""
    split = [[w for w in words(name) if w not in _FILLERS] for name in names[:200]]
    found = [*_pairs(split, _ENDS, True)]
    if not any(pair.are_nodes for pair in found):
        found += _loose_pairs(split)
    if not any(pair.are_nodes for pair in found):
        sources = [at for at, own in enumerate(split) if _only(own, SOURCE, TARGET)]
        targets = [at for at, own in enumerate(split) if _only(own, TARGET, SOURCE)]
        if len(sources) == len(targets) == 1:
            found.append(Ends(sources[0], targets[0], frozenset(), True))
    # "Zone 1" and "Zone 2" beside "Zone 3" head a matrix.
    numbered = any(own[-1:] in (["3"], ["c"]) for own in split)
    return found if numbered else [*found, *_pairs(split, _EQUAL_ENDS, False)]


def twins(names: Sequence[str]) -> list[list[Ends]]:
    """Sets of pairs that the same two words tell apart, as in s_city, s_lat, e_city and e_lat."""
    split = [words(name) for name in names[:60]]
    counts = Counter(word for own in split if own[1:] for word in set(own))
    marks = [word for own in split for word in own if counts[word] > 1 and not word.isdigit()]
    marks = [word for word in dict.fromkeys(marks) if word not in _NOT_NODES][:30]
    found = [[*_pairs(split, [two], None)] for two in combinations(marks, 2)]
    return sorted((pairs for pairs in found if pairs[1:]), key=len, reverse=True)


def _loose_pairs(split: list[list[str]]) -> Iterator[Ends]:
    """Such as "Origin from Ohio: county code" and "Destination to: county code"."""
    sides = SOURCE | TARGET | {"into"}
    sources, targets = (
        [(at, frozenset(own) - sides) for at, own in enumerate(split) if own[:1] == [word]]
        for word in ("origin", "destination")
    )
    for source, own in sources:
        nested = [
            (len(own ^ its), at, own & its) for at, its in targets if own <= its or its <= own
        ]
        if nested and (best := max(nested, key=lambda each: (len(each[2]), -each[0])))[2]:
            yield Ends(source, best[1], best[2], True)


def _only(own: list[str], wanted: frozenset[str], other: frozenset[str]) -> bool:
    return len(own) <= 4 and not wanted.isdisjoint(own) and (other | _NOT_NODES).isdisjoint(own)


def _pairs(
    split: list[list[str]], families: list[tuple[str, str]], directed: bool | None
) -> Iterator[Ends]:
    for family in families:
        sources, targets = (
            {
                tuple(own[:place] + own[place + 1 :]): at
                for at, own in enumerate(split)
                for place, word in enumerate(own)
                if word in side
            }
            for side in map(_set, family)
        )
        for rest, source in sources.items():
            if rest in targets and targets[rest] != source:
                yield Ends(source, targets[rest], frozenset(rest), directed)
