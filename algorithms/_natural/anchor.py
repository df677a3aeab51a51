"""The anchor: the least pair that meets the pins, or a sentence on why there is none."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._cover import LEFT, RIGHT
from .._errors import InputError
from .._graph import Graph
from .._query import Query, with_partner
from .pins import Pins, check_tied, names
from .routes import Copies, Marks, degrees_of, routes


class Anchor(NamedTuple):
    """The pins as copies, with the seed on one side."""

    held: Copies  # the seed first
    barred: Marks  # kept-out nodes on both sides, and held ones on the wrong side
    route: Copies  # a joined pair that has every held copy

    def is_met_by(self, members: Copies) -> bool:
        return bool(np.isin(self.held, members).all() and not self.barred[members].any())


def anchored(query: Query, pins: Pins, side: int) -> Anchor:
    graph, seed = query.graph, 2 * query.row + (side == RIGHT)
    check_tied(graph, pins.left, LEFT)
    check_tied(graph, pins.right, RIGHT)
    others = {2 * row for row in pins.left} | {2 * row + 1 for row in pins.right}
    held = np.array([seed, *sorted(others - {seed})])
    barred = np.zeros(2 * graph.nodes, np.bool_)
    barred.reshape(-1, 2)[list(pins.without)] = True
    barred[held ^ 1] = True

    matrix = graph._out if side == LEFT else graph._in
    partners = matrix.indices[matrix.indptr[query.row] : matrix.indptr[query.row + 1]]
    closed = barred[2 * partners + (side == LEFT)]
    if closed.all():
        how = "kept out"
        if (beside := np.isin(partners, held // 2)).any():
            how = "pinned to its own side" + (" or kept out" if not beside.all() else "")
        raise InputError(
            f"Every partner of the seed {graph._name(query.row)} is {how}: "
            f"{names(graph, partners.tolist())}."
        )
    if len(held) > 1:
        return Anchor(held, barred, _route(query, held, barred))
    left, right = with_partner(graph, query.row, side, query.limit, closed)
    return Anchor(held, barred, np.concatenate([2 * left, 2 * right + 1]))


def around(graph: Graph, anchor: Anchor, members: Copies) -> Anchor | None:
    """The anchor whose route keeps all it can of a pair, and goes on from there to the pins."""
    from scipy.sparse.csgraph import connected_components  # slow to import, and only pins need it

    members = members[~anchor.barred[members]]
    left, right = members[members % 2 == 0], members[members % 2 == 1]
    across = graph._out[left // 2][:, right // 2].tocoo()
    ties = across.data, (across.row, across.col + len(left))
    _, piece = connected_components(sparse.coo_array(ties, (len(members),) * 2), directed=False)
    members = np.concatenate([left, right])
    start = members[piece == piece[members == anchor.held[0]]]
    barred = anchor.barred.copy()
    barred[start ^ 1] = True
    route = next(routes(graph, start, anchor.held[1:], barred, False), None)
    return None if route is None else anchor._replace(route=route)


def _route(query: Query, held: Copies, barred: Marks) -> Copies:
    graph = query.graph
    if (volume := degrees_of(graph, held).sum()) > query.limit:
        raise InputError(
            f"The seed {graph._name(query.row)} and {names(graph, held[1:] // 2)} alone have "
            f"volume {volume:,.10g}, which is over the limit of {query.max_volume:,.10g}."
        )
    least = math.inf
    for light in False, True:
        for route in routes(graph, held[:1], held[1:], barred, light):
            least = min(least, degrees_of(graph, route).sum())
            if least <= query.limit:
                return route
            if not light:
                break
        if least == math.inf:
            raise InputError(_why_apart(graph, held, barred))
    raise InputError(
        f"The lightest pair found that joins {names(graph, held[1:] // 2)} to the seed "
        f"{graph._name(query.row)} has volume {least:,.10g}, which is over the limit of "
        f"{query.max_volume:,.10g}."
    )


def _why_apart(graph: Graph, held: Copies, barred: Marks) -> str:
    seed = graph._name(held[0] // 2)
    for pin in held[1:]:
        alone = routes(graph, held[:1], np.array([pin]), barred, False)
        if len(held) == 2 or next(alone, None) is None:
            others = ", given the other pins" if np.count_nonzero(barred) > 2 else ""
            return (
                f"No chain of ties that alternates between the sides joins {graph._name(pin // 2)} "
                f"on the {'right' if pin % 2 else 'left'} to the seed {seed}{others}."
            )
    return (
        f"{names(graph, held[1:] // 2)} cannot all be joined to the seed {seed}: "
        "their chains of ties would put some node on both sides."
    )
