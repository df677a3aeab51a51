"""SciPy's .npz and NumPy's .npy. The arrays are taken from the bytes, so nothing is unpickled."""

import io
import math
from tokenize import TokenError
from typing import Any

import numpy as np
from scipy import sparse

from .. import limits, unpacking
from ..network import Network, from_matrix
from ..reading import Reading, listed, reason
from ..tables.table import Table
from .objects import from_array

_DAMAGE = ValueError, TypeError, KeyError, IndexError, OverflowError


def read_npy(reading: Reading, data: bytes) -> Table | Network:
    return from_array(reading, _array(reading, data))


def read(reading: Reading, data: bytes) -> Table | Network:
    arrays = {
        name.removesuffix(".npy"): _array(reading, part)
        for name, part in unpacking.extract_all(reading, data)
    }
    if len(arrays) == 1:
        return from_array(reading, arrays.popitem()[1])
    if not {"format", "shape", "data"} <= arrays.keys():
        raise reading.refusal(f"holds no SciPy matrix, but the arrays {listed(list(arrays))}")
    try:
        shape = tuple(map(int, arrays["shape"]))
        size = max(shape)
    except _DAMAGE:
        raise reading.refusal("is damaged: its shape is not a pair of numbers") from None
    limits.check_nodes(reading, size, arrays["data"].size)
    try:
        matrix = _matrix(arrays, shape)
    except _DAMAGE as error:
        raise reading.refusal(f"is damaged ({reason(error)})") from None
    return from_matrix(reading, matrix, 0)


def _array(reading: Reading, data: bytes) -> Any:
    stream = io.BytesIO(data)
    try:
        old = np.lib.format.read_magic(stream) == (1, 0)
        header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        shape, fortran, kind = header(stream)
    except (*_DAMAGE, SyntaxError, TokenError, RecursionError) as error:
        raise reading.refusal(f"is cut off or damaged ({reason(error)})") from None
    if kind.hasobject:
        raise reading.refusal("holds pickled Python objects, which are never loaded")
    count = math.prod(shape)
    if min(shape, default=0) < 0 or max(shape, default=0) > 2**40 or not kind.itemsize:
        raise reading.refusal(f"is damaged: it declares an array of shape {shape}")
    if count * kind.itemsize > len(data) - stream.tell():
        raise reading.refusal(f"is cut off: it declares an array of {count:,} numbers")
    values = np.frombuffer(data, kind, count, stream.tell())
    return values.reshape(shape, order="F" if fortran else "C")


def _matrix(arrays: dict[str, Any], shape: tuple[int, ...]) -> Any:
    name = arrays["format"].item()
    name = name.decode() if isinstance(name, bytes) else name
    values = arrays["data"]
    if name in ("csr", "csc", "bsr"):
        parts = values, arrays["indices"], arrays["indptr"]
        matrix = getattr(sparse, f"{name}_array")(parts, shape=shape, copy=True)
        matrix.check_format(full_check=True)  # SciPy's compiled code trusts the indices
        return matrix
    if name == "coo":
        ends = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
        return sparse.coo_array((values, tuple(ends)), shape=shape)
    if name == "dia":
        return sparse.dia_array((values, arrays["offsets"]), shape=shape)
    raise ValueError(f"its format is {name!r}")
