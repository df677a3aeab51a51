"""An answer in words and in plain values."""

__all__ = ["caveats", "changes", "claims", "records", "sentences", "story", "whole"]
