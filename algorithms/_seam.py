"""All that `datasets` and `explorer` may use of this layer, beside its public names.

None of it is public. They reach no private member of a `Graph` or a `Pair` but through these.
"""

# ruff: noqa: F401

from . import _ties as ties
from ._budget import Cache
from ._checks import check_count, check_positive, check_rng, check_share, check_side, check_target
from ._compile import reporting_waits
from ._cover import LEFT, Floats, Side
from ._graph import Graph
from ._natural.assess import Assessment, is_prepared
from ._natural.factors import factors
from ._natural.stock import SHUFFLES
from ._pair import ROUNDING, Cuts, Pair, Rows
from ._paper.evolving import Vertex
from ._paper.literal import pushes
from ._paper.push import signed_pagerank
from ._paper.sweep import descending
from ._ties import degrees, edges_of, fingerprint, ranked, rows_of
from ._warm_up import compile_all, warm_up

row_name = Graph._name
members_of = Pair._members
