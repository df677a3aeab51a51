"""Tell the story of one seed in plain words."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from twosides.algorithms import Pair, assess
from twosides.algorithms._seam import NATURAL, Assessment, PairTies, and_more
from twosides.datasets._seam import displayed, printable

from .._model import assessing
from .._model.question import Question
from .._words import records, sentences, story, verdict
from . import asking

_LISTED = 10  # members of each side


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_arguments(parser, NATURAL.key)
    for flag, what in (
        ("--left", "pin a place to the seed’s side, or among the sources"),
        ("--right", "pin a place to the other side, or among the destinations"),
        ("--without", "keep a place out of the pair"),
    ):
        parser.add_argument(flag, action="append", metavar="X", help=f"{what} (repeatable)")
    parser.add_argument(
        "--assess", action="store_true", help="say how sure the pair is, also on a large graph"
    )


def run(options: Namespace) -> None:
    question, pair = asking.answer(options, told=True)
    check = assess(pair) if options.assess else assessing.check_of(question, pair)
    if options.json:
        told = records.words(question, pair) | records.questioned(question, check)
        print(json.dumps(records.result(question, pair) | told))
    else:
        print("\n".join(map(printable, _lines(question, pair, check))))


def _lines(question: Question, pair: Pair, check: Assessment | None) -> Iterator[str]:
    yield records.subject(question)
    yield ""
    yield f"{sentences.headline(question, pair)}."
    yield sentences.meaning(question, pair)
    yield from filter(None, [story.pinned(question)])
    yield from (f"{caveat}." for caveat in sentences.caveats(question, pair))
    yield from verdict.sentences(pair, check) if check else ()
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
            yield f"{story.number(across):>12}  {displayed(name)}{mark}"
        if len(own) > len(shown):
            yield f"{'':12}  {and_more(len(own) - len(shown))}, which --json lists"
