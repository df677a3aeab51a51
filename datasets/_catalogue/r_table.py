"""Reading some columns of a table that R has saved.

`rdata` makes several Python objects of each cell of text, in every column, and so is slow
on a large table. Plain columns of numbers and text are read here, and it gets all other files.
The format is described in R Internals, under "Serialization Formats".
"""

import bz2
import gzip
import lzma
import struct
import warnings
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Columns = dict[str, NDArray[Any]]

_UNPACK: dict[bytes, Callable[[bytes], bytes]] = {
    b"BZ": bz2.decompress,
    b"\x1f\x8b": gzip.decompress,
    b"\xfd7": lzma.decompress,
}
_SYMBOL, _PAIRS, _LOGICAL, _INTEGER, _REAL, _TEXTS, _LIST = 1, 2, 10, 13, 14, 16, 19
_END, _SEEN = 254, 255
_HAS_ATTRIBUTES, _HAS_TAG = 1 << 9, 1 << 10
_NO_INTEGER = -(2**31)
_INT = struct.Struct(">i")


class _NotPlain(Exception):
    """The file uses more of the format than is known here."""


def read_table(path: Path, name: str, texts: Collection[str], numbers: Collection[str]) -> Columns:
    """A missing text is empty, and a missing number is NaN. A bad file may raise anything."""
    packed = path.read_bytes()
    try:
        table = _Reader(_UNPACK.get(packed[:2], bytes)(packed)).saved()[name]
        columns = {column: np.array(table[column], "S").astype(str) for column in texts}
    except _NotPlain:
        import rdata

        with warnings.catch_warnings(action="ignore"):  # of R classes that Python lacks
            table = rdata.read_rda(path)[name]
        columns = {c: table[c].astype("string").fillna("").to_numpy(str) for c in texts}
    return columns | {column: np.asarray(table[column], np.float64) for column in numbers}


class _Reader:
    def __init__(self, data: bytes) -> None:
        self._data, self._at = data, 0
        self._symbols: list[str] = []

    def saved(self) -> Any:
        """The objects in the file, by name."""
        start = self._bytes(7)
        if start not in (b"RDX2\nX\n", b"RDX3\nX\n"):
            raise _NotPlain
        self._bytes(12)  # three versions
        if start.startswith(b"RDX3"):
            self._bytes(self._int())  # the encoding's name
        return self._object()

    def _object(self) -> Any:
        flags = self._int()
        kind = flags & 0xFF
        if kind == _END:
            return {}
        if kind == _SEEN:
            return self._symbols[(flags >> 8) - 1]
        if kind == _SYMBOL:
            self._symbols.append(self._texts(1)[0].decode(errors="replace"))
            return self._symbols[-1]
        if kind == _PAIRS and flags & (_HAS_TAG | _HAS_ATTRIBUTES) == _HAS_TAG:
            tag = self._object()
            return {tag: self._object()} | self._object()
        values = self._vector(kind)
        attributes = self._object() if flags & _HAS_ATTRIBUTES else {}
        if "levels" in attributes:  # its numbers stand for texts
            return [
                attributes["levels"][int(at) - 1] if at == at else b"" for at in values.tolist()
            ]
        if kind == _LIST and "names" in attributes:
            names = [name.decode(errors="replace") for name in attributes["names"]]
            return dict(zip(names, values, strict=True))
        return values

    def _vector(self, kind: int) -> Any:
        if kind == _LIST:
            return [self._object() for _ in range(self._int())]
        if kind == _TEXTS:
            return self._texts(self._int())
        if kind == _REAL:
            values = np.frombuffer(self._bytes(8 * self._int()), ">f8")
            return np.where(np.isnan(values), np.nan, values)  # R's own NaN makes sums warn
        if kind in (_LOGICAL, _INTEGER):
            whole = np.frombuffer(self._bytes(4 * self._int()), ">i4")
            return np.where(whole == _NO_INTEGER, np.nan, whole)
        raise _NotPlain

    def _texts(self, count: int) -> list[bytes]:
        """Each has four bytes of flags, then its length, which is -1 if it is missing."""
        data, at, length_at, texts = self._data, self._at, _INT.unpack_from, []
        for _ in range(count):
            (length,) = length_at(data, at + 4)
            start = at + 8
            at = start + length if length > 0 else start
            texts.append(data[start:at])
        self._at = at
        return texts

    def _int(self) -> int:
        return int.from_bytes(self._bytes(4))

    def _bytes(self, count: int) -> bytes:
        self._at += count
        if self._at > len(self._data):
            raise EOFError
        return self._data[self._at - count : self._at]
