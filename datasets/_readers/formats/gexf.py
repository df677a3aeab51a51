"""GEXF, the format of Gephi."""

import re

from ..network import Network
from ..reading import Reading
from .listing import EdgeListing
from .markup import Element, is_directed, nearest, trimmed, walk

_TYPES = "directed", "undirected", "mutual"
_TIME = r"[^<>\[\](),; ][^<>\[\](),;]*"
Spells = list[tuple[str, str]]


def read(reading: Reading, data: bytes) -> Network:
    listing = EdgeListing(reading)
    spells: Spells = []  # of the edge that is open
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
            lifetime = [*_spells(own), *spells]
            spells.clear()
            if lifetime:
                name = "timestamp" if lifetime[0][0] == lifetime[0][1] else "start"
                element.values.setdefault(name, lifetime[0][0])
            ends = trimmed(own, "source"), trimmed(own, "target")
            values = defaults["edge"] | inline | element.values
            listing.edge(ends, values, element.line, directed, lifetime)
        elif tag == "node":
            values = defaults["node"] | element.values | {"label": own.get("label", "")}
            listing.node(trimmed(own, "id"), values, element.line)
        elif tag == "position" and around:
            around[-1].values.update(x=own.get("x", ""), y=own.get("y", ""))
        elif tag == "spell" and nearest(around, "edge"):
            spells.extend(_spells(own))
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


def _spells(own: dict[str, str]) -> Spells:
    """Those in the attributes of an edge or a spell, such as <[1990, 1995]; [2001, 2002]>."""
    moments = re.findall(_TIME, f"{own.get('timestamp', '')};{own.get('timestamps', '')}")
    spells = re.findall(rf"[\[(]({_TIME}), *({_TIME})", own.get("intervals", ""))
    spells.append(tuple(own.get(end) or own.get(f"{end}open", "") for end in ("start", "end")))
    spells += zip(moments, moments, strict=True)
    ends = [["" if "inf" in time.lower() else time.strip() for time in spell] for spell in spells]
    return [(start, end) for start, end in ends if start or end]
