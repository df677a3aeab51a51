"""Parsing JSON within limits, and flattening its records."""

import json
import re
from typing import Any

import numpy as np

from .. import limits
from ..reading import Reading

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')
_NO_BRACKET = bytes(set(range(256)) - set(b"[]{}"))
_ESCAPE = re.compile(rb"\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w|(\\ud[89a-f]\w\w)", re.I)
_SPACE = re.compile(r"\s*")


def parse(reading: Reading, data: bytes, exact: bool = True) -> Any:
    """The value, or the list of several. If `exact`, numbers stay text, so no id is rounded."""
    if len(data) > limits.JSON:
        raise reading.refusal(f"is past the limit of {limits.size(limits.JSON)} for JSON")
    brackets = np.frombuffer(_STRING.sub(b"", data).translate(None, _NO_BRACKET), np.uint8)
    steps = np.where(brackets & 2, np.int8(1), np.int8(-1))  # the bit that [ and { have
    limits.check_depth(reading, int(np.cumsum(steps, dtype=np.int32).max(initial=0)))
    if b"\\ud" in data or b"\\uD" in data:  # half of a surrogate pair could not be shown or saved
        data = _ESCAPE.sub(lambda found: rb"\ufffd" if found[1] else found[0], data)
    text, values = data.decode().rstrip(), []
    number = str if exact else None
    decoder = json.JSONDecoder(
        parse_int=number, parse_float=number, parse_constant=number, strict=False
    )
    at = 0
    try:
        while (at := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            value, at = decoder.raw_decode(text, at)
            values.append(value)
    except json.JSONDecodeError as error:
        if int(steps.sum(dtype=np.int64)) > 0 and text.find("\n", error.pos) < 0:
            raise reading.refusal(f"is cut off at line {error.lineno:,}") from None
        place = f"line {error.lineno:,}, column {error.colno:,}"
        raise reading.refusal(f"is not valid JSON at {place}: {error.msg.lower()}") from None
    except ValueError:
        raise reading.refusal("has a number with thousands of digits") from None
    return values[0] if len(values) == 1 else values


def flat(record: dict[str, Any], depth: int = 0) -> dict[str, Any]:
    """{"from": {"id": 1}} has the column "from id". Wrappers such as "data" add no word."""
    cells = {}
    for key, value in record.items():
        if isinstance(value, dict) and depth < 2:
            wrapper = key.lower() in ("data", "attributes", "properties", "metadata", "position")
            for inner, cell in flat(value, depth + 1).items():
                cells[inner if wrapper else f"{key} {inner}"] = cell
        else:
            cells[key] = value
    return cells
