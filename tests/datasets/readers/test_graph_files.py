"""Graph files keep what they hold: GDF, NCOL, NetworkX's edge lists, and weights with times."""

import io
from contextlib import suppress
from datetime import date

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import InputError

GDF = """nodedef> name VARCHAR,label VARCHAR(32),x DOUBLE,y DOUBLE,home town VARCHAR default 'Bern'
s1,'Zoé, la grande',0,0,Genève
s2,"Jürg",1,0,
s3,'O'Brien',0,2,'Cork'
s4,,3,3
edgedef> node1 VARCHAR,node2 VARCHAR,weight DECIMAL(5,2) DEFAULT 7,directed BOOLEAN,year INT
s1,s2,2.5,true,2001
s2, 's3', ,false,2002
"""


def test_gdf(opened, edges):
    data = opened(GDF)
    assert list(data.names) == ["Zoé, la grande", "Jürg", "O'Brien", "s4"]
    assert edges(data, by="ids") == {("s1", "s2"): 2.5, ("s2", "s3"): 7, ("s3", "s2"): 7}
    assert edges(data, (2001, 2001), by="ids") == {("s1", "s2"): 2.5}
    assert data._attributes["home town"] == {
        "s1": "Genève",
        "s2": "Bern",
        "s3": "Cork",
        "s4": "Bern",
    }
    points = data._places().points
    assert points.x[0] == points.x[2] < points.x[1] < points.x[3]


def test_gdf_needs_neither_types_nor_nodes(opened, edges):
    assert edges(opened("edgedef>node1,node2\na,b\nc,b")) == {("a", "b"): 1, ("b", "c"): 1}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (GDF + "s3", "no target in line 9"),
        (GDF + "s3,s4,1,true,2003,9", "6 cells in line 9"),
        (GDF + "s3,s4,many,true,2003", "Line 9 of data.csv has the weight 'many'"),
        (GDF + "s3,s4,1,perhaps,2003", "direction 'perhaps' in line 9"),
        (GDF.split("edgedef")[0], "has no edges"),
    ],
)
def test_a_broken_gdf(refused, content, cause):
    assert cause in refused(content)


@pytest.mark.parametrize("separator", " \t")
@pytest.mark.parametrize("ids", ["abcdef", "123456"])
@pytest.mark.parametrize("weights", ["4.2.", ".42.", "..2.", "442.", "4..."])
def test_a_weight_of_ncol_is_optional(opened, edges, separator, ids, weights):
    pairs = [(ids[a], ids[b]) for a, b in [(0, 1), (2, 3), (3, 4), (4, 5)]]
    graph = nx.Graph()
    for pair, weight in zip(pairs, weights, strict=True):
        graph.add_edge(*pair, **({} if weight == "." else {"weight": int(weight)}))
    nx.write_weighted_edgelist(graph, file := io.BytesIO(), delimiter=separator)
    expected = {(a, b): weight for a, b, weight in graph.edges(data="weight", default=1)}
    assert edges(opened(file.getvalue())) == expected


def test_what_only_looks_like_ncol(opened, refused, edges):
    both = {("1", "2"): 5, ("2", "3"): 4}
    assert "cut off" in refused("1 2 5\n2 3 4\n3 1")
    assert edges(opened("3 2\n1 2 5\n2 3 4\n")) == both
    assert edges(opened("My graph\n1 2 5\n2 3 4\n")) == both
    assert edges(opened("1\t2\t5\n1\t3\t\n2\t3\t4\n")) == both


@pytest.mark.parametrize("separator", [" ", ",", "\t", ";", "|", ", "])
@pytest.mark.parametrize(
    "more",
    [
        {},
        {"note": 'it\'s {"weight": 9}, or; not'},
        {"old": {"a": [1, (2, 3)], "weight": 9}, "seen": None},
    ],
)
def test_edge_lists_of_networkx(opened, edges, separator, more):
    graph = nx.DiGraph()
    graph.add_edge("Zoé", "Ann", **more, weight=np.float64(2.5))
    graph.add_edge("Ann", "Zoé", weight=1234, **more)
    graph.add_edge("Bob", "Cy")
    nx.write_edgelist(graph, file := io.BytesIO(), delimiter=separator)
    expected = {("Zoé", "Ann"): 2.5, ("Ann", "Zoé"): 1234, ("Bob", "Cy"): 1}
    assert edges(opened(file.getvalue())) == expected


@pytest.mark.parametrize(
    "when", [int, np.int64, lambda y: date(y, 3, 4), lambda y: pd.Timestamp(y, 3, 4)]
)
def test_an_edge_list_keeps_its_other_attributes(opened, edges, when):
    graph = nx.MultiGraph()
    for year, weight in (2001, 3), (2002, 4):
        graph.add_edge("New York", "Oslo", weight=weight, year=when(year), seats=10 * weight)
    nx.write_edgelist(graph, file := io.BytesIO(), delimiter=",")
    assert edges(opened(file.getvalue()), (2002, 2002)) == {("New York", "Oslo"): 4}
    assert opened(file.getvalue(), weight_column="seats").graph().total_weight == 70


def test_an_edge_list_that_pandas_saved(opened, edges):
    frame = pd.DataFrame([("b", "a", {"weight": 3, "year": 1999})], columns=["to", "from", "data"])
    assert edges(opened(frame.to_csv(index=False)), (1999, 1999)) == {("a", "b"): 3}


