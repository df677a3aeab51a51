"""GDF, the format of GUESS: a table of nodes and one of edges, whose headers give types."""

import re

from ..network import Network
from ..reading import Reading
from .listing import EdgeListing, is_directed

_HEADER = re.compile(r"\s*(node|edge)def\s*>", re.I)
_CELL = re.compile(r"""\s*+(?:(['"])(.{0,9999}?)\1\s*|([^,]*+)),""")
_TYPE = r"(?i)\s(?:varchar|\w*int|integer|double|float|decimal|boolean|date|time|datetime|text)\b"


def read(reading: Reading, data: bytes) -> Network:
    listing = EdgeListing(reading)
    kind, defaults = "", dict[str, str]()
    for line, text in enumerate(data.decode().split("\n"), 1):
        if header := _HEADER.match(text):
            heads = re.sub(r"\([\d, ]+\)", "", text[header.end() :]).split(",")
            kind, defaults = header[1].lower(), dict(map(_name_and_default, heads))
        elif kind and text.strip(", \t"):
            cells = _cells(text)
            if any(cells[len(defaults) :]):
                cause = f"has {len(cells)} cells in line {line:,}, but declares {len(defaults)}"
                raise reading.refusal(cause)
            values = {name: default for name, default in defaults.items() if default}
            values |= {name: cell for name, cell in zip(defaults, cells, strict=False) if cell}
            first, second = [*defaults, ""][:2]
            if kind == "node":
                listing.node(values.pop(first, None), values, line)
            else:
                directed = is_directed(reading, values.pop("directed", None), line)
                ends = values.pop(first, None), values.pop(second, None)
                listing.edge(ends, values, line, directed)
    return listing.network()


def _cells(line: str) -> list[str]:
    return [
        (q.replace(mark * 2, mark) or bare).strip() for mark, q, bare in _CELL.findall(f"{line},")
    ]


def _name_and_default(head: str) -> tuple[str, str]:
    column, default, *_ = *re.split(r"(?i)\sdefault\s", head), ""
    name = _cells(re.split(_TYPE, column.strip())[0])[0]
    return name.lower() if name.lower() == "directed" else name, _cells(default)[0]
