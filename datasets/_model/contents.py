"""What a data set holds: named nodes and dated ties, which give a graph for any window of years."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from twosides.algorithms import Graph, InputError
from twosides.algorithms._seam import Cache

from .._once import Once
from .._words import counted, displayed, span
from .divisions import Divided, Division, Regions, of_columns
from .names import Names
from .places import Places
from .ties import Break, Ties, Time, Years
from .traits import Trait, of_attributes
from .weighting import WEIGHTINGS

# Called with the share that is done and a few words. It may raise, which cancels the work.
Progress = Callable[[float, str], None]
DrawMap = Callable[[Any, Years | None], Places]  # gives a data set's map of a window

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
    others: frozenset[str] = frozenset()  # the ids that are no such place, as Stateless is none

    def count(self, ids: Sequence[Any]) -> str:
        """Such as "180 countries and 2 other nodes"."""
        others = len(self.others.intersection(ids)) if self.others else 0
        rest = f" and {counted(others, 'other node')}" if others else ""
        return f"{len(ids) - others:,} {self.places}{rest}"


@dataclass(frozen=True)
class Defaults:
    """The question that the explorer opens on. With no seed it picks one; with no years, all."""

    seed: str | None = None
    years: Years | None = None
    size: float = 1.0  # a share of the graph's volume
    target: float | None = None
    side: Literal["left", "right"] | None = None
    main_years: Years | None = None  # for the overview, if not `years`


@dataclass(frozen=True, eq=False)
class Lineage:
    """How a data set was made from another."""

    parent: Contents
    method: Literal["grouped", "within"]
    argument: Any  # that makes it again
    words: str  # the level's groups, or the region's name
    members: Mapping[str, Sequence[str]] = field(default_factory=dict)  # of each group
    for_a_seed: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Contents:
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
    # What a file says of its nodes: for each column, a text or a number for those that have one.
    _attributes: Mapping[str, Mapping[str, str | float]] = field(default_factory=dict)
    _given_divisions: Sequence[Division] = ()
    _lineage: Lineage | None = None

    def __repr__(self) -> str:
        when = span(self.years) if self.years else self.period
        kind = "directed" if self.directed else "undirected"
        facts = [self._wording.count(self.ids), kind, when, self.mark]
        return f"<Dataset {self.name}: {', '.join(filter(None, facts))}>"

    def __post_init__(self) -> None:
        ids, names = tuple(self.ids), tuple(self.names)
        inner = partial(_inner_names, self._draw_map, self._lineage)
        self._naming: Names
        self._time: Time
        self._index: Once[Regions]
        vars(self).update(
            ids=ids,
            names=names,
            _naming=Names(self.name, self._wording.place, ids, names, self._aliases, inner),
            _index=Once(),
            _time=Time(self.name, self._ties, self._over_years, self._breaks),
        )

    @property
    def years(self) -> Years | None:
        """The first and last year, or None with no time axis."""
        return self._time.years

    @cached_property
    def _as_told(self) -> Self:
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

    @property
    def _steps(self) -> list[Lineage]:
        """From the data as it was loaded to this."""
        return [*self._lineage.parent._steps, self._lineage] if self._lineage else []

    @property
    def _root(self) -> Contents:
        """The data as it was loaded."""
        return self._lineage.parent._root if self._lineage else self

    def _divisions(self) -> list[Division]:
        """Of two with one key, the user's own comes first and wins."""
        mapped = self._draw_map.divisions() if isinstance(self._draw_map, Divided) else ()
        found: dict[str, Division] = {}
        for division in (*self._given_divisions, *mapped, *self._column_divisions):
            found.setdefault(division.key, division)
        return list(found.values())

    @cached_property
    def _column_divisions(self) -> list[Division]:
        return list(of_columns(self._attributes))

    @cached_property
    def _own_traits(self) -> list[Trait]:
        columns = self._attributes
        return of_attributes(columns, self._naming.rows, self._weights) if columns else []

    def _regions(self) -> Regions:
        divisions = self._divisions()
        return self._index.get(
            tuple(one.download for one in divisions),
            lambda: Regions(self.name, divisions, self._naming.rows),
        )

    @cached_property
    def _weights(self) -> NDArray[np.float64]:
        """Of each node, in all rows."""
        ties, nodes = self._ties, len(self.ids)
        ends = (np.bincount(end, ties.weight, nodes) for end in (ties.source, ties.target))
        return np.asarray(sum(ends), np.float64)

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
        ties, ids, names = self._ties, self.ids, self.names
        rows, among = self._time.rows(window)
        source, target, weight = ties.source[rows], ties.target[rows], ties.weight[rows]
        unnamed = None if ties.unnamed is None else ties.unnamed[rows]
        if window and not len(weight):
            where = "".join(f" within {one.words}" for one in self._steps if one.method == "within")
            raise InputError(f"{self.name} has no ties{where} in {span(window)}: widen the window.")
        if unnamed is not None and weighting != "gross":
            source, target = np.r_[source, target], np.r_[target, source]
            weight = np.r_[weight, unnamed]
        weight = weight if among == 1 else weight / among
        self._check_weights(source, target, weight)
        some = window or self._over_years == "last"
        if some and not (named := self._named_by(source, target)).all():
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


def _inner_names(draw_map: DrawMap, lineage: Lineage | None) -> Sequence[tuple[str, str]]:
    """The members of the groups, and the towns."""
    if lineage is None:
        return draw_map.towns() if isinstance(draw_map, Divided) else ()
    names = lineage.parent._naming
    groups = {node: group for group, nodes in lineage.members.items() for node in nodes}
    spelt = [*((names.plain(node), node) for node in groups), *zip(groups, groups, strict=True)]
    members = [(text, groups[node]) for text, node in (*spelt, *names.aliases) if node in groups]
    return [*((text, groups.get(node, node)) for text, node in names.inner()), *members]
