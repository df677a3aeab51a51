"""Which columns of a table of edges are the source, the target, the weight and the time."""

from __future__ import annotations

import re
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from twosides.algorithms import InputError

from . import vocabulary
from .options import NONE, Unsettled, flag
from .reading import Reading, listed, quoted
from .table import Table, is_date, mostly
from .vocabulary import CODES, LATITUDE, LONGITUDE, NAMES, TIMES, WEIGHTS, Ends, words
from .years import is_timestamp, is_year

_OPTIONS = "source_column", "target_column", "weight_column", "time_column"
_FRACTION = re.compile(r"-?\d+\.\d*[1-9]\d*(e-\d+)?")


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
    pairs = vocabulary.ends(table.names) if table.headed else []
    free = [at for at in range(len(table.names)) if at not in taken and not _is_empty(table, at)]
    roles = _ends(reading, table, pairs, given, free)
    reading.used.update(
        source_column=table.names[roles.source], target_column=table.names[roles.target]
    )
    free = [at for at in free if at not in (roles.source, roles.target)]
    _describing(table, roles, pairs, free)
    paired = {at for pair in pairs if pair.are_nodes for at in (pair.source, pair.target)}
    rest = [at for at in free if at not in paired]
    roles.time = given.get("time_column") if "time_column" in given else _time(table, rest)
    reading.used["time_column"] = NONE if roles.time is None else table.names[roles.time]
    rest = [at for at in rest if at != roles.time]
    guessed = "weight_column" not in given
    roles.weight = _weight(reading, table, rest) if guessed else given["weight_column"]
    reading.used["weight_column"] = NONE if roles.weight is None else table.names[roles.weight]
    _tell(reading, table, roles, [at for at in free if at not in (roles.time, roles.weight)])
    return roles


def _is_empty(table: Table, at: int) -> bool:
    if any(table.sample(at)):
        return False
    column = table.columns[at]
    if not pa.types.is_string(column.type):
        return bool(column.null_count == len(column))
    return not pc.any(pc.not_equal(pc.utf8_trim_whitespace(column), "")).as_py()


def _ends(
    reading: Reading, table: Table, pairs: list[Ends], given: dict[str, int | None], free: list[int]
) -> Roles:
    source, target = given.get("source_column"), given.get("target_column")
    others = {at for option, at in given.items() if option in _OPTIONS[2:]}
    fitting = [
        pair
        for pair in ([table.ends] if table.ends else []) + pairs
        if pair.are_nodes
        and source in (None, pair.source)
        and target in (None, pair.target)
        and others.isdisjoint((pair.source, pair.target))
        and not _is_dated(table, pair.source)
    ]
    if fitting:
        best = max(fitting, key=lambda pair: _merit(table, pair, fitting))
        return Roles(best.source, best.target, hint=best.directed)
    if source is not None and target is not None:
        return Roles(source, target, hint=True if table.headed else None)
    if table.headed and source is target is None and _lists_places(table):
        raise Unsettled(
            f"{reading.name} lists places, with no column for a source or a target",
            "source_column",
            "give it with --places, or name the columns with --source-column and --target-column",
        )
    likely = [at for at in free if not _describes_edge(table, at)]
    wanted = [source, target].count(None)
    if table.headed and len(likely) > wanted:
        likely = [at for at in likely if not _counts_rows(table, at)] or likely
        texts = [at for at in likely if not table.is_numeric(at)]
        first = likely[:40]
        alike = [at for at in first if any(_overlap(table, at, b) for b in first if b != at)]
        likely = next((some for some in (texts, alike) if len(some) == wanted), likely)
    if not table.headed and len(likely) > wanted == 2:
        likely = _unnamed_ends(reading, table, likely)
    lone = [at for at in likely if not {*words(table.names[at])} <= {"column", str(at + 1)}]
    half = len(lone) and vocabulary.ranked(
        [table.names[at] for at in likely], [vocabulary.SOURCE | vocabulary.TARGET]
    )
    if len(likely) < wanted or (half and len(likely) > wanted == 2):
        missing = "source" if source is None else "target"
        raise Unsettled(
            f"{reading.name} needs a source and a target column, but has {listed(table.names)}",
            "separator" if len(table.names) == 1 else f"{missing}_column",
            "name the separator with --separator"
            if len(table.names) == 1
            else "name them with --source-column and --target-column",
        )
    found = iter(likely)
    ends = [next(found) if end is None else end for end in (source, target)]
    for at, option in zip(ends, _OPTIONS, strict=False):
        fractions = mostly(lambda cell: bool(_FRACTION.fullmatch(cell)), table.sample(at))
        if fractions and option not in given:
            cause = (
                f"{reading.name} has fractions in {quoted(table.names[at])}, where ids should be"
            )
            raise Unsettled(cause, option, f"name the column of ids with {flag(option)}")
    named = [set(words(table.names[at])) for at in ends]
    if wanted == 2 and (named[0] & vocabulary.TARGET or named[1] & vocabulary.SOURCE):
        ends.reverse()
    return Roles(ends[0], ends[1], hint=True if half else None)


def _unnamed_ends(reading: Reading, table: Table, columns: list[int]) -> list[int]:
    """With no header the ends come first, unless the cells tell otherwise."""
    texts = [at for at in columns if not table.is_numeric(at)]
    if len(texts) == 2 and (_overlap(table, *texts) or not _overlap(table, *columns[:2])):
        return texts
    if texts[:3] != columns[:3]:
        return columns
    first, second, third = texts[:3]
    if len({*table.sample(second)}) == 1 < len({*table.sample(third)}):
        return [first, third]  # a -> b
    if len(texts) < len(columns) or (
        _overlap(table, first, third) and not _overlap(table, first, second)
    ):
        raise Unsettled(
            f"{reading.name} has no header, and three columns of text that may be nodes",
            "target_column",
            "number the two ends with --source-column and --target-column",
        )
    return columns


