"""The views that cover the page."""

__all__ = ["download", "export", "upload"]
