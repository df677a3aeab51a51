"""What a data set is: its ties, names, weightings and places."""

__all__ = ["dataset", "facets", "names", "places", "ties"]
