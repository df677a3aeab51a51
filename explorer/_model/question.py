"""One question about a data set.

The page, the notebook and the command line all ask through this module.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, cast

from twosides.algorithms import Graph, InputError, Pair
from twosides.algorithms._seam import (
    METHODS,
    PINS,
    TIGHTEST,
    TUNING,
    GraphTies,
    Method,
    Side,
    Variant,
)
from twosides.datasets import Dataset
from twosides.datasets._seam import Facets, Years, displayed, span

from . import parsing
from .finding import Absent
from .scope import Together


@dataclass(frozen=True)
class Question:
    """All that a search depends on. The target is not here: it only picks from the result."""

    dataset: Dataset
    seed: str
    years: Years | None = None
    size: float = 1.0
    side: Side | None = None
    method: str = TIGHTEST.key
    weighting: str | None = None
    alpha: float | None = None
    epsilon: float | None = None
    steps: int | None = None
    left: tuple[str, ...] = ()  # pinned there
    right: tuple[str, ...] = ()
    without: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if isinstance(self.seed, Together):  # from here on it is a node like any other
            vars(self).update(dataset=self.seed.dataset, seed=str(self.seed))

    @property
    def pins(self) -> dict[str, tuple[str, ...]]:
        return {name: nodes for name in PINS if (nodes := getattr(self, name))}

    @property
    def idle_pins(self) -> tuple[str, ...]:
        """The places pinned to a side on which they have no ties in this window: set aside."""
        if not (self.left or self.right):
            return ()
        try:
            ties = GraphTies(self.graph())
        except InputError:  # an empty window
            return (*self.left, *self.right)
        sides = enumerate((self.left, self.right))
        return tuple(node for way, nodes in sides for node in nodes if not ties.totals(node)[way])

    @property
    def seed_name(self) -> str:
        """The seed's name for a reader, also if it is no node."""
        seed, names = self.seed, self.facets.names
        if seed in names.rows:
            return names.shown(seed)
        return displayed(seed.name if isinstance(seed, Absent) else names.absent.get(seed, seed))

    @property
    def key(self) -> Hashable:
        """All but the data set, which owns what is cached for the question."""
        return tuple(value for value in vars(self).values() if value is not self.dataset)

    def graph(self) -> Graph:
        return self.dataset.graph(self.years, self.weighting)

    @property
    def facets(self) -> Facets:
        return Facets(self.dataset)

    @property
    def way(self) -> Method:
        return METHODS[self.method]

    @property
    def variant(self) -> Variant:
        parsing.choice(self.method, "method for this data", methods_for(self.dataset))
        return cast(Variant, self.way.variant(self.dataset.directed))

    def by(self, method: str) -> Question:
        """The same question, put to another method."""
        size = carried("size", self.size, self.dataset, self.method, method)
        pins: dict[str, Any] = {} if METHODS[method].takes_pins else dict.fromkeys(PINS, ())
        return replace(self, method=method, size=size, **pins)

    def arguments(self, graph: Graph) -> dict[str, Any]:
        """The keyword arguments of the library function that answers."""
        volume = self.size * graph.volume
        ties, idle = GraphTies(graph), self.idle_pins
        # A place that has no ties in this window is out already.
        tied = {
            name: [node for node in nodes if node not in idle and any(ties.totals(node))]
            for name, nodes in self.pins.items()
        }
        return self.variant.arguments(
            volume=volume,
            max_volume=None if self.way.own_size and self.size >= 1 else volume,
            side=self.side,
            **{name: getattr(self, name) for name in TUNING},
            **{name: nodes for name, nodes in tied.items() if nodes},
        )

    def search(self) -> Pair:
        """The best pair within the size, which carries the frontier for every target."""
        graph, variant = self.graph(), self.variant
        self._check_seed(graph)
        if self.pins and not self.way.takes_pins:
            raise InputError("Only the method natural takes pins.")
        return variant.function(graph, self.seed, **self.arguments(graph))

    def _when(self) -> str:
        return f" in {span(self.facets.time.counted(self.years))}" if self.years else ""

    def _check_seed(self, graph: Graph) -> None:
        out, into = GraphTies(graph).totals(self.seed)
        name = self.seed_name
        if (region := self.facets.groups.region) and self.seed not in self.facets.names.rows:
            raise InputError(f"{name} lies outside {displayed(region)}.")
        if not out and not into:
            when = self._when() if self.seed in self.facets.names.rows else ""
            when = f" within {displayed(region)}{when}" if region else when
            raise InputError(f"{name} has no ties{when or ' in this data'}.")
        if self.side == "left" and not out:
            raise InputError(
                f"Nothing flows out of {name}{self._when()}, so it cannot be a source."
            )
        if self.side == "right" and not into:
            raise InputError(
                f"Nothing flows into {name}{self._when()}, so it cannot be a destination."
            )


def usual(dataset: Dataset, method: str) -> dict[str, Any]:
    """The target and the size that a method opens on. The natural pair needs neither."""
    if METHODS[method].own_size:
        return {"target": None, "size": 1.0}
    return {"target": Facets(dataset).defaults.target, "size": Facets(dataset).defaults.size}


def carried(name: str, value: Any, dataset: Dataset, old: str, new: str) -> Any:
    """The target or size after a change of method. Only one that the user chose is kept."""
    return usual(dataset, new)[name] if value == usual(dataset, old)[name] else value


def methods_for(dataset: Dataset) -> dict[str, Method]:
    return {key: m for key, m in METHODS.items() if m.variant(dataset.directed)}
