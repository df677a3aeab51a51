"""The rule for all that is kept on disk only to save time.

What cannot be read is rebuilt, and what cannot be written is done without.
"""

import glob
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from ._folders import Unwritable

T = TypeVar("T")


def recall(path: Path, read: Callable[[Path], T]) -> T | None:
    """What `read` makes of the file, or None if it has to be rebuilt."""
    try:
        return read(path) if path.is_file() else None
    except Exception:  # damaged bytes can make a reader raise anything
        return None


def keep(path: Path, write: Callable[[Path], T]) -> T | None:
    """What `write` gives once the way is clear, or None if the cache cannot take the file."""
    with suppress(OSError, Unwritable):
        make_way(path)
        return write(path)
    return None


def make_way(path: Path) -> None:
    """For a file and its drafts. A folder that holds something is not ours, and stays."""
    path.parent.mkdir(parents=True, exist_ok=True)
    for taken in path.parent.glob(f"{glob.escape(path.name)}*"):
        with suppress(OSError):
            taken.rmdir()
