"""The data sets that have a name, and `load`, which opens those and everything else."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from twosides.algorithms import InputError

from . import _disputes, _irs, _migration, _planted, _refugees, _simulated_migration, _wars
from ._dataset import Dataset
from ._downloads import DOWNLOADS, Download
from ._folders import stamp
from ._memo import Memo


class MissingData(InputError):
    """A real data set has not been downloaded yet. `name` says which."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.name = name

    def __str__(self) -> str:
        download = DOWNLOADS[self.name]
        how = f"Run `twosides download {self.name}`" if download.automatic else download.by_hand
        return f"The data set {self.name} is not on this computer yet. {how}."


@dataclass(frozen=True, eq=False)
class Entry:
    """A named data set. One with a download is built from that download's files."""

    title: str
    build: Callable[[list[Path]], Dataset]
    download: Download | None = None
    _built: Memo[Dataset] = field(default_factory=lambda: Memo(1), repr=False)

    def available(self) -> bool:
        return self.download is None or self.download.present()

    def load(self) -> Dataset:
        """The one shared data set, built anew only when its files change."""
        if self.download is None:
            return self._built.get(None, lambda: self.build([]))
        files = self.download.files()
        if not files:
            raise MissingData(self.download.name)
        try:
            return self._built.get(stamp(files), lambda: self.build(files))
        except InputError as error:
            folder = files[0].parent
            raise InputError(f"{error} Remove it from {folder} and get it again.") from None


def _disputes_entry(name: str, title: str) -> Entry:
    return Entry(title, lambda files: _disputes.load(files[0], name, title), DOWNLOADS[name])


def _model_entry(model: _planted.Model) -> Entry:
    return Entry(model.title, lambda _: model.load())


CATALOGUE: dict[str, Entry] = {
    "disputes": _disputes_entry("disputes", "Disputes between states"),
    "disputes-3.1": _disputes_entry("disputes-3.1", "Disputes between states, as in the paper"),
    "wars": Entry(_wars.TITLE, lambda _: _wars.load()),
    "migration": Entry(_migration.TITLE, lambda f: _migration.load(f[0]), DOWNLOADS["migration"]),
    "irs": Entry(_irs.TITLE, _irs.load, DOWNLOADS["irs"]),
    "refugees": Entry(_refugees.TITLE, lambda f: _refugees.load(f[0]), DOWNLOADS["refugees"]),
    "simulated-migration": Entry(_simulated_migration.TITLE, lambda _: _simulated_migration.load()),
    **{model.name: _model_entry(model) for model in _planted.MODELS},
}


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
    from ._readers import read

    return read(source, **options)


def _refuse_options(dataset: Dataset, options: dict[str, Any]) -> None:
    for option, value in options.items():
        if value is None or (option == "directed" and value == dataset.directed):
            continue
        if option == "directed":
            kind = "directed" if dataset.directed else "undirected"
            raise InputError(f"The data set {dataset.name} is {kind}, which cannot be changed.")
        if option != "progress":
            raise InputError(f"The data set {dataset.name} takes no option {option!r}.")
