"""The towns that lie in the nodes of a map, so that a search for Chicago finds Cook County."""

from collections.abc import Iterable, Iterator, Mapping

from .._folders import shipped_table
from . import gazetteer
from .gazetteer import Site
from .localities import localities


def towns(name: str, sites: Mapping[str, Site], hosts: Mapping[str, str]) -> list[tuple[str, str]]:
    """Each spelling with its node, on the map of this name. The largest town comes first."""
    # A retired code has its successor's towns, unless that is a node too.
    nodes = {site.outline: node for node, site in sites.items()}
    nodes |= {site.key: node for node, site in sites.items()}
    nodes |= {guest: nodes[host] for guest, host in hosts.items() if host in nodes}
    if name == "provinces":
        return list(_in_provinces(nodes))
    if name not in ("counties", "states"):
        return []
    found = []
    for row in shipped_table("us_towns.csv"):
        state = gazetteer.us_states()[row["county"][:2]]
        if node := nodes.get(row["county"] if name == "counties" else state.key):
            found += _spellings(row["name"], (state.codes[0], state.name), node)
    return found


def _in_provinces(nodes: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    for city in localities("cities").values():
        if area := next((one for one in city.ancestors() if one.key in nodes), None):
            yield from _spellings(city.name, [area.name], nodes[area.key])


def _spellings(town: str, besides: Iterable[str], node: str) -> list[tuple[str, str]]:
    return [(town, node), *((f"{town}, {beside}", node) for beside in besides)]
