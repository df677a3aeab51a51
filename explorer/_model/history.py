"""One seed's pair in each of a series of windows."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import InputError, Pair
from twosides.algorithms._seam import members_of, ranked
from twosides.datasets._seam import Progress, Years, breaks_in, name_of

from .question import Question

MOST_ROWS = 200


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


def history(
    question: Question,
    windows: Sequence[Years],
    target: float | None,
    leading: Sequence[Hashable],
    searches: dict[Years, Pair | None],
    progress: Progress,
) -> History:
    """`searches` remembers each window's search, so another target costs next to nothing."""
    for done, window in enumerate(windows):
        if window not in searches:
            progress(done / len(windows), "")
            found = None
            with suppress(InputError):
                found = replace(question, years=window).search()
            searches[window] = found
    if tied := [at for at, window in enumerate(windows) if searches[window]]:
        windows = windows[tied[0] : tied[-1] + 1]
    pairs = [found and found.retarget(target) for found in map(searches.get, windows)]
    shares: defaultdict[Hashable, float] = defaultdict(float)
    for pair in filter(None, pairs):
        members = members_of(pair)
        for node, weight in zip(members["id"], members["to_other_side"], strict=True):
            shares[node] += weight / pair.volume
    first = {question.seed: 0} | dict.fromkeys(
        (node for node in leading if node != question.seed), 1
    )
    ids = sorted(shares, key=lambda node: (first.get(node, 2), -shares[node]))[:MOST_ROWS]
    rows = {node: row for row, node in enumerate(ids)}
    sides = np.zeros((len(rows), len(windows)), np.int8)
    strengths = np.zeros(sides.shape)
    for column, shown in enumerate(pairs):
        if shown is None:
            continue
        for sign, (places, across) in zip((1, -1), ranked(shown), strict=True):
            for place, weight in zip(places, across / (across[:1].sum() or 1), strict=True):
                if (row := rows.get(shown.graph.labels[place])) is not None:
                    sides[row, column], strengths[row, column] = sign, weight
    middles = np.mean(windows, axis=1)
    breaks = [
        (float(np.interp(one.year - 0.5, middles, range(len(windows)))), f"Break in {one.year}")
        for one in breaks_in(question.dataset, (windows[0][0], windows[-1][1]))
    ]
    ratios = np.array([pair.ratio if pair else np.nan for pair in pairs])
    names = [name_of(question.dataset, str(node)) for node in ids]
    return History(windows, ratios, ids, names, sides, strengths, breaks, len(shares) - len(ids))
