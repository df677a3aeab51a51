"""Graphs in, pairs out."""

from ._errors import InputError
from ._graph import Graph
from ._pair import Pair

__all__ = ["Graph", "InputError", "Pair"]
