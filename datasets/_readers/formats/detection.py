"""The formats, each known by how its contents start. A file's name is never trusted."""

import re
from collections.abc import Callable

from .. import unpacking
from ..decoding import as_utf8
from ..network import Network
from ..reading import Reading
from ..tables.table import Table
from . import (
    annotated,
    delimited,
    excel,
    gdf,
    gexf,
    gml,
    graphml,
    matrix_market,
    metis,
    npz,
    objects,
    pajek,
    parquet,
    records,
)

Reader = Callable[[Reading, bytes], Table | Network]
_PROLOGUE = rb"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\]\s*(?=>))*+>)*+"

BINARY: dict[bytes, Reader] = {
    rb"PAR1[\x00-\x1f]": parquet.read,
    rb"\x93NUMPY": npz.read_npy,
    rb"\xd0\xcf\x11\xe0": excel.read,
    rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01\x00": objects.read_stata,
}
TEXT: dict[bytes, Reader] = {
    _PROLOGUE + rb"<(\w+:)?graphml[\s>]": graphml.read,
    _PROLOGUE + rb"<(\w+:)?gexf[\s>]": gexf.read,
    rb"(?:\s++|#[^\n]*+)*+(node|edge)def\s*>": gdf.read,
    rb"\s*%+ ?matrixmarket": matrix_market.read,
    rb"(?:\s++|[%#][^\n]*+)*+\*(network\b|vertices\s)": pajek.read,
    rb'(?:\s++|#[^\n]*+|(?!graph\b)\w+\s+(?:"[^"]*+"|[\d.]++))*+graph\s*\[': gml.read,
    rb'(?:\s++|//[^\n]*+)*+(\{\s*["}/]|\[\s*([\[{"/]|\]\s*\Z))': records.read,
}
# What users may try, and what to tell them.
REFUSED = {
    rb"\x80[\x02-\x05]": "is a pickle, which could run any code and is never loaded",
    rb"%PDF-": "is a PDF document: save its table as CSV or Excel",
    rb"\x00\x00\x27\x0a|SQLite format 3": "holds shapes or a database: it can only give the places",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "is packed, but not by zip, gzip, bzip2 or xz",
    rb"\s*(<!doctype html|<html)": "is a web page, not data: its download may have failed",
    rb"\s*(strict )?(di)?graph\b[^\n,;\t]*\{": "is Graphviz's DOT: save it as GraphML or CSV",
    rb"(c\b[^\n]*+\n)*+p \w+ \d+ \d+\n": "is in the DIMACS format: save its edges as CSV",
    rb"#[^\n]*+\n# GMT \w{3} \w{3} ": "is NetworkX's adjacency list: save it as edges or GraphML",
    rb"version https://git-lfs": "is a pointer of Git LFS, not the data itself",
    rb"\s*(<\?xml|<!DOCTYPE)": "is XML, but neither GraphML nor GEXF",
}
_HEAD = 1 << 18


def parse(reading: Reading, data: bytes) -> Table | Network:
    """Read unpacked contents."""
    found = _parse(reading, data)
    return annotated.read(reading, found) if isinstance(found, Table) else found


def _parse(reading: Reading, data: bytes) -> Table | Network:
    if unpacking.is_zip(data):
        workbook = unpacking.is_workbook(unpacking.open_zip(reading, data).namelist())
        return excel.read(reading, data) if workbook else npz.read(reading, data)
    for start, reader in BINARY.items():
        if re.match(start, data):
            return reader(reading, data)
    if not data.isascii() or b"\0" in data[:100]:
        _refuse_known(reading, data, binary=True)
    data = delimited.without_fence(as_utf8(reading, data))
    for start, reader in TEXT.items():
        if re.match(start, data[:_HEAD], re.I | re.S):
            return reader(reading, data)
    _refuse_known(reading, data, binary=False)
    return metis.read(reading, data) or delimited.read(reading, data)


def _refuse_known(reading: Reading, data: bytes, *, binary: bool) -> None:
    for start, cause in REFUSED.items():
        if not (binary and start.startswith(rb"\s")) and re.match(start, data[:_HEAD], re.I):
            raise reading.refusal(cause)
