"""Which rows count: those that the user chose, each tie once, and never unlike rows together."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..._words import counted
from ..network import Floats, Mask, Network
from ..options import ALL, Unsettled
from ..reading import Reading, listed, quoted
from .profile import Profile
from .table import Table, cell_text, distinct
from .vocabulary import ADDITIVE, MEASURES, is_total, words

_MOST_VALUES = 300  # of a column that sorts the rows into kinds
_MOST_CHECKED = 2_000_000  # rows; in more, a total is found only by its name
_ALMOST = 0.85
_ENOUGH = 30  # rows, for a pattern in them to be no chance
_PART_OF_YEAR = re.compile(r"\d{4}([- ]?[QMS]\d\d?|-(0\d|1[0-2]))")
_WAY = re.compile(
    r"(gross |re-?)?(im|ex)p(orts?)?\b.*|(in|out)(bound|flows?|coming|going|ward|-?migr\w+)?|net"
    r"|(arriv|depart|immigr|emigr|oppos|enem|friend|positive|negative)\w*|entry|exit|support",
    re.I,
)


def chosen_rows(reading: Reading, table: Table) -> Table:
    """The rows that `where` asks for."""
    for name, wanted in (reading.choose("where") or {}).items():
        at = table.find(reading, "where", name)
        values, rows = texts_of(table, at)
        reading.filters[table.names[at]] = sorted(set(values))[:_MOST_VALUES], wanted[0]
        if ALL in wanted and ALL not in values:
            continue
        folded = [value.casefold() for value in values]
        for value in wanted:
            if value.casefold() not in folded:
                cause = f"No row of {reading.name} has {quoted(value)} in {quoted(table.names[at])}"
                raise Unsettled(cause, "where", f"it has {listed(sorted(set(values)), 12)}", [])
        kept = np.isin(folded, [value.casefold() for value in wanted])[rows]
        reading.note(
            f"Kept the {counted(int(kept.sum()), 'row')} whose {quoted(table.names[at])} is "
            f"{' or '.join(map(quoted, wanted))}."
        )
        table = table.keep(kept)
    return table


def texts_of(table: Table, at: int) -> tuple[list[str], np.ndarray]:
    """A column's values, and which each row has."""
    values, rows = distinct(table.columns[at])
    return [cell_text(value).strip() for value in values.to_pylist()], rows


def categories(columns: Sequence[Profile]) -> list[Profile]:
    """The columns that sort rows into kinds. Of a code and its label, the label stands for both."""
    found: list[Profile] = []
    sorting = (c for c in columns if len(c.values) <= _MOST_VALUES and not c.is_constant)
    for column in sorted(sorting, key=lambda column: -column.letters):
        amounts = column.is_measure or column.has_fractions or column.is_running_number
        coded = not column.is_numeric or len(column.values) <= len(column.cells) / 2
        if column.values and coded and not (amounts or column.is_time):
            alike = (
                len(c.values) > 1 and abs(c.at - column.at) == 1
                for c in found
                if c.says_the_same_as(column)
            )
            found += [] if any(alike) else [column]
    return sorted(found, key=lambda column: column.at)


def once_each(
    reading: Reading,
    table: Table,
    kinds: Sequence[Profile],
    keys: list[np.ndarray],
    weight: Floats,
    good: Mask,
    moves: bool,
) -> Mask:
    """The rows to count. Rows with the same `keys` are of one tie at one time.

    `moves` is whether the columns' names say, in words that we know, that each row is a flow.
    """
    kept, ties, summed = good.copy(), numbered(keys), []
    for column in kinds:
        values, rows = texts_of(table, column.at)
        varied = varies(ties[kept], rows[kept])
        asked = column.name in reading.filters
        if not asked and (varied or not column.is_numeric) and len(values) <= _MOST_VALUES:
            reading.filters[column.name] = sorted(values), None
        if asked:
            continue
        total = _total_among(values, rows, ties, weight, kept) if varied else None
        if total is not None and not reading.choose("keep_totals", False):
            parts = kept & (rows != total) & np.isin(ties, ties[kept & (rows == total)])
            reading.note(
                f"Where {quoted(column.name)} is {quoted(values[total])} a row is a total, so "
                f"{counted(int(parts.sum()), 'row')} of its parts are left out."
            )
            kept &= ~parts
        else:
            summed.append((column, values, rows))
    for column, values, rows in summed:
        varied, present = varies(ties[kept], rows[kept]), np.unique(rows[kept])
        left = [values[index] for index in present if values[index]]
        if len(left) > 1 and _are_unlike(table, column, left, varied):
            raise ask_rows(reading, column.name, left, "which cannot be added up")
        own = [key[kept] for key in keys], rows[kept], weight[kept]
        if len(left) == 2 and not moves and _may_be_opposites(column, *own, len(kinds)):
            raise ask_rows(reading, column.name, [*left, ALL], "which may not add up")
        if varied and table.headed and not column.is_numeric:
            reading.note(f"Added up the rows of each {quoted(column.name)}: {listed(left, 4)}.")
    return kept


