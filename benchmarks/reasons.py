"""Why these sides: how often a trait stands out, and what the fit says and costs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twosides.algorithms import Pair, assess
from twosides.algorithms._seam import GraphTies, contrasts, scales_of, standing_out
from twosides.datasets import load
from twosides.explorer._model import reasons
from twosides.explorer._model.question import Question
from twosides.explorer._words import why

from ._report import table, timed

SEEDS, SHUFFLES = 100, 20
DATA = [
    ("migration", None),
    ("irs", None),
    ("refugees", (2015, 2022)),
    ("disputes", (2000, 2014)),
    ("simulated-migration", None),
]


def _random_pairs(whole: Question) -> list[tuple[Question, Pair]]:
    graph = whole.graph()
    rows = np.random.default_rng(7).choice(np.flatnonzero(GraphTies(graph).weights), SEEDS)
    questions = [replace(whole, seed=str(graph.labels[row])) for row in rows]
    return [(question, question.search()) for question in questions]


def _findings() -> Iterator[list[object]]:
    for name, years in DATA:
        whole, random = Question(load(name), "", years, method="natural"), np.random.default_rng(1)
        graph, traits, found = whole.graph(), reasons.described(whole).traits, _random_pairs(whole)
        shares = []
        for order in np.arange(graph.nodes), *map(random.permutation, [graph.nodes] * SHUFFLES):
            scales = scales_of(graph, [(t.values[order], bool(t.categories)) for t in traits])
            shares.append(
                np.mean([bool(standing_out(contrasts(p, scales), scales)) for _, p in found])
            )
        fit = reasons.expectation(whole)
        times = [excess.times for one in found if (excess := fit.of_pair(*one))]
        spread = "{:.2f} and {:.2f}".format(*np.quantile(times, [0.5, 0.9])) if times else ""
        yield [name, f"{shares[0]:.0%}", f"{np.mean(shares[1:]):.1%}", spread]


def _costs() -> Iterator[list[object]]:
    rounds = []
    for _ in range(3):
        (data := replace(load("migration")))._places()
        question = Question(data, "17031", method="natural")
        data.graph(weighting="gross")
        _, verdict = timed(assess, question.search())
        fit, fitting = timed(reasons.expectation, question)
        found, searching = timed(_random_pairs, question)
        reasons.described(question)
        telling = sum(timed(why.line, *one, fit)[1] for one in found)
        rounds.append([fitting, verdict, telling / SEEDS, searching / SEEDS])
    fitting, verdict, telling, searching = 1000 * np.median(rounds, axis=0)
    yield ["The fit, and the first verdict", f"{fitting:.0f}", f"{verdict:.0f}", fitting / verdict]
    yield ["A line, and a search", f"{telling:.1f}", f"{searching:.1f}", telling / searching]


def main() -> None:
    heads = ["Data", "Pairs with a trait", "Shuffled", "Times predicted: median, 90th percentile"]
    table(heads, _findings())
    table(["On the Census matrix", "ms", "ms", "Ratio"], _costs())
