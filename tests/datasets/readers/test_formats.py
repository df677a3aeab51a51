"""Each format, as the libraries that write it do, and cut off at every length."""

import bz2
import datetime
import gzip
import io
import json
import lzma
import tarfile
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from twosides.algorithms import InputError
from twosides.datasets import load

GRAPH = {("Zürich", "Lyon"): 1.234, ("Lyon", "São Paulo"): 12, ("Lyon", "Zürich"): 3000}
FRAME = pd.DataFrame([(*ends, w) for ends, w in GRAPH.items()], columns=["from", "to", "weight"])
NETWORK = nx.from_pandas_edgelist(FRAME, "from", "to", "weight", nx.DiGraph)
CSV = FRAME.to_csv(index=False).encode()
MATRIX = np.array([[0, 2.5, 0], [1, 0, 4], [0, 0, 0]])


def written(write, *arguments, **options):
    file = io.BytesIO()
    write(*arguments, file, **options)
    return file.getvalue()


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def tarred(files):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:bz2") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return written(book.save)


def market(matrix, **options):
    return written(lambda file: scipy.io.mmwrite(file, matrix, **options))


WHOLE = {
    "gzip": gzip.compress(CSV),
    "bzip2": bz2.compress(CSV),
    "xz": lzma.compress(CSV),
    "zip": zipped({"README.txt": "a,b\n", "__MACOSX/._f.csv": "\0", "d/f.csv": CSV}),
    "tar": tarred({"f/README.f": b"read me", "f/meta.f": b"a: b", "f/out.f": CSV}),
    "excel": written(FRAME.to_excel, index=False, engine="openpyxl"),
    "parquet": written(FRAME.to_parquet),
    "records": FRAME.to_json(orient="records").encode(),
    "node-link": json.dumps(nx.node_link_data(NETWORK, edges="links")).encode(),
    "graphml": written(nx.write_graphml, NETWORK).strip(),
    "gexf": written(nx.write_gexf, NETWORK).strip(),
    "gml": written(nx.write_gml, NETWORK).strip(),
}
OTHERS = {
    "pajek": written(nx.write_pajek, NETWORK),
    "json lines": FRAME.to_json(orient="records", lines=True),
    **{f"json {o}": FRAME.to_json(orient=o) for o in ("columns", "split", "index", "values")},
    "json table": FRAME.to_json(orient="table"),
    "json wrapped": json.dumps({"count": 3, "flows": FRAME.to_dict("records")}),
    "cytoscape": json.dumps(nx.cytoscape_data(NETWORK)),
    "adjacency": json.dumps(nx.to_dict_of_dicts(NETWORK)),
    "d3": json.dumps(
        {
            "nodes": [{"name": name} for name in ("Zürich", "Lyon", "São Paulo")],
            "links": [
                {"source": a, "target": b, "value": w}
                for a, b, w in [(0, 1, 1.234), (1, 2, 12), (1, 0, 3000)]
            ],
        }
    ),
    "graphml in utf-16": written(nx.write_graphml_xml, NETWORK, encoding="utf-16"),
    "graphml in latin-1": written(nx.write_graphml_xml, NETWORK, encoding="iso-8859-1"),
    "parquet of categories": written(FRAME.astype({"from": "category"}).to_parquet),
    "excel with an index": written(FRAME.to_excel, engine="openpyxl"),
    "excel matrix": written(nx.to_pandas_adjacency(NETWORK).to_excel, engine="openpyxl"),
    "parquet matrix": written(nx.to_pandas_adjacency(NETWORK).to_parquet),
    "second sheet": workbook(
        About=[["Made by", "us"]], Flows=[["Title"], [], [*FRAME], *FRAME.to_numpy().tolist()]
    ),
}


@pytest.mark.parametrize("form", WHOLE | OTHERS)
def test_every_format_gives_one_graph_under_any_name(opened, edges, form):
    assert edges(opened((WHOLE | OTHERS)[form], "data")) == GRAPH


