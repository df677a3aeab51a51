"""The atlases that a server computes and keeps."""

__all__ = ["digest", "store"]
