"""JSON: records, JSON lines, a data frame's forms, and nodes with links."""

from typing import Any

from .. import limits
from ..network import Network
from ..options import Unsettled
from ..reading import Reading, listed, quoted
from ..tables import vocabulary
from ..tables.header import from_rows, names_both_ends
from ..tables.table import Table, cell_text, column_names, text_column
from . import json_graphs
from .json_text import flat, parse

_LINKS = "links", "edges"


def read(reading: Reading, data: bytes) -> Table | Network:
    reading.report(0.1, "Reading the JSON")
    return _interpret(reading, parse(reading, data))


def _interpret(reading: Reading, value: Any) -> Table | Network:
    if not value or not isinstance(value, list | dict):
        raise reading.refusal("has no edges")
    if isinstance(value, list):
        return _from_list(reading, value)
    if value.get("type") in ("FeatureCollection", "Topology"):
        raise reading.refusal("holds shapes, not edges: give it as the places of a file of edges")
    given, value = value, {key.lower(): part for key, part in value.items()}
    links = next((value[key] for key in _LINKS if isinstance(value.get(key), list)), None)
    if links is not None and ("nodes" in value or "directed" in value):
        return json_graphs.node_link(reading, value, links)
    if isinstance(elements := value.get("elements"), dict) and "directed" in value:  # Cytoscape's
        return _interpret(reading, {"directed": value["directed"], **elements})
    if isinstance(value.get("nodes"), list) and isinstance(value.get("adjacency"), list):
        return json_graphs.node_link(reading, value, json_graphs.adjacent_links(reading, value))
    if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        return _from_list(reading, _split_frame(value))
    return _by_shape(reading, given)


def _split_frame(frame: dict[str, Any]) -> list[Any]:
    """The rows of the form that pandas calls split, with the index unless it only numbers them."""
    rows, index = [frame["columns"], *frame["data"]], frame.get("index")
    if not (isinstance(index, list) and len(index) == len(rows) - 1):
        return rows
    named = not all(cell_text(label).isdigit() for label in index)
    if (named or index == frame["columns"]) and all(isinstance(row, list) for row in rows):
        return [[label, *row] for label, row in zip(["", *index], rows, strict=True)]
    return rows


def _by_shape(reading: Reading, value: dict[str, Any]) -> Table | Network:
    parts = list(value.values())
    if not any(isinstance(part, list | dict) for part in parts):
        return _from_records(reading, [value])
    if names_both_ends(list(value)) or _are_columns(value):
        return _from_columns(reading, value)
    if _are_edges(parts):
        return _from_records(reading, parts)
    if wrapped := {key: part for key, part in value.items() if _may_hold_edges(key, part)}:
        return _interpret(reading, wrapped[_part(reading, wrapped)])
    return json_graphs.adjacency(reading, value)


def _are_columns(value: dict[str, Any]) -> bool:
    """Nodes with their neighbours look alike, but they recur, and have no columns' names."""
    parts = list(value.values())
    if len(parts) < 2 or not any(map(vocabulary.is_column_name, list(value)[:200])):
        return False
    if all(isinstance(part, dict) for part in parts):
        numbered = all(map(str.isdigit, parts[0]))
        alike = numbered and all(part.keys() == parts[0].keys() for part in parts)
    else:
        alike = all(isinstance(part, list) for part in parts) and len({*map(len, parts)}) == 1
    cells = (cell for part in parts for cell in part)
    return alike and all(not isinstance(c, list | dict) and c not in value for c in cells)


def _are_edges(parts: list[Any]) -> bool:
    alike = all(isinstance(part, dict) and part.keys() == parts[0].keys() for part in parts)
    return alike and len(parts) > 1 and any(pair.directed for pair in vocabulary.ends([*parts[0]]))


def _may_hold_edges(key: str, part: Any) -> bool:
    if isinstance(part, list):
        return bool(part) and isinstance(part[0], list | dict)
    return isinstance(part, dict) and key.lower() in ("graph", "elements", "data", "network")


