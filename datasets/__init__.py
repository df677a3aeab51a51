"""Files in, graphs and places out."""

from ._atlas.build import build_atlas
from ._atlas.files import read_atlas
from ._atlas.table import Atlas
from ._catalogue.block_models import cbm, cbm_plus, sbm
from ._catalogue.downloads import download
from ._catalogue.entries import MissingData
from ._load import load
from ._model.dataset import Dataset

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
