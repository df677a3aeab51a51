"""The charts that open under the map."""

__all__ = ["columns", "timeline", "traits"]
