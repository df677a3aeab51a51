"""The parts of the page."""

__all__ = ["map", "plots", "publishing", "shell"]
