"""Timing, tables and plots, the same in every study."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[1]
COLOURS = {"best": "#2b7fdc", "paper": "#e8790c", "LP": "#5d6877", "CLSZ": "#5d6877"}

Result = TypeVar("Result")


def timed(function: Callable[..., Result], *args: Any, **options: Any) -> tuple[Result, float]:
    """The result, and the processor's seconds: other programs disturb those less than the clock."""
    start = time.process_time()
    result = function(*args, **options)
    return result, time.process_time() - start


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    for line in (header, ["---"] * len(header)):
        print("|", " | ".join(line), "|")
    for row in rows:
        cells = (f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(cells), "|", flush=True)
    print()


@contextmanager
def plot(name: str, columns: int = 1, rows: int = 1) -> Iterator[list[Any]]:
    """Axes to draw on, saved as docs/images/bench-NAME.png."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(4.2 * columns, 3.2 * rows), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False).ravel())
    for each in axes:
        each.spines[["top", "right"]].set_visible(False)
        each.grid(color="#e3e7ec")
        each.set_axisbelow(True)
    yield axes
    path = ROOT / "docs" / "images" / f"bench-{name}.png"
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)
