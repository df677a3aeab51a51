"""The values of the controls: read from what a user types, and checked."""

import math
import re
from numbers import Integral
from typing import Any

from twosides.algorithms import InputError
from twosides.datasets._seam import Years, check_years


def years(value: Any) -> Years:
    """A window from `1950-1990`, `1950`, a year or two years."""
    found = None
    if isinstance(value, str):
        if match := re.fullmatch(r"\s*(\d{1,4})\s*(?:[-–—:]\s*(\d{1,4})\s*)?", value):
            found = int(match[1]), int(match[2] or match[1])
    elif isinstance(value, Integral):
        found = int(value), int(value)
    elif isinstance(value, tuple | list) and [isinstance(v, Integral) for v in value] == [True] * 2:
        found = int(value[0]), int(value[1])
    if found is None:
        raise InputError(f"The years must look like 1950-1990, not {value!r}.")
    return check_years(found)


def positive(value: Any, what: str, most: float = math.inf) -> float:
    """A finite number above 0, up to `most`."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not (0 < number <= most and math.isfinite(number)):
        limit = "" if most == math.inf else f" and at most {most:g}"
        raise InputError(f"The {what} must be a number above 0{limit}, not {value!r}.")
    return number


def target(value: Any) -> float:
    return positive(value, "target", 1)


def size(value: Any) -> float:
    """A share of the graph's volume, from `5%` or 0.05."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return positive(value.strip()[:-1], "size in percent", 100) / 100
    return positive(value, "size, as a share of the graph,", 1)


def alpha(value: Any) -> float:
    return positive(value, "teleport probability α", 1)


def epsilon(value: Any) -> float:
    return positive(value, "tolerance ε")


def whole(value: Any, what: str, most: int) -> int:
    number = positive(value, what, most)
    if not number.is_integer():
        raise InputError(f"The {what} must be a whole number, not {value!r}.")
    return int(number)


def steps(value: Any) -> int:
    return whole(value, "number of steps", 10_000)


def choice(value: Any, what: str, options: Any) -> Any:
    if not isinstance(value, str) or value not in options:
        raise InputError(f"The {what} must be one of {', '.join(options)}, not {value!r}.")
    return value
