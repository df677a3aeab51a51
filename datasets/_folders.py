"""Where data is looked for: inside the package, under `TWOSIDES_DATA`, and in the user's cache."""

import csv
import os
from pathlib import Path

import platformdirs

from twosides.algorithms import InputError

SHIPPED = Path(__file__).parent / "shipped"


class Unwritable(InputError):
    """A result cannot be stored at this path."""


def path_of(source: str | os.PathLike[str]) -> Path:
    """A leading ~ is the home folder, unless it starts a file's own name, as in ~$data.xlsx."""
    # Path's own methods raise on a long name, and on an unknown user.
    return Path(source if os.path.exists(source) else os.path.expanduser(source))  # noqa: PTH110, PTH111


def cache_folder() -> Path:
    """The folder that downloads go to. It may not exist yet."""
    chosen = os.environ.get("TWOSIDES_CACHE")
    if chosen:
        return path_of(chosen)
    return platformdirs.user_cache_path("twosides", appauthor=False)


def find_files(folder: str, pattern: str) -> list[Path]:
    """The files that fit the pattern, by name. `TWOSIDES_DATA` wins where both have one."""
    roots = [cache_folder()]
    if chosen := os.environ.get("TWOSIDES_DATA"):
        roots.append(path_of(chosen))
    found = {
        path.name: path
        for root in roots
        for path in (root / folder).glob(pattern)
        if path.is_file()
    }
    return [found[name] for name in sorted(found)]


def stamp(paths: list[Path]) -> tuple[tuple[str, int, int], ...]:
    """A cache key that changes when one of the files is added, removed or replaced."""
    return tuple((str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in paths)


def shipped_table(name: str) -> list[dict[str, str]]:
    """The rows of a CSV file that comes with the package."""
    with (SHIPPED / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, restval=""))
