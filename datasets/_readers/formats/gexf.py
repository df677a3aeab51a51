"""GEXF, the format of Gephi."""

from ..network import Network
from ..reading import Reading
from ..tables import years
from .listing import EdgeListing, is_directed
from .markup import Element, nearest, walk

_TYPES = "directed", "undirected", "mutual"


def read(reading: Reading, data: bytes) -> Network:
    listing = EdgeListing(reading)
    spells: list[years.Spell] = []  # of the edge that is open
    changes: dict[str, list[tuple[years.Spell, str]]] = {}
    time = ""  # the attribute under which the file's lifetimes show
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def closed(element: Element, around: list[Element]) -> None:
        nonlocal time
        tag, own = element.tag, element.attributes
        if tag == "attvalue" and (owner := nearest(around, "node", "edge")):
            key = own.get("for") or own.get("id", "")
            title = titles.get((owner.tag, key), key)
            if owner.tag == "edge" and (times := _spells(own)):
                changes.setdefault(title, []).extend((t, own.get("value", "")) for t in times)
            if title in owner.values and not (title in changes and title.lower() == "weight"):
                reading.note("Of a changing attribute that is no weight, the first value is used.")
            owner.values.setdefault(title, own.get("value", ""))
        elif tag == "edge":
            inline = {name: value for name, value in own.items() if name in ("weight", "type")}
            directed = _take_direction(reading, inline, nearest(around, "graph"))
            ends = element.id("source"), element.id("target")
            row = listing.edge(
                ends, defaults["edge"] | inline | element.values, element.line, directed
            )
            if lifetime := [*_spells(own), *spells]:
                time = time or ("timestamp" if lifetime[0][0] == lifetime[0][1] else "start")
                listing.last(time, lifetime, row)
            for title, timed in changes.items():
                listing.change(title, timed, row)
            spells.clear()
            changes.clear()
        elif tag == "node":
            values = defaults["node"] | element.values | {"label": own.get("label", "")}
            listing.node(element.id(), values, element.line)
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


def _spells(own: dict[str, str]) -> list[years.Spell]:
    """Those in the attributes of an edge, a spell or a value."""
    start, end = (own.get(side) or own.get(f"{side}open", "") for side in ("start", "end"))
    moments = f"[{own.get('timestamp', '')}] [{own.get('timestamps', '').strip('<[ ]>')}]"
    spells = [years.spell(start, end, "endopen" in own), *years.spells_in(moments, True)]
    return [
        spell
        for spell in [*years.spells_in(own.get("intervals", ""), False), *spells]
        if any(spell)
    ]
