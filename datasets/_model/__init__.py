"""What a data set is: its ties, names, weightings, places and groups."""

__all__ = [
    "contents",
    "dataset",
    "divisions",
    "facets",
    "grouping",
    "names",
    "packing",
    "places",
    "ties",
    "traits",
]