def test_an_attribute_is_never_run(refused):
    assert "'1 + 1', which is not" in refused("a b {'weight': 2}\nb c {'weight': 1 + 1}\n")
    assert "ine 2" in refused("a b {'weight': 2}\nb c {'weight': 1")


def by_year(data, edges):
    found = {}
    for year in range(data.years[0], data.years[1] + 1):
        with suppress(InputError):  # a year with no ties
            found[year] = edges(data, (year, year)).get(("a", "b"))
    return {year: weight for year, weight in found.items() if weight}


@pytest.mark.parametrize(
    ("own", "times", "expected"),
    [
        ("", ('timestamp="2011"', 'timestamp="2013-05-06"'), {2011: 3, 2013: 4}),
        (
            "",
            ('start="2010" endopen="2012"', 'start="2012" end="2013"'),
            {2010: 3, 2011: 3, 2012: 4, 2013: 4},
        ),
        ('end="2013"', ('start="2011"', 'start="2012"'), {2011: 3, 2012: 4, 2013: 4}),
        ('start="2011" weight="9"', ('end="2011"', 'start="2014"'), {2011: 3, 2014: 4}),
    ],
)
def test_each_weight_of_gexf_has_its_own_years(opened, edges, own, times, expected):
    values = '<attvalue for="weight" value="3" {}/><attvalue for="weight" value="4" {}/>'
    data = opened(
        f'<gexf><graph><edges><edge source="a" target="b" {own}><attvalues>{values.format(*times)}'
        '</attvalues></edge><edge source="x" target="y" start="2010" end="2014"/>'
        "</edges></graph></gexf>"
    )
    assert by_year(data, edges) == expected
    assert edges(data)["x", "y"] == 1


def test_a_dynamic_gexf_of_networkx(opened, edges):
    graph = nx.DiGraph()
    graph.add_edge("a", "b", calls=[(3, 2001, 2002), (5, 2004, 2004)], cost=[(8, 2003, 2003)])
    nx.write_gexf(graph, file := io.BytesIO())
    assert by_year(opened(file.getvalue()), edges) == {2001: 3, 2002: 3, 2004: 5}
    assert by_year(opened(file.getvalue(), weight_column="cost"), edges) == {2003: 8}


@pytest.mark.parametrize("row", ['a,b,"{}","{}"', "a,b,{},{}", 'a;b;"{}";"{}"', "a\tb\t{}\t{}"])
@pytest.mark.parametrize(
    ("timeset", "weight", "expected"),
    [
        ("<[2011,2013)>", "2", {2011: 2, 2012: 2}),
        ("<[2010.0, 2011.0]; [2014.0, 2014.0]>", "2", {2010: 2, 2011: 2, 2014: 2}),
        ("<[2011-06-01T00:00:00.000Z, 2012-02-01)>", "2", {2011: 2, 2012: 2}),
        ("<[2010.0, 2012.0, 2013.0]>", "2", {2010: 2, 2012: 2, 2013: 2}),
        ("<[-Infinity, 2011.0]>", "2", {2010: 2, 2011: 2}),
        ("<[2013.0, Infinity]>", "2", {2013: 2, 2014: 2}),
        ("<[2011, 2012]>", "<[2011, 3.0]; [2012, 4.0]>", {2011: 3, 2012: 4}),
        ("", "<[2011, 2013, 3.5); [2013, 2013, 4]>", {2011: 3.5, 2012: 3.5, 2013: 4}),
    ],
)
def test_the_timeset_of_gephi(opened, edges, row, timeset, weight, expected):
    rows = [
        row.replace("a", "Source").replace("b", "Target").format("timeset", "Weight"),
        row.format(timeset, weight),
        row.replace("a", "x").format("<[2010, 2014]>", 1),
    ]
    assert by_year(opened("\n".join(rows)), edges) == expected


def test_a_timeset_table_takes_the_options_of_a_table(opened, refused, edges):
    text = (
        "Id,Von,Nach,Type,Art,Intervall,Gebaut\n"
        '0,b,a,Directed,Bahn,"<[2001, 2002]>",1990\n1,c,a,Undirected,Bus,"<[2002, 2003]>",1991\n'
    )
    assert set(edges(opened(text), (2002, 2002))) == {("b", "a"), ("c", "a"), ("a", "c")}
    chosen = opened(text, source_column="Nach", target_column="Von", where={"Art": "Bahn"})
    assert by_year(chosen, edges) == {2001: 1, 2002: 1}
    assert opened(text, time_column="Gebaut").years == (1990, 1991)
    assert "Line 3 of data.csv has the time 'soon'" in refused(text.replace("2003", "soon"))


def test_a_timeset_may_stand_anywhere_and_its_table_has_a_direction(opened, edges):
    data = opened("timeset,Target,Source\n<[2001, 2002]>,a,b\n,,\n<[2003, 2004]>,c,b\n")
    assert edges(data, (2003, 2003)) == {("b", "c"): 1}
    assert edges(data, (2001, 2001)) == {("b", "a"): 1}


@pytest.mark.parametrize("remark", ["{}", "as in {}", '"{""weight"": 9}"'])
def test_braces_in_an_ordinary_table_are_remarks(opened, edges, remark):
    data = opened(f"from,to,remark,n\nAnn,Bob,{remark},3\nBob,Cy,{remark},4\n")
    assert edges(data) == {("Ann", "Bob"): 3, ("Bob", "Cy"): 4}
