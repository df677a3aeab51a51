"""A data set: named nodes and dated ties, which give a graph for any window of years."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from twosides.algorithms import Graph, InputError
from twosides.algorithms._seam import Cache

from .._words import displayed, span
from .names import Names
from .places import Places
from .ties import Break, Ties, Time, Years
from .weighting import WEIGHTINGS

# Called with the share that is done and a few words. It may raise, which cancels the work.
Progress = Callable[[float, str], None]
DrawMap = Callable[["Dataset", Years | None], Places]  # gives the map of a window

_GRAPHS: Cache[Graph] = Cache()


@dataclass(frozen=True)
class Wording:
    """The words that a sentence about this data needs."""

    kind: Literal["conflict", "migration", "flight", "ties"] = "ties"
    place: str = "node"
    places: str = "nodes"
    unit: str = "weight"
    partial: bool = False  # small ties go unreported, so a place's total is not its true one
    stocks: bool = False  # a weight is how many are there, and not how many moved


@dataclass(frozen=True)
class Defaults:
    """The question that the explorer opens on. With no seed it picks one; with no years, all."""

    seed: str | None = None
    years: Years | None = None
    size: float = 1.0  # a share of the graph's volume
    target: float | None = None
    side: Literal["left", "right"] | None = None
    main_years: Years | None = None  # for the overview, if not `years`


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Nodes, ties and places. It never changes, so every tab can share it."""

    name: str
    title: str
    ids: Sequence[str]
    names: Sequence[str]
    directed: bool
    _ties: Ties
    _draw_map: DrawMap
    _aliases: Sequence[tuple[str, str]] = ()
    period: str = ""  # shown where there is no time axis
    citation: str = ""
    mark: Literal["", "simulated", "model-labelled"] = ""
    weightings: tuple[str, ...] = ("gross",)  # of "gross", "net", "relative"; the default first
    notes: tuple[str, ...] = ()
    planted: tuple[Sequence[str], Sequence[str]] | None = None
    _wording: Wording = field(default_factory=Wording)
    _defaults: Defaults = field(default_factory=Defaults)
    _over_years: str = "sum"
    _breaks: Sequence[Break] = ()
    _opened: tuple[str | None, dict[str, Any]] | None = None

    def __repr__(self) -> str:
        when = span(self.years) if self.years else self.period
        kind = "directed" if self.directed else "undirected"
        facts = [f"{len(self.ids):,} {self._wording.places}", kind, when, self.mark]
        return f"<Dataset {self.name}: {', '.join(filter(None, facts))}>"

    def __post_init__(self) -> None:
        ids, names = tuple(self.ids), tuple(self.names)
        self._naming: Names
        self._time: Time
        vars(self).update(
            ids=ids,
            names=names,
            _naming=Names(self.name, self._wording.place, ids, names, self._aliases),
            _time=Time(self.name, self._ties, self._over_years, self._breaks),
        )

    @property
    def years(self) -> Years | None:
        """The first and last year, or None with no time axis."""
        return self._time.years

    @cached_property
    def _as_told(self) -> Dataset:
        path, options = self._opened or (None, {})
        if not self._wording.stocks or self.years is None or "over_years" in options:
            return self
        return replace(self, _over_years="last", _opened=(path, options | {"over_years": "last"}))

    def graph(self, years: Years | None = None, weighting: str | None = None) -> Graph:
        """The graph of the rows in the window, both ends included, labelled by id.

        Repeated rows are summed; loops and zeros are left out. Its nodes are those that the
        window's rows name. `weighting` is one of `weightings`, by default the first.
        """
        chosen = self.weightings[0] if weighting is None else weighting
        if chosen not in self.weightings:
            raise InputError(
                f"{self.name} has no weighting {chosen!r}: use {' or '.join(self.weightings)}."
            )
        window = self._time.window(years)
        return _GRAPHS.get(self, (window, chosen), lambda: self._build(window, chosen))

    def resolve(self, seed: object) -> str:
        """The id that an id, code or name stands for, in any letter case."""
        return self._naming.resolve(seed)

    def _places(self, years: Years | None = None) -> Places:
        """The map for a window. Its shapes are the same object while the outlines are the same.

        Each `_draw_map` caches its own work, as only it knows what the answer depends on.
        """
        return self._draw_map(self, self._time.window(years))

    def _active(self, window: Years | None) -> NDArray[np.bool_]:
        """For each id, whether a row in the window names it."""
        if window is None:
            return np.ones(len(self.ids), dtype=bool)
        rows = self._time.within(window)
        return self._named_by(self._ties.source[rows], self._ties.target[rows])

    def _named_by(self, source: NDArray[Any], target: NDArray[Any]) -> NDArray[np.bool_]:
        named = np.zeros(len(self.ids), dtype=bool)
        named[source] = named[target] = True
        return named

    def _build(self, window: Years | None, weighting: str) -> Graph:
        ties, ids, names, among = self._ties, self.ids, self.names, 1
        source, target, weight, unnamed = ties.source, ties.target, ties.weight, ties.unnamed
        if self._over_years != "sum" and (years := self._time.years_in(window)):
            among = len(years) if self._over_years == "mean" else 1
            window = (years[-1], years[-1]) if self._over_years == "last" else window
        if covered := window or (ties.spell and self.years):
            rows = self._time.within(covered)
            source, target, weight = source[rows], target[rows], weight[rows]
            unnamed = None if unnamed is None else unnamed[rows]
            if not len(weight):
                raise InputError(f"{self.name} has no ties in {span(covered)}: widen the window.")
        if unnamed is not None and weighting != "gross":
            source, target = np.r_[source, target], np.r_[target, source]
            weight = np.r_[weight, unnamed]
        weight = weight if among == 1 else weight / among
        self._check_weights(source, target, weight)
        if window and not (named := self._named_by(source, target)).all():
            renumbered = np.cumsum(named, dtype=np.int32) - 1
            source, target = renumbered[source], renumbered[target]
            kept = np.flatnonzero(named).tolist()
            ids, names = [ids[row] for row in kept], [names[row] for row in kept]
        ends = source.astype(np.int32, copy=False), target.astype(np.int32, copy=False)
        flows = sparse.csr_array((weight, ends), shape=(len(ids), len(ids)), dtype=np.float64)
        flows.eliminate_zeros()
        matrix = WEIGHTINGS[weighting](flows) if self.directed else flows + flows.T
        return Graph.from_scipy(matrix, self.directed, labels=ids, names=names)

    def _check_weights(
        self, source: NDArray[Any], target: NDArray[Any], weight: NDArray[np.float64]
    ) -> None:
        """Check each row, since a negative one could hide in a sum."""
        if len(weight) and not (weight.min() >= 0 and weight.max() < np.inf):
            row = int(np.argmax(~np.isfinite(weight) | (weight < 0)))
            ends = (displayed(self.names[end[row]]) for end in (source, target))
            raise InputError(
                f"The tie between {' and '.join(ends)} weighs "
                f"{weight[row]:g}, but a weight must be a finite number that is not negative."
            )
