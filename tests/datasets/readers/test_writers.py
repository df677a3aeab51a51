"""What other programs write and the formats allow, beyond each format's plainest form."""

import io
import json
import re
import zipfile
from itertools import combinations_with_replacement

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from scipy import sparse

from twosides.algorithms import InputError
from twosides.datasets import load

PATH = {("a", "b"): 2.5, ("b", "c"): 4}
WIDE = pd.DataFrame([[1, 2, 3], [4, 0, 6]], index=["x", "y"], columns=["p", "q", "r"])
RATINGS = pd.DataFrame({"user": [1, 2], "movie": [7, 7], "rating": [4, 5]})


def written(write, *arguments):
    file = io.BytesIO()
    write(*arguments, file)
    return file.getvalue()


def path_graph(kind, number=float):
    return kind([(*ends, {"weight": number(weight)}) for ends, weight in PATH.items()])


def book_of(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def test_a_name_that_starts_with_a_tilde(tmp_path, monkeypatch, edges):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "~$flows.csv").write_text("from,to\na,b\n")
    assert edges(load("~$flows.csv")) == {("a", "b"): 1}
    with pytest.raises(InputError, match="is no file"):
        load("~nobody-at-all/flows.csv")
    with pytest.raises(InputError, match="cannot be opened"):
        load("~$flows.csv", places="~$places.csv")
    for variable in "HOME", "USERPROFILE":
        monkeypatch.setenv(variable, str(tmp_path))
    assert edges(load("~/~$flows.csv")) == {("a", "b"): 1}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("form", [nx.adjacency_data, nx.cytoscape_data, nx.node_link_data])
def test_networkx_json_keeps_direction_and_weights(opened, edges, form, kind):
    data = opened(json.dumps(form(graph := path_graph(kind))))
    assert (edges(data), data.directed) == (PATH, graph.is_directed())


def test_the_parallel_edges_of_an_adjacency_are_summed(opened, edges):
    graph = path_graph(nx.MultiGraph)
    graph.add_edge("a", "b", weight=1)
    text = json.dumps(nx.to_dict_of_dicts(graph), default=dict)
    assert edges(opened(text)) == PATH | {("a", "b"): 3.5}


def test_networkx_text(opened, refused, edges):
    assert edges(opened(written(nx.write_edgelist, path_graph(nx.Graph, np.float64)))) == PATH
    for write in nx.write_adjlist, nx.write_multiline_adjlist:
        assert "adjacency list" in refused(written(write, nx.cycle_graph(5)))


def test_a_tree_is_not_read_as_a_record(refused):
    tree = json.dumps(nx.tree_data(path_graph(nx.DiGraph), "a"))
    assert "needs a source and a target" in refused(tree)


@pytest.mark.parametrize(
    ("graph", "own"),
    [
        ({"options": {"type": "mixed"}}, {"undirected": True}),
        ({"directed": True}, {"directed": False}),
    ],
)
def test_a_link_has_its_own_direction(opened, edges, graph, own):
    links = [{"source": "a", "target": "b"}, {"source": "b", "target": "c", **own}]
    data = opened(json.dumps({**graph, "nodes": [], "edges": links}))
    assert edges(data) == {("a", "b"): 1, ("b", "c"): 1, ("c", "b"): 1}


def test_the_nodes_of_a_sankey_diagram(opened, edges):
    nodes = [{"node": at, "name": name} for at, name in enumerate("abc", 1)]
    links = [{"source": 1, "target": 2, "value": 2.5}, {"source": 2, "target": 3, "value": 4}]
    assert edges(opened(json.dumps({"nodes": nodes, "links": links}))) == PATH


def test_half_a_surrogate_pair_is_replaced(opened):
    ids = ["\ud800", "😀", "\\ud800"]
    data = opened(json.dumps({"nodes": ids, "links": [ids[:2]]}))
    assert data.ids == ("\ufffd", *ids[1:])


