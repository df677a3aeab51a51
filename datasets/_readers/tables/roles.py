"""Which columns of a table of edges are the source, the target, the weight and the time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from twosides.algorithms import InputError

from ..options import NONE, PLUS, Unsettled, position
from ..reading import Reading, listed, quoted
from . import vocabulary
from .end_columns import Two, descriptions, find_ends
from .profile import Profile, profiles
from .publishers import column_like
from .table import Table, is_missing, mostly
from .vocabulary import CODES, LATITUDE, LONGITUDE, NAMES, TIMES, WEIGHTS, Ends, is_total, words
from .years import is_timestamp, is_year

_OPTIONS = "source_column", "target_column", "weight_column", "time_column"


@dataclass
class Roles:
    source: int
    target: int
    columns: list[Profile]
    weight: int | None = None
    time: int | None = None
    hint: bool | None = None  # whether the names suggest a direction
    kind: int | None = None  # Gephi's column of "Directed" and "Undirected"
    names: Ends | None = None
    latitude: Ends | None = None
    longitude: Ends | None = None
    codes: list[tuple[int, int]] = field(default_factory=list)  # an end, and another code of it
    unused: list[Profile] = field(default_factory=list)
    further: list[Profile] = field(default_factory=list)  # with those that come in pairs


def find_roles(reading: Reading, table: Table) -> Roles:
    given, columns, pairs = _given(reading, table), profiles(table), table.named_pairs()
    for option, pattern in zip(
        _OPTIONS[2:], (table.convention.weight, table.convention.time), strict=True
    ):
        if (at := column_like(table, pattern)) is not None and at not in given.values():
            given.setdefault(option, at)
    source, target, hint = find_ends(reading, table, columns, given)
    ends = columns[source], columns[target]
    free = [
        column.at for column in columns if column.at not in given.values() and not column.is_empty
    ]
    added = reading.options.get("weight_column", "").split(PLUS)
    free = [
        at for at in free if not (added[1:] and at in {position(table.names, n) for n in added})
    ]
    roles = Roles(source, target, columns, hint=hint)

    def settle(option: str, at: int | None) -> None:
        reading.used[option] = NONE if at is None else table.names[at]
        if at in free:
            free.remove(at)

    settle("source_column", source)
    settle("target_column", target)
    _refuse_nobody(reading, *ends)
    _take_descriptions(table, roles, pairs, free)
    roles.kind = _take_kind(table, free)
    paired = {at for pair in pairs if pair.are_nodes for at in (pair.source, pair.target)}

    def unpaired() -> list[int]:
        return [at for at in free if at not in paired]

    roles.time = given["time_column"] if "time_column" in given else _time(table, unpaired())
    settle("time_column", roles.time)
    measures = [columns[at] for at in unpaired() if not vocabulary.is_margin(table.names[at])]
    guessed = "weight_column" not in given
    roles.weight = _weight(reading, table, measures, ends) if guessed else given["weight_column"]
    settle("weight_column", roles.weight)
    roles.unused = [columns[at] for at in unpaired()]
    reading.measures = [c.name for c in roles.unused if c.is_numeric and not c.words & CODES]
    roles.further = [columns[at] for at in free]
    return roles


def _refuse_nobody(reading: Reading, *ends: Profile) -> None:
    for end in ends:
        cell = end.cells[0]
        if len(end.cells) > 2 and end.is_constant and (is_total(cell) or not cell.strip("-–—.:")):
            raise reading.refusal(
                f"has {quoted(cell)} as {quoted(end.name)} in every row, so it holds totals and "
                "no ties: get the data again with both places listed"
            )


def _given(reading: Reading, table: Table) -> dict[str, int | None]:
    given: dict[str, int | None] = {}
    for option in _OPTIONS:
        optional = option in _OPTIONS[2:]
        wanted = reading.choose(option, None, [*table.names, *([NONE] if optional else [])])
        if wanted is not None:
            unused = optional and wanted.lower() == NONE
            given[option] = None if unused else table.find(reading, option, wanted)
    taken = [at for at in given.values() if at is not None]
    if twice := [at for at in taken if taken.count(at) > 1]:
        raise InputError(f"The column {quoted(table.names[twice[0]])} is chosen for two roles.")
    return given


def _take_descriptions(table: Table, roles: Roles, pairs: list[Ends], free: list[int]) -> None:
    """Find the columns of the nodes' names, codes and positions, and take them from `free`."""
    ends = roles.columns[roles.source], roles.columns[roles.target]
    own = ends[0].words & ends[1].words
    if names := table.convention.names:
        source, target = (column_like(table, name) for name in names)
        if source is not None and target is not None:
            pairs = [Ends(source, target, NAMES & {"name"}, True), *pairs]
    for role, known in ("names", NAMES), ("latitude", LATITUDE), ("longitude", LONGITUDE):
        for pair in pairs:
            fits = pair.rest & known and (role != "names" or pair.rest - known <= own)
            if fits and pair.source in free and pair.target in free:
                setattr(roles, role, pair)
                free[:] = [at for at in free if at not in (pair.source, pair.target)]
                break
    if any("+" in end.name for end in ends):
        roles.names = None  # a county's name is no name without its state's
        return
    others = [roles.columns[at] for at in free]
    alike = [descriptions(end, other, others) for end, other in (ends, ends[::-1])]
    wordiest = [
        max([end, *its], key=lambda c: c.letters) for end, its in zip(ends, alike, strict=True)
    ]
    if roles.names is None and all(
        w.letters > 1.5 * e.letters for w, e in zip(wordiest, ends, strict=True)
    ):
        roles.names = Ends(wordiest[0].at, wordiest[1].at, frozenset(), True)
    if roles.names is None and all(end.is_numeric for end in ends):  # namesakes have one name
        worded = (p for p in pairs if p.are_nodes and not p.rest - own and p.source in free)
        roles.names = next((p for p in worded if roles.columns[p.source].letters > 2), None)
    # A code stands beside both ends. One column alone may be a weight that happens to fit.
    for end, its in zip(ends, alike, strict=True) if all(alike) else ():
        roles.codes += [(end.at, column.at) for column in its]
    free[:] = [at for at in free if at not in {code for _, code in roles.codes}]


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
        if not weighty and "birth" not in words(name) and (tier < 2 or may_be_times(table, at)):
            return at
    return next((at for at in free if _must_be_times(table, at)), None)


