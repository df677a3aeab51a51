"""What is asked of each seed, what is kept of its answer, and what that answer depends on."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numba
import numpy as np

from twosides import algorithms
from twosides.algorithms import Graph, Pair
from twosides.algorithms._seam import METHODS, GraphTies, PairTies, Side

ROW = np.dtype("<i4")


def _code() -> str:
    digest = hashlib.sha256()
    for folder in (Path(algorithms.__file__).parent, Path(__file__).parent):
        for path in sorted(folder.rglob("*.py"), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


CODE = _code()  # stored answers count only for the code that gave them


class Found(NamedTuple):
    """The pair of one seed. Its sides are packed rows, which are small and can be hashed."""

    row: int
    ratio: float
    best_ratio: float
    volume: float
    target_met: bool
    over_limit: bool
    left: bytes
    right: bytes


@dataclass(frozen=True)
class Search:
    """One question, to be put to every seed of a graph."""

    graph: Graph
    max_volume: float
    target: float | None
    side: Side | None
    method: str

    def seeds(self) -> list[int]:
        """The rows that have a tie, on the side that is asked for."""
        out, into = GraphTies(self.graph).degrees
        return np.flatnonzero(out * (self.side != "right") + into * (self.side != "left")).tolist()

    def best(self, row: int) -> Pair:
        """The costly part, in which the target has no say."""
        seed = self.graph.labels[row]
        variant = METHODS[self.method].variant(self.graph.directed)
        assert variant is not None
        return variant.function(self.graph, seed, max_volume=self.max_volume, side=self.side)

    def run(self, row: int) -> Found:
        best = self.best(row)
        pair = best.retarget(self.target)
        left, right = (rows.astype(ROW).tobytes() for rows in PairTies(pair).rows)
        return Found(
            row, pair.ratio, best.ratio, pair.volume, pair.target_met, pair.over_limit, left, right
        )

    def key(self) -> bytes:
        """Equal for two searches only if their answers are. Labels play no part."""
        asked = self.max_volume, self.target, self.side, self.method
        facts = GraphTies(self.graph).fingerprint(), asked, CODE, np.__version__, numba.__version__
        return hashlib.sha256(repr(facts).encode()).digest()[:16]
