"""A data set: what it holds, and the data sets that can be made of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import grouping
from .contents import Contents, Defaults, DrawMap, Progress, Wording

__all__ = ["Dataset", "Defaults", "DrawMap", "Progress", "Wording"]


@dataclass(frozen=True, eq=False, repr=False)
class Dataset(Contents):
    """Nodes, ties and places. It never changes, so every tab can share it."""

    @property
    def levels(self) -> tuple[str, ...]:
        """What `grouped` takes on this computer, the data's own level first."""
        ready = (one.key for one in grouping.levels(self) if not one.download)
        return grouping.own_level(self), *ready

    def grouped(self, level: str | Mapping[Any, Any]) -> Dataset:
        """The data set whose nodes are groups of these.

        `level` is one of `levels`, or a mapping from a group's name to its places and regions.
        Places in no group stay as they are. Gross ties are summed before they are weighed, and
        those inside a group are left out of its graphs.

        >>> from twosides.datasets import load
        >>> load("wars").grouped({"Axis": ["Germany", "Italy", "Japan"]}).resolve("Italy")
        'Axis'
        """
        return grouping.grouped(self, level)

    def within(self, places: str | Iterable[Any]) -> Dataset:
        """The data set with only the ties among these regions and places.

        A name that both a region and a place have stands for the region.
        """
        return grouping.within(self, places)
