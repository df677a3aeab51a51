"""The data sets that have a name."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from twosides.algorithms import InputError

from .._folders import stamp
from .._model.dataset import Dataset
from .._once import Once
from . import disputes, irs, migration, planted, refugees, simulated_migration, wars
from .downloads import DOWNLOADS, Download


class MissingData(InputError):
    """A real data set has not been downloaded yet. `name` says which."""

    def __init__(self, name: str, *unfit: str) -> None:
        super().__init__(name, *unfit)
        self.name = name

    def __str__(self) -> str:
        download = DOWNLOADS[self.name]
        how = f"Run `twosides download {self.name}`" if download.automatic else download.by_hand
        missing = f"The data set {self.name} is not on this computer yet."
        return " ".join([missing, *self.args[1:], f"{how}."])


@dataclass(frozen=True, eq=False)
class Entry:
    """A named data set. One with a download is built from that download's files."""

    title: str
    build: Callable[[list[Path]], Dataset]
    download: Download | None = None
    for_study: bool = False  # a simulation, or an old edition that the paper used
    _built: Once[Dataset] = field(default_factory=Once, repr=False)

    def available(self) -> bool:
        return self.download is None or self.download.present()

    def load(self) -> Dataset:
        """The one shared data set, built anew only when its files change."""
        if self.download is None:
            return self._built.get(None, lambda: self.build([]))
        files = self.download.files()
        if not files:
            raise MissingData(self.download.name, *self.download.look()[:1])
        for companion in self.download.companions:
            companion.present()  # which takes in what a user has put into the cache
        try:
            return self._built.get(stamp(files), lambda: self.build(files))
        except InputError as error:
            folder = files[0].parent
            raise InputError(f"{error} Remove it from {folder} and get it again.") from None


def _disputes_entry(name: str, title: str, for_study: bool = False) -> Entry:
    return Entry(title, lambda f: disputes.load(f[0], name, title), DOWNLOADS[name], for_study)


def _model_entry(model: planted.Model) -> Entry:
    return Entry(model.title, lambda _: model.load(), for_study=True)


CATALOGUE: dict[str, Entry] = {
    "disputes": _disputes_entry("disputes", "Disputes between states"),
    "disputes-3.1": _disputes_entry(
        "disputes-3.1", "Disputes between states, as in the paper", for_study=True
    ),
    "wars": Entry(wars.TITLE, lambda _: wars.load()),
    "migration": Entry(migration.TITLE, lambda f: migration.load(f[0]), DOWNLOADS["migration"]),
    "irs": Entry(irs.TITLE, irs.load, DOWNLOADS["irs"]),
    "refugees": Entry(refugees.TITLE, lambda f: refugees.load(f[0]), DOWNLOADS["refugees"]),
    "simulated-migration": Entry(
        simulated_migration.TITLE, lambda _: simulated_migration.load(), for_study=True
    ),
    **{model.name: _model_entry(model) for model in planted.MODELS},
}
