"""A data set as the explorer sees it: its words, names, time and places."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from . import grouping
from .contents import Lineage
from .dataset import Dataset, Defaults, Wording
from .divisions import Division, Regions
from .names import Names
from .places import Places
from .ties import Time, Years


@dataclass(frozen=True)
class Geography:
    """Where the nodes are."""

    _dataset: Dataset

    def map(self, years: Years | None = None) -> Places:
        return self._dataset._places(years)


@dataclass(frozen=True)
class Groups:
    """The groups that a data set's places are in, and those that its own nodes are."""

    _dataset: Dataset

    @property
    def steps(self) -> list[Lineage]:
        """What was done to the data since it was loaded."""
        return self._dataset._steps

    @property
    def root(self) -> Dataset:
        return cast(Dataset, self._dataset._root)

    @property
    def seedless(self) -> Dataset:
        """The data set before the places of a seed were made one."""
        last = self._dataset._lineage
        return cast(Dataset, last.parent) if last and last.for_a_seed else self._dataset

    @property
    def levels(self) -> list[Division]:
        """All but its own, also those that still need a download."""
        return grouping.levels(self._dataset)

    @property
    def regions(self) -> Regions:
        return self._dataset._regions()

    @property
    def region(self) -> str:
        """The name of the region that it keeps to, if any."""
        return next((one.words for one in self.steps[::-1] if one.method == "within"), "")

    def members(self, node: str) -> Sequence[str]:
        """The places that a node was last made of, the heaviest first, or none."""
        return next((one.members[node] for one in self.steps[::-1] if node in one.members), ())

    def above(self, place: str, since: Dataset) -> str | None:
        """The node that holds a node of a data set that this was made from; None if left out."""
        for step in self.steps[len(since._steps) :]:
            if place not in step.parent._naming.rows:
                return None
            place = next((key for key, nodes in step.members.items() if place in nodes), place)
        return place if place in self._dataset._naming.rows else None

    def below(self, node: str, since: Dataset) -> Sequence[str]:
        """The other way round: the nodes there that this one stands for, the heaviest first."""
        nodes: Sequence[str] = [node]
        for step in self.steps[len(since._steps) :][::-1]:
            nodes = [member for one in nodes for member in step.members.get(one, [one])]
        return nodes

    @property
    def recipe(self) -> list[tuple[str, Any]]:
        """The methods and arguments that make it of the data as it was loaded."""
        own = {one.key: one for one in self.root._given_divisions}
        if not own:
            return [(step.method, step.argument) for step in self.steps]
        made = self._dataset._naming.plain
        return [
            (step.method, grouping.nodes_of(step.parent, step.argument))
            if step.method == "within"
            else (step.method, {made(key): list(nodes) for key, nodes in step.members.items()})
            if isinstance(step.argument, str) and step.argument in own
            else (step.method, step.argument)
            for step in self.steps
        ]

    def find(self, text: object) -> str:
        return grouping.place_or_region(self._dataset, text)

    def nodes(self, keys: Iterable[str]) -> list[str]:
        """Of these regions and nodes, the heaviest first."""
        return grouping.heaviest_first(self._dataset, grouping.nodes_of(self._dataset, keys))

    def name(self, keys: Sequence[str]) -> str:
        return grouping.name_of(self._dataset, keys)

    def as_seed(self, key: str, name: str, members: Sequence[str]) -> Dataset:
        return grouping.as_seed(self._dataset, key, name, members)

    def inside(self, node: str, years: Years | None) -> float:
        """The gross weight between the members of a group."""
        data, row = self._dataset, self._dataset._naming.rows.get(node)
        ties, (rows, among) = data._ties, data._time.rows(data._time.window(years))
        own = (ties.source[rows] == row) & (ties.target[rows] == row)
        return float(ties.weight[rows][own].sum()) / among if self.members(node) else 0.0

    def left_out(self, years: Years | None) -> float | None:
        """Of the gross weight of the ties of a region's places, the share that leaves it."""
        steps = [one for one in self.steps if one.method == "within"]
        if not steps:
            return None
        parent, own = steps[-1].parent, self._dataset._time
        ties, kept = parent._ties, np.zeros(len(parent.ids), np.int8)
        kept[[parent._naming.rows[n] for n in grouping.nodes_of(parent, steps[-1].argument)]] = 1
        rows, _ = replace(own, ties=ties).rows(own.window(years))
        source, target = ties.source[rows], ties.target[rows]
        ends = (kept[source] + kept[target]) * (source != target)
        _, leaving, staying = np.bincount(ends, ties.weight[rows], 3)
        return float(leaving / (leaving + staying)) if leaving else 0.0


class Facets:
    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self.words: Wording = dataset._wording
        self.names: Names = dataset._naming
        self.time: Time = dataset._time
        self.places = Geography(dataset)
        self.groups = Groups(dataset)
        self.defaults: Defaults = dataset._defaults
        # How `load` can open it again: the file (None for an object in memory), and the options.
        self.recipe: tuple[str | None, dict[str, Any]] = dataset._opened or (None, {})

    @property
    def as_told(self) -> Dataset:
        """The data set for a story, in which stocks are not summed unless the user said so."""
        return self._dataset._as_told
