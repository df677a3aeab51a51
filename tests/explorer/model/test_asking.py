"""The commands and the explorer put the same questions, to the methods that the user chose."""

import json
from dataclasses import asdict

import pytest

from twosides.algorithms import assess, find_pair, natural_pair
from twosides.datasets import build_atlas, load, read_atlas
from twosides.explorer import Explorer
from twosides.explorer._commands.cli import main
from twosides.explorer._model import links
from twosides.explorer._model.state import State


def test_explain_tells_the_natural_pair_and_find_keeps_the_tightest(capsys):
    wars = load("wars")
    graph, flags = wars.graph((1945, 2000)), ["wars", "--seed=Israel", "--years=1945-2000"]

    def run(*arguments):
        assert main([*arguments, *flags, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    explained, natural = run("explain"), natural_pair(graph, "666")
    assert explained["right"] == run("find", "--method=natural")["right"] == list(natural.right)
    assert run("find")["right"] == list(find_pair(graph, "666").right) != list(natural.right)
    assert explained["headline"].startswith("Israel clashed mostly with ")
    assert main(["explain", *flags]) == 0
    assert f"{explained['headline']}.\n{explained['meaning']}" in capsys.readouterr().out


def test_explain_says_how_sure_it_is(capsys):
    flags = ["explain", "wars", "--seed=Israel", "--years=1950-1990"]
    check = assess(natural_pair(load("wars").graph((1950, 1990)), "666"))
    assert main([*flags, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["assessment"] == asdict(check)
    assert main(flags) == 0
    told = capsys.readouterr().out.lower()
    assert check.verdict == "clear" and "clear" not in told and "chance" not in told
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
