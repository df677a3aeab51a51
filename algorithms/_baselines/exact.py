"""The proven best pair of a small graph: Dinkelbach iteration over a mixed-integer program."""

import time
from collections.abc import Hashable

import numpy as np
from scipy import sparse

from .._checks import check_positive
from .._cover import LEFT, RIGHT, Side
from .._cuts import joined, listed
from .._errors import InputError
from .._graph import Graph
from .._measures import measure
from .._pair import Pair, Rows
from .._query import Query
from .._tightest.find import find_pair

_MOST_ARCS = 20_000


def exact_pair(
    graph: Graph,
    seed: Hashable,
    *,
    max_volume: float | None = None,
    side: Side | None = None,
    time_limit: float = 600,
) -> Pair:
    """The pair of lowest ratio that holds the seed, within its component and `max_volume`.

    Unlike `find_pair`, it does not ask that every member be joined to the seed. So its ratio is
    a lower bound for `find_pair`, and is that problem's optimum when `parameters["joined"]` is
    true. The proof holds to the solver's tolerance, about 1e-6. A thousand edges take seconds to
    minutes; with no proof after `time_limit` seconds, it raises `InputError`.

    Only the last entry of the frontier is proven. The rest of it, the sweep and the curve come
    from `find_pair`, which supplies the first ratio to beat.

    >>> triangle = Graph.from_scipy([[0, 2, 1], [2, 0, 1], [1, 1, 0]])
    >>> exact_pair(triangle, 0).ratio
    0.25
    """
    query = Query.checked(graph, seed, None, max_volume, side)
    deadline = time.monotonic() + check_positive(time_limit, "The time limit")
    component = _component(graph, query.row)
    start = find_pair(graph, seed, max_volume=max_volume, side=side)

    best, ratio, programs = start._rows, start.ratio, 0
    while ratio > 0 and not start.over_limit:
        programs += 1
        rows = _most_gain(query, component, ratio, start.volume, deadline)
        volume, lower = measure(graph, *rows)
        if lower > ratio - 1e-9 or volume > query.limit:
            break
        best, ratio = rows, lower

    parameters = {"programs": programs, "joined": _is_joined(graph, *best), "side": side}
    candidates = joined([start.frontier, listed(graph, [best])])
    return query.answer("exact_pair", parameters, candidates, start.sweep, start.curve)


def _component(graph: Graph, row: int) -> Rows:
    from scipy.sparse.csgraph import breadth_first_order

    rows = np.sort(breadth_first_order(graph._out, row, directed=False)[0])
    if np.diff(graph._out.indptr)[rows].sum() > _MOST_ARCS:
        raise InputError("The seed's component is too large to solve exactly: use find_pair.")
    return rows


def _most_gain(
    query: Query, rows: Rows, ratio: float, scale: float, deadline: float
) -> tuple[Rows, Rows]:
    """The pair that maximises 2·e(L,R) − (1 − ratio)·volume. Above 0, it beats the ratio.

    The variables are l and r, which put a node on a side, and y ≤ min(l_u, r_v) for each arc.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    graph, count = query.graph, len(rows)
    arcs = graph._out[rows][:, rows].tocoo()
    degrees = np.concatenate([graph._out_degree[rows], graph._in_degree[rows]]) / scale
    node, arc = sparse.eye_array(count, format="csr"), sparse.eye_array(arcs.nnz)
    table = sparse.block_array(
        [[node, node, None], [-node[arcs.row], None, arc], [None, -node[arcs.col], arc]]
    )
    most = np.repeat([1.0, 0.0], [count, 2 * arcs.nnz])
    least = np.full(len(most), -np.inf)
    seed = int(np.searchsorted(rows, query.row))
    least[seed] = 1
    constraints = [LinearConstraint(table, least, most)]
    if query.limit < graph.volume:
        volume = np.append(degrees, np.zeros(arcs.nnz))
        constraints.append(LinearConstraint(1e3 * volume, ub=1e3 * query.limit / scale))
    upper = np.append(degrees > 0, np.ones(arcs.nnz))
    upper[[seed, count + seed]] = LEFT in query.sides, RIGHT in query.sides

    result = milp(
        1e3 * np.append((1 - ratio) * degrees, -2 * arcs.data / scale),
        constraints=constraints,
        integrality=np.repeat([1, 0], [2 * count, arcs.nnz]),
        bounds=Bounds(0, upper),
        options={"mip_rel_gap": 0, "time_limit": max(deadline - time.monotonic(), 1e-9)},
    )
    if not result.success:
        raise InputError(f"The best pair could not be proven: {result.message}")
    return rows[result.x[:count] > 0.5], rows[result.x[count : 2 * count] > 0.5]


def _is_joined(graph: Graph, left: Rows, right: Rows) -> bool:
    from scipy.sparse.csgraph import connected_components

    across = graph._out[left][:, right]
    return bool(
        connected_components(sparse.block_array([[None, across], [across.T, None]]))[0] == 1
    )
