"""One seed's pair, or the main pairs, in each of a series of windows."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import InputError, Pair
from twosides.algorithms._seam import Cache, PairTies
from twosides.datasets._seam import Progress, Years

from .overview import lasting, overview
from .question import Question

MOST_ROWS = 200
_MOST_SEARCHES = 1000  # the timelines of several tabs


@dataclass(frozen=True)
class History:
    windows: Sequence[Years]  # from the first in which the seed has ties to the last
    ratios: NDArray[np.float64]  # NaN where the seed has no ties
    ids: Sequence[Hashable]  # the seed, the leading places, then those that matter most
    names: Sequence[str]
    sides: NDArray[np.int8]  # for each place and window: 1 left, -1 right, 0 outside
    strengths: NDArray[np.float64]  # its weight across, beside the heaviest of its side
    breaks: Sequence[tuple[float, str]]  # where among the windows each break lies, and its words
    left_out: int


class Band(NamedTuple):
    """A main pair for as long as it lasts."""

    first: int  # of the windows
    amounts: list[float]  # from there on
    names: list[str]  # likewise

    @property
    def name(self) -> str:
        """That of its heaviest window."""
        return self.names[int(np.argmax(self.amounts))]


@dataclass(frozen=True)
class Bands:
    windows: Sequence[Years]
    bands: Sequence[Band]
    of_pairs: Sequence[Sequence[int]]  # in each window, the band of each main pair
    breaks: Sequence[tuple[float, str]]

    def holding(self, question: Question, pairs: Sequence[Pair]) -> dict[int, tuple[int, str]]:
        """The band of each of the question's main pairs, and its name just then.

        In a window that is none of the series, a pair takes its nearest like, or else its heaviest.
        """
        first, last = question.years or self.windows[0]
        likes = []
        for at, (start, end) in enumerate(self.windows):
            away = abs(start - first) + abs(end - last)
            if start <= last and first <= end and not (away and (first, last) in self.windows):
                there = overview(replace(question, years=(start, end)))
                for number, other in lasting(pairs, there.pairs).items():
                    likes.append((away, -there.amounts[other], number, at, other))
        found: dict[int, tuple[int, str]] = {}
        for _, _, number, at, other in sorted(likes):
            band = self.of_pairs[at][other]
            if all(band != taken for taken, _ in found.values()):
                found.setdefault(
                    number, (band, self.bands[band].names[at - self.bands[band].first])
                )
        return found


class _Column(NamedTuple):
    """What the timeline shows of a pair. A pair would keep its window's whole graph alive."""

    ratio: float
    members: list[tuple[Hashable, int, float, float]]  # id, side, strength, share of the volume


_SEARCHES: Cache[Pair | Literal[False]] = Cache(most=_MOST_SEARCHES)


def _column(question: Question, target: float | None) -> _Column | None:
    """The search is cached, so another target costs next to nothing."""

    def search() -> Pair | Literal[False]:
        try:
            return question.search()
        except InputError:
            return False

    if not (found := _SEARCHES.get(question.dataset, question.key, search)):
        return None
    pair = found.retarget(target)
    members = [
        (pair.graph.labels[row], sign, weight / (across[0] or 1), weight / pair.volume)
        for sign, (rows, across) in zip((1, -1), PairTies(pair).ranked, strict=True)
        for row, weight in zip(rows, across, strict=True)
    ]
    return _Column(pair.ratio, members)


def history(
    question: Question,
    windows: Sequence[Years],
    target: float | None,
    leading: Sequence[Hashable],
    progress: Progress,
) -> History:
    columns = []
    for done, window in enumerate(windows):
        progress(done / len(windows), "")
        columns.append(_column(replace(question, years=window), target))
    if tied := [at for at, column in enumerate(columns) if column]:
        windows, columns = windows[tied[0] : tied[-1] + 1], columns[tied[0] : tied[-1] + 1]
    shares: defaultdict[Hashable, float] = defaultdict(float)
    for shown in filter(None, columns):
        for node, _, _, share in shown.members:
            shares[node] += share
    first = {question.seed: 0} | dict.fromkeys(
        (node for node in leading if node != question.seed), 1
    )
    ids = sorted(shares, key=lambda node: (first.get(node, 2), -shares[node]))[:MOST_ROWS]
    rows = {node: row for row, node in enumerate(ids)}
    sides = np.zeros((len(rows), len(windows)), np.int8)
    strengths = np.zeros(sides.shape)
    for at, column in enumerate(columns):
        for node, sign, strength, _ in column.members if column else ():
            if (row := rows.get(node)) is not None:
                sides[row, at], strengths[row, at] = sign, strength
    breaks = _breaks(question, windows)
    ratios = np.array([column.ratio if column else np.nan for column in columns])
    names = [question.facets.names.shown(str(node)) for node in ids]
    return History(windows, ratios, ids, names, sides, strengths, breaks, len(shares) - len(ids))


def bands(
    question: Question, windows: Sequence[Years], name: Callable[[Pair], str], progress: Progress
) -> Bands:
    found, of_pairs = list[Band](), list[list[int]]()
    earlier: Sequence[Pair] = ()
    for at, window in enumerate(windows):

        def report(share: float, _: str, done: int = at) -> None:
            progress((done + share) / len(windows), "")

        report(0, "")
        main = overview(replace(question, years=window), progress=report)
        kept, own = lasting(main.pairs, earlier), []
        for number, pair in enumerate(main.pairs):
            own.append(of_pairs[-1][kept[number]] if number in kept else len(found))
            if number not in kept:
                found.append(Band(at, [], []))
            found[own[-1]].amounts.append(main.amounts[number])
            found[own[-1]].names.append(name(pair))
        earlier = main.pairs
        of_pairs.append(own)
    return Bands(windows, found, of_pairs, _breaks(question, windows))


def _breaks(question: Question, windows: Sequence[Years]) -> list[tuple[float, str]]:
    middles = np.mean(windows, axis=1)
    return [
        (float(np.interp(one.year - 0.5, middles, range(len(windows)))), f"Break in {one.year}")
        for one in question.facets.time.breaks_in((windows[0][0], windows[-1][1]))
    ]
