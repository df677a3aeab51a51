"""Yearly moves between US counties, from the addresses on tax returns."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import InputError

from .._maps.gazetteer import Site, counties, renamed_counties
from .._model.dataset import Dataset, Defaults
from .._model.ties import Break, Ties
from .columns import Columns, frame_columns, has_columns, read_columns, whole_numbers
from .migration import SIZE, WORDING, county_dataset

if TYPE_CHECKING:
    import pandas as pd

TITLE = "Yearly migration between US counties"
CITATION = "Internal Revenue Service, Statistics of Income: county-to-county migration data."
PAGE = "https://www.irs.gov/statistics/soi-tax-stats-migration-data"
COLUMNS = "y1_statefips", "y1_countyfips", "y2_statefips", "y2_countyfips", "n2"
PATTERN = "county*flow[0-9][0-9][0-9][0-9].csv"
_TOTALS_AND_ABROAD = 57, 96, 97, 98
_UNNAMED = 58, 59  # "other flows", within the state and beyond it
_STRICTER_FROM = 2013
_PEOPLE_PER_RETURN = 1.9
_REGIONS_FROM = 2021  # unless the files show another year
_CODES = 100_000  # five-digit codes
_TARGET = 0.5  # at which a county shows its own neighbours


@dataclass(frozen=True)
class _Flows:
    """The real flows of one file, and how many rows of each other kind it had."""

    origin: NDArray[np.int64]
    destination: NDArray[np.int64]
    people: NDArray[np.int64]
    year: int | None
    left_out: dict[str, int]
    unnamed: int  # people in flows that are too small to be named


def is_layout(columns: Iterable[object]) -> bool:
    """Whether a table with these columns is a county outflow or inflow file."""
    return has_columns(columns, COLUMNS)


def from_table(frame: pd.DataFrame, name: str) -> Dataset:
    """The data set of one table in the IRS's layout. The name gives its period, if it has one."""
    year = year_of(name)
    flows = _real_flows(frame_columns(frame, COLUMNS), name, None)
    return replace(_join([flows], name), period=f"{year}–{year + 1}" if year else "")


def load(paths: Sequence[Path]) -> Dataset:
    """All years in one data set. A file's year is the first of its two."""
    files = []
    for path in sorted(paths, key=lambda path: "inflow" in path.name):
        year = year_of(path.name)
        if year is None:
            raise InputError(f"The name {path.name} does not end in two years, as 1415 does.")
        files.append(_real_flows(read_columns(path, COLUMNS), path.name, year))
    dataset = _join(files, "irs")
    years = {file.year for file in files}
    first, last = dataset.years or (0, 0)
    gaps = ", ".join(str(year) for year in range(first, last) if year not in years)
    notes = ("A year is that of the earlier address: 2014 is the moves from 2014 to 2015.",)
    return replace(
        dataset,
        title=TITLE,
        notes=notes + ((f"There is no file for {gaps}.",) if gaps else ()) + dataset.notes,
        _defaults=Defaults(
            seed="39035" if "39035" in dataset.ids else None, size=SIZE, target=_TARGET
        ),
    )


def check(path: Path) -> None:
    _real_flows(read_columns(path, COLUMNS), path.name, None)


def file_names(year: int) -> tuple[str, str]:
    """The inflow file lists the same moves."""
    return file_name(year), file_name(year).replace("outflow", "inflow")


def file_name(year: int) -> str:
    return f"countyoutflow{year % 100:02}{(year + 1) % 100:02}.csv"


def year_of(name: str) -> int | None:
    """The first of the two years in a name such as countyoutflow1415.csv."""
    found = re.search(r"flow[ _-]?(\d\d)(\d\d)(?!\d)", name, re.IGNORECASE)
    if not found or (int(found[1]) + 1) % 100 != int(found[2]):
        return None
    return int(found[1]) + (1900 if int(found[1]) >= 90 else 2000)


def _real_flows(columns: Columns, name: str, year: int | None) -> _Flows:
    from_state, from_county, to_state, to_county, people = (
        whole_numbers(columns, column, name) for column in COLUMNS
    )
    states, parts = np.array([from_state, to_state]), np.array([from_county, to_county])
    wrong = ((states < 0) | (states > 99) | (parts < 0) | (parts > 999)).any(axis=0)
    for faulty, fault in (wrong, "no FIPS code"), (people < -1, "a negative number of people"):
        if faulty.any():
            raise InputError(f"Row {faulty.argmax() + 1:,} under the header of {name} has {fault}.")
    origin, destination = _present_codes(states * 1000 + parts)
    small = np.isin(states, _UNNAMED).any(axis=0)
    # County 0 of "other flows" is the sum of its regions, and county 0 of a state is the state.
    unnamed = small & (np.isin(states, _UNNAMED) == (parts == 0)).all(axis=0) & (people > 0)
    kinds = {
        "small flows that the IRS gives only as sums": small,
        "totals or moves abroad": (np.isin(states, _TOTALS_AND_ABROAD) | (parts == 0)).any(axis=0),
        "people who stayed": origin == destination,
        "suppressed values": people == -1,
    }
    real, left_out = np.ones(len(people), dtype=bool), {}
    for kind, rows in kinds.items():
        left_out[kind] = int((real & rows).sum())
        real &= ~rows
    if not real.any():
        raise InputError(f"{name} has no moves between two counties.")
    return _Flows(
        origin[real], destination[real], people[real], year, left_out, int(people[unnamed].sum())
    )


