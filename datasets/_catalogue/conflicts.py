"""What the data sets of conflicts share: states under Correlates of War numbers."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._maps.deferred import OnBordersOfTheTime
from .._maps.gazetteer import aliases, states
from .._model.dataset import Dataset, Wording
from .._model.ties import Ties


class Clash(NamedTuple):
    """One year of one conflict between two states."""

    state: int
    other: int
    year: int
    weight: float
    event: str


def conflict_dataset(
    clashes: Sequence[Clash], unit: str, codes: Iterable[tuple[str, str]] = (), **facts: Any
) -> Dataset:
    """An undirected data set of the states that clash. `codes` are further (code, id) aliases."""
    state, other, year, weight, event = zip(*clashes, strict=True)
    numbers, ends = np.unique([state, other], return_inverse=True)
    source, target = ends.reshape(2, -1)
    events = {name: index for index, name in enumerate(dict.fromkeys(event))}
    ids = [str(number) for number in numbers]
    sites = {node: states()[node] for node in ids if node in states()}
    return Dataset(
        ids=ids,
        names=[sites[node].name if node in sites else f"State {node}" for node in ids],
        directed=False,
        _ties=Ties(
            source,
            target,
            np.array(weight, dtype=np.float64),
            np.array(year),
            np.array([events[name] for name in event]),
            list(events),
        ),
        _draw_map=OnBordersOfTheTime(sites),
        _aliases=[*aliases(states()), *codes],
        _wording=Wording("conflict", "country", "countries", unit),
        **facts,
    )
