"""Finding where a table starts among a file's first rows, and whether it has a header."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._words import counted
from .. import limits
from ..options import Unsettled
from ..reading import Reading, listed
from . import vocabulary
from .stacked import stacked_header
from .table import (
    SAMPLE,
    Row,
    Table,
    cell_text,
    column_names,
    is_date,
    is_number,
    mostly,
    typed_column,
)


class Headings(NamedTuple):
    names: list[str]  # none if the table has no header
    body: int  # the first row below it
    title: str


def from_rows(reading: Reading, rows: Sequence[Sequence[Any]], word: str, first: int = 1) -> Table:
    """The table within a grid of cells, such as a sheet."""
    sample = [
        (first + at, [cell_text(cell) for cell in row]) for at, row in enumerate(rows[:SAMPLE])
    ]
    header = find_header(reading, sample)
    body = rows[header.body :]
    width = max(len(header.names), *map(len, body), 0)
    limits.check_cells(reading, width * len(body), sum(map(len, body)))
    columns = [
        typed_column([row[at] if at < len(row) else None for row in body]) for at in range(width)
    ]
    names, top = column_names(header.names, width), first + header.body
    headed = bool(header.names)
    return Table(names, columns, lambda row: f"{word} {top + row:,}", headed, title=header.title)


def find_header(reading: Reading, rows: Sequence[Row]) -> Headings:
    """The header among a file's first rows."""
    cells = [[cell.strip() for cell in row] for _, row in rows]
    limits.check_columns(reading, max(map(len, cells), default=0))
    if not any(map(any, cells)):
        raise reading.refusal("has no edges")
    start, headed = _guess_start(cells)
    body, names = start + headed, rows[start][1] if headed else []
    if stacked := _stacked(rows, cells):
        start, body, names = stacked
    line = reading.choose("header_row", rows[start][0] if names else 0)
    if "header_row" not in reading.options:
        if not names:
            reading.note(f"Found no header, so line {rows[start][0]} is read as data.")
    elif line > 0:
        start = next((at for at, row in enumerate(rows) if row[0] == line), -1)
        if start < 0:
            cause = f"Line {line:,} of {reading.name} is empty, or too far down to be a header"
            raise Unsettled(cause, "header_row", "give another line with --header-row")
        body, names = start + 1, rows[start][1]
    else:
        body, names = start, []
    if above := [" ".join(filter(None, row)) for row in cells[:start] if any(row)]:
        reading.note(f"Left out {counted(len(above), 'line')} above the table: {listed(above, 2)}.")
    return Headings(list(names), body, " ".join(above)[:1000])


def _stacked(rows: Sequence[Row], cells: list[list[str]]) -> tuple[int, int, list[str]] | None:
    """A header of several rows, if together they make sense and the last alone does not."""
    found = stacked_header([(line, own) for (line, _), own in zip(rows, cells, strict=True)])
    if found is None:
        return None
    _, body, names = found
    last = cells[body - 1]
    if names_both_ends(last) or _heads_matrix(last, cells[body:]) or _recurs(last, cells[body:]):
        return None
    labels = {row[0] for row in cells[body:] if row} - {""}
    nodes = {
        *names,
        *(name.removesuffix(f" {cell}") for name, cell in zip(names, last, strict=False)),
    }
    return found if names_both_ends(names) or len(labels & nodes) >= 2 else None


def names_both_ends(row: Sequence[str]) -> bool:
    return any(
        pair.are_nodes and (pair.directed or not is_number(row[pair.source]))
        for pair in vocabulary.ends(row)
    )


def _guess_start(rows: list[list[str]]) -> tuple[int, bool]:
    filled = [sum(map(bool, row)) for row in rows]
    usual = max((n, width) for width, n in Counter(filled).items() if width)[1]
    usual = max(usual, min(2, max(filled)))
    start = next(at for at, count in enumerate(filled) if count >= usual)
    if (sure := _sure_header(rows, start, usual)) is not None:
        return sure, True
    while start and filled[start - 1] >= 2 and _recurs(rows[start - 1], rows[start:]):
        start -= 1
    if start and filled[start - 1] == usual - 1 and rows[start - 1][:1] == [""]:
        return start - 1, True  # an empty corner
    return start, _is_header(rows[start], rows[start + 1 :])


