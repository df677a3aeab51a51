"""All that `datasets` and `explorer` may use of this layer, beside its public names.

None of it is public. `GraphTies` and `PairTies` stand for the private parts of a graph and a pair.
"""

# ruff: noqa: F401

from ._budget import Cache
from ._checks import check_count, check_positive, check_rng, check_share, check_side, check_target
from ._compile import reporting_waits
from ._cover import LEFT, Floats, Side
from ._lists import and_more, first_few, joined
from ._methods import METHODS, NATURAL, PAPER, PINS, TIGHTEST, TUNING, Method, Variant
from ._natural.assess import Assessment, is_prepared
from ._natural.factors import factors
from ._natural.stock import SHUFFLES
from ._pair import ROUNDING, Cuts, Rows
from ._paper.evolving import Vertex
from ._paper.literal import pushes
from ._paper.push import signed_pagerank
from ._paper.sweep import descending
from ._reasons import gravity
from ._reasons.contrast import Contrast, Scale, contrasts, scales_of, standing_out
from ._ties import GraphTies, PairTies
from ._warm_up import compile_all, warm_up
