"""Checks on the numbers that a user passes to a search."""

import contextlib
import math
from numbers import Integral, Real
from typing import Any

import numpy as np

from ._cover import Side
from ._errors import InputError


def check_share(value: Any, what: str) -> float:
    if not _is_number(value) or not 0 < value <= 1:
        raise InputError(f"{what} must be above 0 and at most 1, not {_shown(value)}.")
    return float(value)


def check_target(target: Any) -> float | None:
    return None if target is None else check_share(target, "The target")


def check_positive(value: Any, what: str) -> float:
    if not _is_number(value) or not 0 < value < math.inf:
        raise InputError(f"{what} must be a finite number above 0, not {_shown(value)}.")
    return float(value)


def check_count(value: Any, what: str, least: int = 1, most: float = math.inf) -> int:
    if not _is_number(value) or not isinstance(value, Integral) or not least <= int(value) <= most:
        limits = f"of at least {least}" if most == math.inf else f"from {least} to {most:,}"
        raise InputError(f"{what} must be a whole number {limits}, not {_shown(value)}.")
    return int(value)


def check_side(side: Any, directed: bool) -> Side | None:
    """The seed's side in a directed graph, or None where it is free or has no choice."""
    if side not in (None, "left", "right"):
        raise InputError(f'The side must be "left", "right" or None, not {side!r}.')
    if side == "right" and not directed:
        raise InputError("In an undirected graph the seed is always on the left side.")
    return side if directed else None


def check_rng(rng: Any) -> np.random.Generator:
    # NumPy's legacy generator cannot spawn the streams that a search splits off.
    if not isinstance(rng, np.random.RandomState):
        with contextlib.suppress(TypeError, ValueError):
            return np.random.default_rng(rng)
    raise InputError(
        f"rng must be a whole number of at least 0 or a numpy.random.Generator, not {_shown(rng)}."
    )


def rng_parameter(rng: Any) -> int | None:
    """What a result records of `rng`: a generator's state has no short form."""
    return int(rng) if isinstance(rng, Integral) else None


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _shown(value: Any) -> str:
    return str(value) if _is_number(value) else repr(value)
