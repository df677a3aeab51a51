"""What a search returns: the pair, and the series of cuts that its plots show."""

from __future__ import annotations

import html
from bisect import bisect_left
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._checks import check_target
from ._graph import Graph
from ._lists import first_few
from ._measures import Rows, imbalance, weights_across

if TYPE_CHECKING:
    import pandas as pd

ROUNDING = 1e-12  # ratios that differ by less are equal


@dataclass(frozen=True, eq=False)
class Cuts:
    """A series of candidate pairs. Entry i has `volumes[i]` and `ratios[i]`."""

    volumes: NDArray[np.float64]
    ratios: NDArray[np.float64]
    _rows: Callable[[int], tuple[Rows, Rows]]  # the graph rows in L and in R of entry i
    _untargeted: int = -1  # in a frontier, the answer when there is no target

    def __len__(self) -> int:
        return len(self.volumes)

    def _first_within(self, target: float | None) -> int:
        """In a frontier, the smallest entry that meets the target, or else the best."""
        if target is None:
            return self._untargeted % len(self)
        return bisect_left(
            range(len(self) - 1), True, key=lambda i: self.ratios[i] <= target + ROUNDING
        )


@dataclass(frozen=True, eq=False)
class Curve:
    """A Lovász–Simonovits curve: `mass[i]` lies on the sweep set of volume `volumes[i]`.

    It starts from (0, 0), which is not listed. Its reference line is x / `cover_volume`.
    Entry i of `cuts` is the pair that point i stands for. The seed alone is no pair, so the
    first point stands for the same pair as the first that has two sides.
    """

    volumes: NDArray[np.float64]
    mass: NDArray[np.float64]
    cover_volume: float
    cuts: Cuts


@dataclass(frozen=True, eq=False, repr=False)
class Pair:
    """Two disjoint sets of nodes, `left` and `right`, with the search that found them.

    Two pairs are equal when they have the same members on the same sides, ratio and volume,
    however they were found. With no target, `target_met` is true.
    """

    target: float | None
    over_limit: bool  # no pair fits max_volume: this is the seed with its best single partner
    seed: Hashable
    method: str
    parameters: Mapping[str, Any]  # the values that really ran
    sweep: Cuts  # every prefix of the raw sweep, or every set of the evolving set process
    frontier: Cuts  # what a target picks from: volumes rise and ratios fall
    curve: Curve
    graph: Graph
    # The members are looked up on first use, so that moving along a frontier costs nothing.
    _cuts: Cuts
    _index: int

    @cached_property
    def left(self) -> tuple[Hashable, ...]:
        """The labels in L, in the graph's order."""
        return tuple(map(self.graph.labels.__getitem__, self._rows[0].tolist()))

    @cached_property
    def right(self) -> tuple[Hashable, ...]:
        """The labels in R, in the graph's order."""
        return tuple(map(self.graph.labels.__getitem__, self._rows[1].tolist()))

    @property
    def ratio(self) -> float:
        """β, or the flow ratio F in a directed graph: 0 is perfect and 1 is worst."""
        return float(self._cuts.ratios[self._index])

    @property
    def volume(self) -> float:
        """vol(L ∪ R), or vol_out(L) + vol_in(R) in a directed graph."""
        return float(self._cuts.volumes[self._index])

    @property
    def target_met(self) -> bool:
        return self.target is None or self.ratio <= self.target + ROUNDING

    @cached_property
    def cut_imbalance(self) -> float | None:
        """½ if all weight between the sides runs one way, 0 if balanced; None if undirected."""
        return imbalance(self.graph, *self._rows) if self.graph.directed else None

    def retarget(self, target: float | None) -> Pair:
        """The answer that the same call gives for another target, with no new search."""
        target = check_target(target)
        index = self.frontier._first_within(target)
        return replace(self, target=target, _cuts=self.frontier, _index=index)

    def at(self, cuts: Cuts, index: int) -> Pair:
        """Entry `index` of `sweep`, `frontier` or `curve.cuts`, as a pair."""
        return replace(self, _cuts=cuts, _index=range(len(cuts))[index])

    def to_frame(self) -> pd.DataFrame:
        """One row for each member: its side, and its weight to the other side and elsewhere."""
        import pandas as pd

        return pd.DataFrame(self._members())

    @cached_property
    def _rows(self) -> tuple[Rows, Rows]:
        left, right = self._cuts._rows(self._index)
        return np.sort(left), np.sort(right)

    @cached_property
    def _ranked(self) -> list[tuple[Rows, NDArray[np.float64]]]:
        """For each side, its rows and their weights to the other side, heaviest first."""
        ranked = []
        for rows, across in zip(self._rows, weights_across(self.graph, *self._rows), strict=True):
            order = np.argsort(-across, kind="stable")
            ranked.append((rows[order], across[order]))
        return ranked

    def _members(self) -> dict[str, Any]:
        """Columns id, name, side, to_other_side and elsewhere; left first, heaviest first."""
        (left, from_left), (right, to_right) = self._ranked
        rows = [*left.tolist(), *right.tolist()]
        across = np.concatenate([from_left, to_right])
        degrees = np.concatenate([self.graph._out_degree[left], self.graph._in_degree[right]])
        elsewhere = degrees - across
        return {
            "id": [self.graph.labels[row] for row in rows],
            "name": [self.graph._name(row) for row in rows],
            "side": ["left"] * len(left) + ["right"] * len(right),
            "to_other_side": across,
            "elsewhere": np.where(elsewhere > ROUNDING * degrees, elsewhere, 0.0),
        }

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pair):
            return NotImplemented
        return (
            (self.left, self.right) == (other.left, other.right)
            and abs(self.ratio - other.ratio) <= 1e-9
            and abs(self.volume - other.volume) <= 1e-9 * self.volume
        )

    def __hash__(self) -> int:
        return hash((self.left, self.right))

    def __repr__(self) -> str:
        left, right = self._listed(3)
        return f"<Pair: {left} {'→' if self.graph.directed else '↔'} {right} | {self._verdict()}>"

    def _repr_html_(self) -> str:
        titles = ("From", "To") if self.graph.directed else ("Left", "Right")
        lines = "".join(
            f'<tr><th>{title} ({len(rows):,})</th><td style="text-align:left">'
            f"{html.escape(names)}</td></tr>"
            for title, rows, names in zip(titles, self._rows, self._listed(20), strict=True)
        )
        return f"<table><caption>{html.escape(self._verdict())}</caption>{lines}</table>"

    def _listed(self, most: int) -> list[str]:
        return [first_few(map(self.graph._name, rows), most, len(rows)) for rows, _ in self._ranked]

    def _verdict(self) -> str:
        words = [f"ratio {self.ratio:.3f}", f"volume {self.volume:,.10g}"]
        if not self.target_met:
            words.append(f"target {self.target:g} not met")
        if self.over_limit:
            words.append("over the size limit")
        return ", ".join(words)
