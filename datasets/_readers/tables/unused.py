"""Unused columns that could change what the ties mean. They are known by their cells."""

from collections.abc import Sequence

import numpy as np

from ..network import Floats, Mask, Network
from ..options import PLUS, Unsettled
from ..reading import Reading, listed, quoted
from .end_columns import Two, ask_ends
from .profile import Profile
from .selection import numbered, texts_of, varies
from .table import Table
from .vocabulary import CODES, MOVERS, NO_WEIGHTS, UNITS, WEIGHTS
from .weights import read_weights

_SIGNS = {"+": 1, "1": 1, "+1": 1, "1.0": 1, "-": -1, "−": -1, "-1": -1, "-1.0": -1, "0": 0, "": 0}
_FEW = 20  # rows, in which no pattern shows
_MUCH = 0.1  # of the whole weight


def ask_about_finer_ends(
    reading: Reading, table: Table, ends: Two, free: Sequence[Profile]
) -> None:
    """Two columns that tell the ends and more: cities beside countries, or namesakes' ids."""
    free = [c for c in free if not (c.is_time or c.has_fractions)]
    free = [c for c in free if not c.is_numeric or c.words & CODES][:40]
    named = {(pair.source, pair.target) for pair in table.named_pairs() if pair.are_nodes}
    sides = [[c for c in free if _spelt([c], [end])] for end in ends]
    for two in ((a, b) for a in sides[0] for b in sides[1] if a is not b):
        paired = (two[0].at, two[1].at) in named or two[0].values & two[1].values
        if paired and len(both := _spelt(two, ends)) > len(set(both.values())) > 1:
            cause = (
                f"In {reading.name}, {listed([c.name for c in two])} tell apart what is one node "
                f"in {listed([end.name for end in ends])}"
            )
            raise ask_ends(table, cause, [two, ends])


def _spelt(columns: Sequence[Profile], ends: Sequence[Profile]) -> dict[str, str]:
    """The node of each value, or nothing if some value has two."""
    cells = (zip(c.cells, end.cells, strict=True) for c, end in zip(columns, ends, strict=True))
    both = {(value, node) for own in cells for value, node in own if value and node}
    return nodes if len(nodes := dict(both)) == len(both) else {}


def signs(reading: Reading, table: Table, free: list[Profile]) -> Floats | None:
    """Of each row, if a column holds nothing but both signs. That column then leaves `free`."""
    for column in (c for c in free if c.values <= _SIGNS.keys()):
        values, rows = texts_of(table, column.at)
        if {*values} <= _SIGNS.keys() and {1, -1} <= {*(own := [_SIGNS[v] for v in values])}:
            reading.note(f"The column {quoted(column.name)} gives each weight its sign.")
            free.remove(column)
            return np.array(own, float)[rows]
    return None


def ask_about_measures(
    reading: Reading,
    table: Table,
    weight: Profile,
    free: Sequence[Profile],
    network: Network,
    good: Mask,
) -> None:
    """Further counts that hold much which the weight does not.

    A weight that names another unit than people is true as it stands. Beside one that names none,
    a column that is always larger or always smaller is its bound, its part or its price.
    """
    people = weight.words & MOVERS
    if "weight_column" in reading.options or table.convention.weight or not weight.words:
        return
    if not people and weight.words & (UNITS | WEIGHTS[0]):
        return
    rows = good & (network.source != network.target)
    own, rivals = network.weight[rows], {}
    source, target = network.source[rows], network.target[rows]
    year = [] if network.year is None else [np.unique(network.year[rows], return_inverse=True)[1]]
    known = CODES | NO_WEIGHTS | WEIGHTS[2] | {"margin"}
    for column in (c for c in free if len(c.values) > 2):
        if (
            not column.is_numeric
            or column.has_fractions
            or column.words & known
            or column.is_time
            or column.is_running_number
        ):
            continue
        try:
            cells = read_weights(Reading(""), table.columns[column.at], table.separator, str)
        except Unsettled:
            continue
        gaps = (values := np.nan_to_num(cells[rows])) - own
        more, less = gaps[gaps > 0].sum(), -gaps[gaps < 0].sum()
        ratios = np.log((values + 1) / (np.abs(own) + 1))
        # Counts are uneven, and a sum of money keeps in step with its people.
        counts = len(own) < _FEW or (values.std() > 0.7 * values.mean() and ratios.std() > 0.5)
        if counts and min(more, more if people else less) > _MUCH * own.sum():
            # A population belongs to one end, and a distance is the same both ways.
            keys = (
                [source, *year],
                [target, *year],
                [np.minimum(source, target), np.maximum(source, target)],
            )
            groups = (numbered(key) for key in keys)
            if all(varies(group, values) or group.max() + 1 == len(group) for group in groups):
                rivals[column.name] = values.sum()
    if rivals:
        names = [weight.name, *sorted(rivals, key=lambda name: -rivals[name])]
        cause = (
            f"Beside {quoted(weight.name)}, {reading.name} counts much more in {listed(names[1:])}"
        )
        advice = "name the weight with --weight-column, which can be repeated to add columns up"
        answers = [weight.name, PLUS.join(names), *names[1:]]
        raise Unsettled(cause, "weight_column", advice, [{"weight_column": one} for one in answers])
