import csv
import pickle
import shutil
import subprocess
import sys

import numpy as np
import pytest

from twosides.algorithms import InputError
from twosides.datasets import MissingData, load
from twosides.datasets._catalogue import simulated_migration
from twosides.datasets._catalogue.block_models import cbm, cbm_plus, sbm
from twosides.datasets._catalogue.entries import CATALOGUE
from twosides.datasets._catalogue.migration import row_order
from twosides.datasets._folders import shipped_table

HEADER = "disno,statea,namea,stateb,nameb,year,war\n"


def counts(graph):
    return graph.nodes, graph.edges, graph.total_weight


def put_disputes(cache, text):
    (cache / "disputes").mkdir(parents=True, exist_ok=True)
    (cache / "disputes" / "dyadic_mid_4.03.csv").write_text(text)


@pytest.mark.parametrize(
    ("name", "years", "expected"),
    [
        ("disputes-3.1", (1816, 1900), (50, 162, 3912)),
        ("disputes-3.1", (1900, 1950), (80, 360, 11556)),
        ("disputes-3.1", (1950, 1990), (145, 422, 8335)),
        ("disputes-3.1", (1990, 2010), (148, 307, 1757)),
        ("disputes", None, (193, 932, 26088)),
        ("migration", None, (3075, 542301, 18518780)),
    ],
)
def test_the_real_graphs_have_their_known_counts(real_data, name, years, expected):
    assert counts(load(name).graph(years)) == expected


def test_the_other_weightings_of_migration(real_data):
    migration = load("migration")
    assert migration.graph(weighting="gross").edges == 721432
    relative = migration.graph(weighting="relative")
    assert relative.edges == 542301
    assert relative.to_scipy().max() == pytest.approx(1)


def test_the_row_order_of_migration_comes_from_the_boundaries(real_data):
    with (real_data / "migration" / "adj_rows.csv").open(encoding="utf-8") as file:
        assert row_order() == [row["fips"] for row in csv.DictReader(file)]


@pytest.mark.parametrize("code", ["AUS", "LIB"])
def test_an_abbreviation_for_two_states_is_ambiguous(real_data, code):
    with pytest.raises(InputError, match="more than one country"):
        load("disputes").resolve(code)


def test_disputes_need_no_other_file_and_name_their_wars(real_data, no_data):
    (no_data / "disputes").mkdir(parents=True)
    shutil.copy(real_data / "disputes" / "dyadic_mid_4.03.csv", no_data / "disputes")
    disputes = load("disputes")
    assert not [name for name in disputes.names if name.startswith("State ")]
    heaviest = disputes._time.events(
        disputes.ids.index("2"), disputes.ids.index(disputes.resolve("Japan"))
    )[0]
    assert (heaviest.name, heaviest.years) == ("Second World War (dispute 258)", (1941, 1945))


def test_missing_data_says_how_to_get_it(no_data):
    assert not CATALOGUE["migration"].available()
    with pytest.raises(MissingData, match="twosides download migration") as caught:
        load("migration")
    assert pickle.loads(pickle.dumps(caught.value)).name == "migration"
    with pytest.raises(MissingData, match=r"dyadic MIDs 3\.1\.csv.*correlatesofwar") as caught:
        load("disputes-3.1")
    assert str(no_data / "disputes") in str(caught.value)


def test_a_data_set_is_shared_until_its_file_changes(no_data):
    put_disputes(no_data, HEADER + "1,2,USA,40,CUB,1962,0\n1,40,CUB,2,USA,1962,0\n")
    assert CATALOGUE["disputes"].available()
    first = load("disputes")
    assert load("disputes") is first
    assert counts(first.graph()) == (2, 1, 1)
    put_disputes(no_data, HEADER + "1,40,CUB,2,USA,1962,1\n")
    assert counts(load("disputes").graph()) == (2, 1, 30)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no column 'disno'"),
        (HEADER, "no rows"),
        (HEADER + "1,2,USA,40,CUB,1962,0\n1,40,CU", "cut off at line 3"),
        (HEADER + "1,2,USA,40,CUB,soon,0\n", "'soon' in the column 'year'"),
    ],
)
def test_a_damaged_file_is_refused(no_data, text, cause):
    put_disputes(no_data, text)
    with pytest.raises(InputError, match=cause):
        load("disputes")


