"""An answer in words and in plain values."""

__all__ = [
    "caveats",
    "changes",
    "claims",
    "groups",
    "records",
    "sentences",
    "story",
    "whole",
    "why",
]
