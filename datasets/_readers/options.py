"""The choices that overrule a reader's guesses. Each is a keyword, a flag and a control."""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

import numpy as np

from twosides.algorithms import InputError

NONE = "none"  # as the weight or time column: use no column
PLUS = " + "  # between weight columns that are added up
ALL = "*"  # as a value of `where`: every row, added up


@dataclass(frozen=True)
class Option:
    label: str
    about: str
    kind: type = str
    values: tuple[str, ...] = ()  # if only these are allowed
    metavar: str = "NAME"


OPTIONS = {
    "directed": Option("Direction", "rows run from source to target", bool),
    "reverse": Option("Turn the direction round", "every tie runs the other way", bool),
    "source_column": Option("Source", "the column of sources, by name or by number from 1"),
    "target_column": Option("Target", "the column of targets"),
    "weight_column": Option(
        "Weight", f"the column or attribute of weights, or {NONE}; several columns are added up"
    ),
    "time_column": Option("Time", f"the column or attribute of years or dates, or {NONE}"),
    "where": Option(
        "Rows",
        f"keep the rows with this value in this column, or all with {ALL}; repeat it for several",
        dict,
        metavar="COLUMN=VALUE",
    ),
    "over_years": Option(
        "Several years give",
        "what a window of several years gives: stocks need their last year or their mean",
        values=("sum", "mean", "last"),
    ),
    "signs": Option(
        "Signed weights",
        "which ties to use where some weights are negative",
        values=("negative", "positive", "both"),
    ),
    "rows": Option(
        "Each row is",
        "what a table's rows are: edges, or the sources or the targets of a matrix",
        values=("edges", "sources", "targets"),
    ),
    "header_row": Option("Header row", "the line of the column names; 0 for none", int, (), "N"),
    "separator": Option("Separator", "one character, or tab, or space", metavar="CHAR"),
    "decimal": Option("Decimal mark", "the decimal mark", values=("point", "comma")),
    "encoding": Option("Encoding", "the text encoding, such as utf-8 or cp1252"),
    "date_order": Option(
        "Year stands", "where a two-digit year stands in a date", values=("year-first", "year-last")
    ),
    "century": Option("Century", "what to add to a two-digit year", int, (), "1900|2000"),
    "sheet": Option("Sheet", "the sheet of a workbook"),
    "member": Option("File in the zip", "the file to read from a zip archive"),
    "bipartite": Option(
        "Sources and targets are numbered apart", "source 1 and target 1 are two nodes", bool
    ),
    "parties": Option("A cell lists several parties", "each of them has the row's ties", bool),
    "keep_case": Option(
        "Keep letter case apart", "ids that differ in letter case are different nodes", bool
    ),
    "keep_totals": Option("Keep totals", "read rows and columns of totals as nodes", bool),
    "skip_bad_rows": Option(
        "Leave out bad rows", "leave out rows that cannot be read, and accept a cut-off table", bool
    ),
    "places": Option(
        "Places", "a table with latitude and longitude, or a file of shapes", object, (), "FILE"
    ),
    "place_id": Option("Id of a place", "the column of the places that holds the nodes' ids"),
    "map": Option(
        "Map",
        "where to draw the nodes",
        values=("auto", "world", "counties", "states", "provinces", "cities", "network"),
    ),
}
_SPELLINGS = {
    "decimal": {".": "point", ",": "comma"},
    "separator": {"\t": "tab", "\\t": "tab", " ": "space", "comma": ",", "semicolon": ";"},
}


class Unsettled(InputError):
    """A refusal that an option settles. The page shows `cause` beside that option's control.

    `answers` are the sets of options worth trying. By default they are the option's own values.
    """

    def __init__(
        self, cause: str, option: str, advice: str, answers: list[dict[str, Any]] | None = None
    ) -> None:
        super().__init__(cause, option, advice, answers)
        self.answers = answers
        self.cause, self.option, self.advice = cause, option, advice

    def __str__(self) -> str:
        return f"{self.cause}: {self.advice}."


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def position(names: Sequence[str], wanted: str) -> int | None:
    """Which of the names an option means: in any letter case, or by its number from 1."""
    for spell in (str, lambda name: name.strip().casefold()):
        if found := [at for at, name in enumerate(names) if spell(name) == spell(wanted)]:
            return found[0]
    numbered = wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(names)
    return int(wanted) - 1 if numbered else None


def checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that have a value, each in its plain form."""
    for name in options:
        if name not in OPTIONS:
            nearest = get_close_matches(name, OPTIONS, 1, 0.55)
            hint = f"did you mean {nearest[0]!r}?" if nearest else f"use {', '.join(OPTIONS)}."
            raise InputError(f"There is no reading option {name!r}: {hint}")
    return {name: _plain(name, value) for name, value in options.items() if value is not None}


def _conditions(where: Any) -> dict[str, list[str]]:
    """The values that each column may have."""
    if isinstance(where, Mapping):
        several = list | tuple | set
        found = {str(k): list(v) if isinstance(v, several) else [v] for k, v in where.items()}
        if all(
            own and all(isinstance(v, str | numbers.Real) for v in own) for own in found.values()
        ):
            return {column: [str(v).strip() for v in own] for column, own in found.items()}
    raise InputError(f'The option where looks like {{"sex": "Female"}}, not {where!r}.')


def _plain(name: str, value: Any) -> Any:
    option = OPTIONS[name]
    if option.kind is object:
        return value
    if option.kind is dict:
        return _conditions(value)
    if option.kind is bool:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"The option {name} is True or False, not {value!r}.")
        return bool(value)
    if name == "weight_column" and isinstance(value, list | tuple) and value:
        return PLUS.join(dict.fromkeys(_plain(name, one) for one in value))
    if isinstance(value, bool) or not isinstance(value, str | numbers.Integral):
        raise InputError(f"The option {name} takes a name or a whole number, not {value!r}.")
    text = _SPELLINGS.get(name, {}).get(str(value), str(value))
    if option.kind is int:
        if not (text.isdecimal() and len(text) < 10) or (name == "century" and int(text) % 100):
            kind = "a century such as 1900" if name == "century" else "a line number, or 0"
            raise InputError(f"The option {name} takes {kind}, not {value!r}.")
        return int(text)
    if option.values and text not in option.values:
        raise InputError(f"The option {name} is {' or '.join(option.values)}, not {value!r}.")
    one_character = len(text) == 1 and text.isascii() and text not in '"\r\n\0'
    if name == "separator" and not (one_character or text in ("tab", "space")):
        raise InputError(f"A separator is one ASCII character, tab or space, not {value!r}.")
    return text
