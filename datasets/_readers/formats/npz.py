"""SciPy's .npz and NumPy's .npy. Sizes are checked first, and nothing is unpickled."""

import io
import math
from tokenize import TokenError
from typing import Any

import numpy as np
from scipy import sparse

from .. import limits, unpacking
from ..network import Network, from_matrix
from ..reading import Reading, listed
from ..tables.table import Table
from .objects import from_array

_DAMAGE = ValueError, TypeError, LookupError, OverflowError, AttributeError, NotImplementedError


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
    with reading.refusing("is damaged", *_DAMAGE):
        limits.check_nodes(reading, max(map(int, arrays["shape"])), arrays["data"].size)
        matrix = sparse.load_npz(io.BytesIO(data))
        if hasattr(matrix, "check_format"):  # SciPy's compiled code trusts the indices
            matrix.check_format(full_check=True)
    return from_matrix(reading, matrix, 0)


def _array(reading: Reading, data: bytes) -> Any:
    stream = io.BytesIO(data)
    with reading.refusing(
        "is cut off or damaged", *_DAMAGE, SyntaxError, TokenError, RecursionError
    ):
        old = np.lib.format.read_magic(stream) == (1, 0)
        header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        shape, fortran, kind = header(stream)
    if kind.hasobject:
        raise reading.refusal("holds pickled Python objects, which are never loaded")
    count = math.prod(shape)
    if min(shape, default=0) < 0 or max(shape, default=0) > 2**40 or not kind.itemsize:
        raise reading.refusal(f"is damaged: it declares an array of shape {shape}")
    if count * kind.itemsize > len(data) - stream.tell():
        raise reading.refusal(f"is cut off: it declares an array of {count:,} numbers")
    values = np.frombuffer(data, kind, count, stream.tell())
    return values.reshape(shape, order="F" if fortran else "C")
