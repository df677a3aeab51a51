"""Which columns of a table of edges are the source, the target, the weight and the time."""

import re
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from twosides.algorithms import InputError

from ..options import NONE, Unsettled
from ..reading import Reading, listed, quoted
from . import vocabulary
from .end_columns import Given, find_ends
from .table import Table, mostly
from .vocabulary import CODES, LATITUDE, LONGITUDE, NAMES, TIMES, WEIGHTS, Ends, words
from .years import is_timestamp, is_year

_OPTIONS = "source_column", "target_column", "weight_column", "time_column"


@dataclass
class Roles:
    source: int
    target: int
    weight: int | None = None
    time: int | None = None
    hint: bool | None = None  # whether the names suggest a direction
    kind: int | None = None  # Gephi's column of "Directed" and "Undirected"
    names: Ends | None = None
    latitude: Ends | None = None
    longitude: Ends | None = None


def find_roles(reading: Reading, table: Table) -> Roles:
    given = _given(reading, table)
    pairs = vocabulary.ends(table.names) if table.headed else []
    free = [
        at
        for at in range(len(table.names))
        if at not in given.values() and not _is_empty(table, at)
    ]
    source, target, hint = find_ends(reading, table, pairs, given, free)
    roles = Roles(source, target, hint=hint)

    def settle(option: str, at: int | None) -> None:
        reading.used[option] = NONE if at is None else table.names[at]
        if at in free:
            free.remove(at)

    settle("source_column", source)
    settle("target_column", target)
    _take_descriptions(table, roles, pairs, free)
    roles.kind = _take_kind(table, free)
    paired = {at for pair in pairs if pair.are_nodes for at in (pair.source, pair.target)}

    def unpaired() -> list[int]:
        return [at for at in free if at not in paired]

    roles.time = given["time_column"] if "time_column" in given else _time(table, unpaired())
    settle("time_column", roles.time)
    guessed = "weight_column" not in given
    roles.weight = _weight(reading, table, unpaired()) if guessed else given["weight_column"]
    settle("weight_column", roles.weight)
    _tell(reading, table, roles, free)
    return roles


def _given(reading: Reading, table: Table) -> Given:
    given: dict[str, int | None] = {}
    for option in _OPTIONS:
        optional = option in _OPTIONS[2:]
        wanted = reading.choose(option, None, [*table.names, *[NONE] * optional])
        if wanted is not None:
            unused = optional and wanted.lower() == NONE
            given[option] = None if unused else table.find(reading, option, wanted)
    taken = [at for at in given.values() if at is not None]
    if twice := [at for at in taken if taken.count(at) > 1]:
        raise InputError(f"The column {quoted(table.names[twice[0]])} is chosen for two roles.")
    return given


def _is_empty(table: Table, at: int) -> bool:
    if any(table.sample(at)):
        return False
    column = table.columns[at]
    if not pa.types.is_string(column.type):
        return bool(column.null_count == len(column))
    return not pc.any(pc.not_equal(pc.utf8_trim_whitespace(column), "")).as_py()


def _take_descriptions(table: Table, roles: Roles, pairs: list[Ends], free: list[int]) -> None:
    """Find the columns that give the nodes' names and positions, and take them from `free`."""
    own = set(words(table.names[roles.source])) & set(words(table.names[roles.target]))
    for role, known in ("names", NAMES), ("latitude", LATITUDE), ("longitude", LONGITUDE):
        for pair in pairs:
            fits = pair.rest & known and (role != "names" or pair.rest - known <= own)
            if fits and pair.source in free and pair.target in free:
                setattr(roles, role, pair)
                free[:] = [at for at in free if at not in (pair.source, pair.target)]
                break


def _take_kind(table: Table, free: list[int]) -> int | None:
    for at in free:
        cells = {cell.lower() for cell in table.sample(at)} - {""}
        if cells and cells <= {"directed", "undirected"}:
            free.remove(at)
            return at
    return None


def _time(table: Table, free: list[int]) -> int | None:
    for tier, at in _ranked(table, free, TIMES):
        name = table.names[at]
        # "trips_per_year" is a weight, and "travel_time" no date.
        weighty = vocabulary.ranked([name], WEIGHTS) and table.is_numeric(at)
        if not weighty and "birth" not in words(name) and (tier < 2 or _may_be_times(table, at)):
            return at
    return next((at for at in free if _must_be_times(table, at)), None)


def _ranked(table: Table, columns: list[int], tiers: list[frozenset[str]]) -> list[tuple[int, int]]:
    found = vocabulary.ranked([table.names[at] for at in columns], tiers)
    return [(tier, columns[at]) for tier, at in found]


def _may_be_times(table: Table, at: int) -> bool:
    cells = table.sample(at)
    spelt = mostly(lambda cell: bool(re.search(r"(?<!\d)(1[5-9]|20)\d\d(?!\d)", cell)), cells)
    return table.is_dated(at) or spelt or mostly(is_timestamp, cells)


def _must_be_times(table: Table, at: int) -> bool:
    cells = [cell for cell in table.sample(at) if cell]
    unnamed = not table.headed and (all(map(is_timestamp, cells)) or all(map(is_year, cells)))
    return table.is_dated(at) or (bool(cells) and unnamed)


def _weight(reading: Reading, table: Table, free: list[int]) -> int | None:
    numeric = [at for at in free if table.is_numeric(at) or not any(table.sample(at))]
    if not table.headed:
        return next(iter(numeric), None)
    for tier, at in _ranked(table, free, WEIGHTS):
        name = set(words(table.names[at]))
        # A column that is called the weight must be one, whatever it holds.
        sure = len(name) == 1 and (tier == 0 or re.search(r"\d", "".join(table.sample(at))))
        if sure or (at in numeric and name.isdisjoint(CODES)):
            return at
    return _only_numbers(reading, table, numeric)


def _only_numbers(reading: Reading, table: Table, numeric: list[int]) -> int | None:
    """Where no name tells the weight, it is the one column of numbers that is nothing else."""
    unlikely = CODES | LATITUDE | LONGITUDE | TIMES[0] | TIMES[2] | vocabulary.NO_WEIGHTS
    likely = [
        at
        for at in numeric
        if unlikely.isdisjoint(words(table.names[at])) and not (at == 0 and table.counts_rows(at))
    ]
    names = [table.names[at] for at in likely]
    # "bikeid" is none, but "unpaid" may be one.
    if len(names) > 1 or any(re.search(r"\w{3}id$", name.lower()) for name in names):
        which = "Any of the columns" if names[1:] else "The column"
        raise Unsettled(
            f"{which} {listed(names)} of {reading.name} may be the weight",
            "weight_column",
            f"name one with --weight-column, or pass --weight-column {NONE}",
        )
    return next(iter(likely), None)


def _tell(reading: Reading, table: Table, roles: Roles, unused: list[int]) -> None:
    def name(at: int) -> str:
        return quoted(table.names[at]) if table.headed else table.names[at]

    parts = [f"The source is {name(roles.source)}", f"the target {name(roles.target)}"]
    parts += [] if roles.weight is None else [f"the weight {name(roles.weight)}"]
    parts += [] if roles.time is None else [f"the time {name(roles.time)}"]
    weightless = " Each row weighs 1." * (roles.weight is None)
    reading.note(f"{', '.join(parts[:-1])} and {parts[-1]}.{weightless}")
    if unused:
        reading.note(f"Columns that are not used: {listed([table.names[at] for at in unused])}.")
