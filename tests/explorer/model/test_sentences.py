"""Every name and number of a sentence is checked against the matrix."""

import json
import re
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import assess, find_pair, natural_pair
from twosides.datasets import build_atlas, load, read_atlas
from twosides.explorer import Explorer
from twosides.explorer._commands.cli import main
from twosides.explorer._model import links
from twosides.explorer._model.question import Question, methods_for
from twosides.explorer._model.state import State
from twosides.explorer._words import sentences


def told(rows, seed, directed=True, **asked):
    data = load(pd.DataFrame(rows, columns=["source", "target", "weight"]), directed=directed)
    question = Question(data, seed, **{"method": "natural", "weighting": "gross", **asked})
    pair = question.search()
    return [
        say(question, pair) for say in (sentences.headline, sentences.meaning, sentences.caveats)
    ]


def test_a_slight_seed_gets_its_own_amount_and_the_group_gets_the_total():
    rows = [("Big", "Port", 9000), ("Large", "Port", 7000), ("Tiny", "Port", 12)]
    headline, meaning, _ = told([*rows, ("Far", "Away", 90_000)], "Tiny")
    assert headline == "Tiny sent a flow of 12 to Port"
    assert "from Big, Large and Tiny to Port: 16,000 in all" in meaning


def test_a_minor_direction_is_said():
    rows = [("Hub", "East", 900), ("West", "Hub", 40), ("Far", "Away", 5000)]
    headline, meaning, _ = told(rows, "Hub", side="right")
    assert headline == "Hub received a flow of 40 from West, but sent more in all"
    assert meaning.startswith("That is 100% of its inflow of 40, against an outflow of 900.")


def test_a_side_is_named_with_the_seed_only_if_it_shares_the_seeds_foe():
    rows = [("Ann", "Xu", 10), ("Bo", "Xu", 9), ("Ann", "Yi", 5), ("Bo", "Yi", 6), ("P", "Q", 90)]
    assert told(rows, "Ann", False)[0] == "Ann and Bo are tied to Xu and Yi"
    rows = [("Ann", "Xu", 10), ("Ann", "Yi", 8), ("Bo", "Yi", 12), ("P", "Q", 90)]
    headline, meaning, _ = told(rows, "Ann", False)
    assert headline == "Ann is tied to Xu and Yi"
    assert "In the whole pair, Ann and Bo are tied to Yi and Xu." in meaning


def test_a_main_partner_that_is_left_out_is_named():
    rows = [("Ann", "Xu", 10), ("Ann", "Yi", 8), ("Bo", "Xu", 500)]
    assert "Its main partner, Xu, is left out" in told(rows, "Ann", False, size=0.1)[2]


@pytest.mark.parametrize("weighting", ["net", "gross"])
def test_the_headlines_amount_is_the_seeds_and_the_share_below_agrees(weighting):
    data = load("simulated-migration")
    graph = data.graph(None, weighting)
    matrix = graph.to_scipy()
    for seed in np.random.default_rng(0).choice(data.ids, 6):
        for method in methods_for(data).keys() - {"clsz"}:
            question = Question(data, seed, size=0.01, method=method, weighting=weighting)
            pair = question.search()
            sends = seed in pair.left
            own = (matrix if sends else matrix.T)[[graph.index(seed)]].toarray().ravel()
            across = own[[graph.index(node) for node in (pair.right if sends else pair.left)]].sum()
            headline = sentences.headline(question, pair)
            amount = float(re.search(r"([\d,]+) people", headline)[1].replace(",", ""))
            share = re.match(r"That is (?:over )?([\d.]+)%", sentences.meaning(question, pair))
            assert headline.startswith(data.names[data.ids.index(seed)])
            assert amount == pytest.approx(across, rel=0.005)
            assert float(share[1]) == pytest.approx(100 * across / own.sum(), abs=1)