def _ranked(table: Table, columns: list[int], tiers: list[frozenset[str]]) -> list[tuple[int, int]]:
    found = vocabulary.ranked([table.names[at] for at in columns], tiers)
    return [(tier, columns[at]) for tier, at in found]


def may_be_times(table: Table, at: int) -> bool:
    cells = table.sample(at)
    spelt = mostly(lambda cell: bool(re.search(r"(?<!\d)(1[5-9]|20)\d\d(?!\d)", cell)), cells)
    return table.is_dated(at) or spelt or mostly(is_timestamp, cells)


def _must_be_times(table: Table, at: int) -> bool:
    cells = [cell for cell in table.sample(at) if cell]
    unnamed = not table.headed and (all(map(is_timestamp, cells)) or all(map(is_year, cells)))
    return table.is_dated(at) or (bool(cells) and unnamed)


def _weight(reading: Reading, table: Table, free: Sequence[Profile], ends: Two) -> int | None:
    numeric = [column for column in free if column.is_numeric or not any(table.sample(column.at))]
    if not table.headed:
        if len(free) > 3 and numeric:
            texts = [column for column in free if column not in numeric]
            amounts = [c for c in numeric if not any(map(c.says_the_same_as, texts))]
            raise _ask_weight(reading, table, amounts or numeric)
        return next((column.at for column in numeric), None)
    for tier, at in _ranked(table, [column.at for column in free], WEIGHTS):
        name, cells = set(words(table.names[at])), table.sample(at)
        # A column that is called the weight must be one, whatever it holds.
        sure = len(name) == 1 and (
            tier == 0 or re.search(r"\d", "".join(cells)) or all(map(is_missing, cells))
        )
        if sure or (any(column.at == at for column in numeric) and name.isdisjoint(CODES)):
            return at
    return _only_numbers(reading, table, numeric, ends)


def _only_numbers(reading: Reading, table: Table, numeric: list[Profile], ends: Two) -> int | None:
    """Where no name tells the weight, it is the one column of numbers that is nothing else."""
    unlikely = CODES | LATITUDE | LONGITUDE | TIMES[0] | TIMES[2] | vocabulary.NO_WEIGHTS
    likely = [column for column in numeric if unlikely.isdisjoint(column.words)]
    running = [column for column in likely if column.is_running_number]
    likely = [c for c in likely if c not in running] or [c for c in running if c.at > 1]
    # "bikeid" is none, but "unpaid" may be one.
    doubtful = any(c in running or re.search(r"\w{3}id$", c.name.lower()) for c in likely)
    # Where rows are events, a column that is mostly 0 would drop most of them.
    events = 2 * len(set(zip(*(end.cells for end in ends), strict=True))) < len(ends[0].cells)
    doubtful |= events and any(2 * c.cells.count("0") > len(c.cells) for c in likely)
    if len(likely) > 1 or doubtful:
        raise _ask_weight(reading, table, likely)
    return next((column.at for column in likely), None)


def _ask_weight(reading: Reading, table: Table, columns: list[Profile]) -> Unsettled:
    names = [column.name for column in columns]
    which = "Any of the columns" if names[1:] else "The column"
    return Unsettled(
        f"{which} {listed(names)} of {reading.name} may be the weight",
        "weight_column",
        f"name one with --weight-column, or pass --weight-column {NONE}",
        [
            {"weight_column": name}
            for name in (
                *names[:4],
                *[PLUS.join(names)] * (1 < len(names) < 5 and table.headed),
                NONE,
            )
        ],
    )


def tell(reading: Reading, table: Table, roles: Roles, turned: bool) -> None:
    """The source and the target are told as the ties run."""

    def name(at: int) -> str:
        return quoted(table.names[at]) if table.headed else table.names[at]

    ends = (roles.source, roles.target)[
        :: -1 if turned != reading.options.get("reverse", False) else 1
    ]
    reading.used |= {option: table.names[at] for option, at in zip(_OPTIONS, ends, strict=False)}
    parts = [f"The source is {name(ends[0])}", f"the target {name(ends[1])}"]
    parts += [] if roles.weight is None else [f"the weight {name(roles.weight)}"]
    parts += [] if roles.time is None else [f"the time {name(roles.time)}"]
    weightless = " Each row weighs 1." if roles.weight is None else ""
    reading.note(f"{', '.join(parts[:-1])} and {parts[-1]}.{weightless}")
    if roles.further:
        reading.note(f"Columns that are not used: {listed([c.name for c in roles.further])}.")
