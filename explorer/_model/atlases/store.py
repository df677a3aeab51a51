"""The atlases of one server: each computed once for all its tabs, and kept by content."""

import hashlib
import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from twosides.algorithms import Pair
from twosides.algorithms._seam import Cache, GraphTies
from twosides.datasets import Atlas, read_atlas
from twosides.datasets._seam import (
    Answers,
    Plan,
    Progress,
    Search,
    Threads,
    build_in_cache,
    cache_folder,
    carry_out,
    cores,
    recall,
)

from ..jobs import Cancelled
from .digest import Digest

MOST_BYTES = 200 * 2**20  # on disk
MOST_FILES = 400
_POLL = 0.1  # seconds
_FEW_NODES = 400


def content_key(plan: Plan) -> str:
    """Equal for two plans of one window only if their digests are."""
    search = plan.search(plan.windows[0])
    naming = GraphTies(search.graph).fingerprint(named=True)
    return hashlib.sha256(search.key() + naming.encode()).hexdigest()[:32]


class Shelf:
    """Owns digests and searches in the caches, so that those of a tab's own file go with it."""


_DIGESTS: Cache[Digest] = Cache()
_SEARCHES: Cache[Pair] = Cache(most=6 * _FEW_NODES)


@dataclass(frozen=True)
class _KeptSearch(Search):
    shelf: Shelf
    untargeted: bytes  # the key of this search with no target

    def best(self, row: int) -> Pair:
        return _SEARCHES.get(self.shelf, (self.untargeted, row), partial(super().best, row))


@dataclass(frozen=True)
class _Keeping:
    """Workers that keep a small graph's whole searches, so that a new target needs none."""

    threads: Threads
    shelf: Shelf

    def answers(self, search: Search, rows: Sequence[int]) -> Answers:
        if search.graph.nodes <= _FEW_NODES:
            key = replace(search, target=None).key()
            search = _KeptSearch(**vars(search), shelf=self.shelf, untargeted=key)
        return self.threads.answers(search, rows)


@dataclass(eq=False)
class _Run:
    waiting: int = 0
    share: float = 0.0
    words: str = ""
    outcome: Digest | Exception | None = None  # None if every tab gave up
    ended: threading.Event = field(default_factory=threading.Event)


class Store:
    """A tab's own file brings its `own` shelf, and then nothing of it is kept here or on disk."""

    def __init__(self) -> None:
        self._shelf = Shelf()
        self._lock = threading.Lock()
        self._runs: dict[tuple[str, bool], _Run] = {}
        # All atlases together leave one core for the clicks.
        count = max(cores() - 1, 1)
        self._threads = Threads(ThreadPoolExecutor(count, "twosides-atlas"), count)

    def cached(self, key: str, own: Shelf | None) -> Digest | None:
        if own:
            return _DIGESTS.find(own, key)
        if digest := _DIGESTS.find(self._shelf, key):
            return digest
        if digest := recall(_path(key), lambda path: Digest.of(read_atlas(path))):
            _DIGESTS.put(self._shelf, key, digest)
            with suppress(OSError):
                os.utime(_path(key))  # what is in use is the last to go
        return digest

    def digest(self, plan: Plan, own: Shelf | None, progress: Progress) -> Digest:
        """Wait for the atlas. It runs for as long as one tab still waits for it."""
        key = content_key(plan)
        while not (digest := self.cached(key, own)):
            run = self._join(plan, key, own)
            try:
                while not run.ended.wait(_POLL):
                    progress(run.share, run.words)
            finally:
                with self._lock:
                    run.waiting -= 1
            if isinstance(run.outcome, Exception):
                raise run.outcome
            if run.outcome:
                if own:
                    _DIGESTS.put(own, key, run.outcome)
                return run.outcome
        return digest

    def _join(self, plan: Plan, key: str, own: Shelf | None) -> _Run:
        with self._lock:
            run = self._runs.get((key, bool(own)))
            if run is None:
                run = _Run()
                work = run, plan, key, own
                threading.Thread(target=self._serve, args=work, daemon=True).start()
                self._runs[key, bool(own)] = run
            run.waiting += 1
            return run

    def _serve(self, run: _Run, plan: Plan, key: str, own: Shelf | None) -> None:
        began: list[tuple[float, float]] = []

        def progress(share: float, words: str) -> None:
            with self._lock:
                if not run.waiting:
                    raise Cancelled
            if not began:
                began.append((time.monotonic(), share))
            run.share, run.words = (
                share,
                words.partition(" searched")[0] + _time_left(*began[0], share),
            )

        build = partial(carry_out, plan, nullcontext(_Keeping(self._threads, own or self._shelf)))
        try:
            if own:
                run.outcome = Digest.of(build(None, progress))
            else:
                # Another run may have ended since this tab looked.
                run.outcome = _DIGESTS.find(self._shelf, key) or Digest.of(
                    _stored(build, _path(key), progress)
                )
                _DIGESTS.put(self._shelf, key, run.outcome)
        except Cancelled:
            pass
        except Exception as error:
            run.outcome = error
        finally:
            with self._lock:
                del self._runs[key, bool(own)]
            run.ended.set()


def _stored(
    build: Callable[[Path | None, Progress], Atlas], path: Path, progress: Progress
) -> Atlas:
    """With a file to write, a cancelled run leaves a checkpoint and goes on from there."""
    try:
        return build_in_cache(path, lambda out: build(out, progress))
    finally:
        _prune(path.parent)


def _path(key: str) -> Path:
    return cache_folder() / "atlases" / f"{key}.parquet"


def _prune(folder: Path) -> None:
    """Remove the files used longest ago, finished or not, until the rest fit."""
    files = []
    for path in folder.glob("*.parquet*"):
        with suppress(OSError):
            files.append((path.stat().st_mtime_ns, path.stat().st_size, path))
    total = 0
    for count, (_, size, path) in enumerate(sorted(files, reverse=True), 1):
        total += size
        if total > MOST_BYTES or count > MOST_FILES:
            with suppress(OSError):
                path.unlink()


def _time_left(since: float, share_then: float, share: float) -> str:
    spent = time.monotonic() - since
    if spent < 3 or share <= share_then:
        return ""
    seconds = spent * (1 - share) / (share - share_then)
    if seconds < 90:
        return f", about {max(5 * round(seconds / 5), 5)} s left"
    return f", about {round(seconds / 60):,} min left"


STORE = Store()
