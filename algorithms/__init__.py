"""Graphs in, pairs out."""

from ._errors import InputError
from ._evo_cut import evo_cut_directed
from ._evolving import evolving_sets
from ._find import find_pair
from ._graph import Graph
from ._literal import approximate_pagerank_dc, dcpush, double_cover, simplify, sweep_curve
from ._loc_bipart import loc_bipart_dc
from ._measures import conductance, cut_imbalance, ratio
from ._pair import Pair

__all__ = [
    "Graph",
    "InputError",
    "Pair",
    "approximate_pagerank_dc",
    "conductance",
    "cut_imbalance",
    "dcpush",
    "double_cover",
    "evo_cut_directed",
    "evolving_sets",
    "find_pair",
    "loc_bipart_dc",
    "ratio",
    "simplify",
    "sweep_curve",
]
