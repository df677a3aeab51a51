"""Fetching one file so that it is either whole and checked, or not there at all."""

import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Collection
from pathlib import Path, PurePosixPath

import pooch
import requests

from twosides.algorithms import InputError

from .columns import read_columns

TIMEOUT = 30  # seconds to connect, and between two pieces of a file
_LARGEST = 500_000_000  # bytes; the real files have under 10 million
_UNKNOWN_SIZE = 4_000_000  # shapes the progress where the server gives no length


class FetchError(Exception):
    """Says why a download failed, in words that can follow a colon."""


class _Cancelled(Exception):
    """Carries what the progress callback raised past the handling of network errors."""


class _Meter:
    """Stands in for the tqdm bar that pooch would show."""

    def __init__(self, advance: Callable[[float], None]) -> None:
        self.total = 0
        self._advance, self._done = advance, 0

    def update(self, size: int) -> None:
        self._done += size
        if self._done > _LARGEST:
            raise FetchError("the server sent far more than the data can hold")
        share = self._done / (self.total or self._done + _UNKNOWN_SIZE)
        try:
            self._advance(min(share, 1.0))
        except Exception as reason:
            raise _Cancelled from reason

    def reset(self) -> None:
        pass

    def close(self) -> None:
        pass


def fetch(
    address: str,
    path: Path,
    sha256: str | None,
    columns: Collection[str],
    advance: Callable[[float], None],
) -> None:
    """Download the address to `path`. Of a zip archive, take the member with the path's name."""
    advance(0.0)
    downloader = pooch.HTTPDownloader(
        progressbar=_Meter(advance), chunk_size=64 * 1024, timeout=TIMEOUT
    )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # Each download has a folder of its own, on the disk where the last step is one rename.
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as folder:
            fetched = Path(folder, path.name)
            if address.endswith(".zip"):
                downloader(address, str(Path(folder, "archive")), None)
                _extract(Path(folder, "archive"), fetched)
            else:
                downloader(address, str(fetched), None)
            _check(fetched, sha256, columns)
            # Windows refuses to replace a file that a faster download's user already reads.
            if not is_sound(path, sha256, columns):
                fetched.replace(path)
    except _Cancelled as cancelled:
        assert cancelled.__cause__ is not None
        raise cancelled.__cause__ from None
    except requests.RequestException as error:
        raise FetchError(_in_words(error)) from None
    except OSError as error:
        raise FetchError(f"{path.parent} cannot be written to ({error.strerror})") from None


def is_sound(path: Path, sha256: str | None, columns: Collection[str]) -> bool:
    try:
        _check(path, sha256, columns)
    except (FetchError, OSError):
        return False
    return True


def _check(path: Path, sha256: str | None, columns: Collection[str]) -> None:
    if sha256 and pooch.file_hash(str(path)) != sha256:
        raise FetchError("what arrived is not the file that was published (its checksum differs)")
    if columns:
        try:
            read_columns(path, columns)
        except InputError as error:
            raise FetchError(str(error).removesuffix(".")) from None


def _extract(archive: Path, target: Path) -> None:
    try:
        with zipfile.ZipFile(archive) as members:
            for member in members.infolist():
                if PurePosixPath(member.filename).name == target.name:
                    if member.file_size > _LARGEST:
                        raise FetchError("the archive holds far more than the data can")
                    with members.open(member) as source, target.open("wb") as sink:
                        shutil.copyfileobj(source, sink)
                    return
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise FetchError("what arrived is not a whole zip archive") from None
    raise FetchError("the archive does not hold that file")


def _in_words(error: requests.RequestException) -> str:
    if error.response is not None:
        return f"the server answered with status {error.response.status_code}"
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return f"the server was silent for {TIMEOUT:g} seconds"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the connection was cut off"
    return "the server cannot be reached"
