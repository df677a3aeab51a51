"""A data set: named nodes and dated ties, which give a graph for any window of years."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Graph

from ._places import Places

Years = tuple[int, int]
# Called with the share that is done and a few words. It may raise, which cancels the work.
Progress = Callable[[float, str], None]


@dataclass(frozen=True, eq=False)
class Ties:
    """One entry for each row of the data. `source` and `target` index the data set's ids.

    Rows may repeat, loop or weigh zero; an undirected tie stands once, either way round.
    """

    source: NDArray[np.integer]
    target: NDArray[np.integer]
    weight: NDArray[np.float64]
    year: NDArray[np.integer] | None = None
    event: NDArray[np.integer] | None = None  # indexes `events`
    events: Sequence[str] = ()  # the war or dispute behind a row


@dataclass(frozen=True)
class Wording:
    """The words that a sentence about this data needs."""

    kind: Literal["conflict", "migration", "ties"] = "ties"
    place: str = "node"
    places: str = "nodes"
    unit: str = "weight"


@dataclass(frozen=True)
class Defaults:
    """The question that the explorer opens on. None leaves the choice to the explorer."""

    seed: str | None = None
    years: Years | None = None
    size: float = 1.0  # a share of the graph's volume
    target: float | None = None


@dataclass(frozen=True)
class Event:
    """A war or dispute between two nodes, as far as it lies in a window."""

    name: str
    years: Years
    weight: float


@dataclass(frozen=True, eq=False)
class Dataset:
    """Nodes, ties and places. It never changes, so every tab can share it."""

    name: str
    title: str
    ids: Sequence[str]
    names: Sequence[str]
    directed: bool
    _ties: Ties
    _locate: Callable[[Dataset, Years | None], Places]
    _aliases: Sequence[tuple[str, str]] = ()  # (code or other name, id)
    period: str = ""  # shown where there is no time axis
    citation: str = ""
    mark: Literal["", "simulated", "model-labelled"] = ""
    weightings: tuple[str, ...] = ("gross",)  # of "gross", "net", "relative"; the default first
    notes: tuple[str, ...] = ()
    planted: tuple[Sequence[str], Sequence[str]] | None = None
    _wording: Wording = field(default_factory=Wording)
    _defaults: Defaults = field(default_factory=Defaults)

    @property
    def years(self) -> Years | None:
        """The first and last year, or None with no time axis."""
        raise NotImplementedError

    def graph(self, years: Years | None = None, weighting: str | None = None) -> Graph:
        """The graph of the rows in the window, both ends included, labelled by id."""
        raise NotImplementedError

    def resolve(self, seed: object) -> str:
        """The id that an id, code or name stands for, in any letter case."""
        raise NotImplementedError

    def _name(self, node: str) -> str:
        raise NotImplementedError

    def _search(self, text: str, limit: int = 8) -> list[str]:
        """The ids that best fit a partly typed id, code or name."""
        raise NotImplementedError

    def _places(self, years: Years | None = None) -> Places:
        return self._locate(self, years)

    def _events(self, node: str, other: str, years: Years | None = None) -> list[Event]:
        """The wars or disputes between two nodes in the window, heaviest first."""
        raise NotImplementedError
