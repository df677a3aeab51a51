"""A header that stands over several rows, in which an upper cell heads a group of columns."""

import re
from collections import Counter
from collections.abc import Sequence

from .table import Row, is_number
from .vocabulary import is_margin, period_in

_NUMBERING = re.compile(r"\(\d+\)|-\d+")  # of the columns; a spreadsheet shows (1) for -1
_MOST_ROWS = 4


def stacked_header(rows: Sequence[Row]) -> tuple[int, int, list[str]] | None:
    """Which row starts it, which starts the body, and one name for each column."""
    body = next((at for at, (_, row) in enumerate(rows[:40]) if _is_data(row)), None)
    if body is None:
        return None
    last = body
    while last and all(map(_NUMBERING.fullmatch, filter(None, rows[last - 1][1]))):
        last -= 1
    first = last
    while first and sum(map(bool, rows[first - 1][1])) >= 2:
        if first < last and rows[first][0] - rows[first - 1][0] > 1:
            break  # an empty line parts a title from the header
        first -= 1
    levels = [row for _, row in rows[first:last]]
    width = max(map(len, levels), default=0)
    levels = [row + [""] * (width - len(row)) for row in levels]
    if not 2 <= len(levels) <= _MOST_ROWS or all(levels[0]):
        return None
    if any(level[0] and level[0] in levels[0][1:] for level in levels[1:]):
        return None  # a matrix's first row, with few ties
    labels = {row[0] for _, row in rows[body:]}
    columns = list(zip(*_spread(levels), strict=True))
    names = [_name(parts, labels) for parts in columns]
    twice = {name for name, count in Counter(names).items() if count > 1} & labels
    both = zip(names, columns, strict=True)
    return (
        first,
        body,
        [
            f"{name} {parts[-1]}" if name in twice and parts[-1] != name else name
            for name, parts in both
        ],
    )


def _is_data(row: list[str]) -> bool:
    figures = [c for c in row if is_number(c) and not period_in(c) and not _NUMBERING.fullmatch(c)]
    return bool(figures) and sum(map(bool, row)) >= 3


def _spread(levels: list[list[str]]) -> list[list[str]]:
    """Each upper cell over the columns of its group, which ends where a higher group does."""
    spread, starts = [], [False] * len(levels[0])
    for depth, level in enumerate(levels):
        cells, held = [], ""
        for at, cell in enumerate(level):
            if cell or starts[at] or not any(lower[at] for lower in levels[depth + 1 :]):
                held = cell
            starts[at] |= bool(cell)
            cells.append(held)
        spread.append(cells)
    return spread


def _name(parts: Sequence[str], labels: set[str]) -> str:
    """A matrix's column is called by its node alone."""
    named = [part for part in parts if part and part.lower() != "estimate"]
    if named and not is_margin(named[-1]):
        named = [part for part in named if part in labels][-1:] or named
    return " ".join(named)
