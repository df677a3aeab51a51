"""Traits, and sizes and distances: planted, shuffled, and on real data."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import InputError, natural_pair
from twosides.algorithms._seam import GraphTies, contrasts, scales_of, standing_out
from twosides.datasets import load
from twosides.datasets._catalogue import simulated_migration
from twosides.datasets._seam import traits_of
from twosides.explorer._commands.cli import main
from twosides.explorer._export import report, tables
from twosides.explorer._export.view import Snapshot
from twosides.explorer._model import reasons, scope
from twosides.explorer._model.answer import answer
from twosides.explorer._model.partners import partners
from twosides.explorer._model.question import Question
from twosides.explorer._words import why


def asked(data, seed, years=None):
    question = Question(data, data.resolve(seed), years, method="natural")
    return question, question.search()


@pytest.fixture(scope="module")
def simulated():
    return load("simulated-migration")


def test_a_planted_difference_is_told_with_both_values(simulated):
    random, (left, right) = np.random.default_rng(0), simulated.planted
    table = pd.DataFrame(random.normal(50, 10, (len(simulated.ids), 3)), simulated.ids, [*"abc"])
    table.loc[list(left), "b"], table.loc[list(right), "b"] = 30, 70
    question, pair = asked(load(simulated, traits=table.rename_axis("fips")), left[0])
    assert why.of_traits(question, pair).startswith("“b” is higher at the destinations (")
    (told,) = reasons.described(question).compare(pair)[1]
    rows = ([pair.graph.index(node) for node in side] for side in (pair.left, pair.right))
    across = pair.graph.to_scipy().toarray()[np.ix_(*rows)]
    for value, side, axis in (told.left, pair.left, 1), (told.right, pair.right, 0):
        assert value == pytest.approx(np.average(table.b[list(side)], weights=across.sum(axis)))


@pytest.mark.parametrize(("name", "years"), [("migration", None), ("refugees", (2015, 2022))])
def test_shuffled_traits_seldom_get_a_line(real_data, name, years):
    question, random = Question(load(name), "", years), np.random.default_rng(3)
    graph, traits = question.graph(), reasons.described(question).traits
    seeds = random.choice(np.flatnonzero(GraphTies(graph).weights), 40)
    pairs = [natural_pair(graph, graph.labels[row]) for row in seeds]

    def share(order):
        scales = scales_of(graph, [(t.values[order], bool(t.categories)) for t in traits])
        return np.mean([bool(standing_out(contrasts(pair, scales), scales)) for pair in pairs])

    assert np.mean([share(random.permutation(graph.nodes)) for _ in range(10)]) <= 0.1
    assert share(np.arange(graph.nodes)) > 0.3


def test_a_trait_that_is_only_size_is_no_finding(simulated):
    sizes = GraphTies(simulated.graph()).weights
    data = load(simulated, traits=pd.DataFrame({"fips": simulated.ids, "mass": sizes + 0.5}))
    for row in np.argsort(-sizes)[:10]:
        assert not why.of_traits(*asked(data, data.ids[row]))


def test_adjectives_and_nouns_are_the_two_sides(real_files):
    question, pair = asked(load(real_files / "adjnoun.gml"), "little")
    assert why.of_traits(question, pair).startswith("“value” is more often “1” on the other side")


def test_queens_and_cook(real_data):
    data = load("migration")
    told = "Home ownership is higher at the destinations (71% against 35%)"
    assert why.of_traits(*asked(data, "Queens, NY")).startswith(told)
    question, pair = asked(data, "Cook, IL")
    own, fit = partners(question, pair), reasons.expectation(question)
    times = dict(zip(own.ids, own.times_expected(question, fit), strict=True))
    assert 0.7 < times["17043"] < 1.5 < 2.5 < times["04013"]
    assert np.isnan(fit.of_partners(question, [data.resolve("Garfield, MT")], False))
    assert why.line(question, pair, fit).endswith("about what size and distance predict.")


def test_a_figure_is_from_the_year_nearest_the_window(real_data):
    def years(name, window=None):
        return {trait.key: trait.when for trait in traits_of(load(name), window)}

    assert (years("migration")["density"], years("irs")["poverty"]) == ("2000", "2016")
    assert years("refugees", (2015, 2022))["gdp_per_head"] == "2019"
    assert not years("disputes", (1939, 1945))
    assert not years("simulated-migration")


def test_a_group_sums_counts_and_weighs_rates():
    table = pd.DataFrame(
        {
            "country": ["France", "Germany", "Italy", "Japan"],
            "population": [60, 80, 20, 120],
            "share": [0.5, 0.25, 1.0, 0.1],
            "bloc": ["west", "west", "south", "south"],
        }
    )
    data = load("wars", traits=table).grouped({"Three": ["France", "Germany", "Italy"]})
    traits = {trait.key: trait for trait in traits_of(data, (1900, 1950))}
    row = data.ids.index("Three")
    assert traits["population"].values[row] == 160
    assert traits["share"].values[row] == pytest.approx((30 + 20 + 20) / 160)
    assert traits["bloc"].categories[int(traits["bloc"].values[row])] == "west"


def test_a_table_of_traits_keeps_what_is_sound(tmp_path):
    lines = ["Land;Quote;Nr", "France;1,5;1", "Japan;;2", "Peru;viel;3", "Chile;2,25;4"]
    (path := tmp_path / "t.csv").write_text("\n".join([*lines, "Narnia;3;5", "France;9;6"]))
    data = load("wars", traits=path)
    (trait,) = traits_of(data, (1900, 1950))
    known = {data.names[row]: v for row, v in enumerate(trait.values) if v == v}
    assert known == {"France": 1.5, "Chile": 2.25}
    for words in "'Narnia'", "'viel'", "repeating a place":
        assert any(words in note for note in data.notes)
    with pytest.raises(InputError, match="no column of numbers or categories"):
        load("wars", traits=pd.DataFrame({"country": ["France", "Peru"]}))


def test_a_gravity_model_is_as_predicted_but_for_its_corridors(simulated):
    fit = reasons.expectation(whole := Question(simulated, ""))
    seeds = np.random.default_rng(1).choice(simulated.ids, 40)
    found = [fit.of_pair(*asked(simulated, str(seed))) for seed in seeds]
    assert 0.9 < np.median([excess.times for excess in found if excess]) < 1.3
    gross = GraphTies(simulated.graph(weighting="gross"))
    ids = list(simulated.ids)
    corridors = simulated_migration.corridor_ends(ids, simulated_migration._geography(ids)[0])
    assert len(corridors) == 5
    for ends in corridors:
        left, right = ([ids[row] for row in end] for end in ends)
        assert gross.weight_between(left, right) > 3 * fit.between(whole, left, right).sum()


def test_a_seed_s_group_is_the_sum_of_its_members(simulated):
    members, others = list(simulated.ids[:3]), list(simulated.ids[3:9])
    question = Question(simulated, scope.together(simulated, members))
    fit = reasons.expectation(question)
    each = fit.between(Question(simulated, ""), members, others)
    np.testing.assert_allclose(fit.between(question, [question.seed], others)[0], each.sum(axis=0))


def flows(simulated, least):
    edges = simulated.graph(weighting="gross").to_scipy()[:300, :300].tocoo()
    ids = np.array(simulated.ids)
    rows = pd.DataFrame({"origin": ids[edges.row], "dest": ids[edges.col], "people": edges.data})
    return rows[rows.people >= least]


def test_no_figure_where_it_would_mislead(simulated, monkeypatch):
    def note(rows):
        return reasons.expectation(Question(load(rows), "")).note

    assert not note(flows(simulated, 1))
    assert "omits small flows" in note(flows(simulated, 20))
    monkeypatch.setattr(reasons.gravity, "MOST_PLACES", 200)
    assert "10 to 200 nodes" in note(flows(simulated, 1))


def test_the_command_and_the_exports_tell_both(real_data, capsys):
    assert not main(["explain", "refugees", "--seed", "HND", "--years", "2015-2022", "--json"])
    told = json.loads(capsys.readouterr().out)
    assert told["why"].startswith("GDP per head is higher at the destinations")
    assert told["traits"][0]["stands_out"]
    question, pair = asked(load("refugees"), "HND", (2015, 2022))
    assert told["gross_flow"] == GraphTies(pair.graph).weight_between(pair.left, pair.right)
    view = Snapshot(answer(question, None, shared=False), pair)
    rows = list(csv.DictReader(io.StringIO(tables.members_file(view).decode("utf-8-sig"))))
    usa = next(row for row in rows if row["id"] == "USA")
    assert 60_000 < float(usa["trait_gdp_per_head_2019"]) < 70_000
    assert usa["why"] == told["why"]
    assert told["why"] in report.write(view).decode()
