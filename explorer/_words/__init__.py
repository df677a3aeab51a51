"""An answer in words and in plain values."""

__all__ = ["changes", "records", "sentences", "story", "verdict"]
