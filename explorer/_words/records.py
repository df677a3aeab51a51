"""A result with its parameters and its source, as plain values that outlive the program."""

from dataclasses import asdict
from typing import Any

from twosides.algorithms import Pair
from twosides.algorithms._seam import PINS, Assessment, PairTies
from twosides.datasets import Dataset
from twosides.datasets._seam import displayed

from .._model.partners import Shift, partners
from .._model.question import Question
from . import caveats, claims, sentences, story

VERSION = 2  # which adds the fields of `questioned` to those of 1
_LONGEST_TITLE = 160


def marked_title(dataset: Dataset) -> str:
    title = displayed(dataset.title, _LONGEST_TITLE)
    if dataset.mark and dataset.mark not in title.lower():
        return f"{title} ({dataset.mark})"
    return title


def subject(question: Question) -> str:
    """The data and its period."""
    period = story.period(question)
    title = marked_title(question.dataset)
    return title if period.lower() in title.lower() else f"{title}, {period}"


def origin(dataset: Dataset) -> dict[str, Any]:
    return {
        "format_version": 1,
        "data": dataset.name,
        "mark": dataset.mark or None,
        "citation": dataset.citation or None,
    }


def asked(question: Question, pair: Pair) -> dict[str, Any]:
    """All that is needed to get this pair again."""
    return {
        **origin(question.dataset),
        "seed": question.seed,
        "years": question.years,
        "weighting": question.weighting,
        "size": question.size,
        "side": question.side,
        "target": pair.target,
        "method": question.method,
        "parameters": dict(pair.parameters),
    }


def questioned(question: Question, check: Assessment | None) -> dict[str, Any]:
    return {
        "format_version": VERSION,
        "pins": {name: getattr(question, name) for name in PINS},
        "assessment": check and asdict(check),
    }


def measures(pair: Pair) -> dict[str, Any]:
    names = ("ratio", "volume", "target_met", "over_limit", "cut_imbalance")
    return {name: getattr(pair, name) for name in names}


def words(question: Question, pair: Pair, check: Assessment | None) -> dict[str, Any]:
    return {
        "headline": sentences.headline(question, pair),
        "meaning": sentences.meaning(question, pair),
        "caveats": caveats.all_of(question, pair, check),
        "role": claims.part(pair, partners(question, pair)).role,
    }


def partner_rows(question: Question, pair: Pair) -> list[dict[str, Any]]:
    own, name = partners(question, pair), question.facets.names.plain
    columns = own.out.tolist(), own.into.tolist(), own.net.tolist()
    return [
        {"id": node, "name": name(node), "out": out, "in": into, "net": net, "side": side}
        for node, out, into, net, side in zip(
            own.ids, *columns, PairTies(pair).side_of(own.rows), strict=True
        )
    ]


def change_rows(question: Question, shift: Shift) -> list[dict[str, Any]]:
    amounts = zip(shift.ids, shift.before.tolist(), shift.after.tolist(), strict=True)
    return [
        {"id": node, "name": question.facets.names.plain(node), "before": before, "after": after}
        for node, before, after in amounts
    ]


def result(question: Question, pair: Pair) -> dict[str, Any]:
    members = PairTies(pair).members
    names = dict(zip(members["id"], members["name"], strict=True))
    return {
        "left": list(pair.left),
        "right": list(pair.right),
        **measures(pair),
        "names": {node: names[node] for node in (*pair.left, *pair.right)},
        **asked(question, pair),
    }
