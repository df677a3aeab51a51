"""The HTML of a published page: BokehJS, the views' scripts, and the answers in blocks."""

import base64
import json
import zlib
from pathlib import Path

import jinja2
from bokeh.resources import Resources

from twosides.datasets import Dataset
from twosides.datasets._seam import Facets, displayed

from ..._model import links
from ..._wiring.component import as_json, read_beside, script, styles
from ..._words import records
from ..about import About
from ..controls import Controls
from ..header import Header
from ..headline import Headline
from ..map import Map
from ..members import PAGE, Members
from ..plots import SweepPlot
from ..status import Status
from .harvest import Json

VERSION = 1
_HERE = Path(__file__).parent
_BLOCK = 24  # seeds that are compressed together, and unpacked at a click
_VIEWS = Header, Headline, Map, Controls, SweepPlot, Status, Members, About


def html(
    dataset: Dataset, first: Json, themes: Json, windows: list[Json], seeds: list[list[bytes]]
) -> bytes:
    """`seeds` has each window's compressed records, in the order of the data set's ids."""
    maps = list(dict.fromkeys(one[part] for one in windows for part in ("places", "outlines")))
    names = list(map(displayed, dataset.names))
    whole = zip(dataset.names, dataset.ids, names, strict=True)
    aliases = [
        *Facets(dataset).names.aliases,
        *((name, node) for name, node, cut in whole if name != cut),
    ]
    site = {
        "link_version": links.VERSION,
        "title": records.marked_title(dataset),
        "citation": dataset.citation,
        "place": Facets(dataset).words.place,
        "ids": dataset.ids,
        "names": names,
        "aliases": [alias for alias in aliases if alias[1] in Facets(dataset).names.rows],
        "first": first,
        "themes": themes,
        "maps": maps,
        "windows": [
            one | {part: maps.index(one[part]) for part in ("places", "outlines")}
            for one in windows
        ],
        "block": _BLOCK,
        "page": PAGE,
    }
    blocks = [
        _block(own[start : start + _BLOCK]) for own in seeds for start in range(0, len(own), _BLOCK)
    ]
    views = {view.__name__: (view._esm, view._stylesheets) for view in _VIEWS}
    shell = str(_HERE.with_name("shell.py"))  # whose class imports the dialog that publishes
    views["Shell"] = script(shell), styles(shell)
    site["styles"] = {name: "".join(sheets) for name, (_, sheets) in views.items()}
    template = jinja2.Template(read_beside(_HERE / "page.html"), autoescape=True)
    return template.render(
        title=site["title"],
        about=as_json(records.origin(dataset) | {"format_version": VERSION}),
        mark=dataset.mark,
        citation=dataset.citation,
        bokeh=_packed(Resources(mode="inline", components=["bokeh"]).js_raw[0]),
        views={
            name: code.replace("export function", "function") for name, (code, _) in views.items()
        },
        host="".join(read_beside(_HERE / name) for name in ("store.js", "stand_ins.js", "host.js")),
        site=_packed(as_json(site)),
        blocks=blocks,
    ).encode(errors="replace")


def _block(packed: list[bytes]) -> str:
    seeds = [json.loads(zlib.decompress(one)) for one in packed]
    fields = dict.fromkeys(field for seed in seeds for field in seed)
    return _packed(as_json({field: [seed.get(field) for seed in seeds] for field in fields}))


def _packed(text: str) -> str:
    """Base 85, with a quotation mark for its "<", so that no tag can come of it."""
    data = zlib.compress(text.encode(errors="replace"), 9)
    return f"{len(data)} " + base64.b85encode(data, pad=True).decode().replace("<", '"')
