"""A small cache of costly values that many threads may ask for at once."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

T = TypeVar("T")


@dataclass
class _Slot(Generic[T]):
    lock: threading.Lock = field(default_factory=threading.Lock)
    value: T | None = None


class Memo(Generic[T]):
    """Keeps the values used last. Unlike `lru_cache`, it builds a value once, however many ask.

    A thread waits only for the key that it wants. A memo pickles as an empty one.
    """

    def __init__(self, size: int) -> None:
        self._size = size
        self._lock = threading.Lock()
        self._slots: OrderedDict[Hashable, _Slot[T]] = OrderedDict()

    def get(self, key: Hashable, build: Callable[[], T]) -> T:
        with self._lock:
            slot = self._slots.setdefault(key, _Slot())
            self._slots.move_to_end(key)
        with slot.lock:
            try:
                if slot.value is None:
                    slot.value = build()
                return slot.value
            finally:
                self._settle(key, slot)

    def _settle(self, key: Hashable, slot: _Slot[T]) -> None:
        with self._lock:
            if slot.value is None and self._slots.get(key) is slot:
                del self._slots[key]  # a failure must not push a good value out
            while len(self._slots) > self._size:
                self._slots.popitem(last=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Memo, (self._size,)
