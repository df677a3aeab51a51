"""What the layers above may ask of a graph and of a pair, by row."""

import hashlib
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ._cover import Floats
from ._graph import Graph
from ._pair import Pair, Rows

_CORE = 0.8


@dataclass(frozen=True)
class Crossing:
    """Edges from left to right, heaviest first, as rows of the graph."""

    source: Rows
    target: Rows
    weight: Floats


@dataclass(frozen=True)
class Tie:
    other: str
    weight: float
    outward: bool  # it leaves the member; always true in an undirected graph


class GraphTies:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.degrees = graph._out_degree, graph._in_degree  # what leaves each row, and enters it

    @property
    def weights(self) -> Floats:
        """All the weight at each row, either way."""
        return self.degrees[0] + self.degrees[1]

    def name(self, row: int) -> str:
        return self._graph._name(row)

    def totals(self, node: Hashable) -> tuple[float, float]:
        """All the weight that leaves a node, and all that enters it. A stranger has none."""
        row = self._graph._find(node)
        return (0, 0) if row is None else (self.degrees[0].item(row), self.degrees[1].item(row))

    def partners(self, row: int) -> Rows:
        """The rows that this one has a tie with, either way, in order."""
        own = np.array([row])
        return np.union1d(_leaving(self._graph._out, own)[1], _leaving(self._graph._in, own)[1])

    def weights_with(self, row: int, others: Rows) -> tuple[Floats, Floats]:
        """The weight from a row to each of some others, which are in order, and from each back."""

        def along(matrix: sparse.csr_array) -> Floats:
            _, ends, weights = _leaving(matrix, np.array([row]))
            found, wanted = np.zeros(len(others)), np.isin(ends, others)
            found[np.searchsorted(others, ends[wanted])] = weights[wanted]
            return found

        return along(self._graph._out), along(self._graph._in)

    def weight_between(self, left: Iterable[Hashable], right: Iterable[Hashable]) -> float:
        """From some nodes to others. A stranger has none."""
        graph = self._graph
        rows = [
            np.array([graph.index(n) for n in side if n in graph], int) for side in (left, right)
        ]
        _, ends, weights = _leaving(graph._out, rows[0])
        return float(weights[np.isin(ends, rows[1])].sum())

    def block(self, sources: Rows, targets: Rows) -> Floats:
        """The weight from each of some rows to each of others."""
        return np.asarray(self._graph._out[sources][:, targets].toarray())

    def edges(self) -> sparse.coo_array:
        """A copy of the edges, in which an undirected one stands once."""
        out = self._graph._out
        return sparse.coo_array(out if self._graph.directed else sparse.triu(out), copy=True)

    def fingerprint(self, *, named: bool = False) -> str:
        """A hash of the weights, and if `named` of the labels and names too."""
        graph = self._graph
        if named not in graph._fingerprints:
            naming = (graph.labels, graph._names) if named else ()
            digest = hashlib.sha256(ascii((graph.directed, graph.nodes, naming)).encode())
            for part in (graph._out.indptr, graph._out.indices, graph._out.data):
                digest.update(np.ascontiguousarray(part).data)
            graph._fingerprints[named] = digest.hexdigest()
        return graph._fingerprints[named]


class PairTies:
    def __init__(self, pair: Pair) -> None:
        self._pair, self._graph = pair, pair.graph
        self.rows = pair._rows  # of the left and of the right

    @property
    def ranked(self) -> list[tuple[Rows, Floats]]:
        """For each side, its rows and their weights to the other side, heaviest first."""
        return self._pair._ranked

    @property
    def cores(self) -> list[Rows]:
        """Each side's heaviest members, up to the one that brings them to 80% of the weight across.

        Among equals the seed comes first.
        """
        seed, cores = self._graph.index(self._pair.seed), []
        for rows, across in self.ranked:
            reached = np.searchsorted(across.cumsum(), _CORE * across.sum() * (1 - 1e-12))
            cores.append(rows[np.lexsort((rows != seed, -across))][: reached + 1])
        return cores

    def side_of(self, rows: Rows) -> list[str | None]:
        numbers = np.isin(rows, self.rows[0]) + 2 * np.isin(rows, self.rows[1])
        return [(None, "left", "right")[number] for number in numbers.tolist()]

    @property
    def members(self) -> dict[str, Any]:
        """The columns of `Pair.to_frame`."""
        return self._pair._members()

    @property
    def total(self) -> float:
        """The weight that runs from left to right."""
        return float(self.ranked[0][1].sum())

    def crossing(self, most: int, member: str | None = None) -> Crossing:
        """The heaviest edges from left to right, or those of one member."""
        left, right = self.rows
        if member is not None:
            row = np.array([self._graph.index(member)])
            left, right = (row, right) if row[0] in left else (left, row)
        return self.between(left, right, most)

    def between(self, left: Rows, right: Rows, most: int) -> Crossing:
        """The heaviest edges from some rows to others. Among equals, the seed's come first."""
        source, target, weight = _leaving(self._graph._out, left)
        across = np.flatnonzero(np.isin(target, right))
        source, target, weight = source[across], target[across], weight[across]
        seed = self._graph.index(self._pair.seed)
        rank = -weight * (1 + 1e-12 * ((source == seed) | (target == seed)))
        top = np.argpartition(rank, most)[:most] if len(rank) > most else np.arange(len(rank))
        top = top[np.argsort(rank[top], kind="stable")]
        return Crossing(source[top], target[top], weight[top])

    def own_share(self, member: Hashable) -> float | None:
        """The share of a member's weight that crosses to the other side. None for an outsider."""
        row, degrees = self._graph.index(member), GraphTies(self._graph).degrees
        for (rows, across), degree in zip(self.ranked, degrees, strict=True):
            for at in np.flatnonzero(rows == row):
                return float(across[at] / degree[row]) if degree[row] else 0.0
        return None

    def strongest(self, member: str, limit: int) -> list[Tie]:
        """A member's heaviest ties among those that its side counts: out of L, into R."""
        graph = self._graph
        outward = not graph.directed or member in self._pair.left
        matrix = graph._out if outward else graph._in
        part = slice(*matrix.indptr[graph.index(member) :][:2])
        others, weights = matrix.indices[part], matrix.data[part]
        order = np.argsort(-weights, kind="stable")[:limit]
        return [Tie(str(graph.labels[others[i]]), float(weights[i]), outward) for i in order]

    def outside(self, most: int) -> tuple[Rows, Floats]:
        """The outsiders to which the members are most tied, and the weight of those ties.

        They are the ties that the ratio counts against the pair: out of L, and into R.
        """
        graph, (left, right) = self._graph, self.rows
        both = zip(_leaving(graph._out, left), _leaving(graph._in, right), strict=True)
        _, ends, weights = map(np.concatenate, both)
        totals = np.bincount(ends, weights, graph.nodes).astype(float, copy=False)
        totals[left] = totals[right] = 0
        rows = np.flatnonzero(totals)
        top = rows[np.argsort(-totals[rows], kind="stable")[:most]]
        return top, totals[top]


def _leaving(matrix: sparse.csr_array, rows: Rows) -> tuple[Rows, Rows, Floats]:
    """The entries in these rows. SciPy's own indexing takes several times as long for a few."""
    starts = matrix.indptr[rows]
    counts = matrix.indptr[rows + 1] - starts
    at = np.arange(counts.sum()) + np.repeat(starts - counts.cumsum() + counts, counts)
    return np.repeat(rows, counts), matrix.indices[at], matrix.data[at]
