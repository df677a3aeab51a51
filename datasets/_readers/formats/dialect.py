"""How a text parts into rows and cells: its separator, its quotes and its comments."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, product

from ..reading import Reading, quoted
from ..tables.header import names_both_ends
from ..tables.table import SAMPLE, Row, is_number

_SEPARATORS = {"tab": "\t", ";": ";", "|": "|", ",": ",", "space": " "}  # the surest first


@dataclass(frozen=True)
class Text:
    data: bytes
    separator: str
    numbered: bool  # rows start with a number, so none starts with a hashtag
    width: int

    def is_comment(self, line: str, within: bool = False) -> bool:
        """`within` a CSV table, a line with the right cells is a row: #N/A may start it."""
        if not line.startswith(("#", "%")):
            return False
        spreadsheet = within and self.separator not in " \t"
        if not spreadsheet and (self.numbered or not line[1:2].isalnum()):
            return True
        return len(split(line, self.separator)) != self.width

    def rows(self, reading: Reading, first: int = 1) -> Iterator[Row]:
        """Each row from a line on. Empty lines and comments are no rows."""
        stream = io.BytesIO(self.data)
        stream.seek(self.offset(first))
        held: list[str] = []  # the lines of the row in hand
        number = first - 1

        def lines() -> Iterator[str]:
            nonlocal number
            # One more line at the end shows up a quote that is never closed.
            for line in chain(map(bytes.decode, stream), ["\n"]):
                number += 1
                if held or not (line == "\n" or self.is_comment(line, within=first > 1)):
                    held.append(line)
                    yield line

        parse = partial(csv.reader, delimiter=self.separator, skipinitialspace=True)
        try:
            for cells in parse(lines()):
                if len(held) > 1:
                    next(parse(held, strict=True))  # a stray quote must not swallow rows
                yield number - len(held) + 1, cells
                held.clear()
        except csv.Error:
            line = number - len(held) + 1
            cause = "opens a quote that it does not close" if '"' in held[0] else "is too long"
            raise reading.refusal(f"is cut off or damaged: line {line:,} {cause}") from None

    def offset(self, line: int) -> int:
        at = 0
        for _ in range(line - 1):
            at = self.data.find(b"\n", at) + 1 or len(self.data)
        return at


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = " ".join(line.replace("\t", " ").split(" ")).strip()
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def find_dialect(reading: Reading, data: bytes, lines: list[str], declared: str | None) -> Text:
    """`lines` are the first of `data`, and `declared` is the separator that the file names."""
    sample, numbered = _without_comments(lines)
    if not sample:
        raise reading.refusal("has comments, but no edges")
    names = {separator: name for name, separator in _SEPARATORS.items()}
    guess = declared or _separator(sample)
    name = reading.choose("separator", names.get(guess, guess), _SEPARATORS)
    separator = _SEPARATORS.get(name, name)
    if separator not in ",\t":
        parted = "white space" if separator == " " else quoted(separator)
        reading.assume("separator", f"The columns are parted by {parted}.")
    if separator == " ":
        data = single_spaced(data)
    return Text(data, separator, numbered, _fit(sample, separator)[1])


def _without_comments(lines: list[str]) -> tuple[list[str], bool]:
    """A sample of the rows, and whether they start with numbers. If not, #tag may be a node."""
    filled = [line for line in lines if line.strip()]
    plain = [line for line in filled if not line.startswith(("#", "%"))]
    if plain and all(line.lstrip()[0].isdigit() for line in plain[1:] or plain):
        return plain[:SAMPLE], True
    return [line for line in filled if re.match(r"[^#%]|.\w", line)][:SAMPLE], False


def _fit(lines: list[str], separator: str) -> tuple[int, int]:
    """How many lines have the commonest number of cells above one, and that number."""
    widths = Counter(len(split(line, separator)) for line in lines)
    return max(((count, width) for width, count in widths.items() if width > 1), default=(0, 1))


def _separator(lines: list[str]) -> str:
    fits = {mark: _fit(lines, mark) for mark in _SEPARATORS.values() if mark != " "}
    used = [mark for mark, (count, _) in fits.items() if count > 1 or len(lines) < 3]
    for line, mark in product(lines[:20], used):
        if names_both_ends(split(line, mark)):
            return mark
    best = max(fits, key=lambda mark: fits[mark][0])
    (count, width), (spaced, spaced_width) = fits[best], _fit(lines, " ")
    mixed = best == "\t" and spaced > count and spaced_width == width  # tabs and spaces
    wider = best == "," and spaced >= count and spaced_width > max(width, 2)
    commas = (cell for line in lines for cell in split(line, " ") if "," in cell)
    decimals = wider and all(is_number(cell) and cell[-1] != "," for cell in commas)
    return " " if mixed or decimals or not count or 2 * count < spaced else best


def single_spaced(data: bytes) -> bytes:
    data = data.replace(b"\t", b" ")
    while b"  " in data:
        data = data.replace(b"  ", b" ")
    return data.replace(b" \n", b"\n").replace(b"\n ", b"\n").strip(b" ")
