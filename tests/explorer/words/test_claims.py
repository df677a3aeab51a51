"""Each sentence is read back, and every name, number and word of degree is held to the matrix."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import assess
from twosides.datasets import load
from twosides.explorer._commands.cli import main
from twosides.explorer._drawing.scene import scene
from twosides.explorer._model.answer import answer
from twosides.explorer._model.question import Question
from twosides.explorer._words import caveats, changes, records, sentences, story

NUMBER = r"\d[\d,]*(?:\.\d+)?"


def table(rows, **options):
    columns = ["source", "target", "weight", "year"][: len(rows[0])]
    return load(pd.DataFrame(rows, columns=columns), map="network", **options)


def asked(data, seed, **given):
    return Question(data, seed, **{"method": "natural", "weighting": data.weightings[0], **given})


def close(text, value):
    return float(text.replace(",", "")) == pytest.approx(value, rel=0.006, abs=1e-9)


class Truth:
    """One seed's question, by dense arithmetic."""

    def __init__(self, question, matrices):
        self.question, self.pair = question, question.search()
        graph = self.graph = self.pair.graph
        self.weights, self.gross = matrices
        self.seed = graph.index(question.seed)
        self.sides = [[graph.index(n) for n in side] for side in (self.pair.left, self.pair.right)]
        self.receives = graph.directed and self.seed in self.sides[1]
        self.ways = self.weights[self.seed], self.weights[:, self.seed]

    def read(self, text, among):
        """The rows that a list names, and how many more it counts."""
        plain = self.question.facets.names.plain
        names = {story.in_a_list(self.question, plain(self.graph.labels[r])): r for r in among}
        rows = []
        while name := max((n for n in names if text.startswith(n)), key=len, default=""):
            rows.append(names[name])
            text = re.sub(r"^(, |; | and )", "", text.removeprefix(name))
        rest = re.fullmatch(rf"(?:({NUMBER}) (?:more|other \w+))?", text)
        assert rows and rest, text
        return rows, int((rest[1] or "0").replace(",", ""))

    def check_headline(self):
        text = sentences.headline(self.question, self.pair)
        net = self.question.weighting == "net"
        own, back = self.ways[::-1] if self.receives else self.ways
        clauses = re.split(r"; (?=it |\d)|, but (?=lost|gained)|(?<= in all), and ", text)
        if net and re.search("above all|in all", clauses[0]):
            whole = re.search(rf"broke even|(lost|gained) a net (?:flow of )?({NUMBER})", text)
            loss = self.ways[0].sum() - self.ways[1].sum()
            assert close(whole[2] or "0", loss if whole[1] == "lost" else -loss), text
        clauses = [clause for clause in clauses if not clause.endswith(" in all")]
        for clause, weights in zip(clauses, (own, back), strict=False):
            clause = clause.replace(story.named(self.question, self.question.seed), "It", 1)
            how, word, names = re.search(
                r"(mostly |above all )?\b(to|from|with) (.*)", clause
            ).groups()
            assert (word == "from") == (self.receives == (weights is own) and self.graph.directed)
            rows, more = self.read(names, np.flatnonzero(weights))
            named, others = weights[rows], np.delete(weights, rows)
            assert named.min() >= others.max(), text
            assert not how or named.min() > others.max(), text
            assert how != "mostly " or named.sum() > others.sum(), text
            amount = re.search(NUMBER, clause.partition(f" {word} ")[0])
            of_the_named = net or self.question.facets.words.partial
            if not (how or of_the_named):
                assert more == np.count_nonzero(others), text
            if amount and not (net and how):
                assert close(amount[0], named.sum() if of_the_named else weights.sum()), text
            if weights is own:
                assert len(rows) >= min(3, np.sum(own >= own.max() / 2)), text
        if self.graph.directed and not net and back.sum() >= own.sum() / 2:
            assert len(clauses) == 2, text

    def check_line(self):
        text = sentences.meaning(self.question, self.pair)
        line, _, also = text.removesuffix(".").partition(". It also ")
        lists = re.search(
            r"(?:runs from|sets|ties) (.*?)(, who share foes,)? (?:to|against) (.*)", line
        )
        block = self.weights[np.ix_(*self.sides)]
        for side, names, across in zip(
            self.sides, lists.group(1, 3), (block.sum(1), block.sum(0)), strict=True
        ):
            rows, more = self.read(names, side)
            ranked, weight = np.sort(across)[::-1], dict(zip(side, across, strict=True))
            size = len(rows) + more
            assert [weight[row] for row in rows] == pytest.approx(ranked[: len(rows)]), text
            assert ranked[: size - 1].sum() < 0.8 * ranked.sum() <= ranked[:size].sum() * 1.000001
            if self.seed in side:
                assert ("fringe" in line) == (weight[self.seed] < ranked[size - 1] * 0.999999), text
        mates = self.read(lists[1], self.sides[0])[0]
        if lists[2]:
            foes = self.weights[np.ix_(mates, self.sides[1])] > 0
            assert ((foes @ foes.T.astype(int) > 0).sum(1) > 1).all(), text
        if not self.graph.directed:
            names = re.sub(r"^(clashed with|has ties to) | on its own side$", "", also)
            rivals, more = self.read(names, self.sides[0]) if also else ([], 0)
            assert self.weights[self.seed, rivals].all()
            assert more or {row for row in mates[:3] if self.weights[self.seed, row]} <= set(rivals)

    def check_table(self):
        rows = records.partner_rows(self.question, self.pair)
        at = [self.graph.index(row["id"]) for row in rows]
        out, into = self.gross[self.seed], self.gross[:, self.seed]
        assert sorted(at) == np.flatnonzero(out + into).tolist()
        assert [[row["out"], row["in"]] for row in rows] == np.c_[out[at], into[at]].tolist()
        assert (np.diff(self.ways[self.receives][at]) <= 0).all()
        sides = {node: side for side in ("left", "right") for node in getattr(self.pair, side)}
        assert [row["side"] for row in rows] == [sides.get(row["id"]) for row in rows]


