"""Temporary folders that the next run removes if their process was killed.

A process locks each of its folders. The system drops the lock however the process ends, so a folder
that can be locked has no owner. A process id would not tell: ids are reused, and containers that
share a folder have their own.
"""

import os
import shutil
import sys
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path

# A hidden one is not taken for a file that a user has put into the cache.
_IN_TEMP, _HIDDEN = "twosides-upload-locked-", ".partial-locked-"


class TemporaryFolder:
    """A new folder for a user's files, or one for drafts within `parent`."""

    def __init__(self, parent: Path | None = None) -> None:
        remove_abandoned(parent)
        lock = None
        while lock is None:
            self.path = Path(tempfile.mkdtemp(prefix=_HIDDEN if parent else _IN_TEMP, dir=parent))
            lock = _hold(self.path)
        self.close = weakref.finalize(self, _remove, self.path, lock)

    def __enter__(self) -> Path:
        return self.path

    def __exit__(self, *_: object) -> None:
        self.close()


def remove_abandoned(parent: Path | None = None) -> None:
    """A folder stays in any doubt, as on a file system with no locks."""
    with suppress(OSError):
        within = parent or Path(tempfile.gettempdir())
        for folder in list(within.glob(f"{_HIDDEN if parent else _IN_TEMP}*")):
            with suppress(OSError):
                _remove_if_free(folder)


if sys.platform == "win32":  # where a file that is open cannot be deleted

    def _hold(folder: Path) -> int | None:
        return os.open(folder / "lock", os.O_CREAT | os.O_WRONLY)

    def _remove_if_free(folder: Path) -> None:
        (folder / "lock").unlink()
        shutil.rmtree(folder)

else:
    import fcntl

    def _hold(folder: Path) -> int | None:
        """None if another process took the new folder for an abandoned one."""
        with suppress(FileNotFoundError):
            lock = os.open(folder, os.O_RDONLY)
            with suppress(OSError):
                fcntl.flock(lock, fcntl.LOCK_EX)
            if folder.exists():
                return lock
            os.close(lock)
        return None

    def _remove_if_free(folder: Path) -> None:
        lock = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
        try:
            if os.fstat(lock).st_uid == os.geteuid():
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                shutil.rmtree(folder)
        finally:
            os.close(lock)


def _remove(folder: Path, lock: int) -> None:
    os.close(lock)
    shutil.rmtree(folder, ignore_errors=True)
