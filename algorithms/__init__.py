"""Graphs in, pairs out."""

from ._clsz import clsz, clsz_pair
from ._errors import InputError
from ._evo_cut import evo_cut_directed
from ._evolving import evolving_sets
from ._exact import exact_pair
from ._find import find_pair
from ._graph import Graph
from ._li_peng import li_peng
from ._literal import approximate_pagerank_dc, dcpush, double_cover, simplify, sweep_curve
from ._loc_bipart import loc_bipart_dc
from ._measures import conductance, cut_imbalance, ratio
from ._natural import natural_pair
from ._pair import Pair
from ._scores import adjusted_rand_index, misclassified_ratio

__all__ = [
    "Graph",
    "InputError",
    "Pair",
    "adjusted_rand_index",
    "approximate_pagerank_dc",
    "clsz",
    "clsz_pair",
    "conductance",
    "cut_imbalance",
    "dcpush",
    "double_cover",
    "evo_cut_directed",
    "evolving_sets",
    "exact_pair",
    "find_pair",
    "li_peng",
    "loc_bipart_dc",
    "misclassified_ratio",
    "natural_pair",
    "ratio",
    "simplify",
    "sweep_curve",
]
