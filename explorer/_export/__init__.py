"""What a user takes away."""

__all__ = ["kinds", "snippet", "view"]
