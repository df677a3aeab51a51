"""Stata's data files, as pandas reads them."""

import io
import struct
import warnings

import pandas as pd

from ..network import Network
from ..reading import Reading, reason
from ..tables.table import Table
from . import objects


def read(reading: Reading, data: bytes) -> Table | Network:
    try:
        with warnings.catch_warnings(action="ignore"):  # of labels in an older encoding
            frame = pd.read_stata(io.BytesIO(data))
    except (ValueError, struct.error, OSError, IndexError, KeyError, OverflowError) as error:
        raise reading.refusal(f"is a damaged Stata file ({reason(error)})") from None
    return objects.read(reading, frame)
