"""A costly part of something that is made on first use, and then lasts as long as that does."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Once(Generic[T]):
    """One value, built once however many threads ask, and again only for another `stamp`.

    It pickles as an empty one. Values that pile up with use belong in a `Cache`.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._held: tuple[Hashable, T] | None = None

    def get(self, stamp: Hashable, build: Callable[[], T]) -> T:
        with self._lock:
            if self._held is None or self._held[0] != stamp:
                self._held = stamp, build()
            return self._held[1]

    def __reduce__(self) -> tuple[Any, ...]:
        return Once, ()