@pytest.mark.parametrize("form", [*WHOLE, "market", "npz"])
def test_a_cut_off_file_is_refused(refused, form):
    content = {
        **WHOLE,
        "market": market(sparse.coo_array(MATRIX)).strip(),
        "npz": written(lambda file: sparse.save_npz(file, sparse.csr_array(MATRIX))),
    }[form]
    for length in np.linspace(len(content) // 2, len(content) - 1, 25, dtype=int):
        message = refused(content[:length])
        assert "cut off" in message or form == "market", message


@pytest.mark.parametrize("form", WHOLE | OTHERS)
def test_a_damaged_file_is_read_or_refused(opened, form):
    content, rng = (WHOLE | OTHERS)[form], np.random.default_rng(0)
    content = content.encode() if isinstance(content, str) else content
    for _ in range(12):
        damaged = bytearray(content)
        damaged[rng.integers(len(damaged))] = rng.choice(list(b'\0\xff"[]{}<>,\n 9a-'))
        try:
            assert opened(bytes(damaged)).graph().edges
        except InputError as error:
            assert "\n" not in str(error)


def test_an_archive_of_several_files_needs_a_choice(opened, refused, edges):
    both = zipped({"2019.csv": "from,to\na,b\n", "in/2020.csv": CSV})
    assert "--member" in refused(both)
    assert edges(opened(both, member="2020.csv")) == GRAPH


def test_excel_numbers_and_dates(opened, refused, edges):
    rows = [["from", "to", "n", "date"], [17, "17b", 2, datetime.date(1950, 1, 2)]]
    data = opened(workbook(One=[*rows, [4, 17, 1.234, datetime.datetime(2020, 5, 1, 12)]]))
    assert edges(data) == {("17", "17b"): 2, ("4", "17"): 1.234}
    assert data.years == (1950, 2020)
    assert "lost their last digits" in refused(workbook(One=[["from", "to"], [9e17, 1]]))
    assert "lost their last digits" in refused(workbook(One=[["from", "to"], [9e17, 1], ["a", 1]]))
    assert "Row 4 of" in refused(workbook(One=[[], rows[0], rows[1], [1, 2, "?", 1990]]))


def test_sheets(opened, edges):
    book = workbook(A=[["from", "to"], ["a", "b"]], B=[["from", "to"], ["c", "d"]])
    assert "Read the sheet 'A', and left out 'B'." in opened(book).notes
    assert edges(opened(book, sheet="b")) == {("c", "d"): 1}


def test_json_rounds_no_id(opened):
    assert opened('[{"from": 900000000000000001, "to": 1e3}]').ids == ("900000000000000001", "1e3")


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("form", ["coordinate", "array", "csr", "csc", "coo", "dia", "bsr", "npy"])
def test_matrices(opened, form, symmetric):
    matrix = MATRIX + MATRIX.T if symmetric else MATRIX
    if form in ("coordinate", "array"):
        given = matrix if form == "array" else sparse.coo_array(matrix)
        content = market(given, symmetry="symmetric" if symmetric else "general")
    elif form == "npy":
        content = written(lambda file: np.save(file, np.asfortranarray(matrix)))
    else:
        content = written(lambda f: sparse.save_npz(f, sparse.coo_array(matrix).asformat(form)))
    graph = opened(content).graph()
    assert graph.directed != symmetric
    assert np.array_equal(graph.to_scipy().toarray(), matrix)


MARKET = "%%MatrixMarket matrix coordinate real general\n"
GRAPHML = '<graphml><graph edgedefault="directed">\n{}</graph></graphml>'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (MARKET + "2 2 1\n1 2 1,5\n", "line 3 has the weight '1,5'"),
        (MARKET + "2 2 1\n1 3 1\n", "line 3 names no column from 1 to 2"),
        (MARKET + "2 2 2\n1 2 1\n", "declares 2 entries, but has 1"),
        (MARKET.replace("real", "complex") + "2 2 1\n1 2 1 1\n", "complex"),
        ("*Vertices 2\n*Arcs\n1 3\n", "line 3 names the vertex '3'"),
        ("*Vertices 2\n*Arcs\n1 2 heavy\n", "Line 3 of data.csv has the weight 'heavy'"),
        ("*Vertices 2\n*Matrix\n0 1\n1", "its matrix lacks 1 cell"),
        ("*Vertices 2\n*Edges\n", "no edges"),
        (
            "graph [\nedge [ source 1 target 2 value x ]\nedge [ source 1 target 3 value 2 ] ]",
            "Line 2",
        ),
        (GRAPHML.format('<edge source="a"/>'), "no target in line 2"),
        (
            GRAPHML.format('<edge source="a" target="b" weight="?"/>'),
            "Line 2 of data.csv has the weight '?'",
        ),
        (GRAPHML.format("<hyperedge/>"), "hyperedge"),
        ('{"nodes": [], "links": [{"source": 1, "target": 2, "weight": null}]}', "no weight"),
        ('[{"from": "a", "to": ["b", "c"]}]', "a list or an object"),
        ('// made by us\n[{"from": "a", "to": "b"}]', "not valid JSON at line 1"),
        ("<?xml version='1.0'?><svg/>", "neither GraphML nor GEXF"),
        (written(lambda f: np.savez(f, a=np.array([{}], object))), "never loaded"),
        (
            written(
                lambda f: np.savez(
                    f, format="csr", shape=[2, 2], data=[1], indices=[10**8], indptr=[0, 1, 1]
                )
            ),
            "damaged",
        ),
    ],
)
def test_faults_in_graph_files(refused, content, cause):
    assert cause in refused(content)


