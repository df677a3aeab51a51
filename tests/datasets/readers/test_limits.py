"""Small files that ask for much are refused, in a process with little memory and time."""

import bz2
import gzip
import io
import json
import os
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

MEMORY = 1500 << 20  # of data, of which the libraries take about a third
SECONDS = 20  # of processor time for each file; a refusal takes under one

CAPPED = f"""
import json, sys, time
from twosides.algorithms import InputError
from twosides.datasets import load
import twosides.datasets._readers.opening
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, ({MEMORY}, {MEMORY}))
for path in sys.argv[1:]:
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + {SECONDS}, -1))
    try:
        message = repr(load(path))
    except (InputError, MemoryError) as error:
        message = f"{{type(error).__name__}}: {{error}}"
    print(json.dumps(message), flush=True)
"""


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def workbook(cell="A2", change=lambda parts: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active[cell] = "a"
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    return zipped(parts)


def open_document(rows, columns):
    cell = '<table:table-cell office:value-type="float" office:value="1"{}/>'
    wide = cell.format(f' table:number-columns-repeated="{columns}"')
    content = (
        '<office:document-content><office:body><office:spreadsheet><table:table table:name="a">'
        f'<table:table-row table:number-rows-repeated="{rows}">{wide}</table:table-row>'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def parquet(table, times):
    file = io.BytesIO()
    with pq.ParquetWriter(file, table.schema, compression="zstd") as writer:
        for _ in range(times):
            writer.write_table(table)
    return file.getvalue()


def array_header(shape):
    file = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        file, {"descr": "<f8", "fortran_order": False, "shape": shape}
    )
    return file.getvalue()


def npz(**arrays):
    file = io.BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()


def understated(archive):
    """A zip whose list of contents claims that its one file is small."""
    at = archive.rindex(b"PK\x01\x02") + 24
    return archive[:at] + (100).to_bytes(4, "little") + archive[at + 4 :]


def repeated_text():
    column = pa.DictionaryArray.from_arrays(np.zeros(100_000, np.int32), ["x" * 100_000])
    return parquet(pa.table({"from": column, "to": column}), 1)


MEGABYTE = b"a,b\n" * 250_000
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
BOMBS = {
    "gzip": (lambda: gzip.compress(MEGABYTE) * 4000, "unpacks to more than the limit"),
    "bzip2": (lambda: bz2.compress(MEGABYTE) * 4000, "unpacks to more than the limit"),
    "gzip twice": (lambda: gzip.compress(gzip.compress(MEGABYTE) * 4000), "unpacks to more"),
    "zip": (lambda: zipped({"a": MEGABYTE * 60}), "unpacks to more than the limit"),
    "lying zip": (lambda: understated(zipped({"a": MEGABYTE * 60})), "damaged"),
    "nested": (
        lambda: zipped({"a": zipped({"a": zipped({"a": zipped({"a": "a,b"})})})}),
        "packed more",
    ),
    "members": (lambda: zipped(dict.fromkeys(map(str, range(10_001)), "")), "more files than"),
    "columns": (lambda: b"a," * 2_000_000, "more columns than the limit"),
    "ragged": (lambda: b"from,to" + b",x" * 19_000 + b"\n" + b"a\n" * 500_000, ""),
    "json": (lambda: b"[" * 1_000_000, "nested deeper"),
    "json keys": (lambda: json.dumps([{f"k{n}": 1} for n in range(19_000)]).encode(), "more cells"),
    "xml": (lambda: b"<graphml>" + b"<a>" * 1_000_000, "nested deeper"),
    "gml": (lambda: b"graph [" + b" a [" * 1_000_000, "nested deeper"),
    "entities": (
        lambda: f'<!DOCTYPE g [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e10;</graphml>'.encode(),
        "never expanded",
    ),
    "outer entity": (
        lambda: b'<!DOCTYPE g [<!ENTITY e SYSTEM "gml">]><gexf>&e;</gexf>',
        "never expanded",
    ),
    "market nodes": (
        lambda: b"%%MatrixMarket matrix coordinate pattern general\n900000000 900000000 1\n1 2\n",
        "declares 900,000,000 nodes",
    ),
    "market entries": (
        lambda: b"%%MatrixMarket matrix coordinate pattern general\n9 9 90000000000\n1 2\n",
        "cut off",
    ),
    "market array": (
        lambda: b"%%MatrixMarket matrix array real general\n90000 90000\n1\n",
        "cut off",
    ),
    "pajek": (lambda: b"*Vertices 9000000000\n*Arcs\n1 2\n", "declares 9,000,000,000 nodes"),
    "npz shape": (
        lambda: npz(format="coo", shape=[10**9] * 2, data=[1], row=[0], col=[1]),
        "declares 1,000,000,000 nodes",
    ),
    "npz array": (lambda: zipped({"a.npy": array_header((10**6, 10**6))}), "cut off"),
    "npy": (lambda: array_header((10**10, 0)), "declares 10,000,000,000 nodes"),
    "excel corner": (lambda: workbook("XFD1048576"), "more cells than the limit"),
    "excel part": (lambda: workbook(change=lambda p: p.update(x=MEGABYTE * 60)), "unpacks to more"),
    "open document": (lambda: open_document(1_000_000, 16_000), "more cells than the limit"),
    "parquet rows": (
        lambda: parquet(pa.table({"a": np.zeros(10**6, np.int8)}), 60),
        "unpacks to more",
    ),
    "parquet text": (repeated_text, "unpacks to more"),
}


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bombs")
    for name, (build, _) in BOMBS.items():
        (folder / name).write_bytes(build())
    lean = {
        "ARROW_DEFAULT_MEMORY_POOL": "system",
        "OMP_NUM_THREADS": "2",
        "OPENBLAS_NUM_THREADS": "1",
    }
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *BOMBS],
        cwd=folder,
        env=os.environ | lean,
        capture_output=True,
        text=True,
        timeout=300,
    )
    said = dict(zip(BOMBS, map(json.loads, run.stdout.splitlines()), strict=False))
    return {name: said.get(name, f"Ended with {run.returncode}: {run.stderr}") for name in BOMBS}


@pytest.mark.parametrize("name", BOMBS)
def test_it_is_refused_within_the_caps(messages, name):
    assert messages[name].startswith("InputError"), messages[name]
    assert BOMBS[name][1] in messages[name]
