"""GraphML, with yEd's labels and positions."""

from ..network import Network, coordinate
from ..reading import Reading
from .listing import EdgeListing, is_directed
from .markup import Element, nearest, walk


def read(reading: Reading, data: bytes) -> Network:
    listing = EdgeListing(reading)
    names: dict[str, str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    graphs = 0

    def closed(element: Element, around: list[Element]) -> None:
        nonlocal graphs
        tag, own = element.tag, element.attributes
        if tag == "data" and around:
            if element.text:
                key = own.get("key", "")
                around[-1].values[names.get(key, key)] = element.text
        elif tag == "edge":
            directed = is_directed(reading, own.get("directed"), element.line)
            if directed is None and (graph := nearest(around, "graph")):
                directed = is_directed(reading, graph.attributes.get("edgedefault"), graph.line)
            ends = element.id("source"), element.id("target")
            inline = {"weight": own["weight"]} if "weight" in own else {}
            listing.edge(ends, defaults["edge"] | inline | element.values, element.line, directed)
        elif tag == "node":
            listing.node(element.id(), defaults["node"] | element.values, element.line)
        elif tag == "default" and around:
            around[-1].values["default"] = element.text
        elif tag == "key":
            name = names[own.get("id", "")] = own.get("attr.name") or own.get("id", "")
            for kind, values in defaults.items():
                if element.values.get("default") and own.get("for", "all") in (kind, "all"):
                    values[name] = element.values["default"]
        elif tag in ("geometry", "nodelabel") and (node := nearest(around, "node")):
            if tag == "nodelabel" and element.text:
                node.values.setdefault("label", element.text)
            elif tag == "geometry" and {"x", "y"} <= own.keys():
                node.values.update(x=own["x"], y=str(-coordinate(own["y"])))  # y points down
        elif tag == "hyperedge":
            raise reading.refusal(f"has a hyperedge in line {element.line:,}, which is no edge")
        elif tag == "graph" and (graphs := graphs + 1) > 1:
            reading.note("The file's several graphs are read as one.")

    walk(reading, data, closed)
    return listing.network()
