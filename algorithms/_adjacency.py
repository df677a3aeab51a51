"""The checks that turn whatever the user gave into a clean adjacency matrix."""

from typing import Any

import numpy as np
from scipy import sparse

from ._errors import InputError

_MOST = 2**30  # nodes or edges: both copies of each must be numbered in 32 bits
_ROUNDING = 1e-6  # mirrored weights may differ by this share, as sums in single precision do


def clean_adjacency(adjacency: Any, directed: bool) -> sparse.csr_array:
    """A new matrix with repeated entries summed, and no diagonal and no stored zero."""
    matrix = _as_rows(adjacency)
    matrix.sum_duplicates()
    if matrix.diagonal().any():
        rows = np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))
        matrix.data[rows == matrix.indices] = 0
    matrix.eliminate_zeros()
    with np.errstate(over="ignore"):
        if not np.isfinite(4 * matrix.data.sum()):
            raise InputError("The weights are too large to add up: divide them by a constant.")
    if matrix.nnz and matrix.data.min() < 1e-300:
        raise InputError("Some weights are too small to divide by: multiply them by a constant.")
    return matrix if directed else _symmetric(matrix)


def _as_rows(adjacency: Any) -> sparse.csr_array:
    if not sparse.issparse(adjacency):
        try:
            adjacency = np.asarray(adjacency)
            if adjacency.dtype.kind in "Of":
                adjacency = adjacency.astype(np.float64, copy=False)
        except (TypeError, ValueError):
            raise InputError("The adjacency matrix must be a square table of numbers.") from None
    shape = adjacency.shape
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"The adjacency matrix must be square, but its shape is {shape}.")
    if adjacency.dtype.kind not in "biuf":
        raise InputError("The adjacency matrix must hold real numbers.")
    if not (sparse.issparse(adjacency) and adjacency.format in ("csr", "csc", "coo")):
        adjacency = sparse.coo_array(adjacency)
    if max(shape[0], adjacency.nnz) >= _MOST:
        raise InputError(f"A graph can have at most {_MOST:,} nodes or matrix entries.")
    # Checked and widened before repeated entries are summed, which could hide or overflow one.
    if not np.isfinite(adjacency.data).all():
        raise InputError("Weights must be finite numbers, but some are NaN or infinite.")
    if adjacency.nnz and adjacency.data.min() < 0:
        raise InputError(f"Weights must not be negative, but one is {adjacency.data.min():g}.")
    if adjacency.format == "coo":
        weights = adjacency.data.astype(np.float64, copy=False)
        return sparse.csr_array((weights, adjacency.coords), shape=shape)
    return sparse.csr_array(adjacency, dtype=np.float64, copy=True)


def _symmetric(matrix: sparse.csr_array) -> sparse.csr_array:
    mirror = matrix.T.tocsr()
    if np.array_equal(matrix.indptr, mirror.indptr) and np.array_equal(
        matrix.indices, mirror.indices
    ):
        if np.array_equal(matrix.data, mirror.data):
            return matrix
        if np.allclose(matrix.data, mirror.data, rtol=_ROUNDING, atol=0):
            matrix.data = (matrix.data + mirror.data) / 2
            return matrix
    raise InputError(
        "The matrix is not symmetric: pass directed=True if its edges have a direction."
    )
