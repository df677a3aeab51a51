"""A name, a file or an object in; a data set out."""

from collections.abc import Mapping
from typing import Any

from twosides.algorithms import InputError

from ._catalogue.entries import CATALOGUE
from ._model import grouping
from ._model.dataset import Dataset
from ._readers.options import checked
from ._readers.reading import Reading


def load(source: Any, **options: Any) -> Dataset:
    """Open a data set by its name, or read a file, a table, a graph or a matrix.

    The options say how to read; a data set, given by its name or as itself, takes none.

    >>> load("wars").graph(years=(1914, 1918)).directed
    False
    """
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
