"""Pins: the nodes that a user holds on a side or keeps out, checked once at the door."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from .._cover import LEFT, RIGHT
from .._errors import InputError
from .._graph import Graph
from .._lists import joined
from .._query import Query

_WORDS = "pinned to the left", "pinned to the right", "kept out"
_NAMED = 4  # nodes in one message


class Pins(NamedTuple):
    """Rows of the graph, in the order given. No row is there twice."""

    left: tuple[int, ...] = ()
    right: tuple[int, ...] = ()
    without: tuple[int, ...] = ()

    @classmethod
    def checked(cls, graph: Graph, left: Any, right: Any, without: Any) -> Pins:
        lists = [_rows(graph, *given) for given in zip((left, right, without), _WORDS, strict=True)]
        for one, other in (0, 1), (0, 2), (1, 2):
            if both := set(lists[one]).intersection(lists[other]):
                raise InputError(
                    f"{names(graph, both)} cannot be both {_WORDS[one]} and {_WORDS[other]}."
                )
        return cls(*lists)

    @classmethod
    def recorded(cls, graph: Graph, parameters: Mapping[str, Any]) -> Pins:
        """The pins of a pair that has these parameters."""
        return cls.checked(graph, *(parameters.get(name, ()) for name in cls._fields))

    def parameters(self, graph: Graph) -> dict[str, tuple[Hashable, ...]]:
        return {
            name: tuple(graph.labels[row] for row in rows)
            for name, rows in zip(self._fields, self, strict=True)
            if rows
        }

    def sides_of_seed(self, query: Query) -> tuple[int, ...]:
        """Those of the query's sides on which the pins let the seed stand."""
        graph, row = query.graph, query.row
        if row in self.without:
            raise InputError(f"The seed {graph._name(row)} cannot be kept out of its own pair.")
        if row not in self.left + self.right:
            return query.sides
        side = LEFT if row in self.left else RIGHT
        if side not in query.sides:
            check_tied(graph, [row], side)
            why = "the other side was asked for it"
            if not graph.directed:
                why = "in an undirected graph the seed is always on the left"
            raise InputError(
                f"The seed {graph._name(row)} cannot be {_WORDS[side == RIGHT]}: {why}."
            )
        return (side,)


def check_tied(graph: Graph, rows: Iterable[int], side: int) -> None:
    degrees = graph._out_degree if side == LEFT else graph._in_degree
    if loose := [row for row in rows if not degrees[row]]:
        verb = ("leave" if side == LEFT else "enter") if graph.directed else "touch"
        raise InputError(
            f"{names(graph, loose)} cannot be {_WORDS[side == RIGHT]}: "
            f"no ties {verb} {'it' if len(loose) == 1 else 'them'}."
        )


def names(graph: Graph, rows: Iterable[int]) -> str:
    """A few nodes for a sentence."""
    ordered = sorted(rows)
    words = [graph._name(row) for row in ordered[:_NAMED]]
    if len(ordered) > _NAMED:
        words[-1] = f"{len(ordered) - _NAMED + 1:,} more"
    return joined(words)


def _rows(graph: Graph, labels: Any, words: str) -> tuple[int, ...]:
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        labels = [labels]
    labels = list(labels)
    for label in labels:
        if label not in graph:
            raise InputError(f"The graph has no node {label!r}, so it cannot be {words}.")
    return tuple(dict.fromkeys(map(graph.index, labels)))
