"""What the commands tell the user on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from twosides.algorithms._seam import reporting_waits
from twosides.datasets._seam import Progress, printable


def say(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


@contextmanager
def waiting() -> Iterator[None]:
    """Show the compiler's progress, if a search in here must wait for it."""
    with progress() as report, reporting_waits(report):
        yield


@contextmanager
def progress() -> Iterator[Progress]:
    """One line that rewrites itself on a terminal, and an occasional line in a log."""
    live = sys.stderr.isatty()
    last = time.monotonic()
    width = 0

    def report(share: float, label: str) -> None:
        nonlocal last, width
        if time.monotonic() - last < (0.2 if live else 1.0):
            return
        last = time.monotonic()
        line = printable(f"{share:4.0%} {label}")
        print(line.ljust(width), end="\r" if live else "\n", file=sys.stderr, flush=True)
        width = len(line) * live

    try:
        yield report
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr)
