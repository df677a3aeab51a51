"""Positions for nodes with no geography. The same graph always gets the same picture.

Each connected part starts from pivot MDS (Brandes and Pich). A small part is then refined by
stress majorisation, and a large one by springs and a repulsion that is summed on a grid.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import fft, sparse
from scipy.sparse import csgraph

from .._model.dataset import Dataset
from .._model.places import Places, Points

Positions = NDArray[np.float64]

_SMALL = 300  # nodes; stress takes their square in time
_REFINED_PARTS = 100  # the other parts are smaller, and are drawn as discs
_MOST_SPRINGS = 2_000_000  # matrix entries
_PIVOTS = 16
_GRID = 192
_LEAST_PUSH = 0.025  # of the radius of the picture
_ASPECT = 1.6  # of the picture that the parts are packed into
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def draw_network(dataset: Dataset, given: Positions | None) -> Places:
    """The nodes at their given positions, or at computed ones."""
    if given is not None and np.isfinite(given).all():
        positions = given
    else:
        graph = dataset.graph(weighting="gross" if "gross" in dataset.weightings else None)
        ties = graph.to_scipy()
        ties = ties + ties.T if graph.directed else ties
        positions = lay_out(ties) if given is None else complete(ties, given)
    positions = positions - positions.min(axis=0)
    x, y = np.ascontiguousarray(1000 * positions.T / (positions.max() or 1), dtype=np.float32)
    return Places(points=Points(dataset.ids, dataset.names, x, y))


def lay_out(ties: sparse.csr_array) -> Positions:
    """Positions for a symmetric matrix of weights, with the connected parts side by side."""
    rng = np.random.default_rng(0)
    _, part = csgraph.connected_components(ties, connection="strong")
    sizes = np.bincount(part)
    largest_first = np.argsort(-sizes, kind="stable")
    part, sizes = np.argsort(largest_first)[part], sizes[largest_first]
    members, starts = np.argsort(part, kind="stable"), sizes.cumsum() - sizes

    positions = np.empty((len(part), 2))
    positions[members] = disc(np.arange(len(part)) - np.repeat(starts, sizes))
    for start, size in zip(starts[:_REFINED_PARTS], sizes, strict=False):
        if size > 2:
            nodes = members[start : start + size]
            own = ties if size == len(part) else ties[nodes][:, nodes]
            drawn = _by_stress(own, rng) if size <= _SMALL else _by_forces(own, rng)
            positions[nodes] = _levelled(drawn)
    low = np.minimum.reduceat(positions[members], starts)
    high = np.maximum.reduceat(positions[members], starts)
    # A gap in proportion to the largest part keeps single nodes apart at its side.
    gap = max(1.2, np.sqrt(sizes[0] / len(sizes)) / 8)
    return (positions - ((low + high) / 2)[part] + _packed(high - low + gap)[part]) * (1, -1)


def complete(ties: sparse.csr_array, given: Positions) -> Positions:
    """Put each node with no position near its neighbours, or failing that in rows underneath."""
    positions, known = np.nan_to_num(given), np.isfinite(given.sum(axis=1))
    low, extent = positions[known].min(axis=0), np.ptp(positions[known], axis=0).max() or 1.0
    step = extent / max(np.sqrt(len(given)), 8) / 2
    for _ in range(8):
        pull = ties @ known.astype(np.float64)
        reached = np.flatnonzero(~known & (pull > 0))
        middle = (ties[reached] @ (positions * known[:, None])) / pull[reached, None]
        turn = _GOLDEN_ANGLE * reached
        positions[reached] = middle + step * np.column_stack([np.cos(turn), np.sin(turn)])
        known[reached] = True
    row, column = np.divmod(np.arange(np.sum(~known)), int(extent / step))
    positions[~known] = low + step * np.column_stack([column, -2 - row])
    return positions


def disc(ranks: NDArray[np.integer]) -> Positions:
    """Points about 1 apart that fill a disc from its centre, as the seeds of a sunflower do."""
    radius, turn = np.sqrt((ranks + 0.5) / np.pi), _GOLDEN_ANGLE * ranks
    return np.column_stack([radius * np.cos(turn), radius * np.sin(turn)])


def _by_stress(ties: sparse.csr_array, rng: np.random.Generator) -> Positions:
    """Distances on the page follow those in the graph, where a heavy tie is a shorter one."""
    lengths = ties.copy()
    levels, level = np.unique(ties.data, return_inverse=True)
    lengths.data = 1.5 - 0.7 * level / len(levels)
    wanted = csgraph.dijkstra(lengths)
    positions = _scaled_by_pivots(wanted)
    positions *= wanted.std() / positions.std()
    points = (positions + rng.normal(0, 0.05, positions.shape)) @ np.array([1, 1j])
    np.fill_diagonal(wanted, np.inf)
    weights, pushes = wanted**-2, 1 / wanted
    solve = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    for _ in range(120):
        offsets = points[:, None] - points
        points = solve @ (pushes * offsets / (np.abs(offsets) + 1e-9)).sum(axis=1)
    return np.column_stack([points.real, points.imag])


def _by_forces(ties: sparse.csr_array, rng: np.random.Generator) -> Positions:
    """Each node is pulled to the middle of its neighbours, and pushed away by all nodes."""
    springs = _springs(ties, rng)
    nodes = springs.shape[0]
    degrees = np.diff(springs.indptr)
    hops = np.empty((_PIVOTS, nodes))
    pivot = int(degrees.argmax())
    for at in range(_PIVOTS):
        hops[at] = _hops(springs, pivot)
        pivot = int(hops[: at + 1].min(axis=0).argmax())
    positions = _scaled_by_pivots(hops.T)
    positions = positions / positions.std() + rng.normal(0, 0.02, positions.shape)

    field = _Repulsion()
    mass = np.sqrt(degrees) / np.sqrt(degrees).sum()
    for _ in range(int(np.clip(1e8 / (springs.nnz + 8 * nodes), 25, 150))):
        positions = _reined_in(positions)
        pull = springs @ positions / degrees[:, None] - positions
        push = field(positions, mass)
        # The push that balances the springs as a whole, so the picture keeps its size.
        strength = -np.vdot(pull, positions) / max(np.vdot(push, positions), 1e-12)
        # Weak springs, as in a tree, would leave each branch in a heap.
        strength = max(strength, _LEAST_PUSH * np.sqrt(nodes / max(np.vdot(push, push), 1e-12)))
        positions += 0.6 * (pull + strength * push)
    positions = _reined_in(positions)
    # The grid cannot part nodes that have the same neighbours.
    return positions + rng.normal(0, 0.004 * np.ptp(positions), positions.shape)


class _Repulsion:
    """The sum over all nodes of mass / distance, by one convolution."""

    def __init__(self) -> None:
        steps = fft.fftfreq(2 * _GRID, 1 / (2 * _GRID))
        offsets = steps[:, None] + 1j * steps
        self._kernel = fft.fft2((offsets / (np.abs(offsets) ** 2 + 1)).astype(np.complex64))

    def __call__(self, positions: Positions, mass: NDArray[np.float64]) -> Positions:
        cells = np.rint((positions - positions.min()) * ((_GRID - 1) / np.ptp(positions)))
        cell = cells.astype(np.intp) @ (2 * _GRID, 1)
        density = np.bincount(cell, mass, (2 * _GRID) ** 2).astype(np.float32)
        field = fft.ifft2(fft.fft2(density.reshape(2 * _GRID, -1)) * self._kernel).ravel()[cell]
        return np.column_stack([field.real, field.imag])


def _springs(ties: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
    """The ties without weights. Of very many, a sample, and a tree that keeps them connected."""
    springs = ties
    if ties.nnz > _MOST_SPRINGS:
        order, parent = csgraph.breadth_first_order(ties, 0)
        sample = np.sort(rng.integers(ties.nnz, size=_MOST_SPRINGS // 2))
        rows = np.concatenate([ties.indptr.searchsorted(sample, "right") - 1, order[1:]])
        columns = np.concatenate([ties.indices[sample], parent[order[1:]]])
        half = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=ties.shape)
        springs = half + half.T
    ends = springs.indices.astype(np.int32), springs.indptr.astype(np.int32)
    return sparse.csr_array((np.ones(springs.nnz), *ends), shape=ties.shape)


def _hops(springs: sparse.csr_array, start: int) -> NDArray[np.int32]:
    _, ancestor = csgraph.breadth_first_order(springs, start)
    hops = (ancestor >= 0).astype(np.int32)
    ancestor[start] = start
    while (further := hops[ancestor]).any():
        hops += further
        ancestor = ancestor[ancestor]
    return hops


def _scaled_by_pivots(distances: NDArray[np.float64]) -> Positions:
    """The two main axes of a table of distances from each node to a few."""
    squares = distances**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    values, axes = np.linalg.eigh(squares.T @ squares)
    return squares @ axes[:, :-3:-1] / np.maximum(values[:-3:-1], 1e-6 * values[-1]) ** 0.25


def _reined_in(positions: Positions) -> Positions:
    """Centred and of unit size, with stragglers drawn in so that they leave room for the rest."""
    positions = positions - positions.mean(axis=0)
    radius = np.hypot(*positions.T) + 1e-12
    rim = np.quantile(radius[:: len(radius) // 20_000 + 1], 0.95)
    drawn_in = np.minimum(radius, rim) + rim / 2 * np.tanh(2 * np.maximum(radius / rim - 1, 0))
    return positions * (drawn_in / radius / rim)[:, None]


def _levelled(positions: Positions) -> Positions:
    """With the long axis across the page, and about one unit of area for each node."""
    positions = positions - positions.mean(axis=0)
    positions = positions @ np.linalg.eigh(positions.T @ positions)[1][:, ::-1]
    return positions * (1.3 * np.sqrt(len(positions)) / np.ptp(positions[:, 0]))


def _packed(boxes: Positions) -> Positions:
    """The centre of each box when they are stacked in columns from the left."""
    height = max(boxes[:, 1].max(), np.sqrt(boxes.prod(axis=1).sum() / _ASPECT))
    centres = []
    left = top = widest = 0.0
    for width, tall in boxes.tolist():
        if top + tall > height * 1.001:
            left, top, widest = left + widest, 0.0, 0.0
        centres.append((left + width / 2, top + tall / 2))
        top, widest = top + tall, max(widest, width)
    return np.array(centres)
