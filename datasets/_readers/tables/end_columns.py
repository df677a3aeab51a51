"""Which two columns of a table hold the ends of its edges.

Every two columns are a reading, for which their names and their cells give points. The best
reading is taken if it clearly wins, and otherwise the user is asked.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from ..options import Unsettled, flag
from ..reading import Reading, listed, quoted
from .facts import refuse_table
from .profile import Profile
from .table import Table
from .vocabulary import CODES, SOURCE, TARGET, WEIGHTS, Ends

Given = Mapping[str, int | None]  # the columns that the user chose, by their options
Two = tuple[Profile, Profile]
_OPTIONS = "source_column", "target_column"
_ASK = "name them with --source-column and --target-column"
_MOST_COLUMNS = 40
_CLEAR = 0.5  # points


def find_ends(
    reading: Reading, table: Table, columns: Sequence[Profile], given: Given
) -> tuple[int, int, bool | None]:
    """The source, the target, and whether their names suggest a direction."""
    source, target = map(given.get, _OPTIONS)
    others = {at for option, at in given.items() if option not in _OPTIONS}
    pairs = ([table.ends] if table.ends else []) + table.named_pairs()
    pairs += [
        replace(p, source=p.target, target=p.source)
        for p in pairs
        if source == p.target or target == p.source
    ]
    named = [
        pair
        for pair in pairs
        if pair.are_nodes
        and source in (None, pair.source)
        and target in (None, pair.target)
        and others.isdisjoint((pair.source, pair.target))
        and not table.is_dated(pair.source)
    ]
    if named:  # no other reading comes near two names that belong together
        best = max(named, key=lambda p: _merit(table, p, columns)) if named[1:] else named[0]
        return best.source, best.target, best.directed
    if source is not None and target is not None:
        return source, target, table.headed or None
    free = [c for c in columns[:_MOST_COLUMNS] if c.at not in given.values() and not c.is_empty]
    free = [c for c in free if not (c.is_time or c.is_measure)]
    if source is not None:
        readings = [(columns[source], other) for other in free]
    elif target is not None:
        readings = [(other, columns[target]) for other in free]
    else:
        refuse_table(reading, table, columns)
        readings = [_in_order(*two) for two in combinations(free, 2)]
    ends = _winner(reading, table, readings, free, _OPTIONS[source is not None])
    for end, option in zip(ends, _OPTIONS, strict=True):
        if end.has_fractions and option not in given:
            cause = f"{reading.name} has fractions in {quoted(end.name)}, where ids should be"
            raise Unsettled(cause, option, f"name the column of ids with {flag(option)}", [])
    return ends[0].at, ends[1].at, any(end.words & (SOURCE | TARGET) for end in ends) or None


def descriptions(end: Profile, other: Profile, free: Sequence[Profile]) -> list[Profile]:
    """The columns that say the same as an end, such as its name beside its code."""
    own, theirs = end.words - other.words - CODES, other.words - end.words - CODES

    def belongs(column: Profile) -> bool:
        beside = abs(column.at - end.at) == 1 and 1 < len(end.values) < len(end.cells)
        foreign = column.is_measure or (theirs and theirs <= column.words)
        return bool(own and own <= column.words) or (beside and not foreign)

    return [c for c in free if not c.is_time and belongs(c) and c.says_the_same_as(end)]


def _merit(table: Table, pair: Ends, columns: Sequence[Profile]) -> tuple[float, ...]:
    """Of origin_state and origin_county the finer wins, and of a code and a name the code."""
    ends = columns[pair.source], columns[pair.target]
    measure = any(pair.rest & tier for tier in WEIGHTS[:2]) or any(e.has_fractions for e in ends)
    variety = [len(end.values) for end in ends]
    return (
        pair is table.ends,
        not measure,
        bool(pair.directed),
        min(variety) > 1 and not pair.rest,
        round(sum(variety) ** 0.25, 1),  # a name with two spellings is no finer than its code
        not pair.rest or not pair.rest.isdisjoint(CODES),
        all(end.holds_places for end in ends),
    )


def _in_order(first: Profile, second: Profile) -> Two:
    return (second, first) if first.words & TARGET or second.words & SOURCE else (first, second)


def _points(table: Table, ends: Two, free: Sequence[Profile]) -> float:
    source, target = ends
    varied = [c for c in free if not (c.is_running_number and table.headed)]
    varied = [c for c in varied if not c.is_constant or (c.is_numeric and not table.headed)]
    leading = {source, target} == set(varied[:2])
    texts = not (source.is_numeric or target.is_numeric)
    # Where one name marks an end, or names with spaces may be cut up, the order says nothing.
    marked = any(column.words & (SOURCE | TARGET) for column in free)
    shared = source.shares_values_with(target)
    repeats = len(source.values) < 0.8 * len(source.cells) and len(source.values) > 1
    evidence = [
        (3, bool(source.words & SOURCE) + bool(target.words & TARGET)),
        (1.5, leading and not marked and not _may_be_cut_up(table, free)),
        (2, texts),
        (2, shared and (texts or leading or table.headed)),
        (3, source.holds_places and target.holds_places),
        (-6, repeats and not shared and source.says_the_same_as(target)),
        (-5, sum(end not in varied for end in ends)),
        (-4, source.has_fractions + target.has_fractions),
    ]
    return sum(points * count for points, count in evidence)


def _may_be_cut_up(table: Table, free: Sequence[Profile]) -> bool:
    texts = [not column.is_numeric and not column.is_constant for column in free]
    return not table.headed and texts[:3] == [True] * 3 and not all(texts)


def _winner(
    reading: Reading, table: Table, readings: list[Two], free: list[Profile], option: str
) -> Two:
    if not readings:
        cause = f"{reading.name} needs a source and a target column, but has {listed(table.names)}"
        if len(table.names) == 1:
            raise Unsettled(cause, "separator", "name the separator with --separator")
        raise Unsettled(cause, option, _ASK, [])
    if len(readings) == 1:
        return readings[0]
    points = {ends: _points(table, ends, free) for ends in readings}
    best, *others = sorted(readings, key=lambda ends: -points[ends])
    alike = [{end, *descriptions(end, other, free)} for end, other in (best, best[::-1])]
    rivals = [
        ends
        for ends in others
        if points[ends] > points[best] - _CLEAR
        and not (ends[0] in alike[0] and ends[1] in alike[1])
    ]
    for kinds, other in best, best[::-1]:  # such as in and out, beside the one place that reports
        if len(kinds.values - other.values) == len(kinds.values) == 2 and not kinds.holds_places:
            rivals += [
                (c, other)
                for c in free
                if c.is_constant and c.words and c.letters > 1 and c not in best
            ]
    too_few = len(table) > 200 and len(best[0].values | best[1].values) <= 2
    if not rivals and not too_few:
        return best
    if _may_be_cut_up(table, free):
        cause = f"{reading.name} has no header, and three columns of text that may be nodes"
    else:
        names = list(dict.fromkeys(end.name for ends in (best, *rivals) for end in ends))
        cause = f"{reading.name} does not say which of {listed(names)} are a source and a target"
    raise ask_ends(table, cause, [best, *(rivals or others)], option)


def ask_ends(table: Table, cause: str, readings: list[Two], option: str = _OPTIONS[0]) -> Unsettled:
    names = ([end.name if table.headed else str(end.at + 1) for end in ends] for ends in readings)
    return Unsettled(cause, option, _ASK, [dict(zip(_OPTIONS, two, strict=True)) for two in names])
