"""Where nodes are drawn: projected shapes and points, ready to send to a plot."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Coordinates = NDArray[np.float32]
Positions = NDArray[np.float64]  # one row of x and y for each point
Projection = Callable[[Positions], Positions]


def parted(axes: Any, breaks: Any) -> tuple[Coordinates, Coordinates]:
    """Lines with NaN before each of the breaks, where a plot lifts its pen."""
    x, y = (np.insert(values, breaks, np.nan).astype(np.float32) for values in axes)
    return x, y


@dataclass(frozen=True, eq=False)
class Points:
    """One position for each place."""

    ids: Sequence[str]
    names: Sequence[str]
    x: Coordinates
    y: Coordinates


@dataclass(frozen=True, eq=False)
class Shapes:
    """Outlines packed end to end: shape i is `x[offsets[i]:offsets[i + 1]]`.

    NaN parts the rings of one shape, and a hole winds the other way. Shapes come largest first,
    so where two overlap, the smaller is painted last.
    """

    anchors: Points  # the id, the name and a point inside each shape
    x: Coordinates
    y: Coordinates
    offsets: NDArray[np.int32]

    def as_one(self) -> tuple[Coordinates, Coordinates]:
        """x and y with NaN between the shapes too, to draw them all as one."""
        return parted((self.x, self.y), self.offsets[1:-1])


@dataclass(frozen=True, eq=False)
class Places:
    """All that a map shows in one window, with x and y in one unit and y pointing up.

    An id stands at most once among `shapes` and `points`. An id need not be a node (it is then
    drawn as having no data), and a node need not have a place.
    """

    shapes: Shapes | None = None
    points: Points | None = None  # markers, or the nodes of a network layout
    backdrop: Shapes | None = None  # land under the points, which cannot be clicked
    borders: tuple[Coordinates, Coordinates] | None = None  # NaN-parted lines over the shapes
    # GeoJSON geometries in longitude and latitude, None for an id with no place.
    # A network layout has no such function.
    geometries: Callable[[Sequence[str]], list[dict[str, Any] | None]] | None = None
    credit: str = ""
    # The eastern edge of a map of the whole world, from south to north. Beyond it lies the west.
    rim: tuple[Coordinates, Coordinates] | None = None
    licence: str = ""  # the notice that must go with any copy of the outlines
    focus: Collection[str] | None = None  # the places that the whole map frames, if not all
    # Groups that are drawn as their members, which keep their outlines; the heaviest first.
    parts: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def geographic(self) -> bool:
        return self.geometries is not None
