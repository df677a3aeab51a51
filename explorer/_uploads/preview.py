"""What the page shows of a reading: the first rows, the counts, and a control for each guess."""

from typing import Any, NotRequired, TypedDict, cast

from twosides.datasets._seam import (
    ALL,
    NONE,
    OPTIONS,
    PLUS,
    Attempt,
    Facets,
    Reading,
    Unsettled,
    counted,
    span,
)

from .._words import story

ROLES = {
    "source_column": "source",
    "target_column": "target",
    "weight_column": "weight",
    "time_column": "time",
}
_MAIN = {*ROLES, "directed", "signs", "sheet", "member", "place_id", "map"}
_WORDS: dict[str, dict[Any, str]] = {
    "directed": {True: "Directed", False: "Undirected"},
    "weight_column": {NONE: "None: each weighs 1"},
    "time_column": {NONE: "None"},
    "signs": {"negative": "Negative ties", "positive": "Positive ties", "both": "Both, by size"},
    "rows": {"edges": "One edge", "sources": "A matrix's source", "targets": "A matrix's target"},
    "separator": {"tab": "Tab", ";": "Semicolon", "|": "Bar", ",": "Comma", "space": "White space"},
    "over_years": {"sum": "Their sum", "mean": "Their mean", "last": "The last year"},
    "decimal": {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
    "date_order": {"year-first": "First: YY-MM-DD", "year-last": "Last: DD-MM-YY"},
    "parties": {True: "Yes", False: "No, it is one node"},
    "century": {1800: "1800s", 1900: "1900s", 2000: "2000s"},
    "map": {
        "auto": "Automatic",
        "world": "World",
        "counties": "US counties",
        "states": "US states",
        "provinces": "Provinces or regions",
        "cities": "Cities",
        "network": "Network, no map",
    },
}


class Control(TypedDict):
    name: str
    column: NotRequired[str]
    label: str
    about: str
    kind: str
    value: Any
    choices: list[list[Any]]
    main: bool
    asked: bool


class Preview(TypedDict):
    columns: list[str]
    roles: list[str]
    rows: list[list[str]]
    marked: bool  # whether the first of them is the one that was read out
    counts: list[str]
    one_row: str  # what was made of it
    turned: bool | None  # None if there is no direction to turn
    notes: list[str]
    error: str
    controls: list[Control]
    answers: list[tuple[str, str]]
    corrected: bool


def preview(attempt: Attempt) -> Preview:
    reading, dataset, error = attempt.reading, attempt.dataset, attempt.error
    asked = error.option if isinstance(error, Unsettled) else None
    idle = {
        "places",
        "where",
        "reverse",
        *(name for name, among in reading.choices.items() if among == [NONE]),
    }
    shown = [name for name in OPTIONS if name in {*reading.used, *reading.options, asked} - idle]
    others = (row for row in reading.first_rows if row != reading.one_row[: len(row)])
    return {
        "columns": reading.columns[:40],
        "roles": _roles(reading),
        "rows": [*filter(None, [reading.one_row]), *others][: len(reading.first_rows)],
        "marked": bool(reading.one_row),
        "counts": _counts(attempt),
        "one_row": dataset.notes[0] if dataset else "",
        "turned": reading.options.get("reverse", False) if dataset and dataset.directed else None,
        "notes": list(dataset.notes[1:] if dataset else reading.notes),
        "error": _message(attempt),
        "controls": [
            *(one for name in shown for one in _controls(reading, name, asked)),
            *_filters(reading),
        ],
        "answers": [(_answer(choice.added), choice.outcome) for choice in attempt.choices],
        "corrected": bool(reading.options.keys() - {"places"}),
    }


def _message(attempt: Attempt) -> str:
    error = attempt.error
    if not isinstance(error, Unsettled):
        return str(error or "")
    label = OPTIONS[error.option].label
    if error.answers and not attempt.choices:  # no answer would help
        return f"{error.cause}."
    if attempt.choices and error.option in (*ROLES, "parties"):
        return f"{error.cause}. Choose:"
    if error.option == "where":
        return f"{error.cause}. Choose which rows to keep."
    if OPTIONS[error.option].kind is bool:
        return f"{error.cause}. Correct the file, or tick “{label}”."
    if error.option == "signs":
        return f"{error.cause}. Use the negative ties (who opposes whom), or the positive ones."
    return f"{error.cause}. Settle it under “{label}”."


def _answer(added: dict[str, Any]) -> str:
    parts = []
    for name, value in added.items():
        label = OPTIONS[name].label
        if name == "where":
            parts += [
                f"{k}: {'all, added up' if own == [ALL] else own[0]}" for k, own in value.items()
            ]
        else:
            parts.append(
                label if value is True else f"{label}: {_WORDS.get(name, {}).get(value, value)}"
            )
    return ", ".join(parts)


def _filters(reading: Reading) -> list[Control]:
    """A control for each column that sorts the rows into kinds."""
    return [
        {
            "name": "where",
            "column": column,
            "label": column,
            "about": f"Keep the rows of one {column}",
            "kind": "list",
            "value": chosen or ALL,
            "choices": [[ALL, "All, each tie once"], *([v, v or "(empty)"] for v in values)],
            "main": rank < 4,
            "asked": False,
        }
        for rank, (column, (values, chosen)) in enumerate(reading.filters.items())
    ]


def _roles(reading: Reading) -> list[str]:
    chosen = {reading.used.get(option): role for option, role in ROLES.items()}
    if "source_column" not in reading.used and reading.columns[:2] == ["source", "target"]:
        chosen |= {"source": "source", "target": "target"}  # a graph's own
        chosen.setdefault("weight", "" if "weight_column" in reading.used else "weight")
    return [chosen.get(name, "") for name in reading.columns[:40]]


def _counts(attempt: Attempt) -> list[str]:
    if (dataset := attempt.dataset) is None:
        return []
    graph, words = dataset.graph(), Facets(dataset).words
    return [
        words.count(graph.labels),
        counted(graph.edges, f"{'directed' if graph.directed else 'undirected'} edge"),
        f"total weight {story.number(graph.total_weight)}",
        *([span(dataset.years)] if dataset.years else []),
    ]


def _controls(reading: Reading, name: str, asked: str | None) -> list[Control]:
    """The weight has a second one, which adds a further column of numbers to it."""
    own, weight = _control(reading, name, asked), reading.used.get("weight_column")
    if name != "weight_column" or weight in (None, NONE) or not reading.measures:
        return [own]
    sums = [[f"{weight}{PLUS}{column}", column] for column in reading.measures]
    more = {"label": "Add to the weight", "about": "Add up several columns", "asked": False}
    return [
        own,
        cast(Control, {**own, **more, "value": "", "choices": [["", "Nothing more"], *sums]}),
    ]


def _control(reading: Reading, name: str, asked: str | None) -> Control:
    option, words = OPTIONS[name], _WORDS.get(name, {})
    value = reading.used.get(name, reading.options.get(name))
    values: list[Any] = list(reading.choices.get(name) or option.values or words)[:500]
    if values and value not in (None, *values):
        values.append(value)
    return {
        "name": name,
        "label": option.label,
        "about": option.about[0].upper() + option.about[1:],
        "kind": "list" if values else "tick" if option.kind is bool else "number",
        "value": value,
        "choices": [[choice, words.get(choice, choice)] for choice in values],
        "main": name in {*_MAIN, asked, *reading.options}
        or (name == "over_years" and value != "sum")
        or (name == "rows" and value != "edges"),
        "asked": name == asked,
    }
