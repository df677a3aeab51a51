"""The one pair that a seed belongs to, at its own size."""

from ._factors import factors
from ._find import natural_pair

__all__ = ["factors", "natural_pair"]
