"""The best few of many, for kernels: a bounded heap of values packed with their items.

Values are rounded, and equal ones keep the order of their items. So no choice turns on the last
bits of a sum, which change when all weights are scaled.
"""

import math

import numpy as np
from numpy.typing import NDArray

from .._compile import subroutine

Keys = NDArray[np.int64]

_ITEMS = 2**32 - 1
_STEPS, _LARGEST = 2.0**24, 127.0  # values are logarithms


@subroutine
def item_of(key: int) -> int:
    return _ITEMS - (key & _ITEMS)


@subroutine
def offer(heap: Keys, count: int, room: int, value: float, item: int) -> int:
    """Keep the item if it is among the `room` best. Give the heap's new count."""
    rounded = math.floor(min(max(value, -_LARGEST), _LARGEST) * _STEPS + 0.5)
    key = (rounded << 32) + _ITEMS - item
    if count == room:
        if key > heap[0]:
            _sink(heap, count, key)
        return count
    at = count
    while at and heap[(at - 1) // 2] > key:
        heap[at] = heap[(at - 1) // 2]
        at = (at - 1) // 2
    heap[at] = key
    return count + 1


@subroutine
def best_first(heap: Keys, count: int) -> None:
    for last in range(count - 1, 0, -1):
        key, heap[last] = heap[last], heap[0]
        _sink(heap, last, key)


@subroutine
def take_least(heap: Keys, count: int) -> int:
    """Take the least key out. The heap is then one shorter."""
    least = heap[0]
    _sink(heap, count - 1, heap[count - 1])
    return least


@subroutine
def _sink(heap: Keys, count: int, key: int) -> None:
    """Put the key in place of the least."""
    at = 0
    while 2 * at + 1 < count:
        child = 2 * at + 1
        if child + 1 < count and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= key:
            break
        heap[at] = heap[child]
        at = child
    heap[at] = key
