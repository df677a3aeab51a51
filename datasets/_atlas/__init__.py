"""The atlas: the pair of every seed, and a ranked list of the distinct ones."""

from ._build import build_atlas
from ._files import read_atlas
from ._table import Atlas

__all__ = ["Atlas", "build_atlas", "read_atlas"]
