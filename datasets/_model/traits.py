"""Numbers and categories about places, and those of groups of them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms._seam import Floats

from .names import fold

_MOST = 40  # traits of a user's
_MOST_CODES = 20  # so few whole numbers, each of which recurs, stand for categories
_WITH_SIZE = 0.5  # the rank correlation with a place's weight, from which whole numbers are counts
_KEY = re.compile(r"(\b|geo|object|f)id\b|\b(code|fips|zip|index|key|iso|wkt|url)\b|fp$")
_RATE = re.compile(r"%|\b(per|pct|percent|rate|share|median|mean|avg|average|dens\w*)\b")
_POPULATION = re.compile(r"\b(pop(\b|\d|ula|ola)|poblac|einwohner|inwoner|\w*habitant|residents)")


@dataclass(frozen=True, eq=False)
class Trait:
    key: str
    label: str
    values: Floats  # for each place, NaN if it is not known; of categories, their numbers
    categories: Sequence[str] = ()
    is_count: bool = False  # a group has the sum, and else the weighted mean
    weights: Floats | None = None  # for that mean, if not the places' ties
    form: str = "{}"  # around a value
    unit: str = ""  # after the first of several
    when: str = ""
    source: str = ""  # none for a user's own

    def at(self, rows: NDArray[Any]) -> Trait:
        """For these places, of which -1 is an unknown one."""
        values = np.where(rows < 0, np.nan, self.values[rows])
        weights = None if self.weights is None else self.weights[rows]
        return replace(self, values=values, weights=weights)

    def merged(self, group_of: NDArray[Any], groups: int, ties: Floats) -> Trait:
        """A group of which half is not known has no value, nor a count that lacks a tenth."""
        weights = (ties if self.weights is None else np.nan_to_num(self.weights)) + 1e-300
        known, values = ~np.isnan(self.values), np.nan_to_num(self.values)
        whole, covered = (_sums(group_of, w, groups) for w in (weights, weights * known))
        if self.categories:
            shares = np.zeros((groups, len(self.categories)))
            np.add.at(shares, (group_of, values.astype(int)), weights * known)
            own, covered = shares.argmax(axis=1).astype(float), shares.max(axis=1)
        elif self.is_count:
            own = _sums(group_of, values, groups)
        else:
            share = weights / np.maximum(covered, 1e-300)[group_of].clip(weights)
            own = _sums(group_of, values * share, groups)
        own[covered <= (0.9 if self.is_count else 0.5) * whole] = np.nan
        return replace(self, values=own, weights=None if self.weights is None else whole)


def _sums(group_of: NDArray[Any], values: Floats, groups: int) -> Floats:
    return np.bincount(group_of, values, groups).astype(float)


def of_attributes(
    columns: Mapping[str, Mapping[str, Any]], rows: Mapping[str, int], ties: Floats
) -> list[Trait]:
    """Those of a user's columns that say something: no ids, names or constants."""
    traits = list(_traits(columns, rows, ties))[:_MOST]
    people = next(
        (t.values for t in traits if t.is_count and _POPULATION.search(fold(t.key))), None
    )
    return [one if one.is_count else replace(one, weights=people) for one in traits]


def _traits(
    columns: Mapping[str, Mapping[str, Any]], rows: Mapping[str, int], ties: Floats
) -> Iterator[Trait]:
    for name, cells in columns.items():
        counts, words, values = Counter(cells.values()), fold(name), np.full(len(rows), np.nan)
        at, text = [rows[node] for node in cells], isinstance(next(iter(counts)), str)
        whole = not text and not any(value % 1 for value in counts)
        if len(counts) < 2:
            continue
        recur = len(counts) <= max(2, len(cells) / (1.5 if text else 3))
        if recur and (text or (whole and len(counts) <= _MOST_CODES)):
            numbers = {value: number for number, value in enumerate(sorted(counts))}
            values[at] = [numbers[value] for value in cells.values()]
            yield Trait(name, name, values, [v if text else f"{v:.0f}" for v in numbers])
        elif not (text or _KEY.search(words) or (whole and _is_numbering(counts))):
            values[at] = list(cells.values())
            ranks = np.argsort(np.argsort([values[at], ties[at]]))
            grows = _POPULATION.search(words) or np.corrcoef(ranks[0], ranks[1])[0, 1] >= _WITH_SIZE
            is_count = whole and min(counts) >= 0 and grows and not _RATE.search(words)
            yield Trait(name, name, values, is_count=bool(is_count))


def _is_numbering(counts: Counter[float]) -> bool:
    return max(counts) - min(counts) + 1 == len(counts) == counts.total()