def _part(reading: Reading, parts: dict[str, Any]) -> str:
    if len(parts) == 1:
        return next(iter(parts))
    likely = [
        key
        for key, part in parts.items()
        if isinstance(part, list)
        and isinstance(part[0], dict)
        and vocabulary.ends([*flat(part[0])])
    ]
    key = reading.choose("member", likely[0] if len(likely) == 1 else None, parts)
    if key not in parts:
        cause = f"{reading.name} holds several lists ({listed(list(parts))})"
        raise Unsettled(cause, "member", "choose one with --member")
    reading.note(f"Read the list {quoted(key)}, and left out {listed([*parts.keys() - {key}])}.")
    return str(key)


def _from_list(reading: Reading, rows: list[Any]) -> Table | Network:
    rows = [{} if row is None else row for row in rows]
    if all(isinstance(row, list) for row in rows):
        return from_rows(reading, rows, "Record")
    for at, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            raise reading.refusal(f"has {quoted(row)} as record {at:,}, which is no edge")
    if len(rows) == 1 and any(isinstance(rows[0].get(key), list) for key in _LINKS):
        return _interpret(reading, rows[0])
    return _from_records(reading, rows)


def _from_records(reading: Reading, records: list[dict[str, Any]]) -> Table:
    if any(isinstance(cell, dict) for record in records[:100] for cell in record.values()):
        records = list(map(flat, records))
    spellings: dict[str, list[str]] = {}
    for key in dict.fromkeys(key for record in records for key in record):
        spellings.setdefault(key.strip().casefold(), []).append(key)
    limits.check_columns(reading, len(spellings))
    limits.check_cells(reading, len(spellings) * len(records), sum(map(len, records)))
    columns = {}
    for key, *others in spellings.values():
        cells = [record.get(key) for record in records]
        for other in others:
            cells = [r.get(other) if c is None else c for c, r in zip(cells, records, strict=True)]
        columns[key] = cells
    return _table(reading, columns)


def _from_columns(reading: Reading, value: dict[str, Any]) -> Table:
    parts = list(value.values())
    if all(isinstance(part, dict) for part in parts):
        rows = dict.fromkeys(key for part in parts for key in part)
        limits.check_cells(reading, len(rows) * len(parts), sum(map(len, parts)))
        return _table(reading, {name: [*map(part.get, rows)] for name, part in value.items()})
    if not all(isinstance(part, list) for part in parts):
        return _from_records(reading, [value])
    if len(set(map(len, parts))) > 1:
        raise reading.refusal("has columns of different lengths")
    return _table(reading, value)


def _table(reading: Reading, columns: dict[str, list[Any]]) -> Table:
    own = dict(zip(column_names(list(columns), len(columns)), columns.values(), strict=True))
    nested = {name: at for name, cells in own.items() if (at := _first_nested(cells))}
    names = list(own)
    pairs = [pair for pair in vocabulary.ends(names) if pair.are_nodes][:1]
    for name in (names[at] for pair in pairs for at in (pair.source, pair.target)):
        if name in nested:
            raise reading.refusal(f"has a list or an object for a node in record {nested[name]:,}")
    # Such a column must not be taken for nodes. A weight stays, to be refused with its record.
    if unused := [name for name in nested if not vocabulary.is_column_name(name)]:
        reading.note(f"Left out the columns that hold lists or records: {listed(unused)}.")
        names = [name for name in names if name not in unused]
    return Table(
        names, [text_column(own[name]) for name in names], lambda row: f"Record {row + 1:,}"
    )


def _first_nested(cells: list[Any]) -> int:
    """Its number from 1, or 0 if no cell is a list or an object."""
    if {list, dict}.isdisjoint(map(type, cells)):
        return 0
    return next(at for at, cell in enumerate(cells, 1) if isinstance(cell, list | dict))
