"""An atlas as a table, with one row for each seed in each window."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from twosides.algorithms import Graph
from twosides.algorithms._seam import GraphTies, first_few

from .._model.ties import Years
from .._words import counted
from .search import ROW, Found

if TYPE_CHECKING:
    import pandas as pd

# Each column with its type in pandas. A side is a tuple of ids.
COLUMNS = {
    "first_year": "Int64",
    "last_year": "Int64",
    "rank": "Int64",
    "leads": "bool",
    "seed": "str",
    "name": "str",
    "ratio": "float64",
    "best_ratio": "float64",
    "volume": "float64",
    "share": "float64",
    "target_met": "bool",
    "over_limit": "bool",
    "group_size": "int64",
    "left_size": "int64",
    "right_size": "int64",
    "left_names": "str",
    "right_names": "str",
    "left": "object",
    "right": "object",
}
Row = dict[str, Any]

_NAMED = 3
_BLANK = {"bool": False, "int64": 0, "str": "", "object": ()}
_NO_PAIR: Row = {column: _BLANK.get(kind) for column, kind in COLUMNS.items()}


@dataclass(frozen=True, eq=False, repr=False)
class Atlas:
    """The pair of every seed. Make one with `build_atlas` or `read_atlas`.

    `seeds` is a frame with a row for each seed in each window, and `pairs` is its ranked list
    of distinct pairs. `data`, `citation` and `mark` say what was searched, `parameters` how.
    """

    data: str
    citation: str
    mark: str
    parameters: Mapping[str, Any]
    _rows: Sequence[Row]

    @cached_property
    def seeds(self) -> pd.DataFrame:
        """Every seed. One with no ties has no rank, no ratio and empty sides."""
        return _frame(self._rows)

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """The row of the seed that leads each group of near-identical pairs, best first."""
        return _frame(Listing(self).pairs).drop(columns="leads")

    def __repr__(self) -> str:
        counts = (
            counted(len(self._rows), "seed"),
            counted(len(Listing(self).pairs), "distinct pair"),
        )
        return f"<Atlas: {', '.join(filter(None, [self.data, *counts, self.mark]))}>"


class Listing:
    """An atlas's two tables as plain rows, which need no pandas."""

    def __init__(self, atlas: Atlas) -> None:
        self.seeds = atlas._rows
        self.pairs = [row for row in atlas._rows if row["leads"]]


def window_rows(graph: Graph, window: Years | None, groups: list[list[Found]]) -> Iterator[Row]:
    """The leaders by rank, then the other seeds by rank, then the nodes that have no pair."""
    ids = [str(label) for label in graph.labels]
    first, last = window or (None, None)

    def node(row: int) -> Row:
        own = {
            "first_year": first,
            "last_year": last,
            "seed": ids[row],
            "name": GraphTies(graph).name(row),
        }
        return _NO_PAIR | own

    @cache  # seeds with the same side share one tuple
    def side(name: str, packed: bytes) -> Row:
        rows = np.frombuffer(packed, ROW)
        weights = GraphTies(graph).degrees[name == "right"][rows]
        heaviest = rows[np.argsort(-weights, kind="stable")[:_NAMED]].tolist()
        return {
            name: tuple(map(ids.__getitem__, rows.tolist())),
            f"{name}_size": len(rows),
            f"{name}_names": first_few(map(GraphTies(graph).name, heaviest), _NAMED, len(rows)),
        }

    for leads in (True, False):
        for rank, group in enumerate(groups, 1):
            for found in group[:1] if leads else group[1:]:
                yield {
                    **node(found.row),
                    **side("left", found.left),
                    **side("right", found.right),
                    "rank": rank,
                    "leads": leads,
                    "ratio": found.ratio,
                    "best_ratio": found.best_ratio,
                    "volume": found.volume,
                    "share": found.volume / graph.volume,
                    "target_met": bool(found.target_met),
                    "over_limit": bool(found.over_limit),
                    "group_size": len(group),
                }
    answered = {found.row for group in groups for found in group}
    yield from (node(row) for row in range(graph.nodes) if row not in answered)


def _frame(rows: Sequence[Row]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(
        {name: pd.Series([row[name] for row in rows], dtype=kind) for name, kind in COLUMNS.items()}
    )
