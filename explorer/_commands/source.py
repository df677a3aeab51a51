"""The SOURCE of a command, and the flags that say how to read it."""

import os
import shlex
import subprocess
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from twosides.algorithms import Graph, InputError
from twosides.datasets import Dataset, load
from twosides.datasets._seam import (
    CATALOGUE,
    OPTIONS,
    PLUS,
    Unsettled,
    Years,
    choices,
    flag,
    printable,
    refuse_to_replace,
    with_groups,
    with_traits,
)

from .._model import parsing, scope, settings
from .._model.question import usual
from . import terminal


def add_arguments(parser: ArgumentParser, *, optional: bool = False) -> None:
    about = f"a file, or one of {', '.join(CATALOGUE)}"
    parser.add_argument("source", metavar="SOURCE", nargs="?" if optional else None, help=about)
    groups = parser.add_argument_group("groups of places")
    either = groups.add_mutually_exclusive_group()
    about = "make each metro, state, subregion, continent and the like one node"
    either.add_argument("--level", metavar="NAME", help=about)
    about = "the same with your own groups: a table of places and their groups"
    either.add_argument("--groups", metavar="FILE", help=about)
    about = "keep only the ties among these regions and places (repeatable)"
    groups.add_argument("--within", action="append", metavar="X", help=about)
    about = "a table with a row for each place, whose columns may say what parts two sides"
    parser.add_argument("--traits", metavar="FILE", help=about)
    reading = parser.add_argument_group("reading a file", "Each flag overrules a guess.")
    direction = reading.add_mutually_exclusive_group()
    direction.add_argument(
        "--directed", action="store_true", default=None, help="rows run from source to target"
    )
    direction.add_argument(
        "--undirected",
        action="store_false",
        dest="directed",
        default=None,
        help="rows have no direction",
    )
    for name, option in OPTIONS.items():
        if option.kind is dict:
            reading.add_argument(
                flag(name), action="append", metavar=option.metavar, help=option.about
            )
        elif option.kind is not bool:
            shown = "|".join(option.values) or option.metavar
            reading.add_argument(flag(name), action="append", metavar=shown, help=option.about)
        elif name != "directed":
            reading.add_argument(flag(name), action=BooleanOptionalAction, help=option.about)


def add_graph_arguments(parser: ArgumentParser, years: str = "all") -> None:
    parser.add_argument(
        "--years", metavar="A-B", help=f"the window, both ends included (default: {years})"
    )
    parser.add_argument(
        "--weighting", metavar="gross|net|relative", help="how two-way flows become one weight"
    )


def add_volume_argument(parser: ArgumentParser) -> None:
    about = "the largest volume, or its share of the graph (default: the data set's own, "
    about += "or none for --method natural)"
    parser.add_argument("--volume", metavar="V|P%", help=about)


def refuse_to_write_over(options: Namespace, out: Path, what: str) -> None:
    for given in options.source, *(options.places or ()), options.groups, options.traits:
        refuse_to_replace(given, out, what)


def dataset(options: Namespace) -> Dataset:
    source, asked = with_scope(options)
    scoped: Dataset = scope.read(source, **asked)["dataset"]
    return scoped


def with_scope(options: Namespace) -> tuple[Dataset, dict[str, Any]]:
    """The whole data set, and the level and the region that are asked of it."""
    source, level = _loaded(options), options.level
    if options.traits is not None:
        source = with_traits(source, options.traits)
    if options.groups is not None:
        source, level = with_groups(source, scope.OWN, options.groups), scope.OWN
    return source, {"level": level, "within": options.within}


def _loaded(options: Namespace) -> Dataset:
    given = {name: _one(name, getattr(options, name)) for name in OPTIONS}
    given["where"] = options.where and _conditions(options.where)
    try:
        with terminal.progress() as progress:
            return load(options.source, progress=progress, **given)
    except Unsettled as question:
        tried = choices(question, options.source, given, lambda own: load(options.source, **own))
        if not tried:
            # A flag that was tried and did not help is no advice.
            raise InputError(f"{question.cause}.") if question.answers else question from None
        lines = [f"{question} Run {'one of these' if tried[1:] else 'this'}:"]
        for choice in tried:
            lines += [f"  # {choice.outcome}"] if choice.outcome else []
            lines.append(f"  {_command([*options.typed, *_flags(choice.added)])}")
        raise InputError("\n".join(map(printable, lines))) from None


def _one(name: str, values: Any) -> Any:
    """Weights and conditions add up. Any other flag may be repeated only with the same value."""
    if not isinstance(values, list) or name in ("where", "weight_column"):
        return values
    if len(set(values)) > 1:
        raise InputError(
            f"{flag(name)} takes one value, but has {' and '.join(map(repr, values))}."
        )
    return values[0]


def _conditions(texts: list[str]) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for column, equals, value in (text.partition("=") for text in texts):
        if not (column and equals):
            raise InputError(f"--where looks like sex=Female, not {column + equals + value!r}.")
        where.setdefault(column, []).append(value)
    return where


def _flags(options: dict[str, Any]) -> Iterator[str]:
    for name, value in options.items():
        values = [f"{k}={v}" for k in value for v in value[k]] if name == "where" else [value]
        values = value.split(PLUS) if name == "weight_column" else values
        for each in values:
            if isinstance(each, bool):
                yield flag(name if each else f"no_{name}")
            else:  # only with = may a value start with a dash
                yield from [f"{flag(name)}={each}"] if each.startswith("-") else [flag(name), each]


def _command(arguments: list[str]) -> str:
    return (subprocess.list2cmdline if os.name == "nt" else shlex.join)(["twosides", *arguments])


def years(options: Namespace, data: Dataset) -> Years | None:
    window: Years | None = settings.read("years", options.years, data)
    return window


def weighting(options: Namespace, data: Dataset) -> str:
    return str(settings.read("weighting", options.weighting or data.weightings[0], data))


def limit(options: Namespace) -> dict[str, float]:
    """`--volume` as a `size`, which follows each window's graph, or as a `max_volume`."""
    if options.volume is None:
        return {}
    if options.volume.strip().endswith("%"):
        return {"size": parsing.size(options.volume)}
    return {"max_volume": parsing.positive(options.volume, "volume")}


def size(options: Namespace, data: Dataset, graph: Graph) -> float:
    """`--volume` as a share of the graph."""
    given = limit(options)
    if "max_volume" in given:
        return given["max_volume"] / graph.volume
    return given.get("size", usual(data, options.method)["size"])


def hint_at_a_share(options: Namespace) -> None:
    """For an answer that is over the limit, since 0.05 may have been meant as 5%."""
    if (volume := limit(options).get("max_volume", 1)) < 1:
        terminal.say(
            f"Note: --volume {volume:g} is a weight. For a share, write {100 * volume:g}%."
        )
