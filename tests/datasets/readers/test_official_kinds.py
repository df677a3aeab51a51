"""Each way in which published statistics mislead, in a table small enough to add up by eye."""

import json
import shlex

import pandas as pd
import pytest

from twosides.datasets._maps.spellings import country_named
from twosides.explorer._commands.cli import main

SEXES = """origin,destination,sex,people
Peru,Chile,Total,10
Peru,Chile,Male,4
Peru,Chile,Female,6
Chile,Peru,Male,1
Chile,Peru,Female,2
"""
UNITS = """origin,destination,unit,value
Peru,Chile,tonnes,10
Peru,Chile,dollars,900
Chile,Peru,tonnes,3
Chile,Peru,dollars,200
"""
YEARS = "from,to,year,n\na,b,2000,10\na,b,2001,20\na,b,2002,60\nb,a,2000,3\n"


def test_a_total_stands_for_its_parts_where_there_is_one(opened, edges):
    data = opened(SEXES)
    assert edges(data) == {("Peru", "Chile"): 10, ("Chile", "Peru"): 3}
    assert any("2 rows of its parts are left out" in note for note in data.notes)


def test_where_picks_rows(opened, refused, edges):
    women = opened(SEXES, where={"sex": "female"})
    assert edges(women) == {("Peru", "Chile"): 6, ("Chile", "Peru"): 2}
    assert "'Female', 'Male', 'Total'" in refused(SEXES, where={"sex": "F"})


def test_a_question_prints_commands_that_work(tmp_path, capsys):
    path = tmp_path / "my trade; 2020.csv"
    path.write_text(UNITS)
    assert main(["info", str(path), "--json"]) == 2
    lines = [line.strip() for line in capsys.readouterr().err.splitlines()]
    totals = set()
    for command in (line for line in lines if line.startswith("twosides ")):
        assert main(shlex.split(command)[1:]) == 0
        totals.add(json.loads(capsys.readouterr().out)["total_weight"])
    assert totals == {13, 1100}


def test_regions_go_only_beside_countries(opened, edges):
    rows = "Peru,Chile,4\nPeru,Spain,5\nPeru,World,9\nPeru,Europe,5\nChile,Spain,1\n"
    assert sum(edges(opened("from,to,n\n" + rows)).values()) == 10
    assert len(edges(opened("from,to,n\nAsia,Europe,4\nEurope,Africa,5\nAfrica,Asia,1\n"))) == 3


def test_a_trade_that_both_countries_report_counts_once(opened, edges):
    rows = "Peru,Chile,Export,10\nChile,Peru,Import,11\nPeru,Spain,Import,5\nPeru,Spain,Export,2\n"
    assert edges(opened("reporter,partner,flow,value\n" + rows)) == {
        ("Peru", "Chile"): 11,
        ("Spain", "Peru"): 5,
        ("Peru", "Spain"): 2,
    }


def test_a_direction_by_convention_is_told_and_can_be_turned(opened, edges):
    text = "i;j;Fij\nA;B;9\nB;A;2\nA;C;1\nC;A;4\nB;C;3\nC;B;5\n"
    assert any("9 from A to B" in note and "--reverse" in note for note in opened(text).notes)
    assert edges(opened(text, reverse=True))["B", "A"] == 9


@pytest.mark.parametrize("gap", ["", "NA", "..", ":", "*", "d", "n/a", ": c"])
def test_a_missing_weight_is_left_out_and_counted(opened, edges, gap):
    data = opened(f"from,to,n\na,b,2\nb,c,{gap}\nc,a,5 p\na,c,1\n")
    assert edges(data) == {("a", "b"): 2, ("c", "a"): 5, ("a", "c"): 1}
    assert any("1 row whose weight is missing" in note for note in data.notes)


def test_skipping_is_advised_only_where_it_would_work(refused):
    good, bad = "a,b,1\nb,c,2\nc,d,3\n", "d,e,some\n"
    assert "--skip-bad-rows" in refused("from,to,weight\n" + good * 3 + bad)
    mostly_bad = "from,to,weight\n" + good + bad * 9
    assert "--skip-bad-rows" not in refused(mostly_bad)
    assert "9 of its 12 rows" in refused(mostly_bad, skip_bad_rows=True)


@pytest.mark.parametrize(("how", "weights"), [("sum", (30, 3)), ("mean", (15, 1.5))])
def test_years_are_summed_or_averaged(opened, edges, how, weights):
    found = edges(opened(YEARS, over_years=how), (2000, 2001))
    assert (found["a", "b"], found["b", "a"]) == weights


