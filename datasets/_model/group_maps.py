"""The maps of data sets that are made from another, each drawn from that one's map."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from weakref import ref

from twosides.algorithms._seam import Cache

from .places import Places, Shapes
from .ties import Years

_MAPS: Cache[Places] = Cache()
_OUTLINES: Cache[tuple[Shapes | None]] = Cache()  # which the maps of many windows share


@dataclass(frozen=True, eq=False)
class _Derived:
    parent: Callable[[Years | None], Places]

    def __call__(self, _: object, window: Years | None) -> Places:
        places = self.parent(window)
        return _MAPS.get(self, ref(places), lambda: self._draw(places))

    def _draw(self, places: Places) -> Places:
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Framed(_Derived):
    focus: Collection[str]

    def _draw(self, places: Places) -> Places:
        return replace(places, focus=self.focus)


@dataclass(frozen=True, eq=False)
class Parted(_Derived):
    """Nothing is drawn anew, so a page keeps the outlines that it has."""

    members: Mapping[str, Sequence[str]]

    def _draw(self, places: Places) -> Places:
        return replace(places, parts=self.members, geometries=_united(places, self.members))


@dataclass(frozen=True, eq=False)
class Merged(_Derived):
    groups: Mapping[str, str]  # of each place
    names: Mapping[str, str]
    members: Mapping[str, Sequence[str]]  # the nodes of each group, the heaviest first

    def _draw(self, places: Places) -> Places:
        from . import merging  # Shapely is slow to import

        focus, shapes = places.focus, places.shapes
        groups = {n: key for n, key in self.groups.items() if focus is None or n in focus}
        if shapes:
            merge = partial(merging.shapes, shapes, groups, self.names, self.members)
            (shapes,) = _OUTLINES.get(self, ref(shapes), lambda: (merge(),))
        drawn = set(shapes.anchors.ids if shapes else ())
        return replace(
            places,
            shapes=shapes,
            points=places.points and merging.points(places.points, groups, self.names, drawn),
            geometries=_united(places, self.members),
            focus=focus and {groups.get(place, place) for place in focus},
        )


def _united(places: Places, members: Mapping[str, Sequence[str]]) -> Any:
    of_places = places.geometries

    def geometries(ids: Sequence[str]) -> list[dict[str, Any] | None]:
        from .merging import geometry

        assert of_places is not None
        return [geometry(of_places(members.get(node, [node]))) for node in ids]

    return of_places and geometries
