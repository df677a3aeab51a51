"""Reading the columns of a publisher's table, with a message that names a bad cell."""

from __future__ import annotations

import csv
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import InputError

if TYPE_CHECKING:
    import pandas as pd

Columns = Mapping[str, Sequence[str]]


def plain(column: object) -> str:
    return str(column).strip().lower()


def has_columns(columns: Iterable[object], needed: Collection[str]) -> bool:
    return set(needed) <= set(map(plain, columns))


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


def frame_columns(frame: pd.DataFrame, wanted: Collection[str]) -> Columns:
    """Those of the named columns that a data frame has, as text."""
    return {
        plain(column): frame.iloc[:, at].astype("string").fillna("").tolist()
        for at, column in enumerate(frame.columns)
        if plain(column) in wanted
    }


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
