"""The simplified PageRank of a sketch, and the sweep sets and curve of any vector on its cover."""

from dataclasses import dataclass

import numpy as np

from twosides.algorithms import sweep_curve
from twosides.algorithms._seam import LEFT, Floats, Vertex, descending, signed_pagerank

from .pictures import Line
from .sketch import Sketch

NOISE = 1e-12  # less mass than this is what rounding left behind


@dataclass(frozen=True)
class Sweep:
    """Entry j of each array belongs to the first j vertices of `order`, from none to all."""

    order: list[Vertex]
    volumes: Floats
    mass: Floats
    ratios: Floats
    end: float  # vol(H)

    def at(self, volume: float) -> float:
        """p[volume], the height of the Lovász–Simonovits curve."""
        return float(np.interp(volume, self.volumes, self.mass))

    def line(self, kind: str, stretch: float = 1.0) -> Line:
        x, y = np.append(self.volumes, self.end), np.append(self.mass, self.mass[-1])
        return Line(kind, (stretch * x).tolist(), y.tolist())

    @property
    def best(self) -> int:
        """The size of the first sweep set with the lowest ratio."""
        return 1 + int(self.ratios[1:].round(12).argmin())


def sweep_of(sketch: Sketch, p: Floats) -> Sweep:
    p = np.where((p > NOISE) & (sketch.degrees > 0), p, 0.0)
    if not p.any():
        return Sweep([], np.zeros(1), np.zeros(1), np.ones(1), sketch.cover.volume)
    curve = sweep_curve(sketch.graph, p)
    rows = np.flatnonzero(p)
    rows = rows[descending(p.ravel()[rows] / sketch.degrees.ravel()[rows])]
    count = len(sketch.nodes)
    return Sweep(
        [(sketch.nodes[row % count], 1 + row // count) for row in rows.tolist()],
        np.append(0.0, curve.volumes),
        np.append(0.0, curve.mass),
        np.append(1.0, curve.cuts.ratios),
        curve.cover_volume,
    )


def simplified_pagerank(sketch: Sketch, alpha: float, epsilon: float) -> tuple[Floats, Floats]:
    """σ∘apr(α, seed, r) as the compiled push finds it, and that residual r."""
    diffusion = signed_pagerank(sketch.graph, sketch.row(sketch.seed), LEFT, alpha, epsilon)
    signed = np.zeros(len(sketch.nodes))
    signed[diffusion.rows] = diffusion.mass
    p = np.stack([signed, -signed]).clip(0)
    # The push does not hand back r, but p + pr(α, r) = pr(α, seed) fixes r₁ − r₂.
    r = sketch.start - (p - (1 - alpha) * sketch.walked(p)) / alpha
    return p, (r - r[::-1]).clip(0)
