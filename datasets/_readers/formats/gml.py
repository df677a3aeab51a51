"""The Graph Modelling Language. NetworkX's reader refuses repeated edges and labels."""

import html
import re
from typing import Any

from .. import limits
from ..network import Network
from ..reading import Reading, quoted
from .listing import EdgeListing

_TOKEN = re.compile(r'\n|"[^"]*"|#[^\n]*|[\[\]]|[^\s\[\]]+')


def read(reading: Reading, data: bytes) -> Network:
    listing = EdgeListing(reading)
    listing.directed = False
    around: list[tuple[str, int, dict[str, Any]]] = [("", 1, {})]
    key, line, graphs = None, 1, 0
    for found in _TOKEN.finditer(data.decode()):
        token = found[0]
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif key is None and token == "]" and len(around) > 1:
            name, start, values = around.pop()
            if name == "graph":
                listing.directed = values.get("directed", "0").lower() in ("1", "true")
                if (graphs := graphs + 1) > 1:
                    raise reading.refusal(f"starts a second graph in line {start:,}")
            elif (around[-1][0], name) == ("graph", "node"):
                listing.node(values.pop("id", None), values, start)
            elif (around[-1][0], name) == ("graph", "edge"):
                listing.edge(
                    (values.pop("source", None), values.pop("target", None)), values, start
                )
            elif (around[-1][0], name) == ("node", "graphics"):
                around[-1][2].update(x=values.get("x"), y=values.get("y"))
        elif key is None:
            if not (token[0].isalpha() or token[0] == "_"):
                raise reading.refusal(f"is not valid GML: line {line:,} has {quoted(token)}")
            key = token.lower()
        elif token == "[":
            around.append((key, line, {}))
            limits.check_depth(reading, len(around) - 1)
            key = None
        elif token == "]":
            raise reading.refusal(f"is not valid GML: {quoted(key)} has no value in line {line:,}")
        else:
            around[-1][2][key] = _unescaped(token[1:-1]) if token[0] == '"' else token
            key, line = None, line + token.count("\n")
    if len(around) > 1:
        raise reading.refusal(f"is cut off at line {line:,}")
    return listing.network()


def _unescaped(text: str) -> str:
    """Only whole entities: HTML would also take the &not in "cash&notes" for one."""
    return re.sub(r"&#?\w{1,31};", lambda found: html.unescape(found[0]), text)
