"""The well-known wars between states since 1816, as a model wrote them down from memory."""

from collections.abc import Iterator
from functools import cache
from itertools import product

from .._folders import shipped_table
from .._maps.gazetteer import states
from .._model.dataset import Dataset, Defaults
from .conflicts import Clash, conflict_dataset

TITLE = "Wars between states"


def load() -> Dataset:
    return conflict_dataset(
        clashes(),
        "years of war",
        name="wars",
        title=TITLE,
        mark="model-labelled",
        citation="A list of well-known wars, written by a language model from general knowledge.",
        notes=(
            "Two states on opposite sides of a war are tied by 1 for each calendar year of it.",
            "The list is model-labelled: for research, download the disputes data.",
        ),
        _defaults=Defaults(seed="255", years=(1900, 1950), target=0.35, main_years=(1823, 2024)),
    )


@cache
def clashes() -> tuple[Clash, ...]:
    """One clash for each war, pair of opponents and year, with the lower number first."""
    found: dict[Clash, None] = {}
    for row in shipped_table("wars.csv"):
        sides = (_members(row[side], row["years"]) for side in ("one side", "other side"))
        for (state, years), (other, other_years) in product(*sides):
            for year in sorted(set(_years(row["years"])) & set(years) & set(other_years)):
                found[Clash(min(state, other), max(state, other), year, 1, row["war"])] = None
    return tuple(found)


def _members(side: str, span: str) -> Iterator[tuple[int, range]]:
    """A side lists abbreviations. `USA:1917-1918` took part in those years alone."""
    for member in side.split():
        code, _, own_span = member.partition(":")
        yield _numbers()[code], _years(own_span or span)


@cache
def _numbers() -> dict[str, int]:
    return {site.codes[0]: int(number) for number, site in states().items()}


def _years(span: str) -> range:
    first, _, last = span.partition("-")
    return range(int(first), int(last or first) + 1)
