"""Nodes and edges with attributes, as GraphML, GEXF, GML, node-link JSON and NetworkX have them."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from ..._words import counted
from ..network import Floats, Network, coordinate
from ..options import NONE, Unsettled
from ..reading import Reading, listed, quoted
from ..tables import vocabulary, weights, years
from ..tables.table import Column, cell_text, is_number, typed_column
from ..tables.years import Spell

DIRECTED = {"": None, "directed": True, "true": True, "1": True}
DIRECTED |= dict.fromkeys(["undirected", "mutual", "false", "0"], False)
_PLACING = {"id", "label", "name", "x", "y", "z"} | vocabulary.LONGITUDE | vocabulary.LATITUDE


class EdgeListing:
    """Edges may come before their nodes. `place` says where one stands, such as its line."""

    def __init__(self, reading: Reading, place: Callable[[int], str] = "Line {:,}".format) -> None:
        self.directed: bool | None = None
        self._reading, self._place = reading, place
        self._rows: dict[Hashable, int] = {}
        self._declared: set[int] = set()
        self._ends: list[int] = []
        self._places: list[int] = []
        self._directions: dict[int, bool] = {}
        self._spells: dict[str, dict[int, Sequence[Spell]]] = {}
        self._changes: dict[str, dict[int, Sequence[tuple[Spell, str]]]] = {}
        self._of_nodes: dict[str, dict[int, Any]] = {}
        self._of_edges: dict[str, dict[int, Any]] = {}

    def node(self, node: Hashable, attributes: Mapping[Any, Any], place: int) -> None:
        if node is None:
            raise self._reading.refusal(f"has a node with no id in {self._place(place).lower()}")
        row = self._rows.setdefault(node, len(self._rows))
        if row in self._declared:
            self._reading.note("Nodes that are declared twice under one id are one node.")
        self._declared.add(row)
        _store(self._of_nodes, row, attributes)

    def number_nodes(self, count: int) -> None:
        """Declare the nodes 1 to `count`, before all others."""
        self._rows = {row + 1: row for row in range(count)}

    def describe(self, node: Hashable, attributes: Mapping[Any, Any]) -> None:
        _store(self._of_nodes, self._rows[node], attributes)

    def edge(
        self,
        ends: tuple[Hashable, Hashable],
        attributes: Mapping[Any, Any],
        place: int,
        directed: bool | None = None,
    ) -> int:
        """The number of the new edge."""
        if None in ends:
            where = self._place(place).lower()
            raise self._reading.refusal(f"has an edge with no source or no target in {where}")
        row = len(self._places)
        self._ends += [self._rows.setdefault(node, len(self._rows)) for node in ends]
        self._places.append(place)
        if directed is not None:
            self._directions[row] = directed
        _store(self._of_edges, row, attributes)
        if row and not row % 20_000:
            self._reading.report(0.4, f"Reading the edges, {row:,} so far")
        return row

    def last(self, name: str, spells: Sequence[Spell], row: int) -> None:
        """Give an edge its lifetime, which shows as the attribute `name`."""
        if spells := [spell for spell in spells if any(spell)]:
            self._spells.setdefault(name, {})[row] = spells
            self._of_edges.setdefault(name, {}).setdefault(row, spells[0][0])

    def change(self, name: str, values: Sequence[tuple[Spell, str]], row: int) -> None:
        """Give an attribute of an edge a value for each of some spells."""
        self._changes.setdefault(name, {})[row] = values
        self._of_edges.setdefault(name, {})[row] = values[0][1] if values else "0"

    def network(self) -> Network:
        reading = self._reading
        if not self._places:
            raise reading.refusal("has no edges")
        weight = self._weight()
        if weight in self._changes:
            self._part(weight)
        count = len(self._places)
        ids = [cell_text(node) for node in self._rows]
        if len(set(ids)) < len(ids):
            raise reading.refusal('has nodes whose ids are the same as text, as 1 and "1" are')
        unknown = [node for row, node in enumerate(ids) if row not in self._declared]
        if self._declared and unknown:
            reading.note(f"Added the nodes that only edges name: {listed(unknown)}.")
        ends = np.array(self._ends, np.int32)
        network = Network(ids, ends[::2], ends[1::2], np.ones(count), directed=self.directed)
        if self._directions:
            directed = np.full(count, self.directed is not False)
            directed[list(self._directions)] = list(self._directions.values())
            network.directed, network.mutual = bool(directed.any()), ~directed
        network.where = self._where
        self._name_and_place(network)
        self._show(network)
        self._weigh_and_date(network, weight)
        return network

    def _where(self, row: int) -> str:
        return self._place(self._places[row])

    def _show(self, network: Network) -> None:
        names, attributes = network.names or network.ids, list(self._of_edges)[:38]
        rows = (
            [names[network.source[row]], names[network.target[row]]]
            + [cell_text(self._of_edges[name].get(row)) for name in attributes]
            for row in range(min(len(network.weight), 8))
        )
        self._reading.show(["source", "target", *attributes], rows)

    def _attribute(self, option: str, guess: str | None) -> str | None:
        names = list(self._of_edges)
        wanted = self._reading.choose(option, guess or NONE, [*names, NONE])
        if wanted.lower() == NONE:
            return None
        for name in sorted(names, key=lambda name: name != wanted):
            if name.casefold() == wanted.casefold():
                return name
        cause = f"The edges of {self._reading.name} have no attribute {quoted(wanted)}"
        raise Unsettled(cause, option, f"they have {listed(names) or 'none'}")

    def _weight(self) -> str | None:
        names = list(self._of_edges)
        likely = (names[at] for _, at in vocabulary.ranked(names, vocabulary.WEIGHTS[:2]))
        numeric = (
            name
            for name in likely
            if name.lower() == "weight"
            or any(is_number(cell_text(cell)) for cell in islice(self._of_edges[name].values(), 50))
        )
        return self._attribute("weight_column", next(numeric, None))

    def _part(self, weight: str) -> None:
        """Make an edge of each value. One with no end holds until the next, or the edge's own."""
        self._reading.note("A weight that changes over time has each value in its own years.")
        nodes, time = list(self._rows), next(iter(self._spells), "timestamp")
        for row, values in self._changes[weight].items():
            lifetime = self._spells.get(time, {}).get(row, [("", "")])
            ends = nodes[self._ends[2 * row]], nodes[self._ends[2 * row + 1]]
            own = {name: cells.get(row) for name, cells in self._of_edges.items()}
            for at, ((start, end), value) in enumerate(values):
                following = values[at + 1][0][0] if at + 1 < len(values) else ""
                end = end or years.spell("", following, open_end=True)[1] or lifetime[-1][1]
                part = row
                if at:
                    place, directed = self._places[row], self._directions.get(row)
                    part = self.edge(ends, own | {weight: value}, place, directed)
                self.last(time, [(start or lifetime[0][0], end)], part)

    def _weigh_and_date(self, network: Network, weight: str | None) -> None:
        reading, names, count = self._reading, list(self._of_edges), len(network.weight)
        tiers = [*vocabulary.TIMES[:2], frozenset(["start"])]
        timely = [names[at] for _, at in vocabulary.ranked(names, tiers)]
        whole = [name for name in timely if len(self._of_edges[name]) == count]
        times = [*([] if weight in self._changes else whole), *self._spells]
        time = self._attribute("time_column", next(iter(times), None))
        good = np.ones(count, bool)

        def cells(name: str) -> tuple[list[int], Column, Callable[[int], str]]:
            """The edges that have an attribute, its values, and where each stands."""
            rows, own = list(self._of_edges[name]), self._of_edges[name].values()
            plain = [float(c) if isinstance(c, bool | np.bool_ | np.floating) else c for c in own]
            return rows, typed_column(plain), lambda at: self._where(rows[at])

        def refuse(bad: np.ndarray, name: str, complaint: Any) -> None:
            if bad.any():
                row = int(bad.argmax())
                cause = complaint(self._of_edges[name].get(row))
                cause = f"{self._where(row)} of {reading.name} {cause}"
                reading.bad_rows(int(bad.sum()), cause, among=count)
                good[bad] = False

        if weight is None:
            reading.note("Each edge weighs 1.")
        else:
            rows, column, where = cells(weight)
            network.weight_name = weight
            network.weight[rows] = weights.read_weights(reading, column, ",", where)
            missing = count - len(rows)
            default = f", or 1 for the {counted(missing, 'edge')} without it" if missing else ""
            reading.note(f"The weight is the attribute {quoted(weight)}{default}.")
            refuse(np.isnan(network.weight), weight, weights.complaint)
        if time in self._spells:
            network.spells = years.read_spells(reading, self._spells[time], count, self._where)
            network.year = np.array([own[0][0] for own in network.spells], np.int16)
            reading.note("An edge counts once in every window that its lifetime overlaps.")
        elif time is not None:
            rows, column, where = cells(time)
            network.year = np.full(count, years.MISSING, np.int16)
            network.year[rows] = years.read_years(reading, column, where)
            reading.note(f"The time is the attribute {quoted(time)}.")
            refuse(network.year == years.MISSING, time, years.complaint)
        if unused := [name for name in names if name not in (weight, time, "id", "key")]:
            reading.note(f"Attributes of edges that are not used: {listed(unused)}.")
        network.take(good)

    def _name_and_place(self, network: Network) -> None:
        known = {name.lower(): cells for name, cells in self._of_nodes.items()}
        if labels := known.get("label") or known.get("name"):
            network.names = [
                cell_text(labels.get(row)).strip() or node for row, node in enumerate(network.ids)
            ]

        def positions(*axes: Sequence[str] | frozenset[str]) -> Floats | None:
            found = [next((known[name] for name in known if name in axis), None) for axis in axes]
            rows = range(len(network.ids))
            if not (found[0] and found[1]):
                return None
            return np.array([[coordinate(a.get(row)) for row in rows] for a in found if a]).T

        network.degrees = positions(vocabulary.LONGITUDE, vocabulary.LATITUDE)
        network.layout = positions(["x"], ["y"])
        network.attributes = {
            name: {network.ids[row]: cell for row, cell in cells.items()}
            for name, cells in self._of_nodes.items()
            if name.lower() not in _PLACING
        }


def is_directed(reading: Reading, word: str | None, line: int) -> bool | None:
    """What one of the words for an edge's direction says."""
    if (word := (word or "").strip().lower()) not in DIRECTED:
        raise reading.refusal(f"gives the unknown direction {word[:40]!r} in line {line:,}")
    return DIRECTED[word]


def _store(columns: dict[str, dict[int, Any]], row: int, attributes: Mapping[Any, Any]) -> None:
    for name, value in attributes.items():
        if value is not None:
            columns.setdefault(str(name), {})[row] = value
