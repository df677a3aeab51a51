"""The table of members, and why the selected one is there."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, TypedDict

import numpy as np

from twosides.algorithms import Pair
from twosides.algorithms._seam import GraphTies, PairTies
from twosides.datasets._seam import Facets, span

from .._model.state import State
from .._wiring.component import script
from .._words import caveats, story
from .recorded import Json, Published, Recording, Scope, rounded
from .table import PlacesTable, Wanted, table_styles

_OUTSIDERS = 5
_COLUMNS = ("name", "side", "to_other_side", "elsewhere")


class _Tie(TypedDict):
    name: str
    way: str
    side: str
    weight: str
    events: str


class _Why(TypedDict):
    id: str
    name: str
    text: str
    ties: list[_Tie]


class MembersPayload(TypedDict, total=False):
    rows: list[tuple[str, str, str, float, float]]  # an id and the columns, in no order
    total: int
    wanted: Wanted
    doubtful: dict[str, str]
    outside: list[tuple[str, str, float, bool]]
    pins: dict[str, Any]
    sides: dict[str, str]
    place: str
    seed: str
    why: _Why | None


class Members(PlacesTable):
    published = Published(
        page="",
        window="",
        seed="",
        frame="*",
        live="rows total pins why",
    )

    _esm = script(__file__)
    _stylesheets = table_styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.follow(self._draw, "pair", "member", "check", "tab")

    def record(self, scope: Scope, page: Recording) -> Json:
        own, graph = super().record(scope, page), self._state.answer.graph
        if scope == "page":
            question = self._state.answer.question
            own["brief"] = [story.in_a_table(question, name) for name in question.dataset.names]
        elif scope == "window" and graph:
            totals = np.zeros((2, len(page.numbers)))
            totals[:, [page.numbers[node] for node in graph.labels]] = GraphTies(graph).degrees
            own["totals"] = rounded(totals.tolist(), 9)
        elif scope == "seed":
            own["gains"] = list(_gains(page.pairs))
        elif scope == "frame":
            own["outside"] = [
                [page.numbers[node], rounded(weight, 9), near]
                for node, _, weight, near in own["outside"]
            ]
        return own

    def _draw(self) -> None:
        state, pair = self._state, self._state.pair
        if state.jobs.in_background and state.tab != "members":
            return
        if pair is None:
            self.present(MembersPayload(rows=[], total=0, outside=[], wanted=self._wanted))
            return
        members = PairTies(pair).members
        order = self._first({name: members[name] for name in _COLUMNS}, "to_other_side")
        question, check = state.answer.question, state.check
        dataset, doubtful = question.dataset, caveats.doubtful(pair, check)
        payload = MembersPayload(
            rows=[
                (
                    members["id"][i],
                    story.in_a_table(question, members["name"][i]),
                    str(members["side"][i]),
                    float(members["to_other_side"][i]),
                    float(members["elsewhere"][i]),
                )
                for i in order
            ],
            total=len(members["id"]),
            doubtful={str(node): story.percent(check.support[node]) for node in doubtful},
            outside=self._outside(),
            pins=story.pin_choices(question),
            sides=story.side_words(dataset),
            place=Facets(dataset).words.place,
            wanted=self._wanted,
            seed=pair.seed,
            why=self._why() if state.member else None,
        )
        self.present(payload)

    def _outside(self) -> list[tuple[str, str, float, bool]]:
        """The places to which the pair is most tied, and then others that nearly got in."""
        pair, check = self._state.pair, self._state.check
        labels, near = pair.graph.labels, check.near if check else {}
        rows, weights = PairTies(pair).outside(pair.graph.nodes if near else _OUTSIDERS)
        wanted = set(islice(near, _OUTSIDERS))
        return [
            (
                labels[row],
                story.in_a_table(self._state.answer.question, GraphTies(pair.graph).name(row)),
                float(weight),
                labels[row] in near,
            )
            for rank, (row, weight) in enumerate(zip(rows.tolist(), weights, strict=True))
            if rank < _OUTSIDERS or labels[row] in wanted
        ]

    def _why(self) -> _Why:
        state, pair, member = self._state, self._state.pair, self._state.member
        question = state.answer.question
        dataset = question.dataset
        listed, rows = list[_Tie](), question.facets.names.rows
        for tie in PairTies(pair).strongest(member, 8):
            events = Facets(dataset).time.events(rows[member], rows[tie.other], question.years)
            named = [f"{event.name} ({span(event.years)})" for event in events[:3]]
            side = "left" if tie.other in pair.left else "right" if tie.other in pair.right else ""
            listed.append(
                {
                    "name": Facets(dataset).names.shown(tie.other),
                    "way": ("to " if tie.outward else "from ") if dataset.directed else "",
                    "side": side,
                    "weight": story.number(tie.weight),
                    "events": "; ".join(
                        named + ([f"{len(events) - 3} more"] if events[3:] else [])
                    ),
                }
            )
        share = story.percent(PairTies(pair).own_share(member) or 0)
        return {
            "id": member,
            "name": Facets(dataset).names.shown(member),
            "text": f"{share} of its weight is with the opposite side. Its strongest ties:",
            "ties": listed,
        }


def _gains(pairs: list[Pair]) -> Iterator[list[list[float]]]:
    """Each member's weight across as its change since the frame before, which is often nothing."""
    before = np.zeros((2, pairs[0].graph.nodes if pairs else 0))
    for pair in pairs:
        gains = []
        for side, (rows, across) in zip(before, PairTies(pair).ranked, strict=True):
            now = rounded(across.tolist(), 9)
            gains.append(rounded((now - side[rows]).tolist(), 9))
            side[rows] = now
        yield gains
