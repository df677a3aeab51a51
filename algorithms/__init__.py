"""Graphs in, pairs out."""

from ._baselines.clsz import clsz, clsz_pair
from ._baselines.exact import exact_pair
from ._baselines.li_peng import li_peng
from ._errors import InputError
from ._graph import Graph
from ._measures import conductance, cut_imbalance, ratio
from ._natural.assess import assess
from ._natural.find import natural_pair
from ._natural.main import main_pairs
from ._pair import Pair
from ._paper.evo_cut import evo_cut_directed
from ._paper.evolving import evolving_sets
from ._paper.literal import approximate_pagerank_dc, dcpush, double_cover, simplify, sweep_curve
from ._paper.loc_bipart import loc_bipart_dc
from ._scores import adjusted_rand_index, misclassified_ratio
from ._tightest.find import find_pair

__all__ = [
    "Graph",
    "InputError",
    "Pair",
    "adjusted_rand_index",
    "approximate_pagerank_dc",
    "assess",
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
    "main_pairs",
    "misclassified_ratio",
    "natural_pair",
    "ratio",
    "simplify",
    "sweep_curve",
]
