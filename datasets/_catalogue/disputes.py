"""The Correlates of War project's dyadic militarized interstate disputes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from twosides.algorithms import InputError

from .._maps.gazetteer import states
from .._model.dataset import Dataset, Defaults
from .columns import Columns, frame_columns, has_columns, read_columns, whole_numbers
from .conflicts import Clash, conflict_dataset
from .wars import clashes as war_years

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = "disno", "statea", "stateb", "year", "war"
_ABBREVIATIONS = {"namea": "statea", "nameb": "stateb"}
WAR_WEIGHT = 30
CITATION = (
    "Maoz, Johnson, Kaplan, Ogunkoya and Shreve (2019). The Dyadic Militarized Interstate "
    "Disputes (MIDs) Dataset Version 3.0. Journal of Conflict Resolution 63(3). "
    "Correlates of War project."
)


def is_layout(columns: Iterable[object]) -> bool:
    """Whether a table with these columns holds dyadic disputes."""
    return has_columns(columns, COLUMNS)


def from_table(frame: pd.DataFrame, name: str) -> Dataset:
    """The data set of a table in the publisher's layout."""
    return _from_columns(frame_columns(frame, (*COLUMNS, *_ABBREVIATIONS)), name, name)


def check(path: Path) -> None:
    load(path, path.name, path.name)


def load(path: Path, name: str, title: str) -> Dataset:
    dataset = _from_columns(read_columns(path, COLUMNS, _ABBREVIATIONS), name, path.name)
    defaults = Defaults(seed="2", years=(1950, 1990), target=0.5)
    usable = "2" in dataset.ids and dataset.years and dataset.years[0] <= 1950 <= dataset.years[1]
    return replace(
        dataset, title=title, _defaults=defaults if usable else Defaults(target=defaults.target)
    )


def _from_columns(columns: Columns, name: str, file: str) -> Dataset:
    numbers = {column: whole_numbers(columns, column, file).tolist() for column in COLUMNS}
    rows = list(zip(*numbers.values(), strict=True))
    if not rows:
        raise InputError(f"{file} has no rows.")
    kept = _without_mirrors(rows)
    notes = [f"A year of a dispute weighs 1, and a year of war {WAR_WEIGHT}."]
    if len(kept) < len(rows):
        notes.append(f"Left out {len(rows) - len(kept):,} rows that mirror another row.")
    named = {str(state) for row in kept for state in row[1:3]}
    if unknown := sorted(named - states().keys()):
        notes.append(f"These state numbers are not known, so not on the map: {', '.join(unknown)}.")
    codes = {
        (code.strip(), str(state))
        for column, of in _ABBREVIATIONS.items()
        if column in columns
        for code, state in zip(columns[column], numbers[of], strict=True)
    }
    return conflict_dataset(
        _clashes(kept),
        "conflict points",
        sorted(codes),
        name=name,
        title=name,
        citation=CITATION,
        notes=tuple(notes),
    )


def _without_mirrors(rows: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """Each row with the lower number first.

    The publisher lists each row both ways round. An extract may not, so a row with the higher
    number first stays if its dispute has no row the other way round for that pair and year.
    """
    forward = {row[:4] for row in rows if row[1] <= row[2]}
    return [
        (dispute, min(state, other), max(state, other), year, war)
        for dispute, state, other, year, war in rows
        if state <= other or (dispute, other, state, year) not in forward
    ]


def _clashes(rows: list[tuple[int, ...]]) -> list[Clash]:
    """A dispute takes the name of the war that its two states fought in the same years."""
    wars: dict[tuple[int, int, int], list[str]] = {}
    for clash in war_years():
        wars.setdefault((clash.state, clash.other, clash.year), []).append(clash.event)
    votes: dict[tuple[int, int, int], Counter[str]] = {}
    for dispute, state, other, year, war in rows:
        if war == 1:
            tally = votes.setdefault((dispute, state, other), Counter())
            tally.update(wars.get((state, other, year), ()))

    def event(dispute: int, state: int, other: int) -> str:
        tally = votes.get((dispute, state, other))
        if tally is None:
            return f"Dispute {dispute}"
        return f"{tally.most_common(1)[0][0] if tally else 'War'} (dispute {dispute})"

    return [
        Clash(state, other, year, WAR_WEIGHT if war == 1 else 1, event(dispute, state, other))
        for dispute, state, other, year, war in rows
    ]
