"""Reading a user's own data: files in many formats, data frames, graphs and matrices."""

from __future__ import annotations

from typing import Any

from .._dataset import Dataset, Progress
from .options import checked
from .reading import Reading


def read(source: Any, *, progress: Progress | None = None, **options: Any) -> Dataset:
    """The data set of a path, a DataFrame, a NetworkX graph or a SciPy or NumPy matrix.

    Whatever is guessed, merged or left out is in its `notes`. `options.OPTIONS` lists the
    keywords that overrule the guesses.
    """
    from .opening import name_of, open_source  # pandas and Arrow are slow to import

    return open_source(Reading(name_of(source), checked(options), progress), source)
