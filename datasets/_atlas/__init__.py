"""The atlas: the pair of every seed, and a ranked list of the distinct ones."""

__all__ = ["build", "checkpoint", "files", "search", "table", "threads"]
