"""What our methods are measured against: Li–Peng, CLSZ and the exact solver."""

__all__ = ["clsz", "exact", "li_peng"]
