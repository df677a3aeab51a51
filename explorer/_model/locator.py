"""Look-ups between node ids and positions on the map."""

from collections.abc import Hashable, Iterable
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Graph
from twosides.algorithms._seam import Cache, GraphTies
from twosides.datasets._seam import Places, displayed

Box = tuple[float, float, float, float]  # left, bottom, right, top
Index = NDArray[np.intp]


class Locator:
    """Numbers the places of a map: the shapes first, then the points."""

    def __init__(self, places: Places) -> None:
        # No reference to `places` itself, which owns this in the cache of locators.
        self.shapes, self.backdrop, self.borders = places.shapes, places.backdrop, places.borders
        self.geometries, self.credit, self.licence = (
            places.geometries,
            places.credit,
            places.licence,
        )
        self.geographic, self.rim = places.geographic, places.rim
        parts = [p for p in (self.shapes and self.shapes.anchors, places.points) if p]
        self.shape_count = len(self.shapes.anchors.ids) if self.shapes else 0
        self.ids = [node for part in parts for node in part.ids]
        self.names = [displayed(name) for part in parts for name in part.names]
        self.x = np.concatenate([np.empty(0, np.float32), *(part.x for part in parts)])
        self.y = np.concatenate([np.empty(0, np.float32), *(part.y for part in parts)])
        self._numbers: dict[Hashable, int] = {node: i for i, node in enumerate(self.ids)}
        # A group that is drawn as its members stands at the heaviest of them.
        self.parts = {key: self.numbers(nodes) for key, nodes in places.parts.items()}
        self._groups = {int(own[0]): key for key, own in self.parts.items() if len(own)}
        self._numbers.update({key: number for number, key in self._groups.items()})
        self._rows: WeakKeyDictionary[Graph, Index] = WeakKeyDictionary()
        self._boxes = np.stack([self.x, self.y, self.x, self.y], axis=1)
        if self.shapes:
            starts = self.shapes.offsets[:-1]
            for side, (edge, values) in enumerate(
                (e, v) for e in (np.fmin, np.fmax) for v in (self.shapes.x, self.shapes.y)
            ):
                self._boxes[: self.shape_count, side] = edge.reduceat(values, starts)
        low, high = self._boxes[:, :2], self._boxes[:, 2:]
        self._whole = np.array([*low.min(0), *high.max(0)] if len(low) else [0] * 4)
        if places.focus and len(focus := self.numbers(places.focus)):
            self._whole = np.array(self.box(focus, margin=0.04))

    def __contains__(self, node: Hashable) -> bool:
        return node in self._numbers

    def node(self, number: int) -> str:
        return self._groups.get(number, self.ids[number])

    def numbers(self, nodes: Iterable[Hashable]) -> Index:
        """The places of those nodes that have one."""
        return np.array([n for node in nodes if (n := self._numbers.get(node)) is not None], int)

    def of_rows(self, graph: Graph) -> Index:
        """The place of each row of the graph, or -1."""
        if graph not in self._rows:
            self._rows[graph] = np.array([self._numbers.get(node, -1) for node in graph.labels])
        return self._rows[graph]

    def has_data(self, graph: Graph | None) -> NDArray[np.bool_]:
        flags = np.zeros(len(self.ids), bool)
        if graph is not None:
            tied = self.of_rows(graph)[GraphTies(graph).weights > 0]
            flags[tied[tied >= 0]] = True
        for own in self.parts.values():
            flags[own] = flags[own[:1]].any()
        return flags

    def box(self, numbers: Index | None = None, margin: float = 0.12) -> Box:
        """A view of these places, or of the whole map, with a margin."""
        boxes, whole = self._boxes, self._whole
        reach = float(max(whole[2:] - whole[:2])) or 1.0
        if numbers is None or not len(numbers):
            low, high = whole[:2], whole[2:]
            margin = reach * (0.01 if self.shapes else 0.05)
        else:
            # A far island would drag the view out to sea, so stay near each place's anchor.
            anchors = np.stack([self.x[numbers], self.y[numbers]], axis=1)
            low = np.maximum(boxes[numbers, :2], anchors - reach / 12).min(0)
            high = np.minimum(boxes[numbers, 2:], anchors + reach / 12).max(0)
            margin = max(margin * float(max(high - low)), reach / 80)
        (left, bottom), (right, top) = (low - margin).tolist(), (high + margin).tolist()
        return left, bottom, right, top

    def nearest_point(self, x: float, y: float, reach: float) -> int | None:
        first = self.shape_count
        distance = np.hypot(self.x[first:] - x, self.y[first:] - y)
        return first + int(distance.argmin()) if (distance <= reach).any() else None

    def rings(self, number: int) -> list[NDArray[np.float32]]:
        """The outline of one shape, as arrays of x and y."""
        assert self.shapes is not None
        part = slice(*self.shapes.offsets[number : number + 2])
        points = np.stack([self.shapes.x[part], self.shapes.y[part]], axis=1)
        pieces = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
        return [ring for piece in pieces if len(ring := piece[~np.isnan(piece[:, 0])])]


_LOCATORS: Cache[Locator] = Cache()


def locator_for(places: Places) -> Locator:
    return _LOCATORS.get(places, None, lambda: Locator(places))
