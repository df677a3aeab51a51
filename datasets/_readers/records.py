"""JSON: records, JSON lines, a data frame's forms, and nodes with links."""

from __future__ import annotations

import json
import re
import unicodedata
from typing import Any

import numpy as np

from . import limits, vocabulary
from .listing import Listing
from .network import Network
from .options import Unsettled
from .reading import Reading, listed, quoted
from .table import Table, cell_text, column_names, from_rows, names_both_ends, text_column

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')
_NO_BRACKET = bytes(set(range(256)) - set(b"[]{}"))
_SPACE = re.compile(r"\s*")
_LINKS = "links", "edges"


def parse(reading: Reading, data: bytes, exact: bool = True) -> Any:
    """The value, or the list of several. If `exact`, numbers stay text, so no id is rounded."""
    if len(data) > limits.JSON:
        raise reading.refusal(f"is past the limit of {limits.size(limits.JSON)} for JSON")
    brackets = np.frombuffer(_STRING.sub(b"", data).translate(None, _NO_BRACKET), np.uint8)
    steps = np.where(brackets & 2, np.int8(1), np.int8(-1))  # the bit that [ and { have
    limits.check_depth(reading, int(np.cumsum(steps, dtype=np.int32).max(initial=0)))
    text, values = data.decode().rstrip(), []
    number = str if exact else None
    decoder = json.JSONDecoder(
        parse_int=number, parse_float=number, parse_constant=number, strict=False
    )
    at = 0
    try:
        while (at := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            value, at = decoder.raw_decode(text, at)
            values.append(value)
    except json.JSONDecodeError as error:
        if int(steps.sum(dtype=np.int64)) > 0 and text.find("\n", error.pos) < 0:
            raise reading.refusal(f"is cut off at line {error.lineno:,}") from None
        place = f"line {error.lineno:,}, column {error.colno:,}"
        raise reading.refusal(f"is not valid JSON at {place}: {error.msg.lower()}") from None
    except ValueError:
        raise reading.refusal("has a number with thousands of digits") from None
    return values[0] if len(values) == 1 else values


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
    keys = {key.lower(): part for key, part in value.items()}
    links = next((keys[key] for key in _LINKS if isinstance(keys.get(key), list)), None)
    if links is not None and ("nodes" in keys or "directed" in keys):
        return _node_link(reading, keys, links)
    if isinstance(keys.get("columns"), list) and isinstance(keys.get("data"), list):
        index = keys.get("index") if keys.get("index") == keys["columns"] else None
        rows = [keys["columns"], *keys["data"]]
        if all(isinstance(row, list) for row in rows) and index and len(index) == len(rows) - 1:
            rows = [[label, *row] for label, row in zip(["", *index], rows, strict=True)]
        return _from_list(reading, rows)
    parts = list(value.values())
    if not any(isinstance(part, list | dict) for part in parts):
        return _from_records(reading, [value])
    if names_both_ends(list(value)):
        return _from_columns(reading, value)
    alike = all(isinstance(part, dict) and part.keys() == parts[0].keys() for part in parts)
    if alike and len(parts) > 1 and any(pair.directed for pair in vocabulary.ends([*parts[0]])):
        return _from_records(reading, parts)
    wrapped = {
        key: part
        for key, part in value.items()
        if (isinstance(part, list) and part and isinstance(part[0], list | dict))
        or (isinstance(part, dict) and key.lower() in ("graph", "elements", "data", "network"))
    }
    if wrapped:
        return _interpret(reading, wrapped[_part(reading, wrapped)])
    return _adjacency(reading, value)


def _part(reading: Reading, parts: dict[str, Any]) -> str:
    if len(parts) == 1:
        return next(iter(parts))
    likely = [
        key
        for key, part in parts.items()
        if isinstance(part, list)
        and isinstance(part[0], dict)
        and vocabulary.ends([*_flat(part[0])])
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


def _flat(record: dict[str, Any], depth: int = 0) -> dict[str, Any]:
    """{"from": {"id": 1}} has the column "from id". Wrappers such as "data" add no word."""
    flat = {}
    for key, value in record.items():
        if isinstance(value, dict) and depth < 2:
            wrapper = key.lower() in ("data", "attributes", "properties", "metadata", "position")
            for inner, cell in _flat(value, depth + 1).items():
                flat[inner if wrapper else f"{key} {inner}"] = cell
        else:
            flat[key] = value
    return flat


def _from_records(reading: Reading, records: list[dict[str, Any]]) -> Table:
    if any(isinstance(cell, dict) for record in records[:100] for cell in record.values()):
        records = list(map(_flat, records))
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
    names = column_names(list(columns), len(columns))
    table = Table(names, [*map(text_column, columns.values())], lambda row: f"Record {row + 1:,}")
    pairs = [pair for pair in vocabulary.ends(names) if pair.are_nodes][:1]
    for cells in (list(columns.values())[at] for p in pairs for at in (p.source, p.target)):
        if nested := next((at for at, c in enumerate(cells, 1) if isinstance(c, list | dict)), 0):
            raise reading.refusal(f"has a list or an object for a node in record {nested:,}")
    return table


def _node_link(reading: Reading, graph: dict[str, Any], links: list[Any]) -> Network:
    listing = Listing(reading, "Record")
    kind = graph["options"].get("type") if isinstance(graph.get("options"), dict) else None
    said = cell_text(graph.get("directed", kind)).strip().lower()
    listing.directed = {"true": True, "directed": True, "1": True}.get(said)
    if said in ("false", "undirected", "0"):
        listing.directed = False
    nodes = graph.get("nodes") or []
    if isinstance(nodes, dict):
        nodes = [
            {**(own if isinstance(own, dict) else {}), "id": key} for key, own in nodes.items()
        ]
    if not isinstance(nodes, list):
        raise reading.refusal("has nodes that are no list")
    nodes = [_lower(_flat(node)) if isinstance(node, dict) else {"id": node} for node in nodes]
    edges = [_link(reading, link, at) for at, link in enumerate(links, 1)]
    named = {end for ends, _ in edges for end in ends}
    positions = [str(at) for at in range(len(nodes))]
    # D3's links count through the nodes, unless those have ids.
    keyed = [
        [_id(node.get(key)) for node in nodes]
        for key in ("id", "key", "name", "label")
        if all(key in node for node in nodes)
    ]
    candidates: list[list[Any]] = [*keyed, positions]
    ids = max(candidates, key=lambda ids: len(named.intersection(ids)))
    if ids is positions and keyed:
        reading.note("The links name their nodes by position in the list of nodes, from 0.")
        nodes = [{"label": name, **node} for name, node in zip(keyed[0], nodes, strict=True)]
    for at, (node, attributes) in enumerate(zip(ids, nodes, strict=True), 1):
        listing.node(node, attributes, at)
    for at, (ends, attributes) in enumerate(edges, 1):
        listing.edge(ends, attributes, at)
    return listing.network()


def _lower(record: dict[str, Any]) -> dict[str, Any]:
    return {key.strip().lower(): value for key, value in record.items()}


def _id(value: Any) -> str | None:
    return unicodedata.normalize("NFC", cell_text(value).strip()) or None


def _link(reading: Reading, link: Any, at: int) -> tuple[tuple[Any, Any], dict[str, Any]]:
    if isinstance(link, list):
        link = dict(zip(("source", "target", "weight"), link, strict=False))
    if isinstance(link, dict):
        # A weight of null is a gap in the data, where one that is left out is 1.
        own = {key: "" if v is None else v for key, v in _lower(_flat(link)).items()}
        for ends in ("source", "target"), ("from", "to"), ("source id", "target id"):
            if ends[0] in own and ends[1] in own:
                return (_id(own.pop(ends[0])), _id(own.pop(ends[1]))), own
        keys = list(own)
        for pair in vocabulary.ends(keys):
            return (_id(own.pop(keys[pair.source])), _id(own.pop(keys[pair.target]))), own
    raise reading.refusal(f"has a link with no source or no target in record {at:,}")


def _adjacency(reading: Reading, graph: dict[str, Any]) -> Network:
    """Each node with its neighbours: a list of them, or their weights or attributes."""
    listing = Listing(reading, "Record")
    for at, (node, neighbours) in enumerate(graph.items(), 1):
        if isinstance(neighbours, list):
            ties = [(_id(other), None) for other in neighbours]
        elif isinstance(neighbours, dict):
            ties = [(_id(other), own) for other, own in neighbours.items() if own is not None]
        else:
            raise reading.refusal(f"holds no list of edges, but the keys {listed(list(graph))}")
        listing.node(_id(node), {}, at)
        for other, own in ties:
            listing.edge((_id(node), other), own if isinstance(own, dict) else {"weight": own}, at)
    reading.note("Each key is a source, and holds its targets.")
    network = listing.network()
    network.matrix = True
    return network
