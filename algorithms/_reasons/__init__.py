"""What may account for a pair: its members' traits, and their sizes and distances."""

__all__ = ["contrast", "gravity"]
