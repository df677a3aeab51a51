"""The command line: results on standard output, and one sentence for a mistake."""

import json
import tomllib
from pathlib import Path

import pytest

from twosides.algorithms import find_pair
from twosides.datasets import load
from twosides.explorer._commands.cli import main


@pytest.fixture
def run(capsys):
    def run_command(line):
        status = main(line.split())
        return status, *capsys.readouterr()

    return run_command


@pytest.fixture
def answer(run):
    def as_json(line):
        status, out, _ = run(f"{line} --json")
        assert status == 0
        return json.loads(out)

    return as_json


def test_find_gives_the_librarys_pair(answer, no_data):
    found = answer("find wars --seed japan --years 1941-1945")
    pair = find_pair(load("wars").graph((1941, 1945)), "740")
    assert (found["left"], found["right"]) == (list(pair.left), list(pair.right))
    assert "2" in found["right"]
    assert (found["ratio"], found["volume"]) == (pair.ratio, pair.volume)
    assert (found["target_met"], found["cut_imbalance"]) == (True, None)
    assert found["mark"] == "model-labelled"


def test_the_version_is_the_projects(capsys):
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text("utf-8"))
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"twosides {project['project']['version']}\n"


def test_a_volume_is_a_number_or_a_share(answer):
    total = 2 * answer("info wars")["total_weight"]
    by_share = answer("find wars --seed USA --volume 25%")
    assert by_share["volume"] <= total / 4
    assert answer(f"find wars --seed USA --volume {total / 4}")["left"] == by_share["left"]
    assert answer("find wars --seed USA --volume 1")["over_limit"]


def test_a_share_given_as_a_volume_gets_a_hint(run):
    assert "For a share, write 5%." in run("find wars --seed USA --volume 0.05")[2]
    assert "For a share" not in run("find wars --seed USA --volume 0.05%")[2]


def test_the_text_names_both_sides_and_the_mark(run):
    status, out, _ = run("find simulated-migration --seed 6075 --side left --target 0.001")
    assert status == 0
    for words in ("imulated", "San Francisco", "Origins (left", "Destinations (right", "not met"):
        assert words in out


@pytest.mark.parametrize(
    ("years", "beta"),
    [("1816-1900", 0.361), ("1900-1950", 0.356), ("1950-1990", 0.170), ("1990-2010", 0.191)],
)
def test_the_papers_method_meets_the_papers_ratios(answer, real_data, years, beta):
    found = answer(f"find disputes-3.1 --seed USA --method paper --years {years} --target {beta}")
    assert found["target_met"]
    assert 0 <= round(beta - found["ratio"], 2) <= 0.03


@pytest.mark.parametrize("county", ["39035", "36061"])
def test_the_papers_method_beats_its_baseline_on_migration(answer, real_data, county):
    assert answer(f"find migration --seed {county} --method paper --volume 5%")["ratio"] < 0.8


def test_info_counts_the_graph(answer, real_data):
    found = answer("info disputes-3.1 --years 1900-1950")
    assert [found[key] for key in ("nodes", "edges", "total_weight", "directed")] == [
        80,
        360,
        11556,
        False,
    ]
    assert found["notes"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("find wars --seed Frnace", "France"),
        ("find wars --seed Peru --years 1914-1918", "Peru has no ties in 1914–1918"),
        ("find wars --seed USA --years 1990-1950", "reversed"),
        ("find wars --seed USA --years 1700-1710", "empty"),
        ("find wars --seed USA --years 1816-1817", "1816–1817"),
        ("find wars --seed USA --years soon", "1950-1990"),
        ("find wars --seed USA --target 0", "target"),
        ("find wars --seed USA --target 1.5", "target"),
        ("find wars --seed USA --target nan", "target"),
        ("find wars --seed USA --volume 0%", "size"),
        ("find wars --seed USA --volume=-3", "volume"),
        ("find wars --seed USA --method magic", "method"),
        ("find wars --seed USA --alpha 0.5", "--alpha"),
        ("find wars --seed USA --directed", "undirected"),
        ("find wars", "--seed"),
        ("find simulated-migration --seed Jefferson", "Jefferson,"),
        ("info simulated-migration --years 1990-2000", "no time axis"),
        ("info migration", "twosides download migration"),
        ("info nowhere.csv", "nowhere.csv"),
        ("download wars", "disputes"),
        ("download disputes-3.1", "dyadic MIDs 3.1.csv"),
        ("serve --port 70000", "port"),
        ("serve --share http://x", "host name"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_a_mistake_gets_one_line_that_names_its_cause(run, no_data, line, cause):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    messages = [text for text in err.splitlines() if text.startswith("twosides: ")]
    assert messages == err.splitlines()[-1:]
    assert cause in messages[0]
