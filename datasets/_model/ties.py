"""The rows of a data set, and its time axis."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import InputError

from .._words import span

Years = tuple[int, int]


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
    # For each row, an estimate of a flow back that was too small to be published, or 0.
    unnamed: NDArray[np.float64] | None = None
    covers: Years | None = None  # the years of the data that these rows were taken from

    def only(self, rows: NDArray[np.bool_]) -> "Ties":
        def taken(column: Any) -> Any:
            return None if column is None else column[rows]

        columns = ("source", "target", "weight", "year", "event", "unnamed")
        spell = self.spell and (self.spell[0][rows], self.spell[1][rows])
        return replace(self, **{name: taken(getattr(self, name)) for name in columns}, spell=spell)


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


@dataclass(frozen=True, eq=False)
class Time:
    """Which rows count in a window. None stands for the window of all years."""

    name: str  # of the data set
    ties: Ties
    over_years: str  # what a window gives: the "sum" or the "mean" of its years, or its "last"
    breaks: Sequence[Break]

    @cached_property
    def years(self) -> Years | None:
        year = self.ties.year
        if year is None or not len(year) or self.ties.covers:
            return self.ties.covers
        return int(year.min()), int((self.ties.spell or [year])[0].max())

    def window(self, years: Years | None) -> Years | None:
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

    def within(self, window: Years) -> NDArray[np.bool_]:
        assert self.ties.year is not None
        if self.ties.spell is None:
            return (self.ties.year >= window[0]) & (self.ties.year <= window[1])
        last, before = self.ties.spell  # of an edge's spells, only the first in the window counts
        return (last >= window[0]) & (self.ties.year <= window[1]) & (before < window[0])

    def rows(self, window: Years | None) -> tuple[Any, int]:
        """An index of the rows that make a window's graph, and what their sum is divided by."""
        among = 1
        if self.over_years != "sum" and (years := self.years_in(window)):
            among = len(years) if self.over_years == "mean" else 1
            window = (years[-1], years[-1]) if self.over_years == "last" else window
        covered = window or (self.years if self.ties.spell else None)
        return self.within(covered) if covered else slice(None), among

    def breaks_in(self, window: Years | None) -> list[Break]:
        """Those that part the years of a window."""
        return [one for one in self.breaks if window and window[0] < one.year <= window[1]]

    def years_in(self, window: Years | None) -> list[int]:
        """The years of a window that have rows."""
        assert self.ties.year is not None
        year = self.ties.year[self.within(window)] if window else self.ties.year
        return np.flatnonzero(np.bincount(year)).tolist()

    def spells(self, node: int, most: int = 4) -> list[Years]:
        """The years in which the node of this number has ties, parted at the longest gaps."""
        ties = self.ties
        if ties.year is None:
            return []
        own = ((ties.source == node) != (ties.target == node)) & (ties.weight > 0)
        order = np.argsort(ties.year[own])
        starts = ties.year[own][order]
        ends = np.maximum.accumulate((ties.spell or [ties.year])[0][own][order])
        gaps = starts[1:] - ends[:-1] - 1
        cuts = sorted(at for at in np.argsort(-gaps, kind="stable")[: most - 1] if gaps[at] > 0)
        firsts, lasts = [0, *(at + 1 for at in cuts)], [*cuts, -1]
        spells = zip(firsts, lasts, strict=True) if len(starts) else ()
        return [(int(starts[first]), int(ends[last])) for first, last in spells]

    def counted(self, window: Years) -> Years:
        """The part of a window that makes its graph: of stocks, only the last year with rows."""
        if self.over_years == "sum" or not (years := self.years_in(window)):
            return window
        return years[0 if self.over_years == "mean" else -1], years[-1]

    def words(self, window: Years) -> str:
        first, last = counted = self.counted(window)
        return (
            f"mean of {span(counted)}"
            if self.over_years == "mean" and first < last
            else span(counted)
        )

    def events(self, a: int, b: int, years: Years | None = None) -> list[Event]:
        """The wars or disputes between the nodes of these numbers in the window, heaviest first."""
        ties = self.ties
        if ties.event is None or ties.year is None:
            return []
        rows = ((ties.source == a) & (ties.target == b)) | ((ties.source == b) & (ties.target == a))
        if window := self.window(years):
            rows &= self.within(window)
        event, year, weight = ties.event[rows], ties.year[rows], ties.weight[rows]
        events = []
        for index in np.unique(event):
            own = event == index
            lasted = int(year[own].min()), int(year[own].max())
            events.append(Event(ties.events[index], lasted, float(weight[own].sum())))
        return sorted(events, key=lambda event: (-event.weight, event.years))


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
