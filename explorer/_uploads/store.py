"""One tab's uploaded files: receiving them piece by piece, and keeping them until the tab goes."""

import re
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from twosides.algorithms import InputError
from twosides.datasets._seam import TemporaryFolder, holds_places, limits

PIECE = 1_500_000  # bytes in one message: small enough not to hold up other tabs
_UNSAFE = re.compile(r'[\x00-\x1f/\\:*?"<>|\ud800-\udfff]')


@dataclass(eq=False)
class File:
    name: str
    size: int
    path: Path
    received: int = 0


def check_offer(files: Sequence[tuple[str, int]]) -> None:
    """Refuse by names and sizes alone, before anything is sent."""
    if not 1 <= len(files) <= 2:
        raise InputError(
            "Give one file of edges, and at most one of places. Zip the parts of a shapefile."
        )
    for name, size in files:
        if not isinstance(name, str) or type(size) is not int or size < 0:
            raise InputError("The browser did not describe the file properly.")
        if size == 0:
            raise InputError(f"{name[:200]} is empty, or is a folder.")
        if size > limits.UPLOAD:
            raise InputError(
                f"{name[:200]} is larger than the limit of {limits.size(limits.UPLOAD)} for an "
                "upload: pack it with gzip, or open it with `twosides serve FILE`."
            )


class Uploads:
    """The files in use change only once all new ones have arrived, and a spare pair is kept."""

    def __init__(self) -> None:
        self.data: File | None = None
        self.places: File | None = None
        self.spare: tuple[File | None, File | None] = None, None  # edges and places to go back to
        self.incoming: list[File] = []
        self._role = ""
        self._folder: TemporaryFolder | None = None

    @property
    def awaited(self) -> File | None:
        return next((file for file in self.incoming if file.received < file.size), None)

    def begin(self, files: Sequence[tuple[str, int]], role: str = "") -> None:
        """Expect these files. One file may come with its role, "data" or "places"."""
        check_offer(files)
        self.abort()
        self._role = role if len(files) == 1 else ""
        for name, size in files:
            shown = name.encode(errors="replace").decode()[-200:] or "file"
            safe = _UNSAFE.sub("_", shown).encode()[-200:].decode(errors="ignore").strip(". ")
            try:
                self._folder = self._folder or TemporaryFolder()
                own = Path(tempfile.mkdtemp(dir=self._folder.path))
            except OSError as error:
                self.abort()
                raise InputError(f"The server could not store {shown}: {error.strerror}.") from None
            self.incoming.append(File(shown, size, own / (safe or "file")))

    def receive(self, piece: bytes) -> None:
        file = self.awaited
        if file is None or not 0 < len(piece) <= file.size - file.received:
            self.abort()
            raise InputError("The file changed while it was being sent: choose it again.")
        try:
            with file.path.open("ab") as stream:
                file.received += stream.write(piece)
        except OSError as error:
            self.abort()
            raise InputError(f"The server could not store {file.name}: {error.strerror}.") from None

    def accept(self) -> bool:
        """Put the new files in use, and tell whether the edges are among them."""
        files, self.incoming = self.incoming, []
        placed = [
            self._role == "places" or (not self._role and holds_places(f.path)) for f in files
        ]
        if len(files) == 2:
            data, places = files[::-1] if placed == [True, False] else files
            self._use(data, places)
        elif placed[0]:
            self._use(self.data, files[0])
        else:
            self._use(files[0], self.places)
        return self.data in files

    def set_aside(self) -> None:
        """Keep the files in use as the spare ones, whatever takes their place."""
        old, self.spare = self.spare, (self.data, self.places)
        self._release(old)

    def switch(self) -> None:
        (self.data, self.places), self.spare = self.spare, (self.data, self.places)

    def drop_spare(self) -> None:
        old, self.spare = self.spare, (None, None)
        self._release(old)

    def swap(self) -> None:
        self.data, self.places = self.places, self.data

    def drop_places(self) -> None:
        self._use(self.data, None)

    def abort(self) -> None:
        while self.incoming:
            _delete(self.incoming.pop())

    def close(self) -> None:
        self.data, self.places, self.incoming = None, None, []
        self.spare = None, None
        if self._folder:
            self._folder.close()
            self._folder = None

    def _use(self, data: File | None, places: File | None) -> None:
        old, self.data, self.places = (self.data, self.places), data, places
        self._release(old)

    def _release(self, files: Sequence[File | None]) -> None:
        for file in files:
            if file and file not in (self.data, self.places, *self.spare):
                _delete(file)


def _delete(file: File) -> None:
    shutil.rmtree(file.path.parent, ignore_errors=True)
