"""The four kinds of picture, as plain data. `pictures.js` draws them.

A `kind` or `side` is a CSS class, and a legend is a list of such classes with their meanings.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from twosides.algorithms._seam import Floats, Vertex

from .sketch import Edge, Sketch

Sides = Mapping[str, str]  # for each member: "left", "right" or "both"
Legend = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class NetworkPicture:
    """The graph itself. It can be edited unless the step brings a graph of its own."""

    title: str
    nodes: Sequence[tuple[str, float, float]]
    edges: Sequence[tuple[str, str, str]]
    directed: bool
    seed: str
    sides: Sides
    notes: Mapping[str, str]
    marked: str
    editable: bool
    shape: str = "network"


@dataclass(frozen=True)
class Bars:
    """A bar at each copy. Bars in one column lie over each other, the last in front."""

    kind: str
    values: Sequence[Sequence[float]]
    column: int = 0
    labelled: bool = True


@dataclass(frozen=True)
class CoverPicture:
    """The first copies in a row above the second ones. An edge (u, v) joins u₁ to v₂."""

    title: str
    nodes: Sequence[str]
    edges: Sequence[tuple[str, str, str]]
    members: Sequence[Vertex]
    marked: Vertex | None
    bars: Sequence[Bars]
    top: float  # the value of a full bar; a higher one is cut off
    root: bool  # whether heights are square roots, which keeps small values in sight
    threshold: float | None
    legend: Legend
    shape: str = "cover"


@dataclass(frozen=True)
class Tally:
    """For each member: its name, its side, and the kind of each of its edges."""

    title: str
    columns: Sequence[tuple[str, str, Sequence[str]]]
    legend: Legend
    shape: str = "tally"


@dataclass(frozen=True)
class Line:
    kind: str
    x: Sequence[float]
    y: Sequence[float]


@dataclass(frozen=True)
class Mark:
    kind: str
    x: float
    y: float
    label: str = ""
    point: int | None = None  # what a click on it chooses


@dataclass(frozen=True)
class Plot:
    title: str
    x_label: str
    y_label: str
    x_end: float
    y_end: float
    lines: Sequence[Line]
    marks: Sequence[Mark] = ()
    legend: Legend = ()
    x_start: float = 0.0
    y_start: float = 0.0
    close_up: Plot | None = None  # drawn beside this one, with no axes
    shape: str = "plot"


Picture = NetworkPicture | CoverPicture | Tally | Plot


def sides_of(members: Iterable[Vertex]) -> dict[str, str]:
    """A set in the cover, read back in the graph."""
    sides: dict[str, str] = {}
    for node, copy in members:
        sides[str(node)] = "both" if node in sides else ("left", "right")[copy - 1]
    return sides


def lifted(left: Iterable[Hashable], right: Iterable[Hashable]) -> list[Vertex]:
    """L₁ ∪ R₂."""
    return [*((node, 1) for node in left), *((node, 2) for node in right)]


def on_side(sides: Sides, side: str) -> list[str]:
    return sorted(node for node in sides if sides[node] == side)


def edge_kind(sketch: Sketch, sides: Sides, u: str, v: str) -> str:
    """What an edge does for a pair: it runs across, is wasted, or does not count."""
    ends = sides.get(u), sides.get(v)
    if "both" in ends:
        return "plain"
    if ends == ("left", "right") or (ends == ("right", "left") and not sketch.directed):
        return "across"
    counts = ends[0] == "left" or ends[1] == "right" if sketch.directed else any(ends)
    return "wasted" if counts else "plain"


def network(
    sketch: Sketch,
    sides: Sides | None = None,
    *,
    title: str = "The graph G",
    lit: Collection[Edge] | None = None,
    notes: Mapping[str, str] | None = None,
    marked: str = "",
    editable: bool = True,
) -> NetworkPicture:
    """Edges show what they do for the pair, unless `lit` names the ones to stand out."""
    sides = sides or {}

    def kind(u: str, v: str) -> str:
        if lit is None:
            return edge_kind(sketch, sides, u, v)
        return "lit" if (u, v) in lit or (not sketch.directed and (v, u) in lit) else "plain"

    nodes = [(node, *place) for node, place in zip(sketch.nodes, sketch.places, strict=True)]
    edges = [(u, v, kind(u, v)) for u, v in sorted(sketch.edges)]
    return NetworkPicture(
        title, nodes, edges, sketch.directed, sketch.seed, sides, notes or {}, marked, editable
    )


def cover_edges(sketch: Sketch) -> list[Edge]:
    """Each edge {u₁, v₂} of the library's cover, as (u, v)."""
    count = len(sketch.nodes)
    rows, columns = sketch.cover.to_scipy()[:count].nonzero()
    return [(sketch.nodes[u], sketch.nodes[v - count]) for u, v in zip(rows, columns, strict=True)]


def cover(
    sketch: Sketch,
    members: Collection[Vertex] = (),
    *,
    only: Collection[Edge] | None = None,
    lit: Collection[Edge] | None = None,
    marked: Vertex | None = None,
    stacks: Sequence[Bars] = (),
    top: float = 1.0,
    root: bool = False,
    threshold: float | None = None,
    legend: Legend = (),
) -> CoverPicture:
    """Edges show whether they stay in the set or leave it, unless `lit` is given."""

    def kind(u: str, v: str) -> str:
        if lit is not None:
            return "lit" if (u, v) in lit else "plain"
        return ("plain", "wasted", "across")[((u, 1) in members) + ((v, 2) in members)]

    edges = [(u, v, kind(u, v)) for u, v in cover_edges(sketch) if only is None or (u, v) in only]
    title = f"Its {'semi-' if sketch.directed else ''}double cover H"
    title += " (bars on a square-root scale)" if root else ""
    return CoverPicture(
        title, sketch.nodes, edges, sorted(members), marked, stacks, top, root, threshold, legend
    )


def bars(kind: str, values: Floats, column: int = 0, labelled: bool = True) -> Bars:
    return Bars(kind, values.tolist(), column, labelled)


def copy_name(vertex: Vertex) -> str:
    return f"*{vertex[0]}{'₁₂'[vertex[1] - 1]}*"


def cut_and_volume(sketch: Sketch, members: Collection[Vertex]) -> tuple[int, int]:
    """How many edges leave a set in the cover, and how many edge ends the set has."""
    ends = [((u, 1) in members) + ((v, 2) in members) for u, v in cover_edges(sketch)]
    return ends.count(1), sum(ends)
