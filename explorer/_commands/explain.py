"""Tell the story of one seed in plain words."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from twosides.algorithms import Pair, assess
from twosides.algorithms._seam import NATURAL, PairTies, and_more
from twosides.datasets._seam import printable

from .._model import assessing, settings
from .._model.answer import search_in
from .._model.overview import overview
from .._model.partners import shift
from .._model.question import Question
from .._model.reasons import expectation
from .._words import caveats, changes, groups, records, sentences, story, whole, why
from . import asking, terminal

_LISTED = 10  # partners, and members of each side


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_arguments(parser, NATURAL.key)
    for flag, what in (
        ("--left", "pin a place to the seed’s side, or among the sources"),
        ("--right", "pin a place to the other side, or among the destinations"),
        ("--without", "keep a place out of the pair"),
    ):
        parser.add_argument(flag, action="append", metavar="X", help=f"{what} (repeatable)")
    parser.add_argument("--versus", metavar="A-B", help="say what changed since this window")
    parser.add_argument(
        "--assess", action="store_true", help="say how sure the pair is, also on a large graph"
    )


def run(options: Namespace) -> None:
    question, pair = asking.answer(options, told=True)
    versus = options.versus and settings.read("versus", options.versus, question.dataset)
    moved = shift(question, pair, versus) if versus else None
    check = assess(pair) if options.assess else assessing.check_of(question, pair)
    between = _in_between(question, pair)
    if options.json:
        told = records.words(question, pair, check) | records.questioned(question, check)
        told["partners"] = records.partner_rows(question, pair)
        told["in_between"] = between or None
        if moved:
            told |= {"versus": versus, "changes": records.change_rows(question, moved)}
        print(json.dumps(records.result(question, pair) | told))
        return
    fit = expectation(question)
    lines = [
        records.subject(question),
        "",
        f"{sentences.headline(question, pair)}.",
        sentences.meaning(question, pair),
        *groups.lines(question),
        *filter(None, [between, why.line(question, pair, fit), fit.note, story.pinned(question)]),
        *(f"{caveat}." for caveat in caveats.all_of(question, pair, check)),
        *caveats.of_members(pair, check),
    ]
    if moved:
        lines += ["", *changes.of_windows(question, moved, search_in(question, versus), pair)]
    print(
        "\n".join(map(printable, [*lines, *_partners(question, pair), *_members(question, pair)]))
    )


def _in_between(question: Question, pair: Pair) -> str:
    ordinary = question.facets.groups.seedless is question.dataset
    if not (ordinary and pair.graph.directed and assessing.is_small(pair.graph)):
        return ""
    with terminal.waiting():
        return whole.in_between(question, overview(question))


def _partners(question: Question, pair: Pair) -> Iterator[str]:
    dataset, rows = question.dataset, records.partner_rows(question, pair)
    columns = ["out", "in", "net"] if dataset.directed else ["out"]
    sides, fitted = story.side_words(dataset), "times_expected" in rows[0]
    yield ""
    yield f"Partners ({len(rows):,}), in {question.facets.words.unit}:"
    if dataset.directed:
        yield "".join(f"{name:>12}" for name in [*columns, *["× predicted"] * fitted])
    for row in rows[:_LISTED]:
        side = row["side"] and f" ({sides[row['side']]}{'' if dataset.directed else ' side'})"
        amounts = "".join(f"{story.number(row[name]):>12}" for name in columns)
        if fitted:
            times = row["times_expected"]
            amounts += f"{'–' if times is None else why.times(times):>12}"
        yield f"{amounts}  {story.in_a_table(question, row['name'])}{side or ''}"
    if len(rows) > _LISTED:
        indent = " " * 12 * (len(columns) + fitted)
        yield f"{indent}  {and_more(len(rows) - _LISTED)}, which --json lists"


def _members(question: Question, pair: Pair) -> Iterator[str]:
    members = PairTies(pair).members
    columns = [members[name] for name in ("side", "id", "name", "to_other_side")]
    rows = list(zip(*columns, strict=True))
    for side, title in zip(("left", "right"), story.side_names(question.dataset), strict=True):
        own = [row[1:] for row in rows if row[0] == side]
        shown = [row for rank, row in enumerate(own) if rank < _LISTED or row[0] == pair.seed]
        yield ""
        yield f"{title} ({len(own):,}), with each one’s weight to the opposite side:"
        for node, name, across in shown:
            mark = " (the seed)" if node == pair.seed else ""
            yield f"{story.number(across):>12}  {story.in_a_table(question, name)}{mark}"
        if len(own) > len(shown):
            yield f"{'':12}  {and_more(len(own) - len(shown))}, which --json lists"
