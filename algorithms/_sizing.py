"""How many bytes a value keeps alive."""

import gc
import sys
from itertools import chain, islice
from types import CodeType, FunctionType, ModuleType

import numpy as np

_SAMPLE = 32  # so many members of a long container stand for all


class Shared:
    """A large part that many values hold, as pairs hold their graph. It knows its own size."""

    _bytes: int


def size_of(value: object) -> tuple[int, set[Shared]]:
    """An estimate of the bytes that the value leads to, and apart from those its shared parts."""
    total, shared, seen = 0.0, set(), set()
    parts: list[object]
    due = [(value, 1.0)]
    while due:
        item, times = due.pop()
        if id(item) in seen or isinstance(item, type | ModuleType | CodeType):
            continue
        seen.add(id(item))
        if isinstance(item, Shared):
            shared.add(item)
            continue
        total += times * sys.getsizeof(item)
        if isinstance(item, np.ndarray):
            parts = [item.base]  # a view keeps the whole array alive
        elif isinstance(item, FunctionType):
            parts = [item.__closure__]  # and not its module's globals
        elif isinstance(item, dict | list | tuple | set | frozenset) and len(item) > 2 * _SAMPLE:
            step = len(item) // _SAMPLE
            runs = (item, item.values()) if isinstance(item, dict) else (item,)
            parts = list(chain(*(islice(run, 0, None, step) for run in runs)))
            times *= step
        else:
            parts = gc.get_referents(item)
        due += [(part, times) for part in parts]
    return int(total), shared
