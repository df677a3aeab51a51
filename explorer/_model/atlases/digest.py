"""What the page keeps of an atlas: a ratio for each seed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms._seam import METHODS, TIGHTEST
from twosides.datasets import Atlas
from twosides.datasets._seam import Listing

from ..locator import Index, Locator

_SAME = 0.02  # ratios this close tell no places apart


@dataclass(frozen=True, eq=False)
class Shading:
    """The map's layer. Its bands divide the range of the ratios evenly."""

    seeds: list[str]
    ratios: NDArray[np.float64]
    title: str = "Best ratio"

    @property
    def ends(self) -> tuple[str, str]:
        low, high = self._range()
        return f"≤{low:.2f}" if low else "0", f"≥{high:.2f}"

    def bands(self, locator: Locator, count: int) -> tuple[Index, Index]:
        placed = np.array([seed in locator for seed in self.seeds], bool)
        low, high = self._range()
        along = (self.ratios[placed] - low) / (high - low)
        # The first and the last band hold what lies beyond the ends.
        bands = np.clip(np.ceil(along * (count - 2) - 1e-9), 0, count - 2) + (along >= 1 - 1e-9)
        return locator.numbers(self.seeds), bands.astype(np.intp)

    def _range(self) -> tuple[float, float]:
        """It leaves out the extremes, which would crowd all the rest into one band."""
        low, high = np.quantile(self.ratios, [0.08, 0.85]).round(2).tolist()
        return low, max(high, round(low + _SAME, 2))


@dataclass(frozen=True, eq=False)
class Digest:
    method: str
    target: float | None
    seeds: list[str]
    best: Shading
    at_target: Shading
    global_share: float  # of the seeds, whose pair holds over half of the graph

    @classmethod
    def of(cls, atlas: Atlas) -> Digest:
        rows = [row for row in Listing(atlas).seeds if row["rank"] is not None]
        seeds = [row["seed"] for row in rows]
        best, ratios, shares = (
            np.array([row[column] for row in rows]) for column in ("best_ratio", "ratio", "share")
        )
        method = atlas.parameters.get("method", TIGHTEST.key)
        return cls(
            method=method,
            target=atlas.parameters["target"],
            seeds=seeds,
            best=Shading(
                seeds, best, "Own pair’s ratio" if METHODS[method].own_size else "Best ratio"
            ),
            at_target=Shading(seeds, ratios, "Ratio at the target"),
            global_share=float(np.mean(shares > 0.5)),
        )

    def best_is_flat(self) -> bool:
        """Whether most seeds reach one and the same ratio, as they do when the size is large."""
        ratios = self.best.ratios
        return bool(np.mean(np.abs(ratios - np.median(ratios)) <= _SAME / 2) > 0.5)
