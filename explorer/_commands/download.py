"""Fetch a real data set, or all of them, into the user's cache."""

from argparse import ArgumentParser, Namespace

from twosides.algorithms import InputError
from twosides.datasets._seam import (
    DOWNLOADS,
    EVERYTHING,
    companions_of,
    download_each,
    downloads_in,
)

from .._model import parsing
from . import terminal

_NAMES = [*DOWNLOADS, EVERYTHING]
_YEARLY = " or ".join(name for name, entry in DOWNLOADS.items() if entry.yearly)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help=f"one of {', '.join(_NAMES)}")
    parser.add_argument(
        "--years", metavar="A-B", help=f"which years of {_YEARLY} (default: all that are published)"
    )


def run(options: Namespace) -> None:
    items = downloads_in(parsing.choice(options.name, "name of a download", _NAMES))
    years = parsing.years(options.years) if options.years else None
    if years and not any(item.years for item in items):
        raise InputError(f"{options.name} is {items[0].extent}, so it takes no --years.")
    for item in (shown := items + companions_of(items)):
        for line in (item.title, f"Terms: {item.terms}", f"Please cite: {item.citation}"):
            terminal.say(line)
        if len(shown) > 1:
            terminal.say("")
    with terminal.progress() as progress:
        outcomes = download_each(options.name, years, progress)
    for outcome in outcomes:
        if outcome.asked_for:
            for path in outcome.paths:
                print(path)
        elif outcome.failures:
            later = (
                f"The data works without it. To try again: twosides download {outcome.entry.name}"
            )
            terminal.say(f"{outcome.problem} {later}")
        else:
            terminal.say(f"Also stored: {', '.join(map(str, outcome.paths))}")
    if problems := [each.problem for each in outcomes if each.failures and each.asked_for]:
        count = [f"{len(problems)} of {len(items)} downloads failed."] * (len(items) > 1)
        raise InputError("\n".join(count + problems))
