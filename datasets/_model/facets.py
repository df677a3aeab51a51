"""A data set as the explorer sees it: its words, names, time and places."""

from dataclasses import dataclass
from typing import Any

from .dataset import Dataset, Defaults, Wording
from .names import Names
from .places import Places
from .ties import Time, Years


@dataclass(frozen=True)
class Geography:
    """Where the nodes are. Groups of places, and their traits, belong here."""

    _dataset: Dataset

    def map(self, years: Years | None = None) -> Places:
        return self._dataset._places(years)


class Facets:
    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self.words: Wording = dataset._wording
        self.names: Names = dataset._naming
        self.time: Time = dataset._time
        self.places = Geography(dataset)
        self.defaults: Defaults = dataset._defaults
        # How `load` can open it again: the file (None for an object in memory), and the options.
        self.recipe: tuple[str | None, dict[str, Any]] = dataset._opened or (None, {})

    @property
    def as_told(self) -> Dataset:
        """The data set for a story, in which stocks are not summed unless the user said so."""
        return self._dataset._as_told
