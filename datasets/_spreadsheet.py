"""Keeps a user's text from running as a formula when a CSV file is opened in a spreadsheet."""

from __future__ import annotations

_ACTIVE = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def as_text(cell: str) -> str:
    """The cell, behind an apostrophe if a spreadsheet would evaluate it."""
    # A leading apostrophe is doubled, so that `from_text` can tell ours from the user's.
    risky = cell.lstrip().startswith(_ACTIVE) or cell.startswith(("\t", "\r", "\n", "'"))
    return f"'{cell}" if risky else cell


def from_text(cell: str) -> str:
    """The inverse of `as_text`."""
    return cell.removeprefix("'")
