"""Numbering the texts of a long column, several times as fast as Arrow's dictionary does it.

A text is looked up by its first eight bytes, a hash of the rest, and its length. Up to sixteen
bytes that key is exact, so most look-ups touch one slot and nothing else.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa

from twosides.algorithms._seam import cached_kernel, prefetch, subroutine

from ..network import Indices
from .table import Column

_BATCH = 1 << 15
_AHEAD = 24  # rows whose slots are on their way from memory
_ODD = np.uint64(0x9E3779B97F4A7C15)
_ALL = np.uint64(2**64 - 1)
_32 = np.uint64(32)
_HEAD, _TAIL, _LENGTH_AND_NUMBER = range(3)  # a slot; the last is 0 while it is free


def number_texts(column: Column, report: Callable[[float], None]) -> tuple[pa.Array, Indices]:
    """The distinct texts in the order that they come, and each row's index among them."""
    rows = np.empty(len(column), np.int32)
    slots = np.zeros((4 * _BATCH, 3), np.uint64)
    pool, ends = np.empty(0, np.uint8), np.zeros(1, np.int64)
    keys, homes = np.empty((_BATCH, 2), np.uint64), np.empty(_BATCH, np.int64)
    count = done = 0
    for chunk in column.chunks:
        report(done / len(column))
        for first in range(0, len(chunk), _BATCH):
            data, offsets = _bytes_of(chunk.slice(first, _BATCH).fill_null(""))
            size = len(offsets) - 1
            if 2 * (count + size) > len(slots):
                old, slots = slots, np.zeros((2 * len(slots), 3), np.uint64)
                _move(old, slots)
            pool, ends = _grown(pool, ends[count] + len(data)), _grown(ends, count + size + 1)
            words = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))  # one from each byte on
            _make_keys(words, offsets, keys, homes, len(slots) - 1)
            _look_up(offsets, keys, homes, slots, rows[done:])
            count = _add(data, offsets, keys, homes, slots, pool, ends, count, rows[done:])
            done += size
    texts = pa.LargeStringArray.from_buffers(count, pa.py_buffer(ends), pa.py_buffer(pool))
    return texts, rows


def _bytes_of(texts: pa.Array) -> tuple[Any, Any]:
    """The texts end to end, with room to read a word from the last byte, and where each starts."""
    _, starts, content = texts.buffers()
    offsets = np.frombuffer(starts, np.int32)[texts.offset : texts.offset + len(texts) + 1]
    data = np.frombuffer(content or b"", np.uint8)[offsets[0] : offsets[-1]]
    return np.concatenate([data, np.zeros(16, np.uint8)]), offsets - offsets[0]


def _grown(array: Any, size: int) -> Any:
    return array if size <= len(array) else np.resize(array, 2 * size)


@subroutine
def _home(head: Any, tail: Any, mask: int) -> int:
    mixed = (head ^ (head >> _32)) * _ODD + tail
    mixed = (mixed ^ (mixed >> _32)) * _ODD
    return int(np.int64(mixed >> _32)) & mask


@subroutine
def _word(words: Any, at: Any, end: Any) -> Any:
    size = min(end - at, 8)
    return words[at] & (_ALL >> np.uint64(64 - 8 * size)) if size > 0 else np.uint64(0)


@cached_kernel
def _make_keys(words: Any, offsets: Any, keys: Any, homes: Any, mask: int) -> None:
    for row in range(len(offsets) - 1):
        start, end = np.int64(offsets[row]), np.int64(offsets[row + 1])
        head, tail = _word(words, start, end), _word(words, start + 8, end)
        for at in range(start + 16, end, 8):
            tail = (tail ^ (tail >> _32)) * _ODD + _word(words, at, end)
        keys[row, _HEAD], keys[row, _TAIL], homes[row] = head, tail, _home(head, tail, mask)


@subroutine
def _fits(slots: Any, slot: int, keys: Any, row: int, length: int) -> bool:
    return bool(
        (slots[slot, _HEAD] == keys[row, _HEAD])
        & (slots[slot, _TAIL] == keys[row, _TAIL])
        & (np.int64(slots[slot, _LENGTH_AND_NUMBER] >> _32) == length)
    )


@cached_kernel
def _look_up(offsets: Any, keys: Any, homes: Any, slots: Any, rows: Any) -> None:
    """Find the short texts that sit in their home slots, and give the others -1."""
    size = len(offsets) - 1
    for row in range(size):
        ahead = 3 * homes[min(row + _AHEAD, size - 1)]
        prefetch(slots, ahead)
        prefetch(slots, ahead + 2)
        slot, length = homes[row], offsets[row + 1] - offsets[row]
        found = _fits(slots, slot, keys, row, length) & (length <= 16)
        rows[row] = np.int32(slots[slot, _LENGTH_AND_NUMBER]) * found - 1


@cached_kernel
def _add(
    data: Any,
    offsets: Any,
    keys: Any,
    homes: Any,
    slots: Any,
    pool: Any,
    ends: Any,
    count: int,
    rows: Any,
) -> int:
    """Find or add the texts that are left, and give the new count."""
    for row in range(len(offsets) - 1):
        slot, start, length = homes[row], offsets[row], offsets[row + 1] - offsets[row]
        while rows[row] < 0:
            number = np.int32(slots[slot, _LENGTH_AND_NUMBER]) - 1
            if number < 0:
                for at in range(length):
                    pool[ends[count] + at] = data[start + at]
                ends[count + 1] = ends[count] + length
                slots[slot, _HEAD], slots[slot, _TAIL] = keys[row, _HEAD], keys[row, _TAIL]
                slots[slot, _LENGTH_AND_NUMBER] = np.uint64(length) << _32 | np.uint64(count + 1)
                rows[row] = count
                count += 1
            elif _fits(slots, slot, keys, row, length):
                differ = False
                for at in range(8, length if length > 16 else 0):
                    differ |= pool[ends[number] + at] != data[start + at]
                rows[row] = -1 if differ else number
            slot = (slot + 1) & (len(slots) - 1)
    return count


@cached_kernel
def _move(old: Any, slots: Any) -> None:
    mask = len(slots) - 1
    for at in range(len(old)):
        if old[at, _LENGTH_AND_NUMBER]:
            slot = _home(old[at, _HEAD], old[at, _TAIL], mask)
            while slots[slot, _LENGTH_AND_NUMBER]:
                slot = (slot + 1) & mask
            for part in range(3):
                slots[slot, part] = old[at, part]
