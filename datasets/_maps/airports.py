"""Airports by their IATA or ICAO codes, from the package airportsdata."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

_CODE = re.compile(r"[A-Z]{3,4}")
_HINT = re.compile(r"airport|iata|icao|flight|route|airline", re.I)


def are_airports(ids: Sequence[str], hints: Iterable[str]) -> bool:
    """Whether too many ids are airports' to be chance. Almost half of all three letters are."""
    share, fewest = (0.6, 2) if any(map(_HINT.search, hints)) else (0.9, 8)
    if len(ids) > 50_000 or sum(bool(_CODE.fullmatch(node)) for node in ids) < share * len(ids):
        return False
    return len(airports_among(ids)) >= max(fewest, share * len(ids))


def airports_among(ids: Sequence[str]) -> list[dict[str, Any]]:
    """The place of each id that is an airport's."""
    import airportsdata

    known = airportsdata.load("ICAO") | airportsdata.load("IATA")
    return [
        {
            "id": node,
            "name": f"{airport['city'] or airport['name']} ({node})",
            "latitude": airport["lat"],
            "longitude": airport["lon"],
        }
        for node in ids
        if (airport := known.get(node))
    ]
