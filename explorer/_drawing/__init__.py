"""What the map and the plots draw, as geometry with no widget."""

__all__ = ["curves", "ground", "lines", "palette", "raster", "scene", "whole"]