def test_a_damaged_matrix_is_refused(no_data):
    (no_data / "migration").mkdir(parents=True)
    (no_data / "migration" / "adj.npz").write_text("<html>Not found</html>")
    with pytest.raises(InputError, match="not a SciPy sparse matrix"):
        load("migration")


def test_a_named_data_set_takes_no_reading_options():
    assert load("wars", directed=False, weight=None) is load("wars")
    with pytest.raises(InputError, match="undirected, which cannot be changed"):
        load("wars", directed=True)
    with pytest.raises(InputError, match="takes no option 'weight'"):
        load("wars", weight="n")


def test_a_mistyped_name_gets_the_nearest_one():
    with pytest.raises(InputError, match="wars"):
        load("warz")


def test_every_data_set_opens_on_a_seed_with_ties(real_data):
    for name, entry in CATALOGUE.items():
        dataset = load(name)
        assert (dataset.name, dataset.title) == (name, entry.title)
        assert dataset.citation
        assert dataset.years or dataset.period
        graph = dataset.graph(dataset._defaults.years)
        assert graph.to_scipy()[[graph.index(dataset._defaults.seed)]].sum() > 0


def test_wars_load_without_the_heavy_libraries():
    code = (
        "import sys; from twosides.datasets import load; wars = load('wars'); wars.graph();"
        "wars.resolve('Japan');"
        "print(*{'pandas', 'geopandas', 'shapely', 'pyproj', 'requests'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""


def test_wars_are_marked_and_every_line_of_the_list_counts():
    wars = load("wars")
    assert wars.mark == "model-labelled"
    assert set(wars._ties.events) == {row["war"] for row in shipped_table("wars.csv")}
    assert (wars._ties.source != wars._ties.target).all()
    assert wars._time.events(wars.ids.index("2"), wars.ids.index("740"))[0].years == (1941, 1945)
    assert wars._time.events(wars.ids.index("2"), wars.ids.index("200")) == []


def test_simulated_migration_is_marked_repeatable_and_has_its_corridor():
    dataset = load("simulated-migration")
    assert dataset.mark == "simulated"
    assert np.array_equal(simulated_migration.load()._ties.weight, dataset._ties.weight)
    graph = dataset.graph()
    left, right = ([graph.index(node) for node in side] for side in dataset.planted)
    flows = graph.to_scipy()
    volume = flows[left].sum() + flows[:, right].sum()
    assert 1 - 2 * flows[left][:, right].sum() / volume < 0.3
    assert volume < dataset._defaults.size * graph.volume


@pytest.mark.parametrize(("name", "generate"), [("sbm", sbm), ("cbm", cbm), ("cbm-plus", cbm_plus)])
def test_a_block_model_is_its_generator_with_the_planted_blocks_drawn_apart(name, generate):
    dataset, model = pickle.loads(pickle.dumps(load(name))), generate()
    graph = dataset.graph()
    assert dataset.mark == "simulated"
    assert (graph.to_scipy() != model.graph.to_scipy()).nnz == 0
    assert dataset._defaults.seed in dataset.planted[0]
    ties = graph.to_scipy()
    volume = ties[model.left].sum() + ties[:, model.right].sum()
    assert dataset._defaults.size * graph.volume == pytest.approx(min(1.5 * volume, graph.volume))
    points = dataset._places().points
    positions = points.x + 1j * points.y
    for side in dataset.planted:
        rows = [graph.index(node) for node in side]
        distance = np.abs(positions - positions[rows].mean())
        assert sorted(np.argsort(distance)[: len(rows)]) == rows
