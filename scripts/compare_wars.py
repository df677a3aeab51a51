"""Measure how far the model-labelled `wars` agree with the wars in the real disputes data.

twosides download disputes
python scripts/compare_wars.py
"""

from __future__ import annotations

import numpy as np

from twosides.datasets import Dataset, load
from twosides.datasets._catalogue.disputes import WAR_WEIGHT


def war_years(dataset: Dataset, weight: float, last: int) -> set[tuple[str, str, int]]:
    """Each two states that were at war, with each year of it up to `last`."""
    ties, ids = dataset._ties, dataset.ids
    assert ties.year is not None
    rows = np.flatnonzero((ties.weight == weight) & (ties.year <= last))
    return {(ids[ties.source[row]], ids[ties.target[row]], int(ties.year[row])) for row in rows}


def report(what: str, ours: set[tuple[object, ...]], real: set[tuple[object, ...]]) -> None:
    both = len(ours & real)
    print(
        f"{what}: {both} of the {len(ours)} in wars are in disputes ({both / len(ours):.0%}); "
        f"they are {both / len(real):.0%} of its {len(real)}"
    )


def main() -> None:
    wars, disputes = load("wars"), load("disputes")
    assert disputes.years is not None
    last = disputes.years[1]
    ours, real = war_years(wars, 1, last), war_years(disputes, WAR_WEIGHT, last)
    print(f"{len(wars._ties.events)} wars, compared up to {last}")
    report("Opponents", {row[:2] for row in ours}, {row[:2] for row in real})
    report("Opponents and year", set(ours), set(real))


if __name__ == "__main__":
    main()
