"""Counts, years and a user's text, as they stand in a sentence."""

import unicodedata
from collections.abc import Callable

DIRECTION_MARKS = "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_ISOLATE, _POP, _LEFT_TO_RIGHT = "\u2068", "\u2069", "\u200e"
_UNMARKED = str.maketrans("\t\n\r", "   ", DIRECTION_MARKS)
_JOINERS = "\u200c\u200d"  # Persian, the Indic scripts and emoji are spelt with them


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' if count != 1 else ''}"


def span(years: tuple[int, int]) -> str:
    return str(years[0]) if years[0] == years[1] else f"{years[0]}–{years[1]}"


def printable(text: str, instead: Callable[[str], str] = lambda c: repr(c)[1:-1]) -> str:
    """The text without the control characters that a terminal or a caption would obey.

    Few of those know the isolates of `displayed`, so a left-to-right mark stands for each.
    """

    def tamed(letter: str) -> str:
        if letter in (_ISOLATE, _POP, _LEFT_TO_RIGHT):
            return _LEFT_TO_RIGHT
        harmless = letter in _JOINERS or unicodedata.category(letter) == "Zs"
        return letter if harmless else instead(letter)

    return "".join(c if c.isprintable() else tamed(c) for c in text)


def displayed(name: str, most: int = 80) -> str:
    """A name as a reader sees it: on one line, and unable to turn the words around it.

    A long one loses its middle, since names often differ only in their ends.
    """
    if len(name) <= most and name.isascii() and name.isprintable():
        return name
    name = printable(name.translate(_UNMARKED)) or ascii(name)[1:-1]
    if len(name) > most:
        tail = most // 4
        name = f"{name[: most - tail - 1]}…{name[-tail:]}"
    leftward = any(unicodedata.bidirectional(c) in ("R", "AL", "AN") for c in name)
    return f"{_ISOLATE}{name}{_POP}" if leftward else name
