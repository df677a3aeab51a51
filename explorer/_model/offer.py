"""What a server lets its visitors open and do."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from twosides.algorithms import InputError
from twosides.datasets import Dataset, load
from twosides.datasets._seam import CATALOGUE, DOWNLOADS

SERVED = "served"  # the key of the file that the server was started with


@dataclass(frozen=True)
class Offer:
    uploads: bool = True
    downloads: bool = True
    first: str | None = None  # the key of the data set that a new tab opens on
    served: Dataset | None = None
    scope: Mapping[str, Any] = field(default_factory=dict)  # the level and region of a new tab

    @property
    def takes_real_data(self) -> bool:
        """Whether a visitor may hand in a publisher's file, which every other visitor then gets."""
        return self.downloads and self.uploads

    def titles(self) -> dict[str, str]:
        own = {SERVED: self.served.title} if self.served else {}
        return own | {key: entry.title for key, entry in CATALOGUE.items()}

    def for_study(self, key: str) -> bool:
        """Whether the data set serves to study the method, and not the world."""
        return key in CATALOGUE and CATALOGUE[key].for_study

    def has(self, key: str) -> bool:
        """Whether the data set is on offer and needs no download."""
        if key == SERVED:
            return self.served is not None
        return key in CATALOGUE and CATALOGUE[key].available()

    def version(self, key: str | None) -> object:
        """Changes when the data set's files do."""
        return DOWNLOADS[key].version() if key in DOWNLOADS else None

    def opening(self) -> str:
        return self.first or ("disputes" if self.has("disputes") else "wars")

    def load(self, key: str) -> Dataset:
        """The data set with this key. A visitor's text never reaches the file system."""
        if key == SERVED and self.served:
            return self.served
        if key not in CATALOGUE:
            raise InputError(f"This server offers no data set called {key!r}.")
        return load(key)
