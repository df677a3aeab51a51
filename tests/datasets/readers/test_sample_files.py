"""Real files give the counts that their publishers and independent tools give."""

import json
from pathlib import Path

import pytest

from twosides.datasets import load
from twosides.explorer._commands.cli import main

TYPED = Path(__file__).with_name("typed")


def info(capsys, *arguments):
    assert main(["info", *map(str, arguments), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    return found["directed"], found["nodes"], found["edges"], round(found["total_weight"], 3)


@pytest.mark.parametrize(
    ("name", "flags", "counts"),
    [
        ("Wiki-Vote.txt", [], (True, 7115, 103_689, 103_689)),
        ("foodweb-baydry.konect", [], (True, 128, 2137, 2326.913)),
        ("out.brunson_revolution_revolution", [], (False, 141, 160, 160)),
        ("chesapeake.mtx", [], (False, 39, 170, 170)),
        ("Les Miserables.gexf", [], (False, 77, 254, 820)),
        ("airlines.graphml", [], (False, 235, 1297, 2101)),
        ("adjnoun.gml", [], (False, 112, 425, 425)),
        ("football.net", [], (True, 35, 118, 295)),
        ("Stranke94.net", ["--signs", "negative"], (False, 10, 27, 4171)),
        ("Stranke94.net", ["--signs", "positive"], (False, 10, 18, 2327)),
        # Of its 676 records, 26 are loops and 30 count nobody.
        ("swiss-flows.json", [], (True, 26, 620, 145_126)),
        ("flights-airport.csv", [], (True, 305, 5366, 7_009_728)),
        ("irs-1990-2010.csv.gz", [], (True, 3117, 153_532, 194_420_409)),
    ],
)
def test_public_files(real_files, capsys, name, flags, counts):
    assert info(capsys, real_files / name, *flags) == counts


@pytest.mark.parametrize(
    ("name", "flags", "counts"),
    [
        ("counties-from-excel.csv", [], (True, 4, 4, 2761)),
        ("countries-iso2.csv", ["--undirected"], (False, 5, 3, 47)),
        ("matrix.csv", [], (True, 3, 4, 1560)),
        ("big-ids.txt", ["--directed"], (True, 5, 4, 4)),
        ("dated.tsv", ["--undirected"], (False, 4, 3, 4)),
        ("dated.tsv", ["--undirected", "--years", "1914-1918"], (False, 3, 2, 2)),
        ("markup-names.csv", ["--undirected"], (False, 4, 3, 3)),
    ],
)
def test_typed_files(capsys, name, flags, counts):
    assert info(capsys, TYPED / name, *flags) == counts


def test_a_signed_file_names_the_choice_and_its_flag(real_files, capsys):
    assert main(["info", str(real_files / "Stranke94.net")]) == 2
    message = capsys.readouterr().err
    assert "--signs negative" in message
    assert "--signs positive" in message


def test_each_merge_has_a_note():
    notes = " ".join(load(TYPED / "countries-iso2.csv", directed=False).notes)
    for step in "1 self-loop", "1 edge of weight zero", "Summed repeated edges":
        assert step in notes


def test_ids_stay_text():
    assert {"007", "7", "900000000000000001"} < set(load(TYPED / "big-ids.txt").ids)
    assert load(TYPED / "countries-iso2.csv")._naming.plain("NA") == "Namibia"
    assert "06075" in load(TYPED / "counties-from-excel.csv").ids


def test_the_publishers_layouts_are_recognised(real_data):
    own = load(real_data / "disputes" / "dyadic_mid_4.03.csv").graph()
    assert own.total_weight == load("disputes").graph().total_weight
    moves = load(real_data / "irs" / "countyoutflow1415.csv")
    assert "06075" in moves.ids
    assert not any(node.endswith("000") for node in moves.ids)


def test_how_a_file_was_opened_is_kept():
    path = TYPED / "matrix.csv"
    data = load(path, rows="targets", decimal=".", sheet=None)
    assert data._opened == (str(path), {"rows": "targets", "decimal": "point"})
    assert (data.name, data.weightings) == ("matrix.csv", ("gross", "net", "relative"))
