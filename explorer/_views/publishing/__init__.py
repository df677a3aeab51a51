"""One HTML file with every answer in it, shown by the live page's own scripts."""

__all__ = ["site"]
