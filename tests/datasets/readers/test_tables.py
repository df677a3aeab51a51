"""Tables as people save them give one graph, or a message that names the cause."""

import unicodedata

import numpy as np
import pytest

from twosides.algorithms import InputError
from twosides.datasets import load
from twosides.datasets._readers.formats import delimited

HEAD = "origin,destination,people\n"
ROWS = "Zürich,Lyon,1250.5\nLyon,São Paulo,12\nLyon,Zürich,3000\n"
PLAIN = HEAD + ROWS
GRAPH = {("Zürich", "Lyon"): 1250.5, ("Lyon", "São Paulo"): 12, ("Lyon", "Zürich"): 3000}
SEMICOLONS = PLAIN.replace(",", ";")

FORMS = {
    "utf-8 with a mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "utf-32": PLAIN.encode("utf-32"),
    "cp1252": PLAIN.encode("cp1252"),
    "one accent apart": PLAIN.replace("ü", unicodedata.normalize("NFD", "ü"), 1),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.rstrip(),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", "|"),
    "spaces": PLAIN.replace(",", "   ").replace("São Paulo", '"São Paulo"'),
    "spaces after commas": PLAIN.replace(",", " , ").replace("São Paulo ", '"São Paulo"'),
    "decimal comma": SEMICOLONS.replace("1250.5", "1.250,5").replace("3000", "3.000"),
    "quoted decimal comma": PLAIN.replace("1250.5", '"1250,5"'),
    "thousands": PLAIN.replace("1250.5", '"1,250.5"').replace("3000", '"3,000"'),
    "thin spaces": SEMICOLONS.replace("1250.5", "1\u202f250,5").replace("3000", "3\xa0000"),
    "apostrophes": SEMICOLONS.replace("1250.5", "1'250.5"),
    "currency": PLAIN.replace(",12\n", ",$12\n").replace("3000", "$3e3"),
    "sep line": "sep=:\n" + PLAIN.replace(",", ":"),
    "title": "Moves, by city, 2020\nExported:,today\n\n" + PLAIN,
    "comments": "# made by hand\n" + HEAD + "# a remark, too\n" + ROWS,
    "header in a comment": "#" + PLAIN,
    "groups above": "Place,,Size\n" + PLAIN,
    "empty rows": HEAD + "\n  \n" + ROWS.replace("12\n", "12\n,,\n") + ",,\n\n",
    "footnote": PLAIN + "\nSource: the census\n",
    "total": PLAIN + "Total,,4262.5\n",
    "bare total": PLAIN + ",,4262.5\n",
    "subtotals": PLAIN + "Lyon,Total,3012\nZürich,Total,1250.5\n",
    "joined files": HEAD + ROWS.replace("12\n", "12\n" + HEAD),
    "letter case": PLAIN.replace("Lyon,São", "LYON,São").replace("origin", "ORIGIN "),
    "trailing commas": PLAIN.replace("\n", ",\n"),
    "code fence": f"```csv\n{PLAIN}```\n",
    "reversed": "\n".join(",".join(line.split(",")[::-1]) for line in PLAIN.split("\n")),
    "index": ",from,to,n\n" + "".join(f"{i},{r}\n" for i, r in enumerate(ROWS.splitlines())),
    "row names of R": HEAD + "".join(f"{i},{r}\n" for i, r in enumerate(ROWS.splitlines(), 1)),
    "quoted line ends": "from,to,value,remark\n" + ROWS.replace("\n", ',"one\n#two, ""2"""\n'),
    "a source of data": "source,from,to,value\n" + "".join(f"UN,{r}\n" for r in ROWS.splitlines()),
    "unknown names": "firm,client,eur\n" + ROWS,
    "no header": ROWS,
    "matrix": ",Zürich,Lyon,São Paulo\nZürich,,1250.5,0\nLyon,3000,x,12\nSão Paulo,-,,\n",
    "matrix in another order": "o/d,Lyon,São Paulo,Zürich\nZürich,1250.5,0,0\nLyon,0,12,3000\n",
    "matrix by columns": "to/from,Zürich,Lyon\nZürich,0,3000\nLyon,1250.5,0\nSão Paulo,0,12\n",
    "matrix of R": "Zürich,Lyon,São Paulo\nZürich,0,1250.5,0\nLyon,3000,0,12\nSão Paulo,0,0,0\n",
    "matrix with totals": "Moves\n,Zürich,Lyon,São Paulo,Total\nZürich,0,1250.5,0,1250.5\n"
    "Lyon,3000,0,12,3012\nSão Paulo,0,0,0,0\nTotal,3000,1250.5,12,4262.5\n",
    "matrix with unnamed totals": ",Zürich,Lyon,São Paulo,Out\nZürich,0,1250.5,0,1250.5\n"
    "Lyon,3000,0,12,3012\nSão Paulo,0,0,0,0\n,3000,1250.5,12,4262.5\n",
    "matrix with remarks": ",Zürich,Lyon,São Paulo,Remark\nZürich,0,1250.5,0,new\n"
    "Lyon,3000,0,12,old\nSão Paulo,0,0,0,\n",
    "matrix labelled last": "Zürich,Lyon,São Paulo,\n0,1250.5,0,Zürich\n3000,0,12,Lyon\n"
    "0,0,0,São Paulo\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_one_graph(opened, edges, form):
    data = opened(FORMS[form])
    assert edges(data) == GRAPH
    assert sorted(data.ids) == ["Lyon", "São Paulo", "Zürich"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (HEAD, "no edges"),
        ("# only a comment\n", "no edges"),
        (HEAD + "a,a,1\nb,c,0\n", "no edges, apart from self-loops"),
        (PLAIN + "Lyon,Bern,many\n", "Line 5 of data.csv has the weight 'many'"),
        ("\n" + HEAD + "\na,b,lots\nb,c,1\n", "Line 4 of data.csv has the weight 'lots'"),
        (PLAIN + "Lyon,Bern,1e999\n", "Line 5"),
        (PLAIN + "Lyon,Bern,10²\n", "Line 5"),
        ("a,b,weight\nx,y,high\ny,z,low\n", "Line 2 of data.csv has the weight 'high'"),
        (PLAIN + "Lyon,Be", "cut off: its last line, 5"),
        (PLAIN + "Lyo", "Line 5 of data.csv has no target, so the file may be cut off"),
        (PLAIN + 'Lyon,Bern,"12', "line 5 opens a quote"),
        (HEAD + '"a,b,1\nb,c,2\n"c,d,3\n', "line 2 opens a quote"),
        (PLAIN + "Lyon,Bern,3,5\n", "Line 5 of data.csv has 4 cells"),
        ("from;to;n\na;b;1.234\nb;c;5\n", "Line 2 of data.csv has '1.234'"),
        ("from\tto\tn\na\tb\t1,234\nb\tc\t5\n", "--decimal point or --decimal comma"),
        ("from;to;n\na;b;1.5\nb;c;2.5\nc;d;2,5\n", "Line 4 of data.csv has '2,5'"),
        ("from,to,km,eur\na,b,1,2\nb,c,3,4\n", "--weight-column"),
        ("from,to,w\na,b,-1\nb,c,3\n", "--signs negative"),
        ("from,to,date\na,b,14-08-03\n", "--date-order"),
        ("from,to,year\na,b,1990\nb,c,soon\n", "Line 3 of data.csv has the time 'soon'"),
        ("from,to\n9.0072E+17,7\n", "have lost their last digits"),
        ("New York Boston 3\nBoston Los Angeles 4\n", "three columns of text"),
        ("digraph G {\n a -> b;\n}\n", "DOT"),
        ("c comment\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        ("from,to,2018,2019\na,b,1,2\nb,c,3,?\n", "Line 3 of data.csv has the weight '?'"),
        ("name\na\nb\n", "needs a source and a target"),
        ("firm,eur\na,1.5\nb,2.25\n", "has fractions in 'eur'"),
        ("iata,name,latitude,longitude\nA,x,1.5,2\nB,y,3,4\n", "--places"),
        ("# Nodes: 3 Edges: 3\n1 2\n2 3\n", "declares 3 edges, but ends after 2"),
        (",a,b\na,0,1x\nb,1,0\n", "Line 2 of data.csv has the weight '1x'"),
        (PLAIN.encode() + b"Lyon,Gen\xe8ve,1\n", "Line 5 of data.csv has a byte"),
        (PLAIN.encode("utf-16")[:-1], "cut off in the middle of line 4"),
        ("from,to\nРим,Киев\n".encode("cp1251"), "--encoding"),
        ("<!DOCTYPE html><title>404</title>", "web page"),
        (b"\x80\x04\x95\x05\x00\x00\x00]\x94.", "pickle"),
        (bytes(range(256)) * 4, "neither text nor"),
    ],
)
def test_a_refusal_names_the_cause(refused, content, cause):
    assert cause in refused(content)


@pytest.mark.parametrize(
    ("content", "options", "graph"),
    [
        ("from;to;n\na;b;1.234\n", {"decimal": "comma"}, {("a", "b"): 1234}),
        ("from;to;n\na;b;1.234\n", {"decimal": "point"}, {("a", "b"): 1.234}),
        ("from,to,km,eur\na,b,1,2\n", {"weight_column": "EUR"}, {("a", "b"): 2}),
        ("from,to,km,eur\na,b,5,2\n", {"weight_column": "none"}, {("a", "b"): 1}),
        ("from,to\na,b\n", {"source_column": 2, "target_column": 1}, {("b", "a"): 1}),
        ("from,to,w\na,b,-2\nb,c,3\n", {"signs": "negative"}, {("a", "b"): 2}),
        ("from,to,w\na,b,-2\nb,c,3\n", {"signs": "both"}, {("a", "b"): 2, ("b", "c"): 3}),
        ("from,to,w\na,b,2\nb,c,?\nc,d,1,5\nd", {"skip_bad_rows": True}, {("a", "b"): 2}),
        ("p,q\nx,y\n", {"header_row": 1}, {("x", "y"): 1}),
        ("from,to\nx,y\n", {"header_row": 0}, {("from", "to"): 1, ("x", "y"): 1}),
        ("a b~c d\n", {"separator": "~"}, {("a b", "c d"): 1}),
        ("from,to\nРим,Киев\n".encode("cp1251"), {"encoding": "cp1251"}, {("Рим", "Киев"): 1}),
        ("from,to\nab,AB\n", {"keep_case": True}, {("ab", "AB"): 1}),
        ("from,to\n1,1\n", {"bipartite": True}, {("1", "b1"): 1}),
        (",a,b\na,0,2\nb,0,0\n", {"rows": "targets"}, {("b", "a"): 2}),
        ("from,to,n\na,b,1\na,All,1\n", {"keep_totals": True}, {("a", "b"): 1, ("a", "All"): 1}),
    ],
)
def test_an_option_settles_it(opened, edges, content, options, graph):
    assert edges(opened(content, **options)) == graph


@pytest.mark.parametrize(
    ("content", "graph"),
    [
        ("#metoo #ows 3\n#ows #blm 2\n", {("#metoo", "#ows"): 3, ("#blm", "#ows"): 2}),
        ("a -> b\nb -> c\n", {("a", "b"): 1, ("b", "c"): 1}),
        ("1990,Ann,Bob,5\n1991,Bob,Cy,6\n", {("Ann", "Bob"): 5, ("Bob", "Cy"): 6}),
        ("person,friend\nAnn,Bob\n", {("Ann", "Bob"): 1}),
        ("user,item,rating\n1,1,4\n2,1,5\n", {("1", "b1"): 4, ("2", "b1"): 5}),
        ("from,to,n\n1,2,2\n#N/A,2,3\n", {("1", "2"): 2, ("#N/A", "2"): 3}),
        ("| from | to |\n|---|:-:|\n| a | b |\n", {("a", "b"): 1}),
        ("from,to,2018,2019\na,b,1,2\nb,c,,4\n", {("a", "b"): 3, ("b", "c"): 4}),
        (
            "home_state,home_county,work_state,work_county,n\n1,1,1,51,12\n6,1,1,1,7\n",
            {
                ("Autauga, Alabama", "Elmore, Alabama"): 12,
                ("Alameda, California", "Autauga, Alabama"): 7,
            },
        ),
        (
            "from_region,from_town,to_region,to_town\nNorth,Newton,South,Newton\n",
            {("Newton, North", "Newton, South"): 1},
        ),
        ("Al,Bo\nCy,Di\n", {("Al", "Bo"): 1, ("Cy", "Di"): 1}),
        ("person1,person2\nAnn,Bob\n", {("Ann", "Bob"): 1}),
        ("a b 1,5\nb c 2,5\n", {("a", "b"): 1.5, ("b", "c"): 2.5}),
        ("a b {'weight': 3}\nb c {}\n", {("a", "b"): 3, ("b", "c"): 1}),
        ("from,to\n17.0,4\n4.0,9.0\n", {("17", "4"): 1, ("4", "9"): 1}),
        ("from,to\n1.0,1.10\n1.1,1\n", {("1.0", "1.10"): 1, ("1.1", "1"): 1}),
        ("from,to\n0x1F,31\n+31,031\n", {("0x1F", "31"): 1, ("+31", "031"): 1}),
        ("from,to\naBcD,AbcD\nnull,None\n", {("aBcD", "AbcD"): 1, ("null", "None"): 1}),
        ("from,to,n\nBP,Total,2\nBP,Eni,9\n", {("BP", "Total"): 2, ("BP", "Eni"): 9}),
        ("0,1,0\n1,0,2\n0,2,0\n", {("1", "2"): 1, ("2", "3"): 2}),
        ("1,2,5\n2,3,6\n3,4,7\n", {("1", "2"): 5, ("2", "3"): 6, ("3", "4"): 7}),
        (",a,b\na,0,4\nb,4,0\n", {("a", "b"): 4}),
        (",1,2\n1,0,4\n2,3,0\n", {("1", "2"): 4, ("2", "1"): 3}),
        (",tea,jam\nAl,2,0\nBo,0,1\n", {("Al", "tea"): 2, ("Bo", "jam"): 1}),
        ("Source,Target,Type\na,b,Undirected\nb,a,Undirected\n", {("a", "b"): 2}),
        ("from_id,from_name,to_id,to_name\n1,Ann,2,Bob\n", {("Ann", "Bob"): 1}),
        ("start_date,end_date,start_zone,end_zone\n2020-01-01,2020-01-02,p,q\n", {("p", "q"): 1}),
        (
            "o_state,o_town,d_state,d_town,trips\nX,a,X,b,2\nX,b,X,c,3\n",
            {("a", "b"): 2, ("b", "c"): 3},
        ),
    ],
)
def test_guesses(opened, edges, content, graph):
    assert edges(opened(content)) == graph


@pytest.mark.parametrize(
    ("content", "options", "graph", "years"),
    [
        ("1 2 1082040961\n2 1 1230768000\n", {}, {("1", "2"): 2}, (2004, 2009)),
        (
            "% asym\n1 2 3 1082040961\n2 1 1 1.2e9\n",
            {},
            {("1", "2"): 3, ("2", "1"): 1},
            (2004, 2008),
        ),
        (
            "6,2,-4,1289241911.7\n6,5,2,1389241941.5\n",
            {"signs": "negative"},
            {("2", "6"): 4},
            (2010, 2010),
        ),
    ],
)
def test_the_timestamps_of_snap_and_konect(opened, edges, content, options, graph, years):
    data = opened(content, **options)
    assert (edges(data), data.years) == (graph, years)


@pytest.mark.parametrize(
    "spelling",
    [
        *["1994", "1994.0", "1994-08", "1994-08-03", "1994-08-03T23:10:00+02:00", "3/8/1994"],
        *["08/23/1994 10:15 PM", "3.8.1994", "3 août 1994", "Aug 3, 1994", "1994年8月3日"],
        *["19940803", "199408", "1994Q3", "FY1994", "1994/95", "1994–1998", "34549", "775872000"],
        *["775872000000", "8/23/94", "03-Aug-94", "Aug-94", "94-08-03"],
        "Wed, 03 Aug 1994 20:15:00 +1200",
    ],
)  # fmt: skip
def test_dates(opened, spelling):
    assert opened(f'from,to,date\na,b,"{spelling}"\nb,c,1990\n').years == (1990, 1994)


def test_two_digit_years_are_noted_and_can_be_corrected(opened):
    content = "from,to,date\na,b,03/08/14\n"
    assert any("Two-digit years" in note for note in opened(content).notes)
    assert opened(content, century=1900).years == (1914, 1914)
    assert opened(content, century=2000, date_order="year-first").years == (2003, 2003)


def test_the_unit_comes_from_the_weights(opened):
    wording = opened(PLAIN)._wording
    assert (wording.unit, wording.kind) == ("people", "migration")


def test_bad_options(opened, refused):
    assert "did you mean 'weight_column'" in refused(PLAIN, weight_col="x")
    assert "has no column 'x'" in refused(PLAIN, weight_column="x")
    assert "True or False" in refused(PLAIN, directed="no")
    assert "no text encoding" in refused(PLAIN, encoding="zip")
    assert "two roles" in refused(PLAIN, source_column="1", target_column="origin")
    assert "--sheet has no effect on this data." in opened(PLAIN, sheet="2").notes
    with pytest.raises(InputError, match="did you mean wars"):
        load("war")


@pytest.mark.parametrize("prefix", ["", "0", "n"])
def test_both_parsers_agree_with_a_plain_sum(opened, edges, monkeypatch, prefix):
    monkeypatch.setattr(delimited, "_PIECE", 500)
    monkeypatch.setattr(delimited, "_BATCH", 70)
    rows = np.random.default_rng(0).integers(0, 40, (2000, 3)).tolist()
    expected = {}
    for a, b, weight in rows:
        if a != b and weight:
            key = f"{prefix}{a}", f"{prefix}{b}"
            expected[key] = expected.get(key, 0) + weight
    text = "from,to,n\n" + "".join(f"{prefix}{a},{prefix}{b},{w}\n" for a, b, w in rows)
    shares = []
    assert edges(opened(text, progress=lambda share, _: shares.append(share))) == expected
    assert len(shares) > 20
    assert shares == sorted(shares)
    assert edges(opened(text + " \n")) == expected
