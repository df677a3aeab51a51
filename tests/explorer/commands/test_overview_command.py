"""`twosides overview`, against flows whose pairs and amounts are known."""

import json
import subprocess
import sys

import pytest

from twosides.explorer._commands.cli import main

FLOWS = {
    2000: [("Ash", "Birch", 400), ("Birch", "Cedar", 300), ("Fir", "Gum", 200)],
    2001: [("Ash", "Birch", 900), ("Birch", "Cedar", 300), ("Dogwood", "Elm", 100)],
}


@pytest.fixture
def flows(tmp_path):
    rows = [f"{a},{b},{year},{n}" for year, ties in FLOWS.items() for a, b, n in ties]
    (path := tmp_path / "flows.csv").write_text(
        "\n".join(["origin,destination,year,people", *rows])
    )
    return [str(path), "--directed", "--weighting", "gross", "--years", "2001-2001"]


@pytest.fixture
def run(capsys, flows):
    def printed(command, *flags):
        assert main([command, *flows, *flags]) == 0
        return capsys.readouterr().out

    return printed


def test_the_json_has_the_pairs_and_their_changes(run):
    told = json.loads(run("overview", "--versus", "2000-2000", "--json"))
    fields = ("rank", "left", "right_core", "amount", "before", "change")
    assert [[pair[name] for name in fields] for pair in told["pairs"]] == [
        [1, ["Ash"], ["Birch"], 900, 400, "grew"],
        [2, ["Birch"], ["Cedar"], 300, 300, "stayed"],
        [3, ["Dogwood"], ["Elm"], 100, 0, "began"],
    ]
    assert [(p["name"], p["change"]) for p in told["versus_pairs"]] == [("Fir → Gum", "ended")]
    assert told["between"] == [{"id": "Birch", "receives": 1, "sends": 2}]
    assert (told["share"], told["years"], told["names"]["Gum"]) == (1, [2001, 2001], "Gum")
    assert json.loads(run("overview", "--count", "1", "--json"))["share"] == pytest.approx(9 / 13)


def test_the_text_ranks_the_pairs(run):
    text = " ".join(run("overview", "--versus", "2000-2000").split())
    assert "Three pairs hold 100%" in text
    assert "1. 900 69% Ash → Birch (seed:" in text
    assert "Birch receives in pair 1, and sends in pair 2." in text
    assert "200 0 ended Fir → Gum" in text


def test_explain_says_who_stands_between(run):
    assert "between two main pairs" in run("explain", "--seed", "Birch")
    assert json.loads(run("explain", "--seed", "Ash", "--json"))["in_between"] is None


@pytest.mark.parametrize("flag", ["--count=0", "--count=2.5", "--count=x", "--versus=soon"])
def test_a_mistake_gets_one_sentence(flag, flows, capsys):
    assert main(["overview", *flows, flag]) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)


def test_it_does_not_import_panel():
    program = "import sys; from twosides.explorer._commands.cli import main; "
    program += "sys.exit(main(['overview', 'wars']) or 'panel' in sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)
