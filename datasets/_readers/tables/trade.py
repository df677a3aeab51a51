"""Tables in which a reporter lists what it sends to a partner and what it gets from it."""

import re
from collections.abc import Sequence

import numpy as np

from ..._words import counted
from ..network import Mask, Network
from ..reading import Reading, quoted
from .end_columns import Two, ask_ends
from .profile import Profile
from .publishers import heading
from .selection import texts_of
from .table import Table
from .vocabulary import PARTNERS, REPORTERS, SOURCE, TARGET

_INWARD = re.compile(r"\bimp(orts?)?\b|^m$", re.I)
_EITHER = re.compile(r"\b(im|ex)p(orts?)?\b|^[mx]$", re.I)


def inward_rows(
    reading: Reading, table: Table, ends: Two, weight: str, free: Sequence[Profile]
) -> tuple[Mask | None, list[Profile]]:
    """The rows that run from the partner to the reporter, and the columns that say only that."""
    convention, (source, target) = table.convention, (end.words for end in ends)
    partnered = target & PARTNERS and (source | target).isdisjoint(SOURCE | TARGET)
    if not (source & REPORTERS or partnered or convention.inbound):
        return None, []
    flows = [c for c in free if c.values and all(map(_EITHER.search, c.values))]
    flows = [c for c in flows if c.letters > 1 or "flow" in c.words]
    if flows:
        values, rows = texts_of(table, flows[0].at)
        # "Import value" beside "Import quantity" says more than the direction.
        plain = len({_EITHER.sub("", value).strip().lower() for value in values}) == 1
        inward: Mask = np.array([bool(_INWARD.search(value)) for value in values])[rows]
        return inward, flows if plain else []
    if convention.inbound:
        out = re.search(convention.outbound, said := heading(table))
        doubted = re.search(convention.outbound, reading.name.lower())
        sure, into = out or (re.search(convention.inbound, said) and not doubted), not out
    else:
        said = weight.replace("_", " ")
        into = bool(_INWARD.search(said))
        sure = _EITHER.search(said) or re.search(r"\bexports?\b", table.title, re.I)
        sure = sure or not (source & REPORTERS or (weight and ends[0].holds_places))
    if not (sure or {"reverse", "directed"} & reading.options.keys()):
        names = " and ".join(quoted(end.name) for end in ends)
        cause = f"{reading.name} does not say which way its ties run between {names}"
        raise ask_ends(table, cause, [ends, ends[::-1]])
    return np.full(len(table), into), []


def turn(network: Network, rows: Mask) -> None:
    ends = network.source, network.target
    network.source, network.target = np.where(rows, ends[::-1], ends).astype(np.int32)


def mirrored(reading: Reading, network: Network, inward: Mask, good: Mask) -> Mask:
    """The exports that the partner reports too, as its imports. The rows are already turned."""
    if inward.all() or not inward.any():
        return np.zeros(len(inward), bool)
    ties = network.source.astype(np.int64) * len(network.ids) + network.target
    if network.year is not None:
        ties = ties * 10_000 + network.year.astype(np.int64)
    twice: Mask = good & ~inward & np.isin(ties, ties[good & inward])
    if twice.any():
        reading.note(
            f"Left out {counted(int(twice.sum()), 'row')} of exports that the partner reports "
            "too. Its figure, for imports, is used."
        )
    return twice
