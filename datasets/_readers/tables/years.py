"""The year of a date, in its usual spellings. Day and month never matter, nor their order."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from twosides.algorithms import InputError

from ..network import Floats
from ..options import Unsettled
from ..reading import Reading, quoted
from .table import Column, cell_text, distinct, text_column

MISSING = -1
Spell = tuple[str, str]  # a first and a last time, which are empty where it has no end
_NUMBER = r"^-?\d+(\.\d+)?([eE]\+?\d+)?$"
_CLOCK = re.compile(r"[ T,]*\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|[-+]\d\d:?(\d\d)?)?", re.I)
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")
_SHORT = re.compile(r"(\d\d?)([-/. ])(\d\d?|[^\W\d]{3,9})\2(\d\d?)")
_SHORT_NAMED = re.compile(r"[^\W\d]{3,9}\.?[- ](\d\d?,? )?'?(\d\d)")
_COMPACT = re.compile(r"([12]\d{3})(0[1-9]|1[0-2])([0-3]\d)(T\d+Z?)?")
_SPAN = re.compile(r"(\d{4}) ?(?:[-–—/]|to) ?(\d\d)")


def is_year(text: str) -> bool:
    return bool(re.fullmatch(r"(18|19|20)\d\d", text))


def is_timestamp(text: str) -> bool:
    """Seconds or milliseconds since 1970, from 1989 to 2036."""
    number = float(text) if re.fullmatch(_NUMBER, text) else 0
    return 6e8 <= number < 2.1e9 or 6e11 <= number < 2.1e12


def read_years(reading: Reading, column: Column, where: Callable[[int], str]) -> NDArray[np.int16]:
    """Each cell's year, or MISSING."""
    kind = column.type
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        local = (
            column.cast(pa.timestamp(kind.unit)) if getattr(kind, "tz", None) == "UTC" else column
        )
        return np.asarray(pc.year(local).fill_null(MISSING), np.int16)
    values, rows = distinct(column)
    texts = pc.utf8_trim_whitespace(values.cast(pa.string()).fill_null(""))
    years = np.full(len(texts), MISSING, np.int16)
    numeric = np.asarray(pc.match_substring_regex(texts, _NUMBER))
    if numeric.any():
        years[numeric] = _from_numbers(reading, np.asarray(texts.filter(numeric).cast("f8")))
    iso = np.asarray(pc.match_substring_regex(texts, r"^[12]\d{3}-(0\d|1[012])-[0-3]\d([ T]|$)"))
    years[iso] = np.asarray(pc.utf8_slice_codeunits(texts.filter(iso), 0, 4).cast(pa.int16()))
    rest = np.flatnonzero(~numeric & ~iso)
    # Without their times of day, few of the dates differ.
    bare = pc.replace_substring_regex(texts.take(rest), "(?i)" + _CLOCK.pattern, " ")
    dates, which = distinct(pa.chunked_array([bare]))
    spelt = [unicodedata.normalize("NFKC", text).strip() for text in dates.to_pylist()]

    def example(at: int) -> str:
        row = int((rows == rest[int((which == at).argmax())]).argmax())
        return f"{where(row)} of {reading.name} has the date {quoted(spelt[at])}"

    year_first = _year_stands_first(reading, spelt, example)
    found = [_from_text(reading, text, year_first) for text in spelt]
    years[rest] = np.array(found, np.int16)[which]
    return years[rows]