@pytest.mark.parametrize("text", [RATINGS.to_json(), json.dumps(RATINGS.to_dict("list"))])
def test_json_columns_that_name_no_ends(opened, edges, text):
    assert edges(opened(text)) == {("1", "7"): 4, ("2", "7"): 5}


def test_a_json_matrix_by_columns(opened, edges):
    text = nx.to_pandas_adjacency(path_graph(nx.DiGraph)).to_json()
    assert edges(opened(text, rows="targets")) == PATH


@pytest.mark.parametrize("content", [WIDE.to_json(orient="split"), written(WIDE.to_parquet)])
def test_the_index_of_a_matrix_that_is_not_square(opened, edges, content):
    assert edges(opened(content)) == {ends: w for ends, w in WIDE.stack().items() if w}


def test_parquet_with_the_ends_in_its_index(opened, edges):
    assert edges(opened(written(pd.Series(PATH).to_frame("weight").to_parquet))) == PATH


@pytest.mark.parametrize("frequency", ["Y", "Q", "M", "D"])
def test_periods_in_parquet(opened, frequency):
    dates = pd.PeriodIndex(["1990-03-01", "1995-12-31"], freq=frequency)
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "date": dates})
    assert opened(written(frame.to_parquet)).years == (1990, 1995)
    # As Arrow gives the column until pandas has registered its types.
    facts = {
        "ARROW:extension:name": "pandas.period",
        "ARROW:extension:metadata": json.dumps({"freq": dates.freqstr}),
    }
    table = pa.table({"from": ["a", "b"], "to": ["b", "c"]})
    table = table.append_column(pa.field("date", pa.int64(), metadata=facts), [dates.asi8])
    assert load(table).years == (1990, 1995)


def test_nested_parquet_columns_are_noted(opened):
    table = pa.table({"from": ["a"], "to": ["b"], "weight": [[1, 2]]})
    assert "lists or records: 'weight'" in opened(written(pq.write_table, table)).notes[1]


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "=1+2"])
def test_an_error_or_a_bare_formula_is_no_empty_cell(refused, cell):
    matrix = book_of(["", "a", "b", "c"], ["a", 0, cell, 1], ["b", 2, 0, 1], ["c", 2, 3, 0])
    for book in matrix, book_of(["from", "to", "weight"], ["a", "b", cell]):
        assert f"Row 2 of data.csv has the weight '{cell}'" in refused(written(book.save))


def test_a_formula_gives_its_saved_value(opened, edges):
    book, file = book_of(["from", "to", "weight"], ["a", "b", "=1+2"]), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(written(book.save))) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>3</v>", old.read(name)))
    assert edges(opened(file.getvalue())) == {("a", "b"): 3}


@pytest.mark.parametrize(
    "rows",
    [
        [["from", "to", "weight"], ["a", "b", 1.234], ["b", "a", "2,5"]],
        [["", "a", "b"], ["a", 0.0, 1.234], ["b", "2,5", 0.0]],
        [["from", "to", "2019", "2020"], ["a", "b", 1.234, "2,5"]],
    ],
)
def test_a_number_beside_a_typed_comma_gains_no_thousands(refused, rows):
    assert "decimal mark differs" in refused(written(book_of(*rows).save))
    with pytest.raises(InputError, match="decimal mark differs"):
        load(pd.DataFrame(rows[1:], columns=rows[0]))


def test_a_visible_sheet_comes_before_a_hidden_one(opened):
    book = book_of(["from", "to"], ["a", "b"])
    shown = book.copy_worksheet(book.active)
    shown["A2"], book.active.sheet_state, book.active = "c", "hidden", shown
    assert opened(written(book.save)).ids == ("c", "b")


def test_a_matrix_whose_first_row_has_gaps(opened, edges):
    data = opened(",a,b,c\na,,,1\nb,2,0,0\nc,0,3,0\n")
    assert edges(data) == {("a", "c"): 1, ("b", "a"): 2, ("c", "b"): 3}