def _lists_places(table: Table) -> bool:
    return all(len(vocabulary.ranked(table.names, [axis])) == 1 for axis in (LATITUDE, LONGITUDE))


def _merit(table: Table, pair: Ends, all_pairs: list[Ends]) -> tuple[int, ...]:
    """Of origin_state and origin_county the finer wins, and of a code and a name the code."""
    if len(all_pairs) == 1:
        return ()
    cells = {*table.sample(pair.source), *table.sample(pair.target)}
    measure = any(pair.rest & tier for tier in WEIGHTS[:2]) or any(
        _FRACTION.fullmatch(cell) for cell in cells
    )
    heads = [table.columns[at].slice(0, 200_000) for at in (pair.source, pair.target)]
    variety = min(len(pc.unique(head)) for head in heads)
    coded = not pair.rest or not pair.rest.isdisjoint(CODES)
    return (
        pair is table.ends,
        not measure,
        pair.directed,
        variety > 1 and not pair.rest,
        variety,
        coded,
    )


def _is_dated(table: Table, at: int) -> bool:
    temporal = pa.types.is_temporal(table.columns[at].type)
    return temporal or mostly(is_date, table.sample(at))


def _describes_edge(table: Table, at: int) -> bool:
    if not table.headed:
        return _is_dated(table, at)
    name = [table.names[at]]
    timely = vocabulary.ranked(name, TIMES[:2]) or _is_dated(table, at)
    return bool(timely or (vocabulary.ranked(name, WEIGHTS) and table.is_numeric(at)))


def _counts_rows(table: Table, at: int) -> bool:
    cells = table.sample(at)
    named = set(words(table.names[at])) <= CODES | {"column", "edge", str(at + 1), "0"}
    return named and len(set(cells)) == len(cells)


def _overlap(table: Table, one: int, other: int) -> bool:
    return len(set(table.sample(one)) & set(table.sample(other)) - {""}) > 1


def _describing(table: Table, roles: Roles, pairs: list[Ends], free: list[int]) -> None:
    """Find the columns that give the nodes' names and positions, and take them from `free`."""
    own = set(words(table.names[roles.source])) & set(words(table.names[roles.target]))
    for role, known in ("names", NAMES), ("latitude", LATITUDE), ("longitude", LONGITUDE):
        for pair in pairs:
            fits = pair.rest & known and (role != "names" or pair.rest - known <= own)
            if fits and pair.source in free and pair.target in free:
                setattr(roles, role, pair)
                free[:] = [at for at in free if at not in (pair.source, pair.target)]
                break
    for at in free:
        if {cell.lower() for cell in table.sample(at)} - {""} in (
            {"directed"},
            {"undirected"},
            {"directed", "undirected"},
        ):
            roles.kind = at
            free.remove(at)
            return


def _time(table: Table, free: list[int]) -> int | None:
    def timely(at: int) -> bool:
        cells = table.sample(at)
        spelt = mostly(lambda cell: bool(re.search(r"(?<!\d)(1[5-9]|20)\d\d(?!\d)", cell)), cells)
        return _is_dated(table, at) or spelt or mostly(is_timestamp, cells)

    for tier, at in vocabulary.ranked([table.names[at] for at in free], TIMES):
        # "trips_per_year" is a weight, and "travel_time" no date.
        weighty = vocabulary.ranked([table.names[free[at]]], WEIGHTS) and table.is_numeric(free[at])
        if (
            not weighty
            and "birth" not in words(table.names[free[at]])
            and (tier < 2 or timely(free[at]))
        ):
            return free[at]
    for at in free:
        cells = [cell for cell in table.sample(at) if cell]
        unnamed = not table.headed and (all(map(is_timestamp, cells)) or all(map(is_year, cells)))
        if _is_dated(table, at) or (cells and unnamed):
            return at
    return None


def _weight(reading: Reading, table: Table, free: list[int]) -> int | None:
    numeric = [at for at in free if table.is_numeric(at) or not any(table.sample(at))]
    if not table.headed:
        return next(iter(numeric), None)
    for tier, at in vocabulary.ranked([table.names[at] for at in free], WEIGHTS):
        name = set(words(table.names[free[at]]))
        # A column that is called the weight must be one, whatever it holds.
        sure = len(name) == 1 and (
            tier == 0 or any(re.search(r"\d", c) for c in table.sample(free[at]))
        )
        if sure or (free[at] in numeric and name.isdisjoint(CODES)):
            return free[at]
    unlikely = CODES | LATITUDE | LONGITUDE | TIMES[0] | TIMES[2] | vocabulary.NO_WEIGHTS
    numeric = [
        at
        for at in numeric
        if unlikely.isdisjoint(words(table.names[at])) and not (at == 0 and _counts_rows(table, at))
    ]
    # "bikeid" is none, but "unpaid" may be one.
    if len(numeric) > 1 or any(re.search(r"\w{3}id$", table.names[at].lower()) for at in numeric):
        which = "Any of the columns" if numeric[1:] else "The column"
        raise Unsettled(
            f"{which} {listed([table.names[at] for at in numeric])} of {reading.name} "
            "may be the weight",
            "weight_column",
            f"name one with --weight-column, or pass --weight-column {NONE}",
        )
    return next(iter(numeric), None)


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
