"""All that `explorer` may use of this layer, beside its public names.

None of it is public. `Facets` and `Listing` stand for the private parts of a data set and an atlas.
"""

# ruff: noqa: F401

from ._atlas.build import (
    IN_ATLAS,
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
from ._atlas.table import Listing
from ._atlas.threads import Answers, Threads, cores
from ._cache import recall
from ._catalogue.downloads import (
    DOWNLOADS,
    EVERYTHING,
    Download,
    Outcome,
    companions_of,
    download_each,
    downloads_in,
    take_file,
)
from ._catalogue.entries import CATALOGUE
from ._catalogue.storing import LARGEST as LARGEST_DOWNLOAD
from ._describing import centres_of, has_distances, traits_of, traits_version
from ._folders import Unwritable, cache_folder
from ._load import offered_traits, with_groups, with_traits
from ._maps.choosing import to_pass_on, whereabouts
from ._maps.gazetteer import with_postal_code
from ._model.dataset import Progress
from ._model.facets import Facets
from ._model.names import Names
from ._model.places import Places, Shapes
from ._model.ties import Break, Years, check_years
from ._model.traits import Trait
from ._readers import limits
from ._readers.apart import Attempt, attempt, holds_places
from ._readers.options import ALL, NONE, OPTIONS, PLUS, Unsettled, checked, flag
from ._readers.questions import choices, merged
from ._readers.reading import Reading
from ._scratch import TemporaryFolder, remove_abandoned
from ._spreadsheet import defused
from ._words import counted, displayed, printable, span
