"""What joins a view to its script, on a served page or in a notebook."""

__all__ = ["component", "delivery", "notebook"]