def test_the_last_year_of_a_window(opened, edges):
    assert edges(opened(YEARS, over_years="last"), (2000, 2001)) == {("a", "b"): 20}


@pytest.mark.parametrize(
    ("spelling", "key"),
    [
        ("Korea, Dem. Rep.", "PRK"),
        ("Korea, Rep.", "KOR"),
        ("Sudan*", "SDN"),
        ("Macao SAR", "MAC"),
        ("Congo, Dem. Rep.", "COD"),
        ("Congo, Rep.", "COG"),
        ("Iran (Islamic Rep. of)", "IRN"),
        ("Korea (all)", None),
        ("Virgin Islands (other)", None),
        ("Guinea (Bissau or Conakry)", None),
    ],
)
def test_a_spelling_is_one_country_or_none(spelling, key):
    assert getattr(country_named(spelling), "key", None) == key


@pytest.mark.parametrize(
    ("rows", "where"),
    [
        ("JFK,LAX\nLHR,JFK\nCDG,NRT\nSYD,LAX\nORD,ATL\nFRA,AMS\nZZ9,LHR", ("places", ["ZZ9"])),
        ("Peru,Chile\nChile,Spain\nSpain,Atlantis", ("world", ["Atlantis"])),
        ("Ohio,Texas\nTexas,Utah", ("states", [])),
    ],
)
def test_info_tells_the_map_and_who_is_not_on_it(tmp_path, capsys, rows, where):
    (tmp_path / "ties.csv").write_text(f"origin,destination\n{rows}\n")
    assert main(["info", str(tmp_path / "ties.csv"), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["map"], found["unplaced"]) == where


def test_stata_as_pandas_writes_it(tmp_path, opened, edges):
    frame = pd.DataFrame({"origin": ["a", "b"], "dest": ["b", "c"], "flow": [2.5, 4]})
    frame.astype({"origin": "category"}).to_stata(tmp_path / "x.dta", write_index=False)
    assert edges(opened((tmp_path / "x.dta").read_bytes())) == {("a", "b"): 2.5, ("b", "c"): 4}


def test_metis_with_weights(opened, edges):
    data = opened("% a path\n3 2 001\n2 7\n1 7 3 4\n2 4\n", "path.graph")
    assert edges(data) == {("1", "2"): 7, ("2", "3"): 4}


def test_a_publishers_own_numbers_do_not_overrule_the_names(opened):
    head = "reporter country code,reporter name,partner country code,partner name,value\n"
    rows = "231,United States,4,Algeria,5\n231,United States,68,France,7\n68,France,4,Algeria,1\n"
    assert any("read as country names" in note for note in opened(head + rows, directed=True).notes)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "State of current residence,State of residence 1 year ago,Estimate,MOE\n"
            "Texas,Utah,800,+/-50\nUtah,Texas,300,+/-40\nTexas,Ohio,90,+/-9\n",
            {("Utah", "Texas"): 800, ("Texas", "Utah"): 300, ("Ohio", "Texas"): 90},
        ),
        (
            "from,to,period,trips\nA,B,2020,30\nA,B,2020-Q1,10\nA,B,2020-Q2,20\nB,C,2020-Q1,1\n",
            {("A", "B"): 30, ("B", "C"): 1},
        ),
        (
            "from,to,n\nTexas,Ohio,5\nTexas,Utah,6\nTexas,United States,11\nTexas,West,6\n",
            {("Texas", "Ohio"): 5, ("Texas", "Utah"): 6},
        ),
        (
            "reporterCode,partnerCode,flowCode,period,primaryValue\n"
            "842,0,M,2020,99\n842,156,M,2020,30\n842,251,M,2020,20\n",
            {("China", "United States"): 30, ("France", "United States"): 20},
        ),
        (
            "Country,Counterpart Country,Indicator,Value\n"
            "Peru,Chile,Value of Imports,4\nPeru,Spain,Value of Imports,5\n",
            {("Chile", "Peru"): 4, ("Spain", "Peru"): 5},
        ),
        (
            "origin,dest,1990 [1990],2000 [2000]\nPeru,Chile,4,5\nChile,Spain,<5,7\n",
            {("Peru", "Chile"): 9, ("Chile", "Spain"): 7},
        ),
    ],
)
def test_more_layouts(opened, edges, text, expected):
    assert edges(opened(text)) == expected


def test_a_running_number_is_no_weight_unasked(refused):
    rows = "".join(f"n{row % 3},m{row},{101 + row}\n" for row in range(8))
    assert "may be the weight" in refused("from,to,record\n" + rows)