def _from_numbers(reading: Reading, numbers: Floats) -> Floats:
    """One scale holds for the whole column, apart from plain years, which people mix in."""
    plain = (numbers >= 1000) & (numbers < 2200)
    rest = numbers[~plain]
    years = np.where(plain, np.floor(numbers), MISSING)
    if not len(rest):
        return years
    usual = float(np.median(np.abs(rest)))
    with np.errstate(invalid="ignore"):
        month, day = rest % 100, rest // 100 % 100
    if usual < 1000:
        if plain.any():
            return years
        if (century := reading.choose("century")) is not None and rest.max() < 100:
            found = century + rest
        else:
            reading.note(
                "The times are small numbers, and stand in the place of years as they are."
            )
            found = np.floor(rest)
    elif usual < 80_000:
        reading.note("The times were read as a spreadsheet's dates, which count days from 1900.")
        found = _after_1970((rest - 25_569) * 86_400)
    elif 1e5 <= usual < 2.2e5 and ((month >= 1) & (month <= 12)).all():
        found = rest // 100
    elif 1e7 <= usual < 2.2e7 and ((day >= 1) & (day <= 12) & (month <= 31)).all():
        found = rest // 10_000
    elif 1.8e13 <= usual < 2.2e13:
        found = rest // 1e10
    elif usual >= 1e8:
        scale = min(int(np.log10(usual) - 8) // 3, 3)
        unit = ["seconds", "milliseconds", "microseconds", "nanoseconds"][scale]
        reading.note(f"The times were read as {unit} since 1970, in UTC.")
        found = _after_1970(rest / 1000**scale)
    else:
        return years
    years[~plain] = np.where((found >= 0) & (found < 2200), found, MISSING)
    return years


def _after_1970(seconds: Floats) -> Floats:
    moments = np.clip(seconds, -1e11, 1e11).astype(np.int64).astype("datetime64[s]")
    return moments.astype("datetime64[Y]").astype(np.float64) + 1970


def _year_stands_first(reading: Reading, dates: list[str], example: Callable[[int], str]) -> bool:
    """For dates such as 14-08-03."""
    short = [(at, found) for at, text in enumerate(dates) if (found := _SHORT.fullmatch(text))]
    if not short:
        return False
    order = reading.choose("date_order", _date_order([found for _, found in short]))
    if order is None:
        raise Unsettled(
            f"{example(short[0][0])}, whose year may stand first or last",
            "date_order",
            "say which with --date-order year-first or --date-order year-last",
        )
    reading.assume("date_order", f"In a date such as {short[0][1][0]} the year stands {order[5:]}.")
    return bool(order == "year-first")


def _date_order(dates: list[re.Match[str]]) -> str | None:
    firsts, marks, middles, lasts = zip(*(found.groups() for found in dates), strict=True)
    first, last = (  # each is certain if the other order has a year of one digit, or no such day
        any(len(year) == 1 for year in years) or not all(1 <= int(day) <= 31 for day in days)
        for years, days in ((lasts, firsts), (firsts, lasts))
    )
    last |= not all(middle.isdigit() and int(middle) <= 12 for middle in middles)
    if not first and not last:
        last = "-" not in marks
    return None if first == last else "year-first" if first else "year-last"


def _from_text(reading: Reading, text: str, year_first: bool) -> int:
    if len(text) > 60:
        return MISSING
    if compact := _COMPACT.fullmatch(text):
        return int(compact[1])
    span = _SPAN.fullmatch(text)
    if years := _YEAR.findall(text):
        if len(set(years)) > 1 or (span and int(span[2]) > 12):
            reading.note("A row with a span of years counts in the first of them.")
        return int(years[0])
    if short := _SHORT.fullmatch(text):
        return _in_full(reading, int(short[1 if year_first else 4]))
    if named := _SHORT_NAMED.fullmatch(text):
        return _in_full(reading, int(named[2]))
    return MISSING


def _in_full(reading: Reading, year: int) -> int:
    latest = date.today().year
    if (century := reading.choose("century")) is not None:
        return int(century + year) if century <= 9900 else MISSING
    reading.note(f"Two-digit years were taken to lie between {latest - 99} and {latest}.")
    return latest - (latest - year) % 100


def complaint(cell: object) -> str:
    text = cell_text(cell).strip()
    return f"has the time {quoted(text)}, which is no year or date" if text else "has no date"


def spell(start: str, end: str, open_end: bool = False) -> Spell:
    """One that ends just before a year begins has no part in that year."""
    if open_end and (year := re.fullmatch(r"(\d{1,4})(\.0+|-01-01([T ][0:.]+Z?)?)?", end.strip())):
        end = str(int(year[1]) - 1)
    start, end = ("" if "inf" in time.lower() else time.strip() for time in (start, end))
    return start, end


def brackets(text: str) -> list[tuple[list[str], bool]]:
    """What each bracket of Gephi's <[1990, 1995); [2001, 2002]> holds, and if its end is open."""
    found = re.findall(r"[\[(]([^\[\]()]*)([\])])", text)
    return [([part.strip(' "') for part in parts.split(",")], end == ")") for parts, end in found]


def spells_in(text: str, moments: bool) -> list[Spell]:
    if moments:
        return [(time, time) for times, _ in brackets(text) for time in times]
    return [spell(times[0], times[-1], open_end) for times, open_end in brackets(text)]


def timed_values(text: str) -> list[tuple[Spell, str]]:
    """Each stands after its moment or its interval, as in <[2011, 3.0]; [2012, 2014, 4.0]>."""
    found = [(parts, open_end) for parts, open_end in brackets(text) if parts[1:]]
    return [(spell(own[0], own[-2], open_end and len(own) > 2), own[-1]) for own, open_end in found]


def read_spells(
    reading: Reading, spells: Mapping[int, Sequence[Spell]], count: int, where: Callable[[int], str]
) -> NDArray[np.object_]:
    """For each of `count` edges, its spells in years, apart and in order.

    An open end is the first or last year in the file, and an edge with no spell lasts throughout.
    """
    cells = [(row, time) for row, own in spells.items() for spell in own for time in spell if time]
    found = read_years(reading, text_column([t for _, t in cells]), lambda at: where(cells[at][0]))
    year_of = {time: int(year) for (_, time), year in zip(cells, found, strict=True)}
    for row, time in cells:
        if year_of[time] == MISSING:
            raise InputError(f"{where(row)} of {reading.name} {complaint(time)}.")
    lifetimes = np.empty(count, object)
    first, last = int(found.min()), int(found.max())
    for row in range(count):
        own = spells.get(row, [("", "")])
        joined: list[list[int]] = []
        for start, end in sorted((year_of.get(a, first), year_of.get(b, last)) for a, b in own):
            if end < start:
                cause = "has an edge that ends before it starts"
                raise InputError(f"{where(row)} of {reading.name} {cause}.")
            if joined and start <= joined[-1][1]:
                joined[-1][1] = max(joined[-1][1], end)
            else:
                joined.append([start, end])
        lifetimes[row] = joined
    return lifetimes
