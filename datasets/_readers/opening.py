"""The one path from any source to a data set on a map."""

import os
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from twosides.algorithms import InputError

from .._catalogue import disputes, irs
from .._catalogue.entries import CATALOGUE
from .._folders import path_of
from .._maps.choosing import place
from .._model.dataset import Dataset
from . import place_tables, unpacking
from .assembling import assemble
from .formats import detection, objects
from .network import Network
from .options import OPTIONS, Unsettled, flag
from .place_files import read_places
from .reading import Reading
from .tables import edge_table, facts, matrix_table, publishers, reshaping, selection
from .tables.roles import find_roles
from .tables.table import PREVIEW, Table

_LAYOUTS = {"the IRS": irs, "the Correlates of War project": disputes}
_COLUMNS = {"source_column", "target_column", "weight_column", "time_column"}
# These may well have nothing to act on.
_ALWAYS_WELCOME = {"signs", "skip_bad_rows", "keep_totals", "keep_case", "decimal", "encoding"}


def name_of(source: Any) -> str:
    if not isinstance(source, str | os.PathLike):
        return objects.name_of(source)
    if not source or not os.path.exists(path_of(source)):  # noqa: PTH110
        nearest = get_close_matches(str(source).lower(), CATALOGUE, 1)
        hint = f"did you mean {nearest[0]}?" if nearest else f"they are {', '.join(CATALOGUE)}."
        raise InputError(f"{str(source)!r} is no file, and none of the data sets: {hint}")
    return Path(source).name or str(source)


def open_source(reading: Reading, source: Any) -> Dataset:
    """The data set, or an `InputError`. One that is a question has the answers worth trying."""
    try:
        return _open(reading, source)
    except Unsettled as question:
        if question.answers is None:
            option = OPTIONS[question.option]
            values = reading.choices.get(question.option) or option.values
            question.answers = [
                {question.option: v} for v in ([True] if option.kind is bool else values)
            ]
        raise


def _open(reading: Reading, source: Any) -> Dataset:
    """Bytes, then a table or a network, then roles, then ties, then places.

    Each step takes what the last one gave. `reading` holds the user's choices, and is the log of
    what each step assumed: no step learns anything of the data from it.
    """
    if isinstance(source, str | os.PathLike):
        packed = unpacking.contents(reading, path_of(source))
        data, name = unpacking.unpack(reading, packed, reading.name)
        found = detection.parse(reading, data)
        del packed, data  # a large file's bytes
    else:
        found, name = objects.read(reading, source), reading.name
    dataset = network = None
    if isinstance(found, Table):
        reading.per_place = place_tables.if_keyed(found) if reading.uploaded else None
        found = reshaping.with_kinds_as_rows(reshaping.with_packed_columns_apart(found))
        found = selection.chosen_rows(reading, found)
        dataset = _known_layout(reading, found, Path(name).name)
    if dataset is None:
        if isinstance(found, Network):
            publishers.describe(reading, Table([], [], str), network := found)
        else:
            network = _network(reading, found)
        dataset = assemble(reading, network)
    dataset = _described(_on_map(reading, dataset, network), network)
    idle = reading.options.keys() - reading.used.keys() - _ALWAYS_WELCOME
    notes = [_one_row(reading, dataset, network), *dataset.notes]
    notes += [f"{flag(option)} has no effect on this data." for option in OPTIONS if option in idle]
    return replace(dataset, notes=tuple(notes), _opened=_recipe(reading, source))


def _known_layout(reading: Reading, table: Table, name: str) -> Dataset | None:
    table.show(reading)
    if not len(table):
        raise reading.refusal("has no edges")
    for publisher, layout in _LAYOUTS.items():
        if layout.is_layout(table.names) and _COLUMNS.isdisjoint(reading.options):
            frame = pd.DataFrame(
                {n: c.to_pandas() for n, c in zip(table.names, table.columns, strict=True)}
            )
            filled = (frame.notna() & (frame.astype("string") != "")).any(axis=1)
            dataset: Dataset = layout.from_table(frame[filled], name)
            if reading.choose("directed", dataset.directed) != dataset.directed:
                if not dataset.directed:
                    raise InputError(
                        "Disputes have no direction, so they cannot be read as directed."
                    )
                dataset = replace(dataset, directed=False, weightings=("gross",))
            reading.note(f"The table has the layout of {publisher}.")
            notes = *reading.notes, *dataset.notes
            return replace(dataset, name=reading.name, title=reading.name, notes=notes)
    return None


