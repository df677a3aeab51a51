import io

import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._catalogue import disputes
from twosides.datasets._catalogue import irs as _irs
from twosides.datasets._catalogue.irs import flows_back

OUTFLOW = """y1_statefips,y1_countyfips,y2_statefips,y2_countyfips,y2_countyname,n1,n2
06,075,96,000,Total,9,900
06,075,06,075,Non-migrants,9,5000
06,075,06,001,Alameda,9,100
06,075,35,013,Doña Ana,9,20
06,075,58,000,Other flows,9,70
06,075,57,009,Foreign,-1,-1
06,075,06,013,Contra Costa,-1,-1
06,000,06,001,State total,9,300
"""
INFLOW = """y2_statefips,y2_countyfips,y1_statefips,y1_countyfips,n1,n2
6,1,6,75,9,100
6,75,6,1,9,40
"""


def put(cache, **files):
    (cache / "irs").mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (cache / "irs" / f"{name}.csv").write_text(text, encoding="latin-1")


def flows(dataset, years=None):
    graph = dataset.graph(years, "gross")
    cells = graph.to_scipy().todok().items()
    return {(graph.labels[u], graph.labels[v]): weight for (u, v), weight in cells}


def table(text):
    return pd.read_csv(io.StringIO(text), dtype=str)


def test_the_real_year_has_its_known_counts(real_data):
    graph = load("irs").graph((2014, 2014), "gross")
    assert (graph.edges, graph.total_weight) == (36_001, 7_429_604)


def test_both_layouts_of_one_year_count_a_move_once(no_data):
    put(no_data, countyoutflow1415=OUTFLOW, countyinflow1415=INFLOW)
    assert flows(load("irs")) == {
        ("06075", "06001"): 100,
        ("06075", "35013"): 20,
        ("06001", "06075"): 40,
    }


def test_each_file_is_a_year_and_a_later_one_is_noticed(no_data):
    put(no_data, countyoutflow1415=OUTFLOW)
    assert load("irs").years == (2014, 2014)
    put(no_data, countyinflow1617=INFLOW)
    irs = load("irs")
    assert irs.years == (2014, 2016)
    assert flows(irs)["06075", "06001"] == 200
    assert flows(irs, (2015, 2016)) == {("06075", "06001"): 100, ("06001", "06075"): 40}
    assert "There is no file for 2015." in irs.notes


def test_a_renamed_county_is_one_node_through_the_years(no_data):
    header = INFLOW.splitlines()[0]
    put(
        no_data,
        countyinflow1314=f"{header}\n46,103,46,113,1,5\n",
        countyinflow1617=f"{header}\n46,103,46,102,1,7\n",
    )
    assert flows(load("irs")) == {("46102", "46103"): 12}
    assert load("irs").resolve("Shannon, SD") == load("irs").resolve(46113) == "46102"


def test_a_users_table_in_the_irs_layout():
    frame = table(OUTFLOW).rename(columns=lambda column: f" {column.upper()}")
    assert _irs.is_layout(frame.columns)
    assert not _irs.is_layout(["origin", "destination", "n2"])
    dataset = _irs.from_table(frame, "countyoutflow1920 (1).csv")
    assert flows(dataset) == {("06075", "06001"): 100, ("06075", "35013"): 20}
    assert (dataset.years, dataset.period) == (None, "2019–2020")
    assert "Left out 3 rows of totals or moves abroad." in dataset.notes
    assert "Those small flows hold 37% of the people who changed county." in dataset.notes


def test_the_rise_of_the_threshold_is_told_where_the_years_span_it(no_data):
    put(no_data, countyinflow1314=INFLOW, countyinflow1415=INFLOW)
    assert not any("break in the series" in note for note in load("irs").notes)
    put(no_data, countyinflow1213=INFLOW)
    assert any("break in the series" in note for note in load("irs").notes)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("6,1,6,13,9,many", "Row 3 .* 'many' in the column 'n2'"),
        ("6,1,6,13,9,", "Row 3 .* '' in the column 'n2'"),
        ("6,1,6,13,9,-5", "Row 3 .* negative"),
        ("6,6001,6,13,9,5", "Row 3 .* no FIPS code"),
    ],
)
def test_a_bad_row_is_named(row, cause):
    with pytest.raises(InputError, match=cause):
        _irs.from_table(table(INFLOW + row), "moves.csv")


def test_a_users_table_of_disputes_counts_each_row_once_mirrored_or_not():
    frame = table(
        "disno,statea,stateb,year,war\n1,2,40,1962,0\n1,40,2,1962,0\n2,740,2,1942,1\n3,2,999,1950,0\n"
    )
    assert disputes.is_layout(frame.columns)
    dataset = disputes.from_table(frame, "mine.csv")
    assert dataset.graph().total_weight == 32
    assert dataset.names == ("United States", "Cuba", "Japan", "State 999")
    assert "999" in dataset.notes[-1]


def test_the_real_disputes_read_the_same_as_a_table(real_data):
    frame = pd.read_csv(real_data / "disputes" / "dyadic MIDs 3.1.csv", dtype=str)
    ours, theirs = load("disputes-3.1").graph(), disputes.from_table(frame, "mine").graph()
    assert (ours.to_scipy() != theirs.to_scipy()).nnz == 0


def test_a_flow_back_that_is_not_named_is_estimated_in_its_own_year(no_data):
    head = "y1_statefips,y1_countyfips,y2_statefips,y2_countyfips,n2\n"
    (no_data / "irs").mkdir(parents=True)
    for years, rows in [("1920", "9,1,39,35,50\n"), ("2122", "9,120,39,35,90\n39,35,9,1,70\n")]:
        (no_data / "irs" / f"countyoutflow{years}.csv").write_text(head + rows)
    data = load("irs")
    assert data.graph((2019, 2019), "gross").total_weight == 50
    assert data.graph((2019, 2019)).total_weight == 50 - 19
    assert data.graph().total_weight == (90 - 19) + (70 - 19) - (50 - 19)
    assert [one.year for one in data._time.breaks_in(data.years)] == [2021]


@pytest.mark.parametrize("least", [120, 185, 250])
def test_the_estimate_gives_true_nets_on_the_census_with_a_like_threshold(real_data, least):
    people = load("migration").graph(weighting="gross").to_scipy().toarray()
    source, target = np.nonzero(people >= least)
    back = flows_back(source, target, people[source, target], least)
    source, target, back = (column[back > 0] for column in (source, target, back))
    named = people[source, target]
    true = named - people[target, source]
    assert (np.sign(named - back) == np.sign(true)).all()
    assert (named - back).sum() == pytest.approx(true.sum(), rel=0.05)
    assert np.abs(named - back - true).mean() < 0.6 * np.abs(named - true).mean()
