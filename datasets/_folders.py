"""Where data is looked for: inside the package, under `TWOSIDES_DATA`, and in the user's cache."""

from __future__ import annotations

import csv
import os
from pathlib import Path

import platformdirs

SHIPPED = Path(__file__).parent / "shipped"


def cache_folder() -> Path:
    """The folder that downloads go to. It may not exist yet."""
    chosen = os.environ.get("TWOSIDES_CACHE")
    if chosen:
        return Path(chosen).expanduser()
    return platformdirs.user_cache_path("twosides", appauthor=False)


def find_files(folder: str, pattern: str) -> list[Path]:
    """The files that fit the pattern, by name. `TWOSIDES_DATA` wins where both have one."""
    roots = [cache_folder()]
    if chosen := os.environ.get("TWOSIDES_DATA"):
        roots.append(Path(chosen).expanduser())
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
