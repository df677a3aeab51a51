"""A user's files on their way into a tab."""

__all__ = ["preview", "store"]
