"""What Python holds in memory: data frames, graphs and matrices. Stata's files become frames."""

import io
import struct
import sys
import warnings
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from twosides.algorithms import Graph, InputError
from twosides.algorithms._seam import GraphTies

from .. import limits
from ..network import Network, from_matrix
from ..reading import Reading
from ..tables.table import Column, Table, cell_text, column_names, typed_column
from . import parquet
from .listing import EdgeListing


def name_of(source: Any) -> str:
    if isinstance(source, pd.DataFrame | pa.Table):
        return "your table"
    if sparse.issparse(source) or isinstance(source, np.ndarray):
        return "your matrix"
    networkx = sys.modules.get("networkx")  # nobody has its graphs without importing it
    if isinstance(source, Graph) or (networkx and isinstance(source, networkx.Graph)):
        return "your graph"
    raise InputError(
        "The source must be a path, a DataFrame, a Graph, a NetworkX graph or a SciPy or NumPy "
        f"matrix, not a {type(source).__name__}."
    )


def read(reading: Reading, source: Any) -> Table | Network:
    if isinstance(source, pd.DataFrame):
        return _from_frame(reading, source)
    if isinstance(source, pa.Table):
        return parquet.from_arrow(source)
    if sparse.issparse(source):
        return from_matrix(reading, source, 0)
    if isinstance(source, np.ndarray):
        return from_array(reading, source)
    if isinstance(source, Graph):
        return _from_graph(reading, source)
    return _from_networkx(reading, source)


def read_stata(reading: Reading, data: bytes) -> Table | Network:
    errors = ValueError, struct.error, OSError, LookupError, OverflowError
    quiet = warnings.catch_warnings(action="ignore")  # of labels in an older encoding
    with quiet, reading.refusing("is a damaged Stata file", *errors):
        frame = pd.read_stata(io.BytesIO(data))
    return _from_frame(reading, frame)


def from_array(reading: Reading, array: Any) -> Table | Network:
    """A matrix, unless the array is so narrow that it must be a list of edges."""
    if array.ndim != 2 or array.dtype.kind not in "biufOSU":
        return from_matrix(reading, array, 0)
    rows, columns = array.shape
    upright = columns in (2, 3) and (rows != columns or array.dtype.kind in "OU")
    lying = rows == 2 and columns > 3 and array.dtype.kind in "iu"  # as in PyTorch Geometric
    if reading.choose("rows", "edges" if upright or lying else "sources") != "edges":
        return from_matrix(reading, array, 0)
    reading.assume("rows", f"Each {'column' if lying else 'row'} of the array is an edge.")
    edges = array.T if lying else array
    limits.check_columns(reading, edges.shape[1])
    return _from_frame(reading, pd.DataFrame(edges.astype(edges.dtype.newbyteorder("="))))


def _from_frame(reading: Reading, frame: pd.DataFrame) -> Table | Network:
    limits.check_columns(reading, frame.shape[1])
    numbered = list(frame.columns) == list(range(frame.shape[1]))
    heads = [
        " ".join(map(cell_text, name)) if isinstance(name, tuple) else cell_text(name)
        for name in frame.columns
    ]
    columns = [_column(frame.iloc[:, at]) for at in range(frame.shape[1])]
    index = frame.index
    square = len(index) == len(heads) and set(index) == set(frame.columns)
    numeric = all(pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes)
    if square and numeric and numbered and len(index) <= 3:  # or as many edges as columns
        square = not frame.fillna(0).to_numpy(float).diagonal().any()
    square &= reading.options.get("rows") != "edges"
    labelled = any(index.names) or index.nlevels > 1 or (numeric and index.dtype.kind not in "iu")
    if labelled or (square and numeric):
        levels = [index.get_level_values(at).to_series() for at in range(index.nlevels)]
        columns = [*map(_column, levels), *columns]
        heads = [*map(cell_text, index.names), *heads]
        numbered = False
    names = column_names([] if numbered else heads, len(columns))
    return Table(names, columns, lambda row: f"Row {row + 1:,}", headed=not numbered)


def _column(series: pd.Series) -> Column:
    try:
        values = pa.array(series, from_pandas=True)
        if isinstance(values.type, pa.BaseExtensionType):  # a period would become its number
            values = pa.array(series.astype("string"))
        return parquet.plain(pa.chunked_array(getattr(values, "chunks", [values]), values.type))
    except (pa.ArrowException, OverflowError, TypeError, ValueError):
        cells = zip(series.tolist(), series.isna().tolist(), strict=True)
        return typed_column([None if missing else cell for cell, missing in cells])


def _from_graph(reading: Reading, graph: Graph) -> Network:
    ids = list(map(str, graph.labels))
    if len(set(ids)) < len(ids):
        raise reading.refusal("has two labels that read the same, but ids are held as text")
    ties = GraphTies(graph).edges()
    names = [GraphTies(graph).name(row) for row in range(graph.nodes)]
    return Network(ids, ties.row, ties.col, ties.data, names=names, directed=graph.directed)


def _from_networkx(reading: Reading, graph: Any) -> Network:
    listing = EdgeListing(reading, "Edge {:,}".format)
    listing.directed = graph.is_directed()
    for at, (node, attributes) in enumerate(graph.nodes(data=True), 1):
        position = attributes.get("pos")
        flat = isinstance(position, tuple | list | np.ndarray) and len(position) > 1
        listing.node(
            node, {"x": position[0], "y": position[1], **attributes} if flat else attributes, at
        )
    for at, (source, target, attributes) in enumerate(graph.edges(data=True), 1):
        listing.edge((source, target), attributes, at)
    return listing.network()
