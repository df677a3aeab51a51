"""GEXF, the format of Gephi."""

import re

from ..network import Network
from ..reading import Reading
from .listing import Listing
from .markup import Element, is_directed, nearest, trimmed, walk

_TYPES = "directed", "undirected", "mutual"
# The attributes that date an edge, and the starts within them: <[1990, 1995]; [2001, 2002]>.
_TIMES = {
    "start": r".+",
    "startopen": r".+",
    "timestamp": r".+",
    "timestamps": r"[^<>\[\], ][^<>\[\],]*",
    "intervals": r"[\[(]([^,\[(]+),",
}


def read(reading: Reading, data: bytes) -> Network:
    listing = Listing(reading)
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def closed(element: Element, around: list[Element]) -> None:
        tag, own = element.tag, element.attributes
        if tag == "attvalue" and (owner := nearest(around, "node", "edge")):
            key = own.get("for") or own.get("id", "")
            title = titles.get((owner.tag, key), key)
            if title in owner.values:
                reading.note("Of an attribute that changes over time, the first value is used.")
            owner.values.setdefault(title, own.get("value", ""))
        elif tag == "edge":
            inline = {name: value for name, value in own.items() if name in ("weight", "type")}
            directed = _take_direction(reading, inline, nearest(around, "graph"))
            _date(reading, element, own)
            ends = trimmed(own, "source"), trimmed(own, "target")
            listing.edge(ends, defaults["edge"] | inline | element.values, element.line, directed)
        elif tag == "node":
            values = defaults["node"] | element.values | {"label": own.get("label", "")}
            listing.node(trimmed(own, "id"), values, element.line)
        elif tag == "position" and around:
            around[-1].values.update(x=own.get("x", ""), y=own.get("y", ""))
        elif tag == "spell" and (edge := nearest(around, "edge")):
            _date(reading, edge, own)
        elif tag == "default" and around:
            around[-1].values["default"] = element.text
        elif tag == "attribute" and around:
            kind, key = around[-1].attributes.get("class", "node"), own.get("id", "")
            title = titles[kind, key] = "weight" if key == "weight" else own.get("title") or key
            if element.values.get("default") and kind in defaults:
                defaults[kind][title] = element.values["default"]

    walk(reading, data, closed)
    return listing.network()


def _take_direction(reading: Reading, edge: dict[str, str], graph: Element | None) -> bool:
    """NetworkX writes any attribute called "type" in its place, and that stays an attribute."""
    if edge.get("type", "").strip().lower() in _TYPES:
        return edge.pop("type").strip().lower() == "directed"
    usual = graph.attributes.get("defaultedgetype") if graph else None
    # Gephi writes "mixed", and then gives each edge its type.
    return bool(graph and usual != "mixed" and is_directed(reading, usual, graph.line))


def _date(reading: Reading, edge: Element, own: dict[str, str]) -> None:
    """Give an edge the first of the times in its own attributes, or in those of a spell."""
    for key in filter(own.__contains__, _TIMES):
        name = "timestamp" if key.startswith("timestamp") else "start"
        for time in re.findall(_TIMES[key], own[key]):
            if edge.values.setdefault(name, time) != time:
                reading.note("An edge with several spells counts at the start of its first.")
