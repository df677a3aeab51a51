"""Tables with a row for each place: which node a row is about, and what its cells say."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, permutations
from typing import Any

import numpy as np
import pyarrow as pa

from twosides.algorithms import InputError

from .._folders import path_of
from .._model.dataset import Dataset
from .._model.names import fold, loosely
from .._words import counted
from . import unpacking
from .formats import detection, objects
from .options import Unsettled
from .reading import Reading, listed, quoted
from .tables import weights
from .tables.edge_table import without_footnotes
from .tables.table import Table, cell_text, distinct, is_figure, is_missing, mostly, text_column

Columns = dict[str, dict[str, Any]]  # for each column, the cell of each node
_MOST_CELLS = 1_000_000
_NO_TEXT = "", "-", "n a", "nan", "null"


@dataclass
class Matched:
    name: str  # of the table
    nodes: list[str | None]  # of each row
    columns: dict[str, list[str]]  # but for those that name the places
    notes: list[str]


def match(source: Any, dataset: Dataset, what: str, name: str = "") -> Matched:
    """The places are in the column that names most nodes, or in two, as a county and its state."""
    reading, table = _table(source, what, name)
    find = _finder(dataset)
    cells = [[cell_text(cell).strip() for cell in column.to_pylist()] for column in table.columns]
    words = [at for at in range(len(cells)) if not table.is_numeric(at)]
    spelt: dict[tuple[int, ...], list[str]] = {(at,): own for at, own in enumerate(cells)}
    for pair in permutations(words[:3], 2):
        spelt[pair] = list(map(", ".join, zip(*(cells[at] for at in pair), strict=True)))
    found = {ats: list(map(find, texts)) for ats, texts in spelt.items()}
    key = max(found, key=lambda ats: (len(set(found[ats]) - {None}), -len(ats), -ats[0]))
    nodes, texts, names = found[key], spelt[key], table.names
    if not any(nodes):
        example = quoted(dataset._naming.plain(dataset.ids[0]))
        raise reading.refusal(f"has no column that names places of {dataset.name}, as {example}")
    columns = {at: own for at, own in enumerate(cells) if at not in key}
    first = find(", ".join(names[at] for at in key))
    if table.headed and first and first not in nodes:  # what passed for a header is a row
        nodes, texts = [first, *nodes], ["", *texts]
        columns = {at: [names[at], *own] for at, own in columns.items()}
        names = [f"column {at + 1}" for at in range(len(names))]
    elif not table.headed and not nodes[0] and len(nodes) > 1:  # and the other way round
        names = [own[0] or name for own, name in zip(cells, names, strict=True)]
        nodes, texts, columns = nodes[1:], texts[1:], {at: own[1:] for at, own in columns.items()}
    notes = []
    if lost := [text for text, node in zip(texts, nodes, strict=True) if text and not node]:
        rows = counted(len(lost), "row")
        notes.append(f"Left out {rows} of {reading.name} for unknown places: {listed(lost)}.")
    return Matched(reading.name, nodes, {names[at]: own for at, own in columns.items()}, notes)


def if_keyed(table: Table) -> pa.Table | None:
    """The table, if it is small and one of its first columns hardly repeats."""
    if not 0 < len(table) * len(table.names) <= _MOST_CELLS:
        return None
    keyed = any(len(distinct(column)[0]) >= 0.9 * len(table) for column in table.columns[:6])
    return pa.table(table.columns, table.names) if keyed else None


def describes(table: Matched, dataset: Dataset) -> bool:
    """Whether it is about these places, and holds no ties between them."""
    find, known = _finder(dataset), len(set(table.nodes) - {None})

    def are_places(texts: Sequence[str]) -> bool:
        return 2 * sum(not is_figure(text) and bool(find(text)) for text in texts) > len(texts)

    others = (
        [text for text, node in zip(cells, table.nodes, strict=True) if find(text) != node]
        for cells in table.columns.values()
    )
    ties = are_places(list(table.columns)) or any(
        2 * len(texts) > known and are_places(texts) for texts in others
    )
    return not ties and 2 * known >= max(min(len(table.nodes), len(dataset.ids)), 6)


def read_groups(source: Any, dataset: Dataset) -> tuple[dict[str, list[str]], list[str]]:
    """The members of each group, and notes. Of several columns, the first that repeats counts."""
    table = match(source, dataset, "groups")
    if not table.columns:
        raise InputError(f"{table.name} has one column: groups need the places and their groups.")
    filled = {name: list(filter(None, cells)) for name, cells in table.columns.items()}
    column = min(filled, key=lambda name: len(set(filled[name])) == len(filled[name]))
    groups: dict[str, list[str]] = {}
    for node, group in zip(table.nodes, _one_spelling(table.columns[column]), strict=True):
        if node and group:
            groups.setdefault(group, []).append(node)
    chosen = [f"The groups are the column {quoted(column)} of {table.name}."] * (len(filled) > 1)
    return groups, [*chosen, *table.notes]


def as_traits(table: Matched, dataset: Dataset, path: str | None) -> Dataset:
    """The data set with these columns. Of several rows for one place, the first counts."""
    rows: dict[str, int] = {}
    for row, node in enumerate(table.nodes):
        rows.setdefault(node or "", row)
    rows.pop("", None)
    notes = list(table.notes)
    if again := len(list(filter(None, table.nodes))) - len(rows):
        notes.append(f"Left out {counted(again, 'row')} of {table.name} for repeating a place.")
    columns = {
        name: {node: cells[row] for node, row in rows.items()}
        for name, cells in table.columns.items()
    }
    columns, (opened, options) = typed(columns, notes), dataset._opened or (None, {})
    described = replace(
        dataset,
        notes=(*dataset.notes, *notes),
        _attributes=columns | {k: v for k, v in dataset._attributes.items() if k not in columns},
        _opened=(opened, options | ({"traits": path} if path else {})),
    )
    if not any(trait.key in columns for trait in described._own_traits):
        raise InputError(f"{table.name} has no column of numbers or categories about its places.")
    return described


def typed(columns: Mapping[str, Mapping[str, Any]], notes: list[str]) -> Columns:
    """Each column as numbers, if most of its cells are, and else as text. Gaps are left out."""
    found: Columns = {}
    some = (str(cell) for cells in columns.values() for cell in islice(cells.values(), 300))
    commas = any(re.fullmatch(r"-?[\d.]+,\d\d?", cell) for cell in some)
    for name, cells in columns.items():
        plain = (cell for cell in cells.items() if not isinstance(cell[1], list | tuple | dict))
        texts = {node: text for node, cell in plain if (text := cell_text(cell).strip())}
        sample = list(texts.values())[:: len(texts) // 300 + 1]
        numbers = _numbers(list(texts.values()), commas) if mostly(is_figure, sample) else None
        if numbers is None:
            spelt = zip(texts, _one_spelling(list(texts.values())), strict=True)
            found[name] = {node: text for node, text in spelt if fold(text) not in _NO_TEXT}
            continue
        found[name] = {node: v for node, v in zip(texts, numbers, strict=True) if v == v}
        odd = [text for n, text in texts.items() if n not in found[name] and not is_missing(text)]
        if odd:
            what = f"{counted(len(odd), 'cell')} of {quoted(name)}"
            notes.append(f"Left out {what}, as the others are numbers: {listed(odd, 3)}.")
    return {name: cells for name, cells in found.items() if cells}


def _one_spelling(texts: Sequence[str]) -> list[str]:
    """West and WEST are one category, but a and A are two."""
    first: dict[str, str] = {}
    spelt = {t: first.setdefault(fold(t) if t[2:] else t, t) for t in dict.fromkeys(texts)}
    return [spelt[text] for text in texts]


def _numbers(texts: Sequence[str], commas: bool) -> list[float]:
    """`commas` is whether the table has a decimal comma anywhere."""

    def read(**options: str) -> Any:
        return weights.read_weights(Reading("", options), text_column(texts), ",", str)

    points = any(re.search(r"\.\d\d?$", text) for text in texts[:300])
    try:
        return list((read(decimal="comma") if commas and not points else read()).tolist())
    except Unsettled:  # both marks occur, and the commoner is meant
        both = read(decimal="point"), read(decimal="comma")
        return list(min(both, key=lambda values: np.isnan(values).sum()).tolist())


def _table(source: Any, what: str, name: str) -> tuple[Reading, Table]:
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "columns"):
            raise InputError(f"The {what} must be a path or a DataFrame.")
        reading = Reading(name or f"your table of {what}", {"rows": "edges"})
        table = objects.read(reading, source)
    else:
        reading = Reading((path := path_of(source)).name)
        try:
            data, _ = unpacking.unpack(reading, unpacking.contents(reading, path), path.name)
            table = detection.parse(reading, data)
        except Unsettled as error:  # its flags would apply to the edges
            raise InputError(f"{error.cause}.") from None
    if not isinstance(table, Table) or not len(table):
        raise reading.refusal(f"is no table of {what}, with a row for each place")
    return reading, without_footnotes(reading, table)


def _finder(dataset: Dataset) -> Callable[[str], str | None]:
    """The one node that a text names, by its id, else its name, else an alias."""
    ids, rows = dataset.ids, dataset._naming.rows
    known: dict[str, str | None] = {}
    for pairs in zip(ids, ids, strict=True), zip(dataset.names, ids, strict=True), dataset._aliases:
        tier: dict[str, str | None] = {}
        for text, node in pairs:
            if node in rows and tier.setdefault(key := loosely(text), node) != node:
                tier[key] = None
        known = tier | known
    return lambda text: text if text in rows else known.get(loosely(text))
