"""List the main pairs: the few that hold most of the data."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from twosides.datasets._seam import Facets, printable

from .._model import parsing, settings
from .._model.overview import COUNT, Overview, overview
from .._model.question import Question
from .._words import groups, records, story, whole
from . import source, terminal

_MOST = 1000


def add_arguments(parser: ArgumentParser) -> None:
    source.add_arguments(parser)
    source.add_graph_arguments(parser)
    parser.add_argument(
        "--count", default=COUNT, metavar="N", help=f"the most pairs to list (default: {COUNT})"
    )
    parser.add_argument("--versus", metavar="A-B", help="say what changed since this window")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: Namespace) -> None:
    count = parsing.whole(options.count, "count", _MOST)
    data = Facets(source.dataset(options)).as_told
    question = Question(
        data, "", source.years(options, data), weighting=source.weighting(options, data)
    )
    versus = settings.read("versus", options.versus, data)
    question.graph()  # an empty window is a mistake, and not a graph without pairs
    with terminal.waiting(), terminal.progress() as progress:
        found = overview(question, versus, count, progress)
    for note in data.notes:
        terminal.say(f"Note: {note}")
    if not options.json:
        print("\n".join(map(printable, _lines(question, found))))
        return
    pairs, others = records.pair_rows(question, found), records.versus_rows(question, found)
    nodes = (node for row in pairs + others for node in row["left"] + row["right"])
    told = records.of_overview(question, found) | {
        "pairs": pairs,
        "between": records.between_rows(found),
        "names": {node: question.facets.names.plain(node) for node in nodes},
    }
    print(json.dumps(told | ({"versus": versus, "versus_pairs": others} if versus else {})))


def _lines(question: Question, found: Overview) -> Iterator[str]:
    yield from (records.subject(question), "", f"{whole.headline(question, found)}.")
    yield from groups.lines(question, seed=False)
    rows = records.pair_rows(question, found)
    if rows:
        yield from (whole.meaning(question, found), "")
        yield f"{records.unit(question).capitalize():>16}{'Share':>10}  Pair"
    for row in rows:
        figures = f"{story.number(row['amount']):>12}{story.percent(row['share']):>10}"
        seed = story.in_a_table(question, question.facets.names.plain(row["seed"]))
        yield f"{row['rank']:>3}.{figures}  {row['name']} (seed: {seed})"
        if row["why"]:
            yield f"{'':28}{row['why']}"
    if between := records.between_rows(found):
        yield from ("", "Places in between:")
    for row in between:
        name = story.named(question, row["id"])
        yield f"  {name} receives in pair {row['receives']}, and sends in pair {row['sends']}."
    if found.windows:
        yield from ("", *whole.of_windows(question, found), "")
        yield "{:>16}{:>16}".format(*map(question.facets.time.words, found.windows))
        yield from map(_change, rows + records.versus_rows(question, found))


def _change(row: dict[str, Any]) -> str:
    before, after = story.number(row["before"]), story.number(row["after"])
    return f"{before:>16}{after:>16}  {row['change']:<6}  {row['name']}"
