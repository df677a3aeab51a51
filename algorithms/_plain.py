"""Running a kernel as plain Python, with the answer that its compiled code would give.

NumPy's scalars are slow, and its narrow integers overflow where Numba widens them. So the kernel
works on lists of Python's own numbers, and what it changed is copied back. It must therefore
never write through a slice, nor count on an integer to wrap round.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import make_dataclass
from functools import cache
from operator import attrgetter
from types import FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

# What stands for each compiled function or intrinsic, by its id.
STAND_INS: dict[int, Any] = {}

_STRICT = SimpleNamespace(**vars(math), uint32=int, uint64=int)
_LENIENT = SimpleNamespace(**vars(_STRICT) | {"log": np.log, "sqrt": np.sqrt, "exp": np.exp})
_row: Any = list.__getitem__
_namespaces: dict[tuple[str, bool], dict[str, Any]] = {}


def run(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Where compiled code goes on with an infinity, Python raises, and NumPy's floats take over."""
    try:
        return _run(function, arguments, False)
    except (ArithmeticError, ValueError):
        with np.errstate(all="ignore"):
            return _run(function, arguments, True)


def arrays_in(arguments: tuple[Any, ...]) -> Iterator[NDArray[Any]]:
    for value in arguments:
        if isinstance(value, tuple):
            yield from arrays_in(value)
        elif isinstance(value, np.ndarray):
            yield value


def _run(function: Callable[..., Any], arguments: tuple[Any, ...], lenient: bool) -> Any:
    lent: list[tuple[NDArray[Any], list[Any], list[Any]]] = []

    def number(value: Any) -> Any:
        value = value.item() if isinstance(value, np.generic) else value
        return np.float64(value) if lenient and isinstance(value, float) else value

    def plain(value: Any) -> Any:
        if isinstance(value, tuple):
            return _record(value._fields)(*map(plain, value))  # type: ignore[attr-defined]
        if not isinstance(value, np.ndarray):
            return number(value)
        before = value.tolist()
        if value.dtype.names or value.ndim > 1:
            rows = ([*map(number, row)] if lenient else [*row] for row in before)
            kind = value.dtype.names and _record(value.dtype.names)
            items: list[Any] = [kind(*row) for row in rows] if kind else _Grid(rows)
        else:
            items = [*map(number, before)] if lenient else [*before]
        lent.append((value, before, items))
        return items

    result = _twin(function, lenient, dict(_namespaces))(*map(plain, arguments))
    for array, before, items in lent:
        after = [*map(attrgetter(*array.dtype.names), items)] if array.dtype.names else items
        if after != before:  # what it only read may be shared, or be a part of what it wrote
            array[:] = after
    return result


@cache
def _record(names: tuple[str, ...]) -> Any:
    return make_dataclass("Record", names, repr=False, eq=False, slots=True)


class _Grid(list[Any]):
    """Rows, whose cells can be reached by two indices."""

    def __getitem__(self, at: Any) -> Any:
        return _row(self, at[0])[at[1]] if type(at) is tuple else _row(self, at)

    def __setitem__(self, at: Any, value: Any) -> None:
        _row(self, at[0])[at[1]] = value


def _twin(function: Any, lenient: bool, made: dict[tuple[str, bool], dict[str, Any]]) -> Any:
    """The same code, in a copy of its module where nothing is compiled."""
    if not isinstance(function, FunctionType):
        return function
    if (key := (function.__module__, lenient)) not in made:
        names = made[key] = dict(function.__globals__)
        for name, value in function.__globals__.items():
            if id(value) in STAND_INS:
                names[name] = _twin(STAND_INS[id(value)], lenient, made)
        names["math"] = names["np"] = _LENIENT if lenient else _STRICT
        _namespaces[key] = names  # only now may another thread use it
    return FunctionType(function.__code__, made[key])