def ask_rows(reading: Reading, column: str, values: list[str], why: str) -> Unsettled:
    shown = listed([value for value in values if value != ALL], 4)
    cause = f"{reading.name} has rows of {shown} in {quoted(column)}, {why}"
    advice = "choose one with --where COLUMN=VALUE" + f", or all with {ALL}" * (ALL in values)
    return Unsettled(cause, "where", advice, [{"where": {column: [value]}} for value in values])


def _may_be_opposites(
    column: Profile, keys: list[np.ndarray], rows: np.ndarray, weight: Floats, among: int
) -> bool:
    """Two words, as for in and out or friend and foe, where nothing shows that they add up."""
    text = " ".join(sorted(column.values))
    coded = re.search(r"\d", text) and not (text == "1 2" and varies(numbered(keys), rows))
    if len(column.values) != 2 or coded or ADDITIVE & {*column.words, *words(text)}:
        return False
    if len(rows) < 3 or 2 * numbered([*keys, rows]).max() + 2 <= len(rows):
        return False  # events, which recur
    if (len(rows) >= _ENOUGH or among > 2) and not all(varies(end, rows) for end in keys[:2]):
        return False  # it describes one end
    # Where both ends report, what one has as going out the other has as coming in.
    # The parts of one flow are more alike than those.
    sums = pd.Series(weight).groupby([*keys, rows]).sum().abs().pipe(np.log1p).unstack().dropna()
    one, other = sums.iloc[:, 0], sums.iloc[:, -1]
    back = other.swaplevel(0, 1).reindex(other.index)
    if (count := back.count()) < _ENOUGH or not (one.std() and back.std()):
        return True
    # A margin of error follows its figure more closely than any part follows another.
    return not one.corr(back) + 4 / np.sqrt(count) < one.corr(other) < _ALMOST


def parts_of_years(reading: Reading, table: Table, at: int, network: Network, good: Mask) -> Mask:
    """The rows of a month or a quarter whose tie has a row for that whole year too."""
    none = np.zeros(len(good), bool)
    if not any(map(_PART_OF_YEAR.fullmatch, Profile(table, at).values)):
        return none
    values, rows = texts_of(table, at)
    whole = good & np.array([len(value) == 4 and value.isdecimal() for value in values])[rows]
    if not whole.any() or network.year is None or reading.choose("keep_totals", False):
        return none
    ties = numbered([network.source, network.target, pd.factorize(network.year)[0]])
    part = np.array([bool(_PART_OF_YEAR.fullmatch(value)) for value in values])[rows]
    parts: Mask = good & part & np.isin(ties, ties[whole])
    if parts.any():
        count = counted(int(parts.sum()), "row")
        reading.note(f"Left out {count} of months or quarters, whose year has a row of its own.")
    return parts


def numbered(keys: Sequence[np.ndarray]) -> np.ndarray:
    number = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        number = pd.factorize(number * (int(key.max()) + 1) + key)[0]
    return number


def varies(ties: np.ndarray, values: np.ndarray) -> bool:
    """Whether some tie has rows with different values."""
    one = np.zeros(ties.max(initial=0) + 1, values.dtype)
    one[ties] = values
    return bool((one[ties] != values).any())


def _total_among(
    values: list[str], rows: np.ndarray, ties: np.ndarray, weight: Floats, kept: Mask
) -> int | None:
    """The value that is called a total, or else whose rows are the sums of the others."""
    if called := [index for index, value in enumerate(values) if is_total(value)]:
        return min(called, key=lambda index: len(values[index]))
    if len(values) < 3 or len(rows) > _MOST_CHECKED:
        return None
    weight = np.where(kept, np.nan_to_num(weight), 0)
    sums = np.bincount(rows, weight)
    largest = int(sums.argmax())
    own, rest = (np.bincount(ties, weight * ((rows == largest) == mine)) for mine in (True, False))
    parted = (own > 0) & (np.bincount(ties, (weight > 0) & (rows != largest)) >= 2)
    adds_up = np.isclose(own, rest, rtol=0.02)[parted]
    sure = len(adds_up) >= (1 if values[largest] in ("T", "_T") else 3)
    return largest if sure and adds_up.mean() >= 0.9 else None


def _are_unlike(table: Table, column: Profile, values: list[str], varied: bool) -> bool:
    if len(values) < 9 and sum(bool(_WAY.fullmatch(value)) for value in values) > 1:
        return True
    if not varied:  # a table may give each product in a unit of its own
        return column.name.lower() in ("unit", "units", "unit of measure", "currency")
    codes = [value for value in values if value.isdecimal() and len(value) in (2, 4, 6)]
    products = column.words & {"hs", "cmd", "commodity", "product", "sitc"}
    nested = products and any(
        code[:size] in codes for code in codes for size in range(2, len(code), 2)
    )
    overlapping = table.convention.overlapping and column.words.isdisjoint(
        {"sex", "flag", "status"}
    )
    return bool(column.words & MEASURES or nested or overlapping)
