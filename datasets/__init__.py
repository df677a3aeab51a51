"""Files in, graphs and places out."""

from ._catalogue import MissingData, load
from ._dataset import Dataset
from ._downloads import download

__all__ = ["Dataset", "MissingData", "download", "load"]
