"""The data sets that have a name, one file each, and their downloads."""

__all__ = ["block_models", "disputes", "downloads", "entries", "figures", "irs", "storing"]
