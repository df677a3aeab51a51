"""Caches that share one budget of bytes. What was used longest ago goes first, from any of them.

To keep a new kind of result, make one `Cache` for it at the top of its module:

>>> from twosides.algorithms import Graph
>>> heaviest: Cache[float] = Cache()
>>> graph = Graph.from_scipy([[0, 3], [3, 0]])
>>> heaviest.get(graph, None, lambda: float(graph.to_scipy().max()))
3.0
"""

from __future__ import annotations

import ctypes
import logging
import os
import sys
import threading
from collections import Counter, OrderedDict, deque
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary, ref

from ._sizing import Shared, size_of

T = TypeVar("T")
Address = tuple[ref[Any], Hashable]  # an owner and a key

_MB = 10**6
_USUAL = 500  # MB
_ENTRY = 500  # bytes of our own records for each value
_SPARE = 8  # this part of the budget is left to the rest, however large the latest values are
_WORTH_RETURNING = 32 * _MB


@dataclass(slots=True)
class _Entry:
    value: Any
    size: int
    shared: set[Shared]
    watch: ref[Any]  # calls back when the owner has gone
    used: int = 0


class Budget:
    """The accounts of its caches. A shared part counts once, for as long as any value holds it."""

    def __init__(self, limit: int) -> None:
        self.limit, self.used = limit, 0
        self.lock, self.clock = threading.Lock(), count()
        self.caches: list[Cache[Any]] = []
        self._holders = Counter[Shared]()
        self._orphans: deque[tuple[Cache[Any], Address]] = deque()
        self._freed = 0

    def enter(self, cache: Cache[Any], owner: object, key: Hashable, value: object) -> None:
        address = ref(owner), key

        def orphaned(_: object) -> None:
            # The collector may call this anywhere, even while this thread has the lock.
            self._orphans.append((cache, address))
            if self.lock.acquire(blocking=False):
                self._settle([])

        size, shared = size_of(value)
        entry = _Entry(value, size + _ENTRY, shared, ref(owner, orphaned), next(self.clock))
        self.lock.acquire()
        self.used += entry.size + sum(part._bytes for part in shared if not self._holders[part])
        self._holders.update(shared)
        dropped = [self._drop(cache, address)]
        cache.entries[address] = entry
        if len(cache.entries) > cache.most:
            dropped.append(self._drop(cache, next(iter(cache.entries))))
        self._settle(dropped)

    def _settle(self, dropped: list[_Entry | None]) -> None:
        """Get within the limit and release the lock. Only then are the values freed."""
        try:
            while self._orphans:
                dropped.append(self._drop(*self._orphans.popleft()))
            if self.used > self.limit:
                allowed = max(self.limit, self._latest_bytes() + self.limit // _SPARE)
                while self.used > allowed:
                    cache = min((c for c in self.caches if len(c.entries) > 1), key=_oldest_use)
                    dropped.append(self._drop(cache, next(iter(cache.entries))))
            if worth_it := self._freed >= _WORTH_RETURNING:
                self._freed = 0
        finally:
            self.lock.release()
        dropped.clear()
        if worth_it:
            _return_free_memory()

    def _latest_bytes(self) -> int:
        latest = [next(reversed(cache.entries.values())) for cache in self.caches if cache.entries]
        shared = {part for entry in latest for part in entry.shared}
        return sum(entry.size for entry in latest) + sum(part._bytes for part in shared)

    def _drop(self, cache: Cache[Any], address: Address) -> _Entry | None:
        if entry := cache.entries.pop(address, None):
            freed = entry.size
            for part in entry.shared:
                self._holders[part] -= 1
                if not self._holders[part]:
                    del self._holders[part]
                    freed += part._bytes
            self.used -= freed
            self._freed += freed
            with suppress(TypeError):  # tuples and the like cannot be held weakly
                cache.let_go[address] = entry.value
        return entry


def _oldest_use(cache: Cache[Any]) -> int:
    return next(iter(cache.entries.values())).used


def _return_free_memory() -> None:
    """glibc keeps what a thread's arrays left, in a pool that other threads seldom use."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def cores() -> int:
    """The cores that this process may use."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def chosen_limit() -> int:
    text = os.environ.get("TWOSIDES_MEMORY", "").strip() or str(_USUAL)
    if text.isdecimal():
        return int(text) * _MB
    words = "TWOSIDES_MEMORY is a whole number of megabytes, not %r. The caches get %d MB."
    logging.getLogger("twosides").warning(words, text, _USUAL)
    return _USUAL * _MB


BUDGET = Budget(chosen_limit())


class Cache(Generic[T]):
    """The values of one kind, each under an owner and a key.

    A value goes when its owner does, so neither it nor its key may hold that owner. The value used
    last stays whatever its size, and one that was dropped is found again while anyone holds it.
    `most` also bounds their number, for small values that are seldom asked for again.
    """

    def __init__(self, most: int = sys.maxsize, budget: Budget = BUDGET) -> None:
        self.most, self._budget = most, budget
        self.entries = OrderedDict[Address, _Entry]()  # the latest last
        self.let_go = WeakValueDictionary[Address, Any]()
        self._turns = WeakValueDictionary[Address, Any]()  # a lock for each value being built
        budget.caches.append(self)

    def get(self, owner: object, key: Hashable, build: Callable[[], T]) -> T:
        """The value, built once however many threads ask. A failure is not kept."""
        if (value := self.find(owner, key)) is None:
            with self._budget.lock:
                turn = self._turns.setdefault((ref(owner), key), threading.Lock())
            with turn:
                if (value := self.find(owner, key)) is None:
                    self.put(owner, key, value := build())
        return value

    def find(self, owner: object, key: Hashable) -> T | None:
        address, budget = (ref(owner), key), self._budget
        value: T | None
        with budget.lock:
            if entry := self.entries.get(address):
                self.entries.move_to_end(address)
                entry.used, value = next(budget.clock), entry.value
                return value
            value = self.let_go.get(address)
        if value is not None:
            self.put(owner, key, value)
        return value

    def put(self, owner: object, key: Hashable, value: T) -> None:
        """A value is measured now, so one that grows is put again."""
        self._budget.enter(self, owner, key, value)
