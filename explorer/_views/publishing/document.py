"""The HTML of a published page: BokehJS, the views' scripts, and the answers in blocks."""

import base64
import json
import zlib
from pathlib import Path
from typing import Any

import jinja2
from bokeh.resources import Resources

from twosides.datasets import Dataset
from twosides.datasets._seam import Facets, displayed

from ..._wiring.component import as_json, read_beside, script
from ..._words import records
from ..recorded import Json
from .harvest import columns

VERSION = 2
_HERE = Path(__file__).parent
_BLOCK = 24  # seeds that are compressed together, and unpacked at a click


def html(
    dataset: Dataset,
    absent: dict[str, str],
    site: Json,
    windows: list[Json],
    seeds: list[list[bytes]],
) -> bytes:
    """`seeds` has each window's compressed records: of the nodes, and then of the absent places."""
    shared: dict[str, tuple[int, Any]] = {}

    def numbered(values: Json) -> Json:
        """Windows may share a map, and views a script. Each is written once."""
        return {k: shared.setdefault(as_json(v), (len(shared), v))[0] for k, v in values.items()}

    ids, plain = [*dataset.ids, *absent], [*dataset.names, *absent.values()]
    names = list(map(displayed, plain))
    whole = zip(plain, ids, names, strict=True)
    aliases = [
        *Facets(dataset).names.aliases,
        *((name, node) for name, node, cut in whole if name != cut),
    ]
    site = site | {
        "place": Facets(dataset).words.place,
        "ids": ids,
        "nodes": len(dataset.ids),
        "names": names,
        "aliases": aliases,
        "views": {name: numbered(view) for name, view in site["views"].items()},
        "by_window": list(map(numbered, windows)),
        "shared": [value for _, value in shared.values()],
        "block": _BLOCK,
    }
    blocks = [
        _block(own[start : start + _BLOCK]) for own in seeds for start in range(0, len(own), _BLOCK)
    ]
    template = jinja2.Template(read_beside(_HERE / "page.html"), autoescape=True)
    return template.render(
        title=records.marked_title(dataset),
        about=as_json(records.origin(dataset) | {"format_version": VERSION}),
        mark=dataset.mark,
        citation=dataset.citation,
        bokeh=_packed(Resources(mode="inline", components=["bokeh"]).js_raw[0]),
        host=script(str(_HERE / "host.js")),
        site=_packed(as_json(site)),
        blocks=blocks,
    ).encode(errors="replace")


def _block(packed: list[bytes]) -> str:
    return _packed(as_json(columns([json.loads(zlib.decompress(one)) for one in packed])))


def _packed(text: str) -> str:
    """Base 85, with a quotation mark for its "<", so that no tag can come of it."""
    data = zlib.compress(text.encode(errors="replace"), 9)
    return f"{len(data)} " + base64.b85encode(data, pad=True).decode().replace("<", '"')
