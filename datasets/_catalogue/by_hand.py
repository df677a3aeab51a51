"""Taking a publisher's file as a browser saved it: zipped, unpacked, or with a number added."""

import filecmp
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO

from .._folders import cache_folder, stamp
from .storing import Failure, Target, opened_zip, pieces_of

# Gives the place of a file that is wanted. Only this, and never a given name, makes a path.
Wanted = Callable[[str], Target | None]

_COPY = re.compile(r"( ?\(\d+\)|-\d+)(?=(\.[a-z]+)+$)")


def take(name: str, file: IO[bytes], wanted: Wanted) -> Iterator[Path]:
    """Store the wanted files that this one is or holds. One that fails does not stop the others."""
    if target := wanted(_published_name(name)):
        target.replace(pieces_of(file))
        yield target.path
    elif name.lower().endswith(".zip") or zipfile.is_zipfile(file):
        failures = []
        with opened_zip(file) as archive:
            members = {_published_name(member): member for member in archive.namelist()}
            for published, member in members.items():
                if target := wanted(published):
                    try:
                        with archive.open(member) as packed:
                            target.replace(pieces_of(packed))
                        yield target.path
                    except Failure as failure:
                        failures.append(failure)
        if failures:
            raise failures[0]


def gather(folder: str, wanted: Wanted, unfit: dict[object, str]) -> Iterator[Path]:
    """Take what lies in the cache. A file that fails goes into `unfit`, and is not read again."""
    for path in _lying_about(folder):
        try:
            if (key := stamp([path])) not in unfit:
                with path.open("rb") as file:
                    yield from take(path.name, file, partial(_if_newer, path, wanted))
        except OSError:  # it has gone, or is another user's
            continue
        except Failure as failure:
            unfit[key] = f"{path} cannot be used: {failure}."


def _if_newer(source: Path, wanted: Wanted, name: str) -> Target | None:
    """A file replaces only one that was stored before it came."""
    target = wanted(name)
    if target is None or (used := target.in_use()) is None:
        return target
    # Unlike the time of its last change, this one is not carried along by a move or an archive.
    newer = source.stat().st_ctime_ns > used.stat().st_mtime_ns
    return target if newer and not filecmp.cmp(source, used) else None


def _lying_about(folder: str) -> list[Path]:
    """The newest first. Tables one level down too, as Safari unpacks an archive into a folder."""
    cache = cache_folder()
    patterns = "*", "*/*.csv", f"{folder}/*", f"{folder}/*/*.csv"
    try:
        found = [
            path
            for path in {path for pattern in patterns for path in cache.glob(pattern)}
            if not any(part.startswith(".") for part in path.relative_to(cache).parts)
            and path.is_file()
        ]
        return sorted(found, key=lambda path: (-path.stat().st_ctime_ns, path))
    except OSError:
        return []


def _published_name(name: str) -> str:
    return _COPY.sub("", re.split(r"[/\\]", name)[-1][-200:].lower())