def test_explain_tells_the_natural_pair_and_find_keeps_the_tightest(capsys):
    wars = load("wars")
    graph, flags = wars.graph((1945, 2000)), ["wars", "--seed=Israel", "--years=1945-2000"]

    def run(*arguments):
        assert main([*arguments, *flags, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    explained, natural = run("explain"), natural_pair(graph, "666")
    assert explained["right"] == run("find", "--method=natural")["right"] == list(natural.right)
    assert run("find")["right"] == list(find_pair(graph, "666").right) != list(natural.right)
    assert explained["headline"].startswith("Israel clashed with ")
    assert main(["explain", *flags]) == 0
    assert f"{explained['headline']}.\n{explained['meaning']}" in capsys.readouterr().out


def test_explain_says_how_sure_it_is(capsys):
    flags = ["explain", "wars", "--seed=Israel", "--years=1950-1990"]
    check = assess(natural_pair(load("wars").graph((1950, 1990)), "666"))
    assert main([*flags, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["assessment"] == asdict(check)
    assert main(flags) == 0
    assert "A clear pair" in capsys.readouterr().out
    assert main([*flags, "--json", "--method=best"]) == 0
    assert json.loads(capsys.readouterr().out)["assessment"] is None


@pytest.mark.parametrize("seed", ["Peru", "Japan"])
def test_one_reporter_tells_nothing_of_its_partners_other_ties(tmp_path, capsys, seed):
    rows = "".join(f"Peru,{c},{len(c)}\n" for c in ("Japan", "China", "Italy", "Brazil", "Canada"))
    (tmp_path / "trade.csv").write_text("reporter,partner,imports\n" + rows)
    assert main(["explain", str(tmp_path / "trade.csv"), "--seed", seed]) == 0
    told = capsys.readouterr().out
    assert "The data has only the ties of Peru." in told
    assert "of their outflow" not in told


def test_natural_is_the_default_unless_a_target_or_size_says_otherwise():
    assert Explorer("wars").pair.method == "natural_pair"
    for given in ({"target": 0.4}, {"target": None}, {"size": 0.3}):
        assert Explorer("wars", **given).pair.method == "find_pair"
    for link, method in [
        ({"data": "wars"}, "natural"),
        ({"data": "wars", "v": "1"}, "best"),
        ({"data": "wars", "target": "0.5"}, "best"),
    ]:
        state = State()
        links.follow(state, link)
        state.settle()
        assert state.method == method


def test_a_switch_of_method_moves_only_the_sliders_that_were_left_alone():
    explorer = Explorer("simulated-migration")
    explorer.method = "best"
    assert (explorer.target, explorer.size) == (0.5, 0.05)
    explorer.target = 0.7
    explorer.method = "natural"
    assert (explorer.target, explorer.size) == (0.7, 1.0)


def test_an_atlas_of_natural_pairs(tmp_path):
    graph, out = load("wars").graph((1900, 1950)), tmp_path / "atlas.csv"
    assert main(["atlas", "wars", "--years=1900-1950", "--method=natural", f"--out={out}"]) == 0
    atlas = read_atlas(out)
    assert atlas.seeds.equals(build_atlas("wars", years=(1900, 1950), method="natural").seeds)
    for row in atlas.seeds.itertuples():
        assert row.right == natural_pair(graph, row.seed).right


def test_explain_takes_pins_and_names_one_that_cannot_be_met(capsys):
    flags = ["explain", "wars", "--seed=Israel", "--years=1950-1990"]
    pair = natural_pair(load("wars").graph((1950, 1990)), "666", left=["630"], without=["651"])
    assert main([*flags, "--left=Iran", "--without=Egypt", "--json"]) == 0
    told = json.loads(capsys.readouterr().out)
    assert (told["left"], told["right"]) == (list(pair.left), list(pair.right))
    assert told["pins"] == {"left": ["630"], "right": [], "without": ["651"]}
    assert main([*flags, "--right=Egypt", "--without=Egypt"]) == 2
    assert "Egypt cannot be both" in capsys.readouterr().err