def _sure_header(rows: list[list[str]], start: int, usual: int) -> int | None:
    """A row that names both ends or heads a matrix. `start` is the first with `usual` cells."""
    for at, row in enumerate(rows[: start + 3]):
        named = names_both_ends(row) and not _is_edge(row) and 2 * sum(map(bool, row)) > usual
        on_top = at <= start or not any(map(is_number, rows[at - 1]))
        if named and on_top and not _recurs(row, rows[at + 1 :]):
            return at
    near = range(min(start + 2, len(rows)))  # a matrix's first rows may be mostly empty
    return next((at for at in near if _heads_matrix(rows[at], rows[at + 1 :])), None)


def _is_edge(row: list[str]) -> bool:
    """Whatever its ends are called, it goes on with a weight, with attributes or with times."""
    weighted = len(row) == 3 and is_number(row[2]) and not vocabulary.period_in(row[2])
    return weighted or row[-1].startswith(("{", "<["))


def _heads_matrix(row: list[str], below: list[list[str]]) -> bool:
    """Whether the row's cells come again down the first or the last column, beside numbers."""
    below = [other for other in below if any(other)]
    return bool(below) and any(
        _labels_recur(row, below, side, inner) and _are_weights([r[inner] for r in below[:20]])
        for side, inner in ((0, slice(1, None)), (-1, slice(-1)))
    )


def _labels_recur(row: list[str], below: list[list[str]], side: int, inner: slice) -> bool:
    cornered = len(row) >= len(below[0])
    heads = [cell.casefold() for cell in (row[inner] if cornered else row) if cell]
    if len(set(heads)) < max(len(heads), 2) or (cornered and is_number(row[side])):
        return False
    return share_labels(set(heads), {other[side].casefold() for other in below})


def share_labels(heads: set[str], labels: set[str]) -> bool:
    """Whether a matrix's columns and rows are largely the same nodes."""
    shared = len(heads & labels)
    return shared >= 2 and 2 * shared >= min(len(heads), len(labels))


def _are_weights(rows: list[list[str]]) -> bool:
    cells = [cell for row in rows for cell in row[:200] if cell]
    words = sum(cell[0].isalpha() and len(cell) > 1 for cell in cells)
    return bool(cells) and 3 * words <= len(cells)


def _recurs(row: list[str], below: list[list[str]]) -> bool:
    """Whether one of the row's first two cells is an id further down."""
    ids = {cell for other in below if other != row for cell in other[:2]} - {""}
    return not ids.isdisjoint(row[:2])


def _is_header(row: list[str], below: list[list[str]]) -> bool:
    below = [other for other in below if any(other)]
    if row[:1] == [""] and all(row[1:]) and all(other[0] for other in below):
        return True  # a data frame's, whose index has no name
    if _recurs(row, below) or _is_edge(row):
        return False
    periods = [_is_period(cell) for cell in row]
    under = [other[-1] for other in below if len(other) == len(row)]
    series = (sum(periods) > 1 or "\\" in row[0]) and periods[-1] and not periods[0]
    if _has_word_over_numbers(row, below) or (series and not mostly(_is_period, under)):
        return True
    if any(map(is_number, row)) or any(map(is_date, row)):
        return False
    return any(map(vocabulary.is_column_name, row[:200])) or _all_share_nodes(below)


def _is_period(cell: str) -> bool:
    return bool(vocabulary.period_in(cell))


def _has_word_over_numbers(row: list[str], below: list[list[str]]) -> bool:
    for at, cell in enumerate(row[:200]):
        column = [other[at] for other in below if at < len(other)]
        word = cell and not cell[0].isdigit() and not is_number(cell)
        if word and (mostly(is_number, column) or mostly(is_date, column)):
            return True
    return False


def _all_share_nodes(rows: list[list[str]]) -> bool:
    """Where each of many rows shares a node with another, a row that shares none is no edge."""
    counts = Counter(cell for row in rows for cell in row[:2])
    return len(rows) >= 10 and all(max(counts[cell] for cell in row[:2]) > 1 for row in rows)
