"""The block models as data sets, with each block drawn as a disc of its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twosides.algorithms._seam import GraphTies

from .._maps.deferred import AsNetwork
from .._model.dataset import Dataset, Defaults
from .._model.ties import Ties
from .block_models import Planted, cbm, cbm_plus, sbm

_CITATION = (
    "Simulated after Macgregor and Sun (2021). Local Algorithms for Finding Densely Connected "
    "Clusters. ICML."
)
_ROOM = 1.5  # the default size, in volumes of the planted pair


class Patch(NamedTuple):
    name: str
    nodes: int
    x: float
    y: float
    radius: float


@dataclass(frozen=True)
class Model:
    """A generator, and its blocks in the order of their nodes."""

    name: str
    title: str
    generate: Callable[[], Planted]
    blocks: Sequence[Patch]
    note: str

    def load(self) -> Dataset:
        from .._maps.network_layout import disc

        graph, left, right = self.generate()
        assert graph.nodes == sum(block.nodes for block in self.blocks)
        ties = GraphTies(graph).edges()
        ids = [str(node) for node in range(graph.nodes)]
        block_of = [block.name for block in self.blocks for _ in range(block.nodes)]
        positions = [
            disc(np.arange(nodes)) * radius * np.sqrt(np.pi / nodes) + (x, y)
            for _, nodes, x, y, radius in self.blocks
        ]
        out, into = GraphTies(graph).degrees
        volume = out[left].sum() + into[right].sum()
        seed = left[int(np.argmax(out[left]))]
        return Dataset(
            self.name,
            self.title,
            ids,
            [f"{block} {node}" for block, node in zip(block_of, ids, strict=True)],
            graph.directed,
            Ties(ties.row, ties.col, ties.data),
            AsNetwork(np.concatenate(positions)),
            period="simulated",
            citation=_CITATION,
            mark="simulated",
            notes=(self.note,),
            planted=([ids[node] for node in left], [ids[node] for node in right]),
            _defaults=Defaults(
                ids[seed],
                size=min(float(_ROOM * volume / graph.volume), 1.0),
                side="left" if graph.directed else None,
            ),
        )


def _ring(names: str, nodes: int, radius: float, first: float) -> list[Patch]:
    """Blocks clockwise on a unit circle, the first at this many degrees."""
    angles = np.radians(first - 360 * np.arange(len(names)) / len(names))
    return [
        Patch(name, nodes, np.cos(angle), np.sin(angle), radius)
        for name, angle in zip(names, angles, strict=True)
    ]


MODELS = (
    Model(
        "sbm",
        "Simulated pair in a random graph",
        lambda: sbm(n1=1000),
        [
            Patch("A", 1000, -3.2, 1.2, 0.8),
            Patch("B", 1000, -3.2, -1.2, 0.8),
            Patch("C", 10_000, 0.6, 0, 2),
        ],
        "A stochastic block model: A and B are tied mostly to each other, and C mostly to itself.",
    ),
    Model(
        "cbm",
        "Simulated cycle of flows",
        lambda: cbm(k=5, n=1000),
        _ring("ABCDE", 1000, 0.4, first=126),
        "A cyclic block model: each of A to E sends mostly to the next. The pair is A to B.",
    ),
    Model(
        "cbm-plus",
        "Simulated cycle of flows with a local pair",
        lambda: cbm_plus(k=3, n=1000, n_local=100),
        [
            *_ring("ABC", 1000, 0.6, first=180),
            Patch("D", 100, -2.4, 0.6, 0.28),
            Patch("E", 100, -2.4, -0.6, 0.28),
        ],
        "A cyclic block model of A, B and C, with a small pair, D and E, that hangs on A.",
    ),
)