@pytest.mark.parametrize("turn", [np.asarray, np.transpose, lambda array: array.astype(">i4")])
def test_a_narrow_array_lists_edges(opened, edges, turn):
    array = turn(np.array([[0, 1], [1, 2], [2, 3], [0, 3]]))
    ring = {("0", "1"): 1, ("1", "2"): 1, ("2", "3"): 1, ("0", "3"): 1}
    saved = written(lambda file: np.save(file, array))
    assert edges(opened(saved)) == edges(load(array)) == ring
    assert len(opened(saved, rows="sources").ids) == 6


def test_the_entries_of_one_cell_are_summed_before_their_signs_count(edges):
    assert edges(load(sparse.coo_array(([3, -1], ([0, 0], [1, 1])), (2, 2)))) == {("0", "1"): 2}


def test_both_halves_of_a_symmetric_matrix_of_two_kinds(opened, edges):
    text = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 5\n2 1 3\n"
    both = {("1", "b1"): 5, ("1", "b2"): 3, ("2", "b1"): 3}
    assert edges(opened(text, bipartite=True)) == both


GEXF = '<gexf><graph defaultedgetype="{}"><edges>{}</edges></graph></gexf>'


@pytest.mark.parametrize(
    ("rest", "alive"),
    [
        ('timestamps="&lt;[2001.0, 2005.0]&gt;">', [2001, 2005]),
        (
            'intervals="&lt;[2001-02-03, 2002-01-01]; [2005-01-01, 2006-01-01]&gt;">',
            [2001, 2002, 2005, 2006],
        ),
        ('startopen="2005">', [2005, 2006, 2007]),
        ('start="2002" end="2004">', [2002, 2003, 2004]),
        ('><spells><spell timestamp="2001"/><spell timestamp="2005"/></spells>', [2001, 2005]),
        ('><spells><spell start="2001" end="2003"/></spells>', [2001, 2002, 2003]),
    ],
)
def test_an_edge_of_gexf_counts_once_in_each_window_that_it_overlaps(opened, edges, rest, alive):
    frame = '<edge source="x" target="y" start="2000" end="2007"/>'
    data = opened(GEXF.format("directed", f'<edge source="a" target="b" {rest}</edge>{frame}'))
    assert data.years == (2000, 2007)
    for window in combinations_with_replacement(range(2000, 2008), 2):
        overlaps = any(window[0] <= year <= window[1] for year in alive)
        assert edges(data, window).get(("a", "b"), 0) == overlaps, window


def test_the_types_of_gexf(opened, edges):
    mixed = (
        '<edge source="a" target="b" type="directed"/><edge source="b" target="c" type="mutual"/>'
    )
    assert set(edges(opened(GEXF.format("mixed", mixed)))) == {("a", "b"), ("b", "c"), ("c", "b")}
    data = opened(written(nx.write_gexf, nx.DiGraph([("b", "a", {"type": "friend"})])))
    assert edges(data) == {("b", "a"): 1}


def test_labels(opened):
    yed = (
        '<graphml><graph><node id="0"><data><NodeLabel hasText="false"/><NodeLabel>A</NodeLabel>'
        '</data></node><edge source="0" target="1"/></graph></graphml>'
    )
    assert opened(yed).names[0] == "A"
    gml = 'graph [ node [ id 0 label "cash&notes &amp; &#252;" ] edge [ source 0 target 1 ] ]'
    assert opened(gml).names[0] == "cash&notes & ü"


def test_the_relations_and_times_of_pajek(opened, edges):
    text = '*Vertices 3\n*Arcs :1 "likes"\n*Arcs\n1: 1 2 3 [1990-1992]\n2: 2 3 [1995,1997-*]\n'
    data = opened(text, time_column="time")
    assert (edges(data), data.years) == ({("1", "2"): 3, ("2", "3"): 1}, (1990, 1997))
    assert edges(data, (1992, 1994)) == {("1", "2"): 3}
    assert edges(data, (1993, 1995)) == {("2", "3"): 1}
