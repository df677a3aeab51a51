"""What a data set is: its ties, names, weightings and places."""

__all__ = ["dataset", "names", "places"]
