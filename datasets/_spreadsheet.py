"""Keeps a user's text from running as a formula when a CSV file is opened in a spreadsheet."""

_ACTIVE = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def defused(cell: str) -> str:
    """The cell, behind an apostrophe if a spreadsheet would evaluate it."""
    # A leading apostrophe is doubled, so that `restored` can tell ours from the user's.
    risky = cell.lstrip().startswith(_ACTIVE) or cell.startswith(("\t", "\r", "\n", "'"))
    return f"'{cell}" if risky else cell


def restored(cell: str) -> str:
    """The inverse of `defused`."""
    return cell.removeprefix("'")
