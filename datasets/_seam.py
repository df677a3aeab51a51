"""All that `explorer` may use of this layer, beside its public names.

None of it is public. It reaches no private member of a `Dataset` or an `Atlas` but through these.
"""

# ruff: noqa: F401

from collections.abc import Callable, Container, Sequence
from operator import attrgetter
from typing import Any

from ._atlas.build import (
    Plan,
    answers_to,
    carry_out,
    check_workers,
    refuse_to_replace,
    threads,
    window_progress,
    windows_of,
)
from ._atlas.checkpoint import build_in_cache, checkpoint_for, checkpoint_path
from ._atlas.files import check_out, check_writable, write_whole
from ._atlas.search import Found, Search
from ._atlas.table import Atlas, Row
from ._atlas.threads import Answers, Threads, cores
from ._cache import recall
from ._catalogue.downloads import (
    DOWNLOADS,
    EVERYTHING,
    Outcome,
    download_each,
    downloads_in,
    take_file,
)
from ._catalogue.entries import CATALOGUE
from ._catalogue.storing import LARGEST as LARGEST_DOWNLOAD
from ._folders import Unwritable, cache_folder
from ._maps.choosing import to_pass_on, whereabouts
from ._model.dataset import Break, Dataset, Defaults, Progress, Wording, Years, check_years
from ._model.places import Places, Shapes
from ._readers import limits
from ._readers.apart import Attempt, attempt, holds_places
from ._readers.options import ALL, NONE, OPTIONS, Unsettled, checked, flag
from ._readers.questions import choices, merged
from ._readers.reading import Reading
from ._scratch import Scratch, remove_abandoned
from ._spreadsheet import defused
from ._words import counted, displayed, printable, span

nearest_ids = Dataset._search
places_of, events_between = Dataset._places, Dataset._events
wording_of: Callable[[Dataset], Wording] = attrgetter("_wording")
defaults_of: Callable[[Dataset], Defaults] = attrgetter("_defaults")
as_told: Callable[[Dataset], Dataset] = attrgetter("_as_told")
over_years: Callable[[Dataset], str] = attrgetter("_over_years")
years_in, breaks_in = Dataset._years_in, Dataset._breaks_in
aliases_of: Callable[[Dataset], Sequence[tuple[str, str]]] = attrgetter("_aliases")
ids_of: Callable[[Dataset], Container[str]] = attrgetter("_rows")
recipe_of: Callable[[Dataset], tuple[str | None, dict[str, Any]] | None] = attrgetter("_opened")
seed_rows: Callable[[Atlas], Sequence[Row]] = attrgetter("_rows")
leading_rows = Atlas._leading


def name_of(dataset: Dataset, node: str) -> str:
    """For a reader. Data that a program reads takes its names from `Dataset.names`."""
    return displayed(dataset._name(node))


def tie_count(dataset: Dataset) -> int:
    return len(dataset._ties.weight)
