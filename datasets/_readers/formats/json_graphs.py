"""Graphs in JSON: nodes with links, and each node with its neighbours."""

import unicodedata
from collections.abc import Iterator
from typing import Any

from ..network import Network
from ..reading import Reading, listed
from ..tables import vocabulary
from ..tables.table import cell_text
from .json_text import flat
from .listing import DIRECTED, EdgeListing

Record = dict[str, Any]


def node_link(reading: Reading, graph: Record, links: list[Any]) -> Network:
    listing = EdgeListing(reading, "Record {:,}".format)
    listing.directed = _is_directed(graph)
    nodes = _nodes(reading, graph)
    edges = [_link(reading, link, at) for at, link in enumerate(links, 1)]
    ids = _node_ids(reading, nodes, {end for ends, _ in edges for end in ends})
    for at, (node, attributes) in enumerate(zip(ids, nodes, strict=True), 1):
        listing.node(node, attributes, at)
    for at, (ends, attributes) in enumerate(edges, 1):
        listing.edge(ends, attributes, at, _take_direction(attributes))
    return listing.network()


def _is_directed(graph: Record) -> bool | None:
    kind = graph["options"].get("type") if isinstance(graph.get("options"), dict) else None
    word = cell_text(graph.get("directed", kind)).strip().lower()
    return word == "mixed" or DIRECTED.get(word)


def _take_direction(link: Record) -> bool | None:
    """A link's own direction, as Graphology and the JSON Graph Format give it."""
    for key in "directed", "undirected":
        if isinstance(link.get(key), bool):
            return bool(link.pop(key)) == (key == "directed")
    return None


def adjacent_links(reading: Reading, graph: Record) -> list[Record]:
    """The links of NetworkX's adjacency data, where an undirected one stands at both its ends."""
    nodes, lists = _nodes(reading, graph), graph["adjacency"]
    if len(nodes) != len(lists) or not all(isinstance(ties, list) for ties in lists):
        raise reading.refusal("does not have one list of neighbours for each node")
    directed, links = _is_directed(graph), []
    done: set[str | None] = set()
    for node, ties in zip(nodes, lists, strict=True):
        for tie in ties:
            own = dict(tie) if isinstance(tie, dict) else {"id": tie}
            if (target := _id(own.pop("id", None))) not in done:
                links.append({**own, "source": node.get("id"), "target": target})
        if directed is False:
            done.add(_id(node.get("id")))
    return links


def _nodes(reading: Reading, graph: Record) -> list[Record]:
    nodes = graph.get("nodes") or []
    if isinstance(nodes, dict):
        nodes = [
            {**(own if isinstance(own, dict) else {}), "id": key} for key, own in nodes.items()
        ]
    if not isinstance(nodes, list):
        raise reading.refusal("has nodes that are no list")
    return [_lower(flat(node)) if isinstance(node, dict) else {"id": node} for node in nodes]


def _node_ids(reading: Reading, nodes: list[Record], named: set[str | None]) -> list[Any]:
    """What the links call the nodes: one of their attributes, or, as in D3, their positions."""
    positions = [str(at) for at in range(len(nodes))]
    keyed = [
        [_id(node.get(key)) for node in nodes]
        for key in ("id", "key", "name", "label", "node")
        if all(key in node for node in nodes)
    ]
    candidates: list[list[Any]] = [*keyed, positions]
    ids = max(candidates, key=lambda ids: len(named.intersection(ids)))
    if ids is positions and keyed:
        reading.note("The links name their nodes by position in the list of nodes, from 0.")
        for name, node in zip(keyed[0], nodes, strict=True):
            node.setdefault("label", name)
    return ids


def _lower(record: Record) -> Record:
    return {key.strip().lower(): value for key, value in record.items()}


def _id(value: Any) -> str | None:
    return unicodedata.normalize("NFC", cell_text(value).strip()) or None


def _link(reading: Reading, link: Any, at: int) -> tuple[tuple[Any, Any], Record]:
    if isinstance(link, list):
        link = dict(zip(("source", "target", "weight"), link, strict=False))
    if isinstance(link, dict):
        # A weight of null is a gap in the data, where one that is left out is 1.
        own = {key: "" if v is None else v for key, v in _lower(flat(link)).items()}
        for ends in ("source", "target"), ("from", "to"), ("source id", "target id"):
            if ends[0] in own and ends[1] in own:
                return (_id(own.pop(ends[0])), _id(own.pop(ends[1]))), own
        keys = list(own)
        for pair in vocabulary.ends(keys):
            return (_id(own.pop(keys[pair.source])), _id(own.pop(keys[pair.target]))), own
    raise reading.refusal(f"has a link with no source or no target in record {at:,}")


def adjacency(reading: Reading, graph: Record) -> Network:
    """Each node with its neighbours: a list of them, or their weights or attributes."""
    listing = EdgeListing(reading, "Record {:,}".format)
    for at, (node, neighbours) in enumerate(graph.items(), 1):
        if not isinstance(neighbours, list | dict):
            raise reading.refusal(f"holds no list of edges, but the keys {listed(list(graph))}")
        listing.node(_id(node), {}, at)
        for other, attributes in _ties(neighbours):
            listing.edge((_id(node), _id(other)), attributes, at)
    network = listing.network()
    network.matrix = True
    # By default pandas writes a matrix column by column, and nothing in the file tells so.
    network.face(reading)
    reading.assume("rows", "Each key is a source, and holds its targets.")
    return network


def _ties(neighbours: list[Any] | Record) -> Iterator[tuple[Any, Record]]:
    if isinstance(neighbours, list):
        yield from ((other, {}) for other in neighbours)
        return
    for other, own in neighbours.items():
        if not isinstance(own, dict):
            if own is not None:
                yield other, {"weight": own}
        elif own and all(key.isdigit() and isinstance(edge, dict) for key, edge in own.items()):
            yield from ((other, edge) for edge in own.values())  # a multigraph's, by their keys
        else:
            yield other, own
