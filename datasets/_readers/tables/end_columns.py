"""Which two columns of a table hold the ends of its edges."""

import re
from collections.abc import Mapping

import pyarrow.compute as pc

from ..options import Unsettled, flag
from ..reading import Reading, listed, quoted
from . import vocabulary
from .table import Table, mostly
from .vocabulary import CODES, LATITUDE, LONGITUDE, SOURCE, TARGET, TIMES, WEIGHTS, Ends, words

Given = Mapping[str, int | None]  # the columns that the user chose, by their options
_OPTIONS = "source_column", "target_column"
_FRACTION = re.compile(r"-?\d+\.\d*[1-9]\d*(e-\d+)?")


def find_ends(
    reading: Reading, table: Table, pairs: list[Ends], given: Given, free: list[int]
) -> tuple[int, int, bool | None]:
    """The source, the target, and whether their names suggest a direction."""
    if named := _by_names(table, pairs, given):
        return named.source, named.target, named.directed
    source, target = map(given.get, _OPTIONS)
    if source is not None and target is not None:
        return source, target, table.headed or None
    wanted = [source, target].count(None)
    likely = _by_cells(reading, table, free, wanted)
    one_named = bool(vocabulary.ranked([table.names[at] for at in likely], [SOURCE | TARGET]))
    if len(likely) < wanted or (one_named and len(likely) > wanted == 2):
        raise _missing(reading, table, _OPTIONS[source is not None])
    found = iter(likely)
    source, target = (next(found) if end is None else end for end in (source, target))
    _refuse_fractions(reading, table, given, source, target)
    if wanted == 2 and _are_reversed(table, source, target):
        source, target = target, source
    return source, target, one_named or None


def _by_names(table: Table, pairs: list[Ends], given: Given) -> Ends | None:
    """The best pair of names that agrees with the user's choices."""
    source, target = map(given.get, _OPTIONS)
    others = {at for option, at in given.items() if option not in _OPTIONS}
    fitting = [
        pair
        for pair in ([table.ends] if table.ends else []) + pairs
        if pair.are_nodes
        and source in (None, pair.source)
        and target in (None, pair.target)
        and others.isdisjoint((pair.source, pair.target))
        and not table.is_dated(pair.source)
    ]
    if len(fitting) < 2:
        return next(iter(fitting), None)
    return max(fitting, key=lambda pair: _merit(table, pair))


def _merit(table: Table, pair: Ends) -> tuple[int, ...]:
    """Of origin_state and origin_county the finer wins, and of a code and a name the code."""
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


def _by_cells(reading: Reading, table: Table, free: list[int], wanted: int) -> list[int]:
    """The columns that may hold the `wanted` number of ends."""
    if table.headed and wanted == 2 and _lists_places(table):
        raise Unsettled(
            f"{reading.name} lists places, with no column for a source or a target",
            "source_column",
            "give it with --places, or name the columns with --source-column and --target-column",
        )
    likely = [at for at in free if not _describes_edge(table, at)]
    if len(likely) <= wanted:
        return likely
    if table.headed:
        return _narrowed(table, likely, wanted)
    return _unnamed_ends(reading, table, likely) if wanted == 2 else likely


def _narrowed(table: Table, columns: list[int], wanted: int) -> list[int]:
    """Just the columns of text, or those that share their cells, if so many are wanted."""
    columns = [at for at in columns if not table.counts_rows(at)] or columns
    texts = [at for at in columns if not table.is_numeric(at)]
    first = columns[:40]
    alike = [at for at in first if any(_overlap(table, at, b) for b in first if b != at)]
    return next((some for some in (texts, alike) if len(some) == wanted), columns)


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


def _describes_edge(table: Table, at: int) -> bool:
    if not table.headed:
        return table.is_dated(at)
    name = [table.names[at]]
    timely = vocabulary.ranked(name, TIMES[:2]) or table.is_dated(at)
    return bool(timely or (vocabulary.ranked(name, WEIGHTS) and table.is_numeric(at)))


def _overlap(table: Table, one: int, other: int) -> bool:
    return len(set(table.sample(one)) & set(table.sample(other)) - {""}) > 1


def _are_reversed(table: Table, first: int, second: int) -> bool:
    one, other = (words(table.names[at]) for at in (first, second))
    return not (TARGET.isdisjoint(one) and SOURCE.isdisjoint(other))


def _missing(reading: Reading, table: Table, option: str) -> Unsettled:
    cause = f"{reading.name} needs a source and a target column, but has {listed(table.names)}"
    if len(table.names) == 1:
        return Unsettled(cause, "separator", "name the separator with --separator")
    return Unsettled(cause, option, "name them with --source-column and --target-column")


def _refuse_fractions(reading: Reading, table: Table, given: Given, *ends: int) -> None:
    for at, option in zip(ends, _OPTIONS, strict=True):
        fractions = mostly(lambda cell: bool(_FRACTION.fullmatch(cell)), table.sample(at))
        if fractions and option not in given:
            column = quoted(table.names[at])
            cause = f"{reading.name} has fractions in {column}, where ids should be"
            raise Unsettled(cause, option, f"name the column of ids with {flag(option)}")
