"""`best` against `paper` at equal volume, since a larger pair can win by size alone."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from twosides.algorithms import Pair

from ._report import COLOURS, table


def ratio_within(pair: Pair, volume: float) -> float:
    """The lowest ratio on the frontier at this volume or less."""
    return float(pair.frontier.ratios.min(initial=1, where=pair.frontier.volumes <= volume))


def compare(results: Sequence[tuple[Pair, Pair]], shares: Sequence[float]) -> None:
    """Given (best, paper) for many seeds, tabulate both frontiers at these shares of the graph."""
    lines = []
    for share in shares:
        ratios = np.array(
            [[ratio_within(pair, share * pair.graph.volume) for pair in both] for both in results]
        )
        best, paper = ratios[(ratios < 1).all(axis=1)].T
        counts = int((best < paper - 0.01).sum()), int((best > paper + 0.01).sum())
        lines.append([f"{100 * share:g}%", len(best), best.mean(), paper.mean(), *counts])
    print("Mean ratio at equal volume, and the seeds at which the two differ by over 0.01.\n")
    table(["Volume up to", "Seeds", "best", "paper", "best wins", "paper wins"], lines)


def draw(axes: Any, title: str, best: Pair, paper: Pair, most: float) -> None:
    for name, pair in (("best", best), ("paper", paper)):
        shares = np.append(100 * pair.frontier.volumes / pair.graph.volume, 100 * most)
        ratios = np.append(pair.frontier.ratios, pair.frontier.ratios[-1])
        axes.step(shares, ratios, where="post", label=name, color=COLOURS[name])
    axes.set(title=title, xlabel="volume, % of the graph", ylabel="lowest ratio", ylim=(0, 1))
    axes.legend(frameon=False)
