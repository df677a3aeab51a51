"""Levels, groups and regions, against sums over the rows and the Census Bureau's amounts."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._seam import Facets, with_groups

STATES = ["France", "Germany", "Spain", "Italy", "Japan", "China", "Peru", "Chile", "Kenya"]


def flows(data, **options):
    graph = data.graph(weighting="gross", **options)
    return pd.DataFrame(graph.to_scipy().toarray(), graph.labels, graph.labels)


def inside(data, years=None):
    return sum(Facets(data).groups.inside(node, years) for node in data.ids)


@pytest.fixture(scope="module")
def rows():
    ties = [(a, b, year) for a in STATES for b in STATES for year in (2001, 2002) if a != b]
    frame = pd.DataFrame(ties, columns=["origin", "destination", "year"])
    return frame.assign(people=np.random.default_rng(1).integers(1, 500, len(frame)))


@pytest.mark.parametrize("seed", range(8))
def test_any_grouping_is_a_sum_over_the_rows(rows, seed):
    drawn = np.random.default_rng(seed).choice(["a", "b", "c", ""], len(STATES))
    group = {state: str(label) or state for state, label in zip(STATES, drawn, strict=True)}
    given = {g: [s for s in STATES if group[s] == g] for g in set(group.values()) - set(STATES)}
    data, own = load(rows).grouped(given), rows[rows.year == 2002]
    sums = own.groupby([own.origin.map(group), own.destination.map(group)]).people.sum()
    gross, net = flows(data, years=(2002, 2002)), data.graph((2002, 2002), "net")
    for (a, b), people in sums.items():
        assert gross.loc[a, b] == (people if a != b else 0)
    assert np.array_equal(net.to_scipy().toarray(), np.maximum(gross - gross.T, 0))
    assert gross.sum().sum() + inside(data, (2002, 2002)) == own.people.sum()


@pytest.mark.parametrize("level", ["metro", "state"])
def test_the_census_totals_are_kept(real_data, level):
    counties = load("migration")
    data = counties.grouped(level)
    assert flows(data).sum().sum() + inside(data) == flows(counties).sum().sum()


def test_the_amounts_of_chicago_and_new_york(real_data):
    counties = load("migration")
    assert counties.levels == ("county", "metro", "state")
    metros = counties.grouped("metro")
    moves, chicago = flows(metros), metros.resolve("Chicago")
    assert (moves.loc[chicago].sum(), moves[chicago].sum()) == (857_639, 540_206)
    assert (moves.loc[chicago, "38060"], moves.loc["38060", chicago]) == (31_693, 7_073)
    assert Facets(metros).groups.inside(chicago, None) == 544_703
    states = flows(counties.grouped("state"))
    assert (states.loc["36", "12"], states.loc["12", "36"]) == (308_230, 70_218)
    with pytest.raises(InputError, match=r"Portland area \((OR|ME)\).*Portland area \((OR|ME)\)"):
        metros.resolve("Portland")


def test_the_other_levels_need_no_list_of_metro_areas(no_data):
    data = load("simulated-migration")
    assert data.levels == ("county", "state")
    with pytest.raises(InputError, match="twosides download metros"):
        data.grouped("metro")


def test_a_former_state_is_where_it_lay():
    wars = load("wars")
    assert wars.grouped("continent").resolve("Austria-Hungary") == "europe"
    assert wars.grouped("subregion").resolve("South Vietnam") == "south-eastern-asia"


@pytest.mark.parametrize(
    "text",
    [
        "country,bloc\nFrance,West\nSpain,West\nJapan,East\nChina,East\n",
        "France,West\nSpain,WEST\nJapan,East\nChina,East\n",
        "Gruppe;Land\nWest;FRA\nWest;ESP\nEast;JPN\nEast;CHN\n;PER\n",
        "code\tcapital\tbloc\nfr\tParis\tWest\nes\tMadrid\tWest\njp\tTokyo\tEast\ncn\tBeijing\tEast",
    ],
)
def test_a_table_of_groups_in_any_layout(rows, tmp_path, text):
    (path := tmp_path / "groups.csv").write_text(text)
    groups = Facets(with_groups(load(rows), "own", path).grouped("own")).groups
    assert set(groups.members("West")) == {"France", "Spain"}
    assert set(groups.members("East")) == {"Japan", "China"}


def test_a_table_of_groups_keeps_what_is_sound(rows):
    table = pd.DataFrame({"place": ["France", "Spain", "Narnia"], "group": "West"})
    assert "'Narnia'" in with_groups(load(rows), "own", table).notes[-1]
    with pytest.raises(InputError, match="France is in two groups: West and South"):
        with_groups(load(rows), "own", pd.concat([table, table[:1].assign(group="South")]))
    with pytest.raises(InputError, match="no column that names places"):
        with_groups(load(rows), "own", table[2:])


def test_a_column_of_the_nodes_or_of_the_places_is_a_level():
    club = load(nx.karate_club_graph(), weight_column="none").grouped("club")
    assert club.graph().volume == 2 * 11  # Zachary's ties between the two factions
    places = pd.DataFrame({"id": [*"abcd"], "lat": [1, 2, 3, 4], "lon": 5, "zone": [*"NNSS"]})
    ties = pd.DataFrame({"from": [*"aabd"], "to": [*"bcdc"], "trips": [1, 2, 4, 8]})
    assert flows(load(ties, places=places).grouped("zone")).loc["N", "S"] == 6
