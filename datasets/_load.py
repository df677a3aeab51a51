"""A name, a file or an object in; a data set out."""

import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from twosides.algorithms import InputError

from ._catalogue.entries import CATALOGUE
from ._model import grouping
from ._model.dataset import Dataset
from ._readers.options import checked
from ._readers.reading import Reading


def load(source: Any, **options: Any) -> Dataset:
    """Open a data set by its name, or read a file, a table, a graph or a matrix.

    The options say how to read; a data set, given by its name or as itself, takes none. But any
    source takes `traits`: a file or a DataFrame with a row for each place.

    >>> load("wars").graph(years=(1914, 1918)).directed
    False
    """
    if (traits := options.pop("traits", None)) is not None:
        return with_traits(load(source, **options), traits)
    if isinstance(source, str) and source in CATALOGUE:
        source = CATALOGUE[source].load()
    if isinstance(source, Dataset):
        _refuse_options(source, options)
        return source
    from ._readers.opening import name_of, open_source  # pandas and Arrow are slow to import

    progress = options.pop("progress", None)
    return open_source(Reading(name_of(source), checked(options), progress), source)


def _refuse_options(dataset: Dataset, options: dict[str, Any]) -> None:
    for option, value in options.items():
        if value is None or (option == "directed" and value == dataset.directed):
            continue
        if option == "directed":
            kind = "directed" if dataset.directed else "undirected"
            raise InputError(f"The data set {dataset.name} is {kind}, which cannot be changed.")
        if option != "progress":
            raise InputError(f"The data set {dataset.name} takes no option {option!r}.")


def with_groups(dataset: Dataset, key: str, groups: Any) -> Dataset:
    """The data set with one more level, from a mapping or from a table of places and groups."""
    notes: list[str] = []
    if not isinstance(groups, Mapping):
        from ._readers.place_tables import read_groups

        groups, notes = read_groups(groups, dataset)
    return grouping.with_level(dataset, key, groups, notes)


def with_traits(dataset: Dataset, source: Any) -> Dataset:
    """The data set with what a table says of its places."""
    from ._readers.place_tables import as_traits, match

    if dataset._lineage:
        raise InputError("Give the traits before the places are grouped or cut to a region.")
    path = str(source) if isinstance(source, str | os.PathLike) else None
    return as_traits(match(source, dataset, "traits"), dataset, path)


def offered_traits(dataset: Dataset, reading: Reading) -> Dataset | None:
    """The same for an upload that was read as data, if it has a row for each of these places."""
    from ._readers.place_tables import as_traits, describes, match

    if reading.per_place is None or dataset._lineage:
        return None
    with suppress(InputError):
        if describes(table := match(reading.per_place, dataset, "traits", reading.name), dataset):
            return as_traits(table, dataset, reading.name)
    return None
