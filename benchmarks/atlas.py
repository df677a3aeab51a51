"""The atlas of all counties, on one worker and on two."""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

from twosides.algorithms import find_pair
from twosides.datasets import MissingData, load
from twosides.datasets._atlas import build_atlas

from ._report import table, timed

SIZE = 0.01


def main() -> None:
    try:
        counties = load("migration")
    except MissingData:
        counties = load("simulated-migration")
    graph = counties.graph()
    find_pair(graph, graph.labels[0], max_volume=SIZE * graph.volume)  # loads the compiled code
    print(f"{counties.name}: {graph.nodes:,} seeds at size {SIZE:.0%}, written as CSV\n")
    rows, seconds, contents = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        for workers in (1, 2):
            out, start = Path(folder) / f"{workers}.csv", time.perf_counter()
            atlas, processor = timed(build_atlas, counties, out, size=SIZE, workers=workers)
            seconds.append(time.perf_counter() - start)
            contents.append(out.read_bytes())
            each = 1000 * processor / len(atlas.seeds)
            speed_up = seconds[0] / seconds[-1]
            rows.append([workers, f"{seconds[-1]:.1f}", f"{speed_up:.2f}", f"{each:.1f}"])
    table(["Workers", "Seconds", "Speed-up", "Processor ms a seed"], rows)
    seeds = atlas.seeds
    print(
        f"{len(atlas.pairs):,} distinct pairs; {(seeds.left_size + seeds.right_size).mean():.0f} "
        f"members and {len(contents[0]) / len(seeds):,.0f} bytes a seed; "
        f"the two files {'are identical' if contents[0] == contents[1] else 'DIFFER'}."
    )
