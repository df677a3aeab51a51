"""GEXF, the format of Gephi."""

from __future__ import annotations

from .listing import Listing
from .markup import Element, is_directed, nearest, trimmed, walk
from .network import Network
from .reading import Reading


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
            graph = nearest(around, "graph")
            usual = graph.attributes.get("defaultedgetype") if graph else None
            directed = is_directed(reading, own.get("type") or usual or "undirected", element.line)
            inline = {name: own[name] for name in ("weight", "start", "timestamp") if name in own}
            ends = trimmed(own, "source"), trimmed(own, "target")
            listing.edge(ends, defaults["edge"] | inline | element.values, element.line, directed)
        elif tag == "node":
            values = defaults["node"] | element.values | {"label": own.get("label", "")}
            listing.node(trimmed(own, "id"), values, element.line)
        elif tag == "position" and around:
            around[-1].values.update(x=own.get("x", ""), y=own.get("y", ""))
        elif tag == "spell" and (edge := nearest(around, "edge")) and "start" in own:
            if edge.values.setdefault("start", own["start"]) != own["start"]:
                reading.note("An edge with several spells counts at the start of its first.")
        elif tag == "default" and around:
            around[-1].values["default"] = element.text
        elif tag == "attribute" and around:
            kind, key = around[-1].attributes.get("class", "node"), own.get("id", "")
            title = titles[kind, key] = "weight" if key == "weight" else own.get("title") or key
            if element.values.get("default") and kind in defaults:
                defaults[kind][title] = element.values["default"]

    walk(reading, data, closed)
    return listing.network()
