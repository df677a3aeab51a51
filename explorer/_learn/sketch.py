"""The small graphs that lessons are taught on, and a student's edits to them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_lowercase

import numpy as np
from scipy.sparse.csgraph import shortest_path

from twosides.algorithms import Graph, InputError, double_cover
from twosides.algorithms._seam import Floats

Edge = tuple[str, str]


@dataclass(frozen=True)
class Sketch:
    """An unweighted graph whose nodes are letters, each with a place in the unit square."""

    key: str
    title: str
    places: tuple[tuple[float, float], ...]
    edges: frozenset[Edge] = frozenset()  # the ends of an undirected edge are in order
    directed: bool = False
    seed: str = "a"

    @property
    def nodes(self) -> tuple[str, ...]:
        return tuple(ascii_lowercase[: len(self.places)])

    @cached_property
    def graph(self) -> Graph:
        matrix = np.zeros((len(self.places),) * 2)
        for u, v in self.edges:
            matrix[self.row(u), self.row(v)] = 1
        matrix = matrix if self.directed else matrix + matrix.T
        return Graph.from_scipy(matrix, self.directed, labels=self.nodes)

    @cached_property
    def cover(self) -> Graph:
        return double_cover(self.graph)

    @cached_property
    def degrees(self) -> Floats:
        """The degree of each copy, as a vector on the cover."""
        return np.asarray(self.cover.to_scipy().sum(axis=1), np.float64).reshape(2, -1)

    @cached_property
    def walk(self) -> Floats:
        """W, the lazy walk on the cover. A copy with no edge keeps what it has."""
        steps = self.cover.to_scipy().toarray() + np.diag(self.degrees.ravel() == 0)
        return (np.eye(len(steps)) + steps / steps.sum(axis=1, keepdims=True)) / 2

    @property
    def start(self) -> Floats:
        """All the mass on the first copy of the seed."""
        vector = np.zeros((2, len(self.places)))
        vector[0, self.row(self.seed)] = 1
        return vector

    def walked(self, p: Floats, steps: int = 1) -> Floats:
        return (p.ravel() @ np.linalg.matrix_power(self.walk, steps)).reshape(p.shape)

    def pagerank(self, alpha: float, start: Floats) -> Floats:
        """The exact pr(α, start) on the cover, from its defining equation."""
        system = np.eye(start.size) - (1 - alpha) * self.walk
        return np.linalg.solve(system.T, alpha * start.ravel()).reshape(start.shape).clip(0)

    @property
    def rewired(self) -> bool:
        return self.edges != SKETCHES[self.key].edges

    def odd_cycle(self) -> list[str]:
        """The nodes of a shortest odd cycle in the seed's reach, the first again at the end.

        It is a shortest path between the two copies of a node. If there is none, it is empty.
        """
        count = len(self.nodes)
        far, before = shortest_path(self.cover.to_scipy(), return_predecessors=True)
        lengths, from_seed = far.diagonal(count), far[self.row(self.seed), :count]
        if np.isinf(lengths[self.row(self.seed)]):
            return []
        start = min(np.flatnonzero(np.isfinite(from_seed)), key=lambda row: lengths[row])
        path = [start + count]
        while path[-1] != start:
            path.append(before[start, path[-1]])
        return [self.nodes[row % count] for row in path]

    def row(self, node: str) -> int:
        if node not in self.nodes:
            raise InputError(f"A node here is a letter from a to {self.nodes[-1]}, not {node!r}.")
        return self.nodes.index(node)

    def with_seed(self, node: str) -> Sketch:
        return replace(self, seed=self.nodes[self.row(node)])

    def toggled(self, u: str, v: str) -> Sketch:
        """With this edge if it was missing, and without it if it was there."""
        return replace(self, edges=self.edges ^ {self._edge(u, v)})

    def with_edges(self, text: str) -> Sketch:
        """With just the edges of a text such as `ab-bc`."""
        words = [word for word in text.split("-") if word]
        return replace(self, edges=frozenset(self._edge(word[0], word[1:]) for word in words))

    def _edge(self, u: str, v: str) -> Edge:
        if self.row(u) == self.row(v):
            raise InputError("An edge needs two different nodes.")
        return (u, v) if self.directed or u < v else (v, u)


def _ring(count: int, x: float = 0.5, width: float = 0.5) -> tuple[tuple[float, float], ...]:
    turns = [2 * math.pi * i / count for i in range(count)]
    return tuple((x - width * math.cos(turn), 0.5 - math.sin(turn) / 2) for turn in turns)


def _circulant(key: str, title: str, count: int, *jumps: int) -> Sketch:
    letters = ascii_lowercase[:count]
    edges = [letters[i] + letters[(i + jump) % count] for i in range(count) for jump in jumps]
    return Sketch(key, title, _ring(count)).with_edges("-".join(edges))


_PAIR = Sketch(
    "pair",
    "A pair and a clique",
    (
        *((0.0, y) for y in (0.14, 0.5, 0.86)),
        *((0.34, y) for y in (0.0, 0.33, 0.67, 1.0)),
        *((0.62, 0.24), (0.86, 0.06), (1.0, 0.5), (0.86, 0.94), (0.62, 0.76)),
    ),
).with_edges("ad-ae-af-bd-be-bf-bg-ce-cf-cg-ef-gl-hi-hj-hk-hl-ij-ik-il-jk-jl-kl")
_THREAD = Sketch(
    "thread",
    "Two pairs and a thread",
    (
        *((0.0, 0.3), (0.0, 0.7), (0.27, 0.1), (0.27, 0.5), (0.27, 0.9)),
        *((x, y) for x in (0.62, 1.0) for y in (0.1, 0.5, 0.9)),
    ),
).with_edges("ac-ad-ae-bc-bd-be-cd-eh-fi-fj-fk-gi-gj-gk-hi-hj-hk")
_FLOW = Sketch(
    "flow",
    "A flow and a loop",
    (
        *((x, y) for x in (0.0, 0.4) for y in (0.0, 0.5, 1.0)),
        *((0.72, 0.2), (1.0, 0.2), (1.0, 0.8), (0.72, 0.8)),
    ),
    directed=True,
).with_edges("ad-ae-bd-be-bf-ce-cf-fe-dg-gh-hi-ij-jg-jf-ji-ig-hj")

# The Paley graph on 13 nodes: each node is joined to those a square away, modulo 13.
EXPANDER = _circulant("expander", "An expander", 13, 1, 3, 4)
ONE_ARC = Sketch("arc", "One arc", ((0.15, 0.5), (0.85, 0.5)), directed=True).with_edges("ab")

SKETCHES: Mapping[str, Sketch] = {
    sketch.key: sketch
    for sketch in (
        _PAIR,
        _circulant("odd-cycle", "An odd cycle", 7, 1),
        _circulant("even-cycle", "An even cycle", 8, 1),
        EXPANDER,
        _THREAD,
        _FLOW,
        Sketch("loop", "A one-way ring", _ring(5), directed=True).with_edges("ab-bc-cd-de-ea-ac"),
    )
}


def sketches_for(directed: bool) -> dict[str, Sketch]:
    """The graphs of one kind. Lessons open on the first."""
    return {key: sketch for key, sketch in SKETCHES.items() if sketch.directed == directed}
