"""The parts of the page."""

__all__ = ["component", "delivery", "map", "notebook", "plots", "publishing", "shell"]
