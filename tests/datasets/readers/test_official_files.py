"""Statistics as their publishers write them, against readings that were worked out apart."""

import csv
from pathlib import Path

import pytest

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._maps.choosing import whereabouts
from twosides.datasets._readers.options import Unsettled

HERE = Path(__file__).parent
# One airport of this file is invented and has no coordinates.
NOWHERE = {"typed/official/routes.dat": "QQQ"}
ANSWERS = {"eurostat_exports.csv": {"source_column": "geo", "target_column": "partner"}}
SUMS = "Total,,,20210,520,20210,3328,,,,,2112,,,0,,,,,,313,1631,1944\n"


def rows(folder):
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def pairs(text):
    return dict(part.split("=") for part in text.split(";") if part)


def read(path, row):
    options = {name: path.with_name(file) for name, file in pairs(row["options"]).items()}
    try:
        return load(path, **options)
    except Unsettled:
        assert row["kind"] == "may ask" or row["file"] in ANSWERS
        return load(path, **options, **ANSWERS.get(row["file"], pairs(row["answer"])))


def check(path, row):
    if row["kind"] == "refuse":
        with pytest.raises(InputError, match="and no ties"):
            load(path)
        return
    data = read(path, row)
    graph = data.graph(weighting="gross")
    matrix = graph.to_scipy()

    def among(test):
        kept = [at for at, node in enumerate(graph.labels) if test(node)]
        return matrix[kept][:, kept]

    halves = 1 if graph.directed else 2
    leeway = 0.03 if row["kind"] == "within 3%" else 1e-6
    assert matrix.nnz / halves == pytest.approx(int(row["edges"]), rel=leeway)
    assert matrix.sum() / halves == pytest.approx(float(row["total_weight"]), rel=leeway)
    if row["to"]:
        source, target = (graph.index(data.resolve(row[end])) for end in ("more_from", "to"))
        assert matrix[source, target] > matrix[target, source]
    kind, unplaced = whereabouts(data)
    if row["file"] in NOWHERE:
        assert (kind, list(unplaced)) == ("places", [NOWHERE[row["file"]]])
    elif row["on_map"] == "yes":
        assert kind != "network"
        assert among(lambda node: node not in unplaced).sum() >= 0.95 * matrix.sum()


@pytest.mark.parametrize("row", rows(HERE / "typed"), ids=lambda row: Path(row["file"]).name)
def test_small_files(row):
    check(HERE / row["file"], row)


@pytest.mark.parametrize("row", rows(HERE / "typed" / "layouts"), ids=lambda row: row["file"])
def test_layouts(row):
    check(HERE / "typed" / "layouts" / row["file"], row)


def test_real_files(real_files):
    real = [row for row in rows(real_files) if row["file"].startswith("official/")]
    assert real
    for row in real:
        check(real_files / row["file"], row)


@pytest.mark.parametrize(
    ("name", "where", "count", "some"),
    [
        ("faostat.csv", {"Element": "Import quantity"}, 3, {("Brazil", "Mexico"): 400}),
        ("faostat.csv", {"Element": "Export value"}, 2, {("Brazil", "China, mainland"): 250}),
        ("oecd_migration.csv", {"VAR": "B11"}, 5, {("Morocco", "Spain"): 1400}),
        ("wits.csv", {}, 5, {("China", "Kenya"): 600.5, ("Kenya", "China"): 40}),
    ],
)
def test_publishers_that_no_convention_lists(edges, name, where, count, some):
    data = load(HERE / "typed" / "publishers" / name, where=where)
    assert len(edges(data)) == count
    assert some.items() <= edges(data).items()
    assert whereabouts(data) == ("world", [])


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("comtrade_both_flows.csv", str.upper),
        ("comtrade_both_flows.csv", lambda text: text + SUMS),
        ("undesa_wide.csv", lambda text: text + ",,,,,,,,\n" * 2),
    ],
)
def test_a_spreadsheets_touch_changes_nothing(opened, name, change):
    text = (HERE / "typed" / "official" / name).read_text(encoding="utf-8")
    plain, touched = (opened(own).graph(weighting="gross") for own in (text, change(text)))
    assert (touched.edges, touched.total_weight) == (plain.edges, plain.total_weight)
