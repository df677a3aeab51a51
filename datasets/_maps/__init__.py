"""Where nodes are drawn: the gazetteer, boundaries, a user's own places, network layouts."""

__all__ = [
    "boundaries",
    "choosing",
    "deferred",
    "gazetteer",
    "metros",
    "network_layout",
    "projections",
    "recognition",
    "spellings",
]
