"""The answers of a run so far, kept beside its output until that is complete.

The file is a line that names its format, then one record for each seed: a checksum, a length,
the key of the search, and the answer. Reading stops at the first record that is not whole.
"""

import errno
import os
import struct
import sys
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from .._cache import keep, recall
from .._folders import Unwritable
from .files import writing
from .search import Found

T = TypeVar("T")

_KIND = b"twosides unfinished atlas "
_HEADING = _KIND + b"1\n"
_FRAME = struct.Struct("<IQ")
_ANSWER = struct.Struct("<16siddd??Q")


def checkpoint_path(out: Path) -> Path:
    return out.with_name(f"{out.name}.partial")


class Checkpoint:
    def __init__(self, file: BinaryIO, out: Path) -> None:
        self._file, self._out = file, out
        self._earlier: dict[bytes, list[Found]] = defaultdict(list)
        file.seek(0)
        heading = file.read(len(_HEADING))
        if not _is_ours(heading):
            raise Unwritable(f"{checkpoint_path(out)} is in the way, and is no unfinished atlas.")
        file.truncate(self._read() if heading == _HEADING else 0)
        if not file.seek(0, os.SEEK_END):
            file.write(_HEADING)
            file.flush()

    def take(self, key: bytes) -> list[Found]:
        """What earlier runs found for this very search."""
        return self._earlier.pop(key, [])

    def add(self, key: bytes, answers: Iterable[Found]) -> None:
        with writing(self._out):
            for found in answers:
                body = _ANSWER.pack(key, *found[:-2], len(found.left)) + found.left + found.right
                self._file.write(_FRAME.pack(zlib.crc32(body), len(body)) + body)
            self._file.flush()

    def _read(self) -> int:
        """Load the whole records, and give the offset at which they end."""
        end, size = self._file.tell(), os.fstat(self._file.fileno()).st_size
        while size - end >= _FRAME.size:
            checksum, length = _FRAME.unpack(self._file.read(_FRAME.size))
            if not _ANSWER.size <= length <= size - end - _FRAME.size:
                break
            body = self._file.read(length)
            if zlib.crc32(body) != checksum:
                break
            key, *measures, split = _ANSWER.unpack_from(body)
            sides = body[_ANSWER.size :]
            self._earlier[key].append(Found._make([*measures, sides[:split], sides[split:]]))
            end += _FRAME.size + length
        return end


@contextmanager
def checkpoint_for(out: Path) -> Iterator[Checkpoint]:
    """The checkpoint, held by this run alone. It goes if the run succeeds or has found nothing."""
    path = checkpoint_path(out)
    with writing(out):
        file = path.open("a+b")
    spent = False
    try:
        with writing(out):
            _lock(file, out)
            checkpoint = Checkpoint(file, out)
        try:
            yield checkpoint
            spent = True
        finally:
            spent = spent or file.tell() == len(_HEADING)
    finally:
        with suppress(OSError):
            file.close()
            if spent:
                path.unlink()


def build_in_cache(out: Path, build: Callable[[Path | None], T]) -> T:
    """Build with `out` and its checkpoint, or with no file if the cache cannot take them."""

    def is_damaged(path: Path) -> bool:
        with path.open("rb") as file:
            return not _is_ours(file.read(len(_KIND)))

    def resume(out: Path) -> T:
        if recall(checkpoint_path(out), is_damaged):
            checkpoint_path(out).unlink()
        return build(out)

    built = keep(out, resume)
    return build(None) if built is None else built


def _is_ours(heading: bytes) -> bool:
    return _KIND.startswith(heading[: len(_KIND)].rstrip(b"\0"))


def _lock(file: BinaryIO, out: Path) -> None:
    """The system drops the lock when the process ends, however that happens."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(0)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EAGAIN):  # else this file system has no locks
            raise Unwritable(f"Another run is writing {out}.") from None
