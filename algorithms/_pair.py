"""What a search returns: the pair, and the series of cuts that its plots show."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._graph import Graph

if TYPE_CHECKING:
    import pandas as pd

Side = Literal["left", "right"]
Rows = NDArray[np.integer]


@dataclass(frozen=True, eq=False)
class Cuts:
    """A series of candidate pairs. Entry i has `volumes[i]` and `ratios[i]`."""

    volumes: NDArray[np.float64]
    ratios: NDArray[np.float64]
    _rows: Callable[[int], tuple[Rows, Rows]]  # the graph rows in L and in R of entry i

    def __len__(self) -> int:
        return len(self.volumes)


@dataclass(frozen=True, eq=False)
class Curve:
    """A Lovász–Simonovits curve: `mass[i]` lies on the sweep set of volume `volumes[i]`.

    It starts from (0, 0), which is not listed. Its reference line is x / `cover_volume`.
    Entry i of `cuts` is the pair that point i stands for.
    """

    volumes: NDArray[np.float64]
    mass: NDArray[np.float64]
    cover_volume: float
    cuts: Cuts


@dataclass(frozen=True, eq=False)
class Pair:
    """Two disjoint sets of nodes, with the search that found them."""

    left: tuple[Hashable, ...]
    right: tuple[Hashable, ...]
    ratio: float
    volume: float
    target: float | None
    target_met: bool
    cut_imbalance: float | None
    over_limit: bool  # no pair fits max_volume: this is the seed with its best single partner
    seed: Hashable
    method: str
    parameters: Mapping[str, Any]  # the values that really ran
    sweep: Cuts  # every prefix of the raw sweep, or every set of the evolving set process
    frontier: Cuts  # what a target picks from: volumes rise and ratios fall
    curve: Curve
    graph: Graph

    def retarget(self, target: float | None) -> Pair:
        """The answer that the same call gives for another target, with no new search."""
        raise NotImplementedError

    def at(self, cuts: Cuts, index: int) -> Pair:
        """Entry `index` of `sweep`, `frontier` or `curve.cuts`, as a pair."""
        raise NotImplementedError

    def _members(self) -> dict[str, Any]:
        """Columns id, name, side, to_other_side and elsewhere; left first, heaviest first."""
        raise NotImplementedError

    def to_frame(self) -> pd.DataFrame:
        """One row for each member: its side, and its weight to the other side and elsewhere."""
        raise NotImplementedError
