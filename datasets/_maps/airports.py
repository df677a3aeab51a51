"""Airports by their IATA or ICAO codes, from the package airportsdata."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

_CODE = re.compile(r"[A-Z]{3,4}")
_HINT = re.compile(r"airport|iata|icao|flight|route", re.I)


def airports_among(ids: Sequence[str], hints: Iterable[str]) -> list[dict[str, Any]]:
    """The place of each id that is an airport's, unless so many could be chance.

    Almost half of all sets of three letters are some airport's code.
    """
    share, fewest = (0.6, 2) if any(map(_HINT.search, hints)) else (0.9, 8)
    if len(ids) > 50_000 or sum(bool(_CODE.fullmatch(node)) for node in ids) < share * len(ids):
        return []
    import airportsdata

    known = airportsdata.load("ICAO") | airportsdata.load("IATA")
    found = [
        {
            "id": node,
            "name": f"{airport['city'] or airport['name']} ({node})",
            "latitude": airport["lat"],
            "longitude": airport["lon"],
        }
        for node in ids
        if (airport := known.get(node))
    ]
    return found if len(found) >= max(fewest, share * len(ids)) else []