def _present_codes(codes: NDArray[np.int64]) -> NDArray[np.int64]:
    present = np.arange(_CODES)
    for old, new in renamed_counties().items():
        present[int(old)] = int(new)
    return present[codes]


def _join(files: Sequence[_Flows], name: str) -> Dataset:
    origin = np.concatenate([file.origin for file in files])
    destination = np.concatenate([file.destination for file in files])
    people = np.concatenate([file.people for file in files])
    sizes = [len(file.people) for file in files]
    year = np.repeat([file.year or 0 for file in files], sizes)
    # The outflow and inflow files of a year list the same moves: the first file to have one wins.
    file = np.repeat(np.arange(len(files)), sizes)
    move = (year * _CODES + origin) * _CODES + destination
    _, first, same_move = np.unique(move, return_index=True, return_inverse=True)
    kept = file == file[first][same_move]

    codes, ends = np.unique([origin[kept], destination[kept]], return_inverse=True)
    source, target = ends.reshape(2, -1)
    ids = [f"{code:05}" for code in codes]
    sites = {fips: counties().get(fips) or Site(fips, f"County {fips}") for fips in ids}
    renamed = {old: new for old, new in renamed_counties().items() if new in sites}
    dated = files[0].year is not None
    year, people = year[kept], people[kept].astype(np.float64)
    least = _PEOPLE_PER_RETURN * np.where(dated & (year < _STRICTER_FROM), 10, 20)
    unnamed = flows_back(source + year * _CODES, target + year * _CODES, people, least)
    of_regions = year[(origin[kept] // 100 == 91) | (destination[kept] // 100 == 91)]
    return county_dataset(
        sites,
        Ties(source, target, people, year if dated else None, unnamed=unnamed),
        {},
        renamed,
        name=name,
        title=name,
        citation=CITATION,
        _wording=replace(WORDING, partial=True),
        notes=_notes(files, int((~kept).sum()), ids),
        _defaults=Defaults(size=SIZE, target=_TARGET),
        _breaks=[
            Break(_STRICTER_FROM, "the IRS names a flow only from 20 returns, and not 10"),
            Break(
                int(of_regions.min()) if len(of_regions) else _REGIONS_FROM,
                "the IRS has Connecticut’s planning regions in place of its counties",
            ),
        ],
    )


def flows_back(source: Any, target: Any, people: Any, least: Any) -> NDArray[np.float64]:
    """For each flow with no named flow back, an estimate of that: half of the least that is named.

    With a like threshold on the Census's flows, that gives the nets their true size.
    """
    ends = int(max(source.max(), target.max())) + 1
    named = np.isin(target * ends + source, source * ends + target)
    return np.where(named, 0.0, np.minimum(least, people) // 2)


def _notes(files: Sequence[_Flows], repeats: int, ids: list[str]) -> tuple[str, ...]:
    counts = {kind: sum(file.left_out[kind] for file in files) for kind in files[0].left_out}
    counts["moves that both files of a year list"] = repeats
    notes = [f"Left out {count:,} rows of {kind}." for kind, count in counts.items() if count]
    if unnamed := sum(file.unnamed for file in files):
        share = unnamed / (unnamed + sum(int(file.people.sum()) for file in files))
        notes.append(f"Those small flows hold {share:.0%} of the people who changed county.")
    if len({file.year >= _STRICTER_FROM for file in files if file.year}) > 1:
        notes.append(
            f"From {_STRICTER_FROM} on, a flow needs 20 tax returns to be named, and before that "
            "10. A fall there is a break in the series, and not in migration."
        )
    notes.append(
        "Where the flow back is too small to be named, a net flow takes it as half the threshold."
    )
    notes.append("A county that changed its FIPS code stands under its present code.")
    if unknown := [fips for fips in ids if fips not in counties()]:
        notes.append(f"These FIPS codes are not known, so not on the map: {', '.join(unknown)}.")
    return tuple(notes)
