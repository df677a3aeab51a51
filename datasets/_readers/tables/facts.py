"""Knowing a table of facts about places, which holds no ties."""

from collections.abc import Sequence

import numpy as np

from ..._maps.recognition import is_place
from ..network import Network
from ..options import Unsettled
from ..reading import Reading, listed, quoted
from .profile import Profile
from .table import Table, mostly
from .vocabulary import CODES, LATITUDE, LONGITUDE, period_in, ranked

_UNLIKE = 10  # columns whose figures are this many times apart measure different things


def refuse_table(reading: Reading, table: Table, columns: Sequence[Profile]) -> None:
    """For columns of which none is named as an end."""
    if not table.headed:
        return
    if all(len(ranked(table.names, [axis])) == 1 for axis in (LATITUDE, LONGITUDE)):
        cause = f"{reading.name} lists places, with no column for a source or a target"
        raise Unsettled(cause, "source_column", _advice("--places"), [])
    filled = [c for c in columns if not (c.is_empty or c.is_constant or c.is_time)]
    texts = [c for c in filled if not c.is_numeric]
    if not (keys := texts or [c for c in filled[:1] if c.words & CODES]) or len(table) < 3:
        return
    key = max(keys, key=lambda column: (column.holds_places, len(column.values)))
    rows = set(zip(key.cells, *(c.cells for c in columns if c.is_time), strict=True))

    def may_be_an_end(other: Profile) -> bool:
        coded = (other.letters <= 3) != (key.letters <= 3) and other.says_the_same_as(key)
        alike = not key.holds_places or (other.holds_places and not coded)
        return bool(other.values & key.values) or (other in texts and alike)

    others = [column for column in filled if column is not key]
    if others and len(rows) >= 0.95 * len(key.cells) and not any(map(may_be_an_end, others)):
        raise _refusal(reading, quoted(key.name), [column.name for column in others])


def refuse_matrix(reading: Reading, network: Network) -> None:
    """Places against years, or against figures of unlike sizes."""
    if not network.matrix or {"rows", "bipartite"} & reading.options.keys():
        return
    rows, columns = (np.unique(end) for end in (network.source, network.target))
    heads = [network.ids[at] for at in columns[:200]]
    if np.isin(rows, columns).any() or not heads or mostly(is_place, heads):
        return
    sizes = [np.median(np.abs(network.weight[network.target == at])) for at in columns[:200]]
    unlike = max(sizes) > _UNLIKE * min(sizes) and len(network.weight) > 0.8 * len(rows) * len(
        columns
    )
    if all(map(period_in, heads)) or (
        unlike and mostly(is_place, [network.ids[at] for at in rows[:60]])
    ):
        raise _refusal(reading, "place", heads, "give it with --traits, or pass --rows sources")


def _refusal(reading: Reading, key: str, facts: list[str], advice: str = "") -> Unsettled:
    cause = f"{reading.name} seems to hold facts about each {key} ({listed(facts, 3)}), and no ties"
    return Unsettled(cause, "source_column", advice or _advice("--traits"), [])


def _advice(flag: str) -> str:
    return (
        f"give it with {flag}, or overrule this with --rows, or --source-column and --target-column"
    )
