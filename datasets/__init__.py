"""Files in, graphs and places out."""

from ._atlas import Atlas, build_atlas, read_atlas
from ._block_models import cbm, cbm_plus, sbm
from ._catalogue import MissingData, load
from ._dataset import Dataset
from ._downloads import download

__all__ = [
    "Atlas",
    "Dataset",
    "MissingData",
    "build_atlas",
    "cbm",
    "cbm_plus",
    "download",
    "load",
    "read_atlas",
    "sbm",
]
