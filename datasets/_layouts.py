"""Reading the columns of a publisher's table, with a message that names a bad cell."""

from __future__ import annotations

import csv
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import InputError

Columns = Mapping[str, Sequence[str]]


def plain(column: object) -> str:
    return str(column).strip().lower()


def read_columns(path: Path, needed: Collection[str], optional: Collection[str] = ()) -> Columns:
    """The named columns of a CSV file. This needs no pandas, which is slow to import."""
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            lines = csv.reader(file)
            header = [plain(column) for column in next(lines, [])]
            if missing := [column for column in needed if column not in header]:
                raise InputError(f"{path.name} has no column {missing[0]!r}.")
            rows = []
            for row in filter(any, lines):
                if len(row) < len(header):
                    raise InputError(f"{path.name} is cut off at line {lines.line_num:,}.")
                rows.append(row)
    except (OSError, csv.Error) as error:
        raise InputError(f"{path.name} cannot be read: {error}.") from None
    if not rows:
        raise InputError(f"{path.name} has no rows.")
    wanted = {column: header.index(column) for column in (*needed, *optional) if column in header}
    return {column: [row[at] for row in rows] for column, at in wanted.items()}


def whole_numbers(columns: Columns, column: str, name: str) -> NDArray[np.int64]:
    cells = columns[column]
    try:
        return np.fromiter(map(int, cells), np.int64, len(cells))
    except (ValueError, OverflowError):
        return np.array([_whole(cell, row, column, name) for row, cell in enumerate(cells, 1)])


def _whole(cell: str, row: int, column: str, name: str) -> int:
    try:
        number = float(cell)
        if number.is_integer() and abs(number) < 2**53:
            return int(number)
    except ValueError:
        pass
    raise InputError(
        f"Row {row:,} under the header of {name} has {cell[:40]!r} in the column {column!r}, "
        "which is not a whole number."
    )
