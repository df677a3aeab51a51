"""The `twosides` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from twosides.algorithms import InputError

from . import atlas, download, explain, find, info, overview, publish, serve

COMMANDS = [serve, overview, explain, find, info, atlas, publish, download]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]} (see `{self.prog} --help`).")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="twosides",
        description="Find two groups that are densely tied to each other. "
        "With no command, serve the explorer and open it in the browser.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"twosides {version('twosides')}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for command in COMMANDS:
        name = command.__name__.rpartition(".")[2]
        own = commands.add_parser(
            name, help=command.__doc__, description=command.__doc__, allow_abbrev=False
        )
        command.add_arguments(own)
        own.set_defaults(run=command.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if not given or (given[0].startswith("-") and given[0] not in ("-h", "--help", "--version")):
        given.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy code page has no β
            stream.reconfigure(errors="backslashreplace")
    try:
        options = _parser().parse_args(given)
        options.typed = given
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"twosides: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("twosides: Interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
