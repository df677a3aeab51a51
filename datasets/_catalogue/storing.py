"""Putting a file into the cache so that it is either whole and checked, or not there at all."""

import errno
import hashlib
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from twosides.algorithms import InputError

from .._cache import make_way
from .._folders import find_files
from .._scratch import TemporaryFolder

LARGEST = 50_000_000  # bytes in one file; the real ones have under 15 million
PIECE = 16 * 1024
_PAGE = b"<!doctype html", b"<html", b"<head", b"<body", b"<script", b"<meta", b"<!--", b"<?xml"
_DAMAGED = zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError


class Failure(Exception):
    """Says why a file was not stored, in words that can follow a colon.

    `wait` is set where another try may help: the seconds that the server asked for, or 0.
    """

    def __init__(self, cause: str, *, wait: float | None = None, absent: bool = False) -> None:
        super().__init__(cause)
        self.wait = wait
        self.absent = absent  # the server says that it has no such file


@dataclass(frozen=True)
class Target:
    """Where a file belongs, and how to know it."""

    path: Path
    sha256: str | None
    read: Callable[[Path], object] | None  # raises for a file that cannot be used

    def in_use(self) -> Path | None:
        """The file of this name that is loaded, which may stand under `TWOSIDES_DATA`."""
        return next(iter(find_files(self.path.parent.name, self.path.name)), None)

    def is_sound(self) -> bool:
        try:
            self._check(self.path)
        except (Failure, OSError):
            return False
        return True

    def store(self, pieces: Iterable[bytes], *, zipped: bool = False) -> None:
        """Keep a download. Of a zip archive, take the member with the path's name."""
        with self._staging() as staged:
            if zipped:
                _write(pieces, staged.with_name("archive"))
                _extract(staged.with_name("archive"), staged)
            else:
                _write(pieces, staged)
            self._check(staged)
            # Windows refuses to replace a file that a faster download's user already reads.
            if not self.is_sound():
                staged.replace(self.path)

    def replace(self, pieces: Iterable[bytes]) -> None:
        """Put a user's file in use, or fail with the reason."""
        with self._staging() as staged:
            _write(pieces, staged)
            used = self.in_use()
            new, old = staged.read_bytes(), _content(used)
            shadowed = used is not None and used.parent.resolve() != self.path.parent.resolve()
            if shadowed and new == old:
                return
            self._check(staged)
            if shadowed:
                raise Failure(
                    f"{used} is read in its place, as TWOSIDES_DATA comes before the cache. "
                    "Replace or remove that file yourself"
                )
            if new != old and old.startswith(new) and self.is_sound():
                raise Failure(
                    f"it is cut off, and the stored {self.path.name} has all of it and more"
                )
            staged.replace(self.path)

    @contextmanager
    def _staging(self) -> Iterator[Path]:
        """Each file has a folder of its own, on the disk where the last step is one rename."""
        try:
            make_way(self.path)
            if self.path.is_dir():
                raise Failure(f"the folder {self.path} is in the way")
            with TemporaryFolder(self.path.parent) as folder:
                yield folder / self.path.name
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                raise Failure(
                    f"the disk that holds {self.path.parent} is full (TWOSIDES_CACHE names "
                    "another folder)"
                ) from None
            raise Failure(f"{self.path.parent} cannot be written to ({error.strerror})") from None

    def _check(self, path: Path) -> None:
        if self.sha256:
            with path.open("rb") as file:
                if hashlib.file_digest(file, "sha256").hexdigest() != self.sha256:
                    raise Failure("it is not the file that was published (its checksum differs)")
        if self.read:
            try:
                self.read(path)
            except InputError as error:
                raise Failure(str(error).removesuffix(".")) from None


def pieces_of(file: IO[bytes]) -> Iterator[bytes]:
    try:
        while piece := file.read(PIECE):
            yield piece
    except OSError as error:  # or else it would pass for a failure to write
        raise Failure(f"it cannot be read ({error.strerror or error})") from None


@contextmanager
def opened_zip(source: Path | IO[bytes]) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(source) as archive:
            yield archive
    except _DAMAGED:
        raise Failure("it is not a whole zip archive") from None


def _content(path: Path | None) -> bytes:
    try:
        return path.read_bytes() if path else b""
    except OSError:
        return b""


def _write(pieces: Iterable[bytes], path: Path) -> None:
    """The bytes themselves are counted, as a header or an archive may state any size."""
    with path.open("wb") as file:
        for piece in pieces:
            if file.tell() + len(piece) > LARGEST:
                raise Failure(f"it holds over {LARGEST / 1e6:g} MB, far more than the data can")
            file.write(piece)
    with path.open("rb") as written:
        start = written.read(1024).removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    if start.startswith(_PAGE):
        raise Failure(
            "a web page came in place of the file, such as a Wi-Fi sign-in or a check for robots"
        )


def _extract(source: Path, path: Path) -> None:
    with opened_zip(source) as archive:
        for member in archive.namelist():
            if PurePosixPath(member).name == path.name:
                with archive.open(member) as file:
                    return _write(pieces_of(file), path)
    raise Failure("the archive does not hold that file")
