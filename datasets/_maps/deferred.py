"""What a data set holds to draw its map later.

The map libraries are slow to import, so they are loaded only when a map is asked for.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .._folders import find_files, stamp
from .._model.dataset import Dataset, DrawMap
from .._model.divisions import Division
from .._model.places import Places
from .._model.ties import Years
from .._once import Once
from . import regions
from .gazetteer import Site
from .towns import towns

if TYPE_CHECKING:
    from .base_maps import MapName

CSHAPES_FILE = "borders", "cshapes_2_cow.topojson.xz"


@dataclass(frozen=True, eq=False)
class OnBaseMap:
    """Nodes on the shipped boundaries. Each key of `hosts` is drawn as a part of its value."""

    name: MapName
    sites: Mapping[str, Site]
    hosts: Mapping[str, str] = field(default_factory=dict)
    _maps: Once[DrawMap] = field(default_factory=Once, repr=False)

    def __call__(self, dataset: Dataset, window: Years | None) -> Places:
        return self._maps.get(None, self._prepare)(dataset, window)

    @property
    def exact_positions(self) -> bool:
        """Of a census tract or block, only the county is known."""
        return self.name != "tracts"

    def divisions(self) -> Sequence[Division]:
        return regions.divisions(self.name, self.sites, OnBaseMap)

    def towns(self) -> Sequence[tuple[str, str]]:
        return towns(self.name, self.sites, self.hosts)

    def _prepare(self) -> DrawMap:
        if self.name in ("provinces", "cities", "tracts"):
            from .local_maps import LocalMap

            return LocalMap(self.name, self.sites)
        from .base_maps import SiteMap, base_map

        return SiteMap(base_map(self.name, self.sites.values(), self.hosts), self.sites)


class OnBordersOfTheTime:
    """States by Correlates of War number: on CShapes once it is there, else on today's borders."""

    name: MapName = "world"

    def __init__(self, sites: Mapping[str, Site]) -> None:
        self.sites = sites
        self.today = OnBaseMap("world", sites)
        self.divisions, self.towns = self.today.divisions, self.today.towns
        self._maps: Once[DrawMap] = Once()

    def __call__(self, dataset: Dataset, window: Years | None) -> Places:
        files = find_files(*CSHAPES_FILE)
        if not files or dataset.years is None:
            return self.today(dataset, window)
        from .cshapes import historical_map

        return self._maps.get(stamp(files), lambda: historical_map(files, self.sites, self.today))(
            dataset, window
        )


@dataclass(frozen=True, eq=False)
class AsNetwork:
    """Nodes with no geography: at the given positions, one row for each id, or at computed ones."""

    positions: NDArray[np.float64] | None = None
    _maps: Once[Places] = field(default_factory=Once, repr=False)

    def __call__(self, dataset: Dataset, window: Years | None) -> Places:
        from .network_layout import draw_network

        return self._maps.get(None, lambda: draw_network(dataset, self.positions))
