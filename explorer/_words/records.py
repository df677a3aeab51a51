"""A result with its parameters and its source, as plain values that outlive the program."""

from dataclasses import asdict
from typing import Any

from twosides.algorithms import Pair
from twosides.algorithms._seam import PINS, Assessment, PairTies
from twosides.datasets import Dataset
from twosides.datasets._seam import displayed

from .._model.overview import Overview, Trend
from .._model.partners import Shift, partners
from .._model.question import Question
from .._model.reasons import expectation
from . import caveats, claims, groups, sentences, story, whole, why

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


def unit(question: Question) -> str:
    """Of a pair's amount."""
    counted = "weight" if question.weighting == "relative" else question.facets.words.unit
    return f"net {counted}" if question.weighting == "net" else counted


def origin(dataset: Dataset) -> dict[str, Any]:
    return {
        "format_version": 1,
        "data": dataset.name,
        "mark": dataset.mark or None,
        "citation": dataset.citation or None,
        **groups.of_data(dataset),
    }


def asked(question: Question, pair: Pair) -> dict[str, Any]:
    """All that is needed to get this pair again."""
    return {
        **origin(question.dataset),
        "seed": question.seed,
        **groups.of_question(question),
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
        **why.record(question, pair, expectation(question)),
    }


def partner_rows(question: Question, pair: Pair) -> list[dict[str, Any]]:
    own, name = partners(question, pair), question.facets.names.plain
    columns = own.out.tolist(), own.into.tolist(), own.net.tolist()
    rows = [
        {"id": node, "name": name(node), "out": out, "in": into, "net": net, "side": side}
        for node, out, into, net, side in zip(
            own.ids, *columns, PairTies(pair).side_of(own.rows), strict=True
        )
    ]
    if (fit := expectation(question)).model:
        for row, times in zip(rows, own.times_expected(question, fit).tolist(), strict=True):
            row["times_expected"] = times if times == times else None
    return rows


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


def of_overview(question: Question, overview: Overview) -> dict[str, Any]:
    """What was asked of the whole graph, and how much of it the main pairs hold."""
    return {
        **origin(question.dataset),
        "years": question.years,
        "weighting": question.weighting,
        **groups.of_question(question, seed=False),
        "headline": whole.headline(question, overview),
        "share": overview.held / overview.pairs[0].graph.total_weight if overview.pairs else 0.0,
    }


def pair_rows(question: Question, overview: Overview) -> list[dict[str, Any]]:
    return [
        {
            "rank": at + 1,
            **_identity(question, pair),
            "amount": amount,
            "share": amount / pair.graph.total_weight,
            "ratio": pair.ratio,
            "volume": pair.volume,
            **(_change(overview.trends[at]) if overview.trends else {}),
            **why.record(question, pair, expectation(question)),
        }
        for at, (pair, amount) in enumerate(zip(overview.pairs, overview.amounts, strict=True))
    ]


def versus_rows(question: Question, overview: Overview) -> list[dict[str, Any]]:
    """The main pairs that only the other window of a comparison has."""
    trends = overview.trends[len(overview.pairs) :]
    return [_identity(question, trend.pair) | _change(trend) for trend in trends]


def between_rows(overview: Overview) -> list[dict[str, Any]]:
    ranks = {id(pair): rank for rank, pair in enumerate(overview.pairs, 1)}
    return [
        {"id": node, "receives": ranks[id(receives)], "sends": ranks[id(sends)]}
        for node, (receives, sends) in overview.between.items()
    ]


def _identity(question: Question, pair: Pair) -> dict[str, Any]:
    left, right = ([pair.graph.labels[r] for r in rows.tolist()] for rows in PairTies(pair).cores)
    return {
        "name": whole.name(question, pair),
        "seed": pair.seed,
        "left": list(pair.left),
        "right": list(pair.right),
        "left_core": left,
        "right_core": right,
    }


def _change(trend: Trend) -> dict[str, Any]:
    return {"before": trend.before, "after": trend.after, "change": trend.kind}
