"""What the commands that search from every seed share: their windows, and resuming."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from twosides.algorithms import InputError
from twosides.algorithms._seam import compile_all
from twosides.datasets import Dataset
from twosides.datasets._seam import Progress, Years, checkpoint_path

from .._model import parsing, settings
from . import source, terminal


def add_arguments(parser: ArgumentParser) -> None:
    series = parser.add_argument_group("a series of windows")
    series.add_argument("--windows", metavar="A-B,C-D", help="these windows")
    series.add_argument("--width", metavar="N", help="windows of N years that cover --years")
    series.add_argument("--step", metavar="N", help="years between their starts (default: --width)")


@contextmanager
def resumable(out: Path) -> Iterator[Progress]:
    with terminal.waiting():
        compile_all()
    try:
        with terminal.progress() as progress:
            yield progress
    except KeyboardInterrupt:
        if checkpoint_path(out).exists():
            terminal.say(f"Run the same command to resume from {checkpoint_path(out)}.")
        raise


def when(options: Namespace, data: Dataset) -> dict[str, Any]:
    if options.step is not None and options.width is None:
        raise InputError("--step needs --width.")
    if options.windows is not None:
        if options.years is not None or options.width is not None:
            raise InputError("--windows lists the windows, so it takes no --years or --width.")
        return {"windows": [settings.read("years", w, data) for w in options.windows.split(",")]}
    years = source.years(options, data)
    if options.width is None:
        return {"years": years}
    if years is None:
        raise InputError(f"{data.title} has no time axis, so it takes no --width.")
    width = parsing.whole(options.width, "width", 9999)
    step = width if options.step is None else parsing.whole(options.step, "step", 9999)
    return {"windows": list(_covering(years, width, step))}


def _covering(years: Years, width: int, step: int) -> Iterator[Years]:
    """Windows from the first year on, until one reaches the last year and is cut there."""
    for first in range(years[0], years[1] + 1, step):
        yield first, min(first + width - 1, years[1])
        if first + width > years[1]:
            return
