"""find_pair: the lowest ratio around a seed, by sweeps and local search."""

__all__ = ["find"]
