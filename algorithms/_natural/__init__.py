"""natural_pair: the one pair that a seed belongs to, at its own size."""

__all__ = ["assess", "factors", "find", "main", "stock"]
