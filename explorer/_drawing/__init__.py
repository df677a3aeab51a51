"""What the map and the plots draw, as geometry with no widget."""

__all__ = ["close_up", "palette", "raster", "scene"]
