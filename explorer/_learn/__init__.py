"""The lessons."""

__all__ = ["lesson"]
