"""The flows that sizes and distances predict.

The flow from i to j is aᵢ · bⱼ · f(their distance) · g(the size of all that lies nearer to i),
where f and g have one value for each band. The fit keeps each place's totals out and in, and the
total of each band. That is the Poisson regression on those factors.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from .._cover import Floats
from .._pair import Rows

FEWEST_PLACES, MOST_PLACES = 10, 5000  # the bands of so many take 50 MB
_BANDS = 24
_BLOCK = 2**18  # cells at a time, which stay in the processor's cache
_ROUNDS, _SETTLED = 12, 0.005  # it stops once no band's total is further off than this share
_INNER = 4  # the cheap steps of a round


@dataclass(frozen=True, eq=False)
class Gravity:
    sends: Floats
    draws: Floats
    cells: NDArray[np.uint16]  # for each two places, an index of `pull`
    pull: Floats

    def expected(self, sources: Rows, targets: Rows) -> Floats:
        """From each of some places to each of others."""
        pull = self.pull[self.cells[np.ix_(sources, targets)]]
        return np.asarray(self.sends[sources, None] * pull * self.draws[targets])


def fit(flows: sparse.coo_array, points: Floats, progress: Callable[[float, str], None]) -> Gravity:
    """`points` are on the unit sphere, one row for each place."""
    places, weight = len(points), flows.data / flows.data.mean()
    out, into = (np.bincount(end, weight, places).astype(float) for end in (flows.row, flows.col))
    bands = int(np.clip(places // 4, 3, _BANDS))
    cells = _cells(points, out + into, bands)
    observed = np.bincount(cells[flows.row, flows.col], weight, bands**2)[: bands**2]
    observed = observed.reshape(bands, bands)
    table, sends, draws = np.ones((bands, bands)), out, into / into.sum()
    kernel = np.empty((places, places), np.float32)
    for done in range(_ROUNDS):
        progress(done / _ROUNDS, "Fitting sizes and distances")
        mass: Floats = np.zeros(bands**2 + 1)
        for rows in _blocks(places):
            mass += np.bincount(
                cells[rows].ravel(), np.outer(sends[rows], draws).ravel(), len(mass)
            )
        mass = mass[:-1].reshape(bands, bands)
        off = [np.abs((table * mass - observed).sum(axis)).sum() for axis in (0, 1)]
        if done and max(off) < _SETTLED * observed.sum():
            break
        for axis in (0, 1) * 5 * _INNER:
            table *= _ratio(*(one.sum(axis, keepdims=True) for one in (observed, table * mass)))
        pull = np.append(table, 0)  # the last is for a place with itself
        for rows in _blocks(places):
            np.take(pull.astype(np.float32), cells[rows], out=kernel[rows], mode="wrap")
        for _ in range(_INNER):
            draws = _ratio(into, np.einsum("i,ij->j", sends.astype(np.float32), kernel))
            sends = _ratio(out, np.einsum("ij,j->i", kernel, draws.astype(np.float32)))
    return Gravity(sends * flows.data.mean(), draws, cells, pull)


def _cells(points: Floats, sizes: Floats, bands: int) -> NDArray[np.uint16]:
    """Both kinds of band are even on a log scale, from near neighbours to the far side."""
    places, axes = len(points), (points - points.mean(axis=0)).T.astype(np.float32)

    def squares(rows: slice) -> NDArray[np.float32]:
        return np.asarray(sum(np.square(axis[rows, None] - axis) for axis in axes) + 1e-14)

    def band(values: NDArray[np.float32], low: float, high: float) -> NDArray[np.uint16]:
        steps = np.log(values / np.float32(low)) * np.float32(bands / max(np.log(high / low), 1e-9))
        return np.asarray(steps.clip(0, bands - 1).astype(np.uint16))

    sample = np.sort(squares(slice(None, None, places // 200 + 1)))
    far = float(sample.max())
    near = float(np.quantile(np.where(sample > 1e-12, sample, far).min(axis=1), 0.25))
    shares = (sizes / sizes.sum()).astype(np.float32)
    least = float(np.quantile(shares[shares > 0], 0.75))
    cells = np.empty((places, places), np.uint16)
    for rows in _blocks(places):
        away = squares(rows)
        order = np.argsort(away)
        # Half of the destination's own size counts, as its people are not all at one spot.
        nearer, ordered = np.empty_like(away), shares[order]
        np.put_along_axis(nearer, order, ordered.cumsum(axis=1) - ordered / 2 + 1e-30, axis=1)
        cells[rows] = band(away, near, far) * bands + band(nearer, least, 1.0)
    np.fill_diagonal(cells, bands**2)
    return cells


def _blocks(places: int) -> Iterator[slice]:
    height = _BLOCK // places
    return (slice(first, first + height) for first in range(0, places, height))


def _ratio(wanted: Floats, have: NDArray[np.floating]) -> Floats:
    return np.asarray(np.divide(wanted, have, out=np.zeros(have.shape), where=have > 0))