def test_mixed_directions(opened, edges):
    pajek = '*Vertices 4\n1 "a a"\n*Arcs\n1 2 3 c Red\n*Edges\n2 3 c Red\n*Arcslist\n3 1\n'
    data = opened(pajek)
    assert edges(data) == {("a a", "2"): 3, ("2", "3"): 1, ("3", "2"): 1, ("3", "a a"): 1}
    assert data.graph().nodes == 4
    assert opened(pajek, directed=False).graph().total_weight == 5


def test_defaults_and_dates_of_attributes(opened, edges):
    keys = (
        '<key id="k" for="edge" attr.name="Weight"><default>7</default></key>'
        '<key id="y" for="edge" attr.name="year"/><graph '
    )
    body = (
        '<edge source="a" target="b"><data key="y">1990</data></edge>'
        '<edge source="b" target="c"><data key="k">2</data><data key="y">1995</data></edge>'
    )
    data = opened(GRAPHML.format(body).replace("<graph ", keys))
    assert edges(data) == {("a", "b"): 7, ("b", "c"): 2}
    assert edges(data, (1991, 1999)) == {("b", "c"): 2}


@pytest.mark.parametrize(
    "source",
    [
        FRAME,
        FRAME.set_index(["from", "to"]),
        FRAME.astype(object),
        FRAME.astype("category"),
        FRAME.convert_dtypes(),
        FRAME.set_axis(range(3), axis=1),
        FRAME.set_axis([0, 1, 2], axis=1),
        FRAME.to_numpy(),
        FRAME.pivot_table("weight", "from", "to"),
        nx.to_pandas_adjacency(NETWORK),
        NETWORK,
        nx.MultiDiGraph(NETWORK),
    ],
)
def test_objects(edges, source):
    data = load(source)
    assert edges(data) == GRAPH
    assert data._opened == (None, {})


def test_the_ids_and_dates_of_frames(edges):
    frame = pd.DataFrame({"from": [17.0, 4.0], "to": [4, 2**62 + 1]})
    for dates in (
        pd.to_datetime(["1990-01-01", "1995-12-31"]),
        pd.PeriodIndex(["1990", "1995"], freq="Y"),
    ):
        data = load(frame.assign(date=dates))
        assert edges(data) == {("17", "4"): 1, ("4", str(2**62 + 1)): 1}
        assert data.years == (1990, 1995)
    assert edges(load(frame.assign(**{"from": [17, np.nan]}))) == {("17", "4"): 1}
    with pytest.raises(InputError, match="lost their last digits"):
        load(frame.astype(float))


def test_matrices_in_memory():
    for matrix in MATRIX, sparse.csr_matrix(MATRIX), sparse.lil_array(MATRIX), pd.DataFrame(MATRIX):
        data = load(matrix)
        assert np.array_equal(data.graph().to_scipy().toarray(), MATRIX)
        assert data.ids == ("0", "1", "2")
    assert load(np.ones((2, 4))).graph().nodes == 6
    with pytest.raises(InputError, match="row 0, column 1"):
        load(np.array([[0, np.nan], [1, 0]]))
    with pytest.raises(InputError, match="not a list"):
        load([1, 2])
