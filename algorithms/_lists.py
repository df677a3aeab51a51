"""Lists of names, as they stand in a sentence."""

from collections.abc import Iterable, Sequence
from itertools import islice


def first_few(names: Iterable[str], most: int, count: int, between: str = "; ") -> str:
    """Some of `count` names, and how many more there are."""
    shown = between.join(islice(names, most))
    return f"{shown} {and_more(count - most)}" if count > most else shown


def and_more(count: int) -> str:
    return f"and {count:,} more"


def joined(names: Sequence[str]) -> str:
    """A, B and C. A name may hold a comma, as a county's does."""
    comma = "; " if any("," in name for name in names[:-1]) else ", "
    return " and ".join(filter(None, [comma.join(names[:-1]), names[-1]]))
