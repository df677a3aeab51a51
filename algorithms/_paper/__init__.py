"""The push, the sweep, evolving sets, and the paper's two algorithms with their literal steps."""

__all__ = ["evo_cut", "evolving", "literal", "loc_bipart", "push", "sweep"]
