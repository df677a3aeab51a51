"""Find the pair around one seed."""

import json
from argparse import ArgumentParser, Namespace

from twosides.algorithms import Pair
from twosides.algorithms._seam import TIGHTEST, PairTies
from twosides.datasets._seam import displayed, printable

from .._model.question import Question
from .._words import caveats, groups, records, sentences, story
from . import asking


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_arguments(parser, TIGHTEST.key)


def run(options: Namespace) -> None:
    question, pair = asking.answer(options)
    if options.json:
        print(json.dumps(records.result(question, pair)))
    else:
        print("\n".join(map(printable, _lines(question, pair))))


def _lines(question: Question, pair: Pair) -> list[str]:
    data = question.dataset
    left, right = story.side_names(data)
    members = PairTies(pair).members
    lines = [
        records.subject(question),
        f"{sentences.headline(question, pair)}.",
        sentences.meaning(question, pair),
        *groups.lines(question),
        "",
        f"{story.symbol(data)} = {pair.ratio:.4f}, volume {story.number(pair.volume)} "
        f"({story.percent(pair.volume / pair.graph.volume)} of the graph)"
        + ("" if pair.cut_imbalance is None else f", cut imbalance {pair.cut_imbalance:.2f}"),
        *[f"{caveat}." for caveat in caveats.all_of(question, pair)],
    ]
    for side, title in (("left", left), ("right", right)):
        names = [n for n, its in zip(members["name"], members["side"], strict=True) if its == side]
        lines.append(f"{title} ({side}, {len(names):,}): {'; '.join(map(displayed, names))}")
    return lines
