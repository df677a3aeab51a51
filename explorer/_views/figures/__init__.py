"""The Bokeh figures, with no data. Each is made once, and a view's script fills it."""

__all__ = ["map", "plots"]
