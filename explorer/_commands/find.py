"""Find the pair around one seed."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from twosides.algorithms import Pair

from .. import _record, _sentences, _story
from .._question import Question
from . import asking, terminal


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_arguments(parser, "best")


def run(options: Namespace) -> None:
    question, pair = asking.answer(options)
    if options.json:
        print(json.dumps(_record.result(question, pair)))
    else:
        print("\n".join(map(terminal.plain, _lines(question, pair))))


def _lines(question: Question, pair: Pair) -> list[str]:
    data = question.dataset
    left, right = _story.side_names(data)
    members = pair._members()
    lines = [
        _record.subject(question),
        f"{_sentences.headline(question, pair)}.",
        _sentences.meaning(question, pair),
        "",
        f"{_story.symbol(data)} = {pair.ratio:.4f}, volume {_story.number(pair.volume)} "
        f"({_story.percent(pair.volume / pair.graph.volume)} of the graph)"
        + ("" if pair.cut_imbalance is None else f", cut imbalance {pair.cut_imbalance:.2f}"),
        *[f"{caveat}." for caveat in _sentences.caveats(question, pair)],
    ]
    for side, title in (("left", left), ("right", right)):
        names = [n for n, its in zip(members["name"], members["side"], strict=True) if its == side]
        lines.append(f"{title} ({side}, {len(names):,}): {'; '.join(names)}")
    return lines
