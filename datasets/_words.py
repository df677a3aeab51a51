"""Counts, years and a user's text, as they stand in a sentence."""

from collections.abc import Callable


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def span(years: tuple[int, int]) -> str:
    return str(years[0]) if years[0] == years[1] else f"{years[0]}–{years[1]}"


def printable(text: str, instead: Callable[[str], str] = lambda c: repr(c)[1:-1]) -> str:
    """The text without the control characters that a terminal or a caption would obey."""
    return "".join(c if c.isprintable() else instead(c) for c in text)
