"""The map under the pair, as JSON that is made once and sent to each tab once."""

import base64
import hashlib
import json
from typing import Any, NamedTuple

import numpy as np

from twosides.algorithms._seam import Cache

from .._model.locator import Locator
from .scene import point_size

MOST_POINTS = 30_000  # above this, Datashader draws the nodes


class Ground(NamedTuple):
    """Windows with other markers share their outlines. `key` names both parts."""

    key: str
    places: str
    outlines: str


_GROUNDS: Cache[Ground] = Cache()
_OUTLINES: Cache[tuple[str, str]] = Cache()


def sent(locator: Locator) -> int:
    """How many places the browser holds. It is told of any others when they are in a scene."""
    return len(locator.ids) if len(locator.ids) <= MOST_POINTS else locator.shape_count


def ground(locator: Locator) -> Ground:
    return _GROUNDS.get(locator, None, lambda: _ground(locator))


def _ground(locator: Locator) -> Ground:
    count = sent(locator)
    outlines = _OUTLINES.get(locator.shapes or locator, None, lambda: _outlines(locator))
    key, places = _keyed(
        outlines=outlines[0],
        ids=locator.ids[:count],
        names=locator.names[:count],
        anchors=_packed(locator.x[:count], locator.y[:count]),
        partial=count < len(locator.ids),
        whole=locator.box(),
        point_size=point_size(locator),
    )
    return Ground(key, places, outlines[1])


def _outlines(locator: Locator) -> tuple[str, str]:
    shapes = locator.shapes
    return _keyed(
        shapes=shapes and _packed(shapes.x, shapes.y),
        offsets=shapes.offsets.tolist() if shapes else [0],
        backdrop=locator.backdrop and _packed(*locator.backdrop.as_one()),
        borders=locator.borders and _packed(*locator.borders),
    )


def _packed(*axes: Any) -> list[str]:
    return [base64.b64encode(np.asarray(axis, "<f4").tobytes()).decode() for axis in axes]


def _keyed(**fields: Any) -> tuple[str, str]:
    text = json.dumps(fields, separators=(",", ":"))
    key = hashlib.sha256(text.encode()).hexdigest()[:12]
    return key, f'{{"key":"{key}",{text[1:]}'