def _network(reading: Reading, table: Table) -> Network:
    table = publishers.by_convention(reading, edge_table.without_footnotes(reading, table))
    named = not _COLUMNS.isdisjoint(reading.options) or table.ends
    rows = reading.choose("rows", "edges" if named else matrix_table.guess_rows(table))
    network: Network | Table
    if rows == "edges":
        network = reshaping.with_joined_ids(reading, reshaping.with_periods_as_rows(reading, table))
    else:
        network = matrix_table.read(reading, table, rows)
    if isinstance(network, Table):
        edges = reshaping.with_points_as_ends(reshaping.with_weights_added(reading, network))
        try:
            network = edge_table.read(reading, edges, find_roles(reading, edges))
        except Unsettled as question:
            unnamed = table.headed and not (named or table.named_pairs()) and rows == "edges"
            if question.answers and unnamed and len(matrix_table.Grid(table).columns) > 2:
                question.answers.insert(0, {"rows": "sources"})
            raise
    facts.refuse_matrix(reading, network)
    publishers.describe(reading, table, network)
    return network


def _one_row(reading: Reading, dataset: Dataset, network: Network | None) -> str:
    """What was made of a row: the heaviest of those in the preview, or else of all."""
    ties, unit = dataset._ties, dataset._wording.unit
    for end in PREVIEW, None:
        weights = ties.weight[:end] * (ties.source[:end] != ties.target[:end])
        if weights[at := int(weights.argmax())]:
            break
    ends = (dataset._naming.shown(dataset.ids[end[at]]) for end in (ties.source, ties.target))
    way = ("from {} to {}" if dataset.directed else "between {} and {}").format(*ends)
    amount = f"{float(f'{ties.weight[at]:.12g}'):,.15g}"
    amount = f"a weight of {amount}" if unit == "weight" else f"{amount} {unit}"
    when = "" if ties.year is None else f", in {ties.year[at]}"
    if network and network.spells is not None and ties.year is not None and ties.spell:
        when = when if ties.spell[0][at] == ties.year[at] else f", from {ties.year[at]}"
        at = int(np.searchsorted(np.cumsum([len(own) for own in network.spells]), at, "right"))
    doubtful = network and dataset.directed and network.directed is None
    doubtful = (
        doubtful and network and (network.by_convention or not (network.hint or network.matrix))
    )
    settled = reading.uploaded or "reverse" in reading.options
    advice = " If that is the wrong way round, pass --reverse." if doubtful and not settled else ""
    row = int(network.row(at)) if network else at
    reading.one_row = network.cells(row) if network and network.cells else []
    place = network.where(row) if network and network.where else "One entry"
    return f"{place} is read as {amount} {way}{when}.{advice}"


def _on_map(reading: Reading, dataset: Dataset, network: Network | None) -> Dataset:
    reading.report(0.92, "Finding the map")
    noted = len(reading.notes)
    map_name, source = reading.choose("map", "auto"), reading.choose("places")
    places, place_id = None, reading.options.get("place_id")
    if source is not None:
        places = read_places(reading, source)
        shapes = getattr(places, "active_geometry_name", None)
        reading.choose("place_id", None, (str(name) for name in places.columns if name != shapes))
    elif network and network.degrees is not None and map_name == "auto":
        longitude, latitude = network.degrees.T
        if (abs(latitude) <= 90).any() and not (
            (abs(latitude) > 90) | (abs(longitude) > 360)
        ).any():
            places = pd.DataFrame({"id": network.ids, "latitude": latitude, "longitude": longitude})
    return place(
        replace(dataset, notes=(*dataset.notes, *reading.notes[noted:])),
        map=map_name,
        places=places,
        place_id=place_id,
        layout=network.layout if network else None,
        column_names=network.column_names if network else (),
        hints=reading.columns,
    )


def _described(dataset: Dataset, network: Network | None) -> Dataset:
    """With what the graph's file and the places say of the nodes, whose ids a map may change."""
    columns, notes = dict(dataset._attributes), list(dataset.notes)
    if network and network.attributes:
        nodes = dict(dataset._aliases) | dict(zip(dataset.ids, dataset.ids, strict=True))
        for name, cells in network.attributes.items():
            columns.setdefault(name, {nodes[n]: cell for n, cell in cells.items() if n in nodes})
    if not columns:
        return dataset
    return replace(dataset, _attributes=place_tables.typed(columns, notes), notes=tuple(notes))


def _recipe(reading: Reading, source: Any) -> tuple[str | None, dict[str, Any]]:
    """How to open the same data again. An upload's folder is no business of its user."""

    def spelt(path: Any) -> str | None:
        if not isinstance(path, str | os.PathLike):
            return None
        return Path(path).name if reading.uploaded else str(path)

    options = {**reading.options, "places": spelt(reading.options.get("places"))}
    path = reading.name if reading.uploaded else spelt(source)
    return path, {name: value for name, value in options.items() if value is not None}
