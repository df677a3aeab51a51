"""A table in, a network out: which column is what, and what its cells mean."""

__all__ = [
    "edge_table",
    "facts",
    "header",
    "ids",
    "matrix_table",
    "profile",
    "publishers",
    "reshaping",
    "roles",
    "selection",
    "table",
    "vocabulary",
    "weights",
    "years",
]
