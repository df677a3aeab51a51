"""A data set: named nodes and dated ties, which give a graph for any window of years."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from twosides.algorithms import Graph, InputError
from twosides.algorithms._seam import Cache

from .._once import Once
from .._words import displayed, span
from .names import Directory, fold
from .places import Places
from .weighting import WEIGHTINGS

Years = tuple[int, int]
# Called with the share that is done and a few words. It may raise, which cancels the work.
Progress = Callable[[float, str], None]
DrawMap = Callable[["Dataset", Years | None], Places]  # gives the map of a window

_GRAPHS: Cache[Graph] = Cache()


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
    # For edges with lifetimes: each row's last year, and that of its edge's spell before, or -1.
    spell: tuple[NDArray[np.integer], NDArray[np.integer]] | None = None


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


@dataclass(frozen=True)
class Break:
    """The first year in which the publisher counts in another way."""

    year: int
    cause: str


@dataclass(frozen=True)
class Event:
    """A war or dispute between two nodes, as far as it lies in a window."""

    name: str
    years: Years
    weight: float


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
    _aliases: Sequence[tuple[str, str]] = ()  # (code or other name, id); the id need not be a node
    period: str = ""  # shown where there is no time axis
    citation: str = ""
    mark: Literal["", "simulated", "model-labelled"] = ""
    weightings: tuple[str, ...] = ("gross",)  # of "gross", "net", "relative"; the default first
    notes: tuple[str, ...] = ()
    planted: tuple[Sequence[str], Sequence[str]] | None = None
    _wording: Wording = field(default_factory=Wording)
    _defaults: Defaults = field(default_factory=Defaults)
    _over_years: str = "sum"  # what a window gives: also the "mean" of its years, or its "last"
    _breaks: Sequence[Break] = ()
    # How `load` can open it again: the file (None for an object in memory), and the options.
    _opened: tuple[str | None, dict[str, Any]] | None = None

    def __repr__(self) -> str:
        when = span(self.years) if self.years else self.period
        kind = "directed" if self.directed else "undirected"
        facts = [f"{len(self.ids):,} {self._wording.places}", kind, when, self.mark]
        return f"<Dataset {self.name}: {', '.join(filter(None, facts))}>"

    def __post_init__(self) -> None:
        self._directories: Once[Directory]
        vars(self).update(ids=tuple(self.ids), names=tuple(self.names))
        vars(self).update(_directories=Once())

    @cached_property
    def years(self) -> Years | None:
        """The first and last year, or None with no time axis."""
        year = self._ties.year
        if year is None or not len(year):
            return None
        return int(year.min()), int((self._ties.spell or [year])[0].max())

    @cached_property
    def _as_told(self) -> Dataset:
        """The data set for a story, in which stocks are not summed unless the user said so."""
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
        window = self._window(years)
        return _GRAPHS.get(self, (window, chosen), lambda: self._build(window, chosen))

    def resolve(self, seed: object) -> str:
        """The id that an id, code or name stands for, in any letter case."""
        text = str(int(seed) if isinstance(seed, float) and seed.is_integer() else seed)
        if text in self._rows:
            return text
        text = text.strip()
        if text in self._rows:
            return text
        place = self._wording.place
        if not text:
            raise InputError(f"The seed is empty: name a {place}.")
        shown = text if len(text) <= 80 else text[:80] + "…"
        known = False
        for matches in self._directory.exact(text):
            nodes = [node for node in matches if node in self._rows]
            if len(nodes) == 1:
                return nodes[0]
            if nodes:
                raise InputError(f"{shown!r} fits more than one {place}: {self._choices(nodes)}.")
            known = known or bool(matches)
        if known:
            raise InputError(f"{shown!r} has no ties in {self.name}.")
        nearest = self._search(text, 5)
        hint = f": the nearest matches are {self._choices(nearest)}" if nearest else ""
        raise InputError(f"No {place} in {self.name} is called {shown!r}{hint}.")

    def _name(self, node: str) -> str:
        """The name on display. An id that is no node stands for itself."""
        row = self._rows.get(node)
        return node if row is None else self.names[row]

    def _search(self, text: str, limit: int = 8) -> list[str]:
        """The ids that best fit a partly typed id, code or name."""
        found: dict[str, None] = {}
        if fold(text) and limit > 0:
            for node in self._directory.partial(text.strip()):
                if node in self._rows:
                    found[node] = None
                if len(found) == limit:
                    break
        return list(found)

    def _places(self, years: Years | None = None) -> Places:
        """The map for a window. Its shapes are the same object while the outlines are the same.

        Each `_draw_map` caches its own work, as only it knows what the answer depends on.
        """
        return self._draw_map(self, self._window(years))

    def _events(self, node: str, other: str, years: Years | None = None) -> list[Event]:
        """The wars or disputes between two nodes in the window, heaviest first."""
        ties = self._ties
        if ties.event is None or ties.year is None or not {node, other} <= self._rows.keys():
            return []
        a, b = self._rows[node], self._rows[other]
        rows = ((ties.source == a) & (ties.target == b)) | ((ties.source == b) & (ties.target == a))
        if window := self._window(years):
            rows &= self._within(window)
        event, year, weight = ties.event[rows], ties.year[rows], ties.weight[rows]
        events = []
        for index in np.unique(event):
            own = event == index
            lasted = int(year[own].min()), int(year[own].max())
            events.append(Event(ties.events[index], lasted, float(weight[own].sum())))
        return sorted(events, key=lambda event: (-event.weight, event.years))

    def _active(self, window: Years | None) -> NDArray[np.bool_]:
        """For each id, whether a row in the window names it."""
        if window is None:
            return np.ones(len(self.ids), dtype=bool)
        rows = self._within(window)
        return self._named_by(self._ties.source[rows], self._ties.target[rows])

    def _window(self, years: Years | None) -> Years | None:
        """The window checked and cut to the years of the data, or None if it covers them all."""
        if years is None:
            return None
        if self.years is None:
            raise InputError(f"{self.name} has no time axis, so it takes no window of years.")
        first, last = check_years(years)
        if last < self.years[0] or first > self.years[1]:
            raise InputError(
                f"{self.name} has no ties in {span((first, last))}: it covers {span(self.years)}."
            )
        window = max(first, self.years[0]), min(last, self.years[1])
        return None if window == self.years else window

    def _within(self, window: Years) -> NDArray[np.bool_]:
        assert self._ties.year is not None
        if self._ties.spell is None:
            return (self._ties.year >= window[0]) & (self._ties.year <= window[1])
        last, before = self._ties.spell  # of an edge's spells, only the first in the window counts
        return (last >= window[0]) & (self._ties.year <= window[1]) & (before < window[0])

    def _breaks_in(self, window: Years | None) -> list[Break]:
        """Those that part the years of a window."""
        return [one for one in self._breaks if window and window[0] < one.year <= window[1]]

    def _years_in(self, window: Years | None) -> list[int]:
        """The years of a window that have rows."""
        assert self._ties.year is not None
        year = self._ties.year[self._within(window)] if window else self._ties.year
        return np.flatnonzero(np.bincount(year)).tolist()

    def _named_by(self, source: NDArray[Any], target: NDArray[Any]) -> NDArray[np.bool_]:
        named = np.zeros(len(self.ids), dtype=bool)
        named[source] = named[target] = True
        return named

    def _build(self, window: Years | None, weighting: str) -> Graph:
        source, target, weight = self._ties.source, self._ties.target, self._ties.weight
        ids, names = self.ids, self.names
        if self._over_years != "sum" and (years := self._years_in(window)):
            weight = weight / len(years) if self._over_years == "mean" else weight
            window = (years[-1], years[-1]) if self._over_years == "last" else window
        if covered := window or (self._ties.spell and self.years):
            rows = self._within(covered)
            source, target, weight = source[rows], target[rows], weight[rows]
            if not len(weight):
                raise InputError(f"{self.name} has no ties in {span(covered)}: widen the window.")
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

    def _choices(self, nodes: Sequence[str], most: int = 6) -> str:
        named = [
            displayed(self._name(node))
            + ("" if self._name(node) == node else f" ({displayed(node)})")
            for node in nodes[:most]
        ]
        return "; ".join(named) + (f"; and {len(nodes) - most:,} more" if nodes[most:] else "")

    @cached_property
    def _rows(self) -> dict[str, int]:
        return dict(zip(self.ids, range(len(self.ids)), strict=True))

    @property
    def _directory(self) -> Directory:
        return self._directories.get(None, lambda: Directory(self.ids, self.names, self._aliases))


def check_years(years: Years) -> Years:
    """The window as two plain integers in order."""
    try:
        first, last = map(operator.index, years)
    except (TypeError, ValueError):
        raise InputError(
            f"A window is a first and a last year, such as (1950, 1990), not {years!r}."
        ) from None
    if first > last:
        raise InputError(f"The window {first}–{last} is reversed: put the earlier year first.")
    return first, last