def check(data, seeds=None, years=None, **given):
    weighting = given.setdefault("weighting", data.weightings[0])
    graphs = data.graph(years, weighting), data.graph(years, "gross")
    matrices = [graph.to_scipy().toarray() for graph in graphs]
    tied = {None: matrices[0] + matrices[0].T, "left": matrices[0], "right": matrices[0].T}
    rows = np.flatnonzero(tied[given.get("side")].sum(1))
    for row in np.random.default_rng(0).permutation(rows)[:seeds]:
        truth = Truth(asked(data, graphs[0].labels[row], years=years, **given), matrices)
        truth.check_headline()
        truth.check_line()
        truth.check_table()


@pytest.mark.parametrize("years", [None, (1900, 1950), (1950, 1990)])
def test_every_seed_of_the_wars(years):
    check(load("wars"), years=years)


@pytest.mark.parametrize("number", range(12))
def test_every_seed_of_a_random_graph(number):
    rng, directed = np.random.default_rng(number), number > 2
    ends = rng.integers(30, size=(rng.integers(40, 300), 2))
    weights = np.ceil(rng.lognormal(0, number % 3, len(ends)))
    rows = [(f"N{a}x", f"N{b}x", w) for (a, b), w in zip(ends, weights, strict=True)]
    given = {
        "weighting": ("gross", "net")[number % 2],
        "side": (None, "left", "right")[number // 4],
    }
    given = given if directed else {}
    check(table(rows, directed=directed), method="best" if number % 5 == 0 else "natural", **given)


@pytest.mark.parametrize(
    ("name", "years"),
    [
        ("disputes", (2003, 2014)),
        ("disputes", (1930, 1960)),
        ("refugees", (2022, 2025)),
        ("refugees", (1985, 1999)),
        ("migration", None),
        ("irs", None),
    ],
)
def test_samples_of_the_real_data(real_data, name, years):
    check(load(name), 30, years)


def test_a_flow_both_ways_and_a_slight_member():
    rows = [("Big", "Port", 9000), ("Large", "Port", 7000), ("Tiny", "Port", 12), ("X", "Tiny", 9)]
    question = asked(table([*rows, ("Far", "Away", 90_000)], directed=True), "Tiny")
    told = records.words(question, question.search(), None)
    assert told["headline"] == "Tiny sent a flow of 12 to Port; it received 9 from X"
    assert told["meaning"].endswith("fringe of a pair whose core runs from Big and Large to Port.")
    assert told["role"] == "fringe"


def test_noise_gets_no_badge_and_one_warning_at_most():
    rng = np.random.default_rng(0)
    ends = rng.integers(200, size=(1500, 2))
    verdicts = set()
    for spread in 0, 2:
        data = table([(f"n{a}", f"n{b}", rng.lognormal(0, spread)) for a, b in ends])
        for seed in data.ids[:6]:
            pair = (question := asked(data, seed)).search()
            verdicts.add((sure := assess(pair)).verdict)
            said = caveats.all_of(question, pair, sure)
            assert len(said) <= 1
            assert ("For this seed" in "".join(said)) == (sure.verdict == "chance")
            assert not re.search("clear|more than chance", "".join(said), re.I)
    assert verdicts >= {"chance", "clear"}


def test_change_is_told_in_amounts(tmp_path, capsys):
    then = [("Ay", "Hub", 50), ("Bee", "Hub", 80), ("Cee", "Hub", 20), ("Hub", "Eff", 5)]
    now = [("Ay", "Hub", 150), ("Bee", "Hub", 30), ("Dee", "Hub", 900), ("Hub", "Eff", 70)]
    rows = [(*row, year) for year, own in ((2001, then), (2002, now)) for row in own]
    pd.DataFrame(rows, columns=["from", "to", "people", "year"]).to_csv(
        tmp_path / "a.csv", index=False
    )
    flags = ["explain", str(tmp_path / "a.csv"), "--directed", "--seed=Hub"]
    for windows in ["--years=2002", "--versus=2001"], ["--years=2001", "--versus=2002"]:
        assert main([*flags, *windows, "--json"]) == 0
        told = json.loads(capsys.readouterr().out)["changes"]
        amounts = [(row["name"], row["before"], row["after"]) for row in told]
        assert amounts == [("Dee", 0, 900), ("Ay", 50, 150), ("Bee", 80, 30), ("Cee", 20, 0)]
        assert main([*flags, *windows]) == 0
        assert (
            "From 2001 to 2002, its inflow rose from 150 to 1,080. Grew: Ay (50 to 150). "
            "Shrank: Bee (80 to 30). Began: Dee (900). Ended: Cee (20).\n"
        ) in capsys.readouterr().out


def test_only_the_pairs_that_each_window_shows_are_compared(real_data):
    data = load("refugees")
    shown = answer(asked(data, "SYR", years=(2012, 2016)), None, (2006, 2011), shared=False)
    assert shown.then == asked(data, "SYR", years=(2006, 2011)).search()
    assert "SYR" in shown.then.right and "SYR" in shown.search.left
    told = " ".join(changes.of_windows(shown.question, shown.shift, shown.then, shown.search))
    assert "differ in length" in told and "breaks in 2007" in told


def test_the_map_draws_a_slight_seeds_own_ties(real_data):
    data = load("migration")
    shown = answer(asked(data, data.resolve("Ogemaw")), None, shared=False)
    drawn, locator = scene(shown, shown.search), shown.locator
    column = shown.graph.to_scipy()[:, [shown.graph.index(shown.question.seed)]].toarray().ravel()
    sources = locator.numbers(shown.graph.labels[row] for row in np.argsort(-column)[:3])
    assert [(arc.x0, arc.x1) for arc in drawn.arcs[:3]] == [
        (locator.x[source], locator.x[drawn.seed[0]]) for source in sources
    ]
