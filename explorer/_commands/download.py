"""Fetch a real data set into the user's cache."""

from argparse import ArgumentParser, Namespace

from twosides import datasets
from twosides.algorithms import InputError
from twosides.datasets._seam import DOWNLOADS

from .._model import parsing
from . import terminal


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help=f"one of {', '.join(DOWNLOADS)}")
    parser.add_argument("--years", metavar="A-B", help="which years of irs (default: all)")


def run(options: Namespace) -> None:
    item = DOWNLOADS[parsing.choice(options.name, "name of a download", DOWNLOADS)]
    years = parsing.years(options.years) if options.years else None
    if years and not item.years:
        raise InputError(f"{options.name} is one file, so it takes no --years.")
    for line in (item.title, f"Terms: {item.terms}", f"Please cite: {item.citation}"):
        terminal.say(line)
    with terminal.progress() as progress:
        paths = datasets.download(options.name, years=years, progress=progress)
    print(*paths, sep="\n")
