"""The table of the seed's own partners, or of how they changed between two windows."""

from typing import Any, TypedDict

import numpy as np

from twosides.algorithms._seam import PairTies

from .._model.partners import partners
from .._model.state import State
from .._wiring.component import script
from .._words import story
from .recorded import Json, Published, Recording, Scope, rounded
from .table import PlacesTable, Wanted, table_styles

_PUBLISHED = 12  # more would give the data's rows away

_Column = tuple[str, str, str]  # its name, label and hint


class PartnersPayload(TypedDict, total=False):
    columns: list[_Column]
    rows: list[list[Any]]  # an id, a name, a side, and then the amounts; -1 for no figure
    total: int
    left_out: int  # by a published page
    wanted: Wanted
    unnamed: bool  # whether a zero stands for too few to be published
    sides: dict[str, str]
    pins: dict[str, Any]


class PartnersTable(PlacesTable):
    published = Published(frame="*", live="pins")

    _esm = script(__file__)
    _stylesheets = table_styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.follow(self._draw, "answer", "pair", "tab", "fit")

    def record(self, scope: Scope, page: Recording) -> Json:
        own = super().record(scope, page)
        rows = rounded(own["rows"][:_PUBLISHED], 9)
        return own | {"rows": rows, "total": len(rows), "left_out": own["total"] - len(rows)}

    def _draw(self) -> None:
        state, answer, pair = self._state, self._state.answer, self._state.pair
        if state.jobs.in_background and state.tab != "partners":
            return
        if not (answer and (answer.partners or answer.shift)):
            self.present(PartnersPayload(columns=[], rows=[], total=0, wanted=self._wanted))
            return
        question = answer.question
        words, name = question.facets.words, question.facets.names.plain
        ids, amounts, by, descending = self._changes() if answer.shift else self._amounts()

        def sides(nodes: list[str]) -> list[str]:
            if pair is None:
                return [""] * len(nodes)
            rows = [pair.graph.index(node) if node in pair.graph else -1 for node in nodes]
            return [side or "" for side in PairTies(pair).side_of(np.array(rows))]

        columns = {"name": lambda: list(map(name, ids)), "side": lambda: sides(ids)}
        columns |= {key: one for (key, _, _), one in amounts.items()}
        first = self._first(columns, by, descending)
        listed = zip(first, sides([ids[at] for at in first]), strict=True)
        payload = PartnersPayload(
            columns=[
                ("name", words.place.capitalize(), "Sort by name"),
                ("side", "Side" if len(amounts) < 4 else "■", "Its side in the pair"),
                *amounts,
            ],
            rows=[
                [ids[at], story.in_a_table(question, name(ids[at])), side]
                + [values.item(at) for values in amounts.values()]
                for at, side in listed
            ],
            total=len(ids),
            wanted=self._wanted,
            unnamed=words.partial,
            sides=story.side_words(question.dataset),
            pins=story.pin_choices(question),
        )
        self.present(payload)

    def _amounts(self) -> tuple[list[str], dict[_Column, Any], str, bool]:
        question = self._state.answer.question
        own, unit = partners(question, self._state.pair), question.facets.words.unit.capitalize()
        if not question.dataset.directed:
            return own.ids, {("out", unit, "Between it and the seed"): own.out}, "out", True
        amounts = {
            ("out", f"{unit}\nout", "From the seed to it"): own.out,
            ("in", f"{unit}\nin", "From it to the seed"): own.into,
            ("net", "Net\ngain", "In, less out"): own.net,
        }
        if (fit := self._state.fit) and fit.model:
            way = "from it to the seed" if own.receives else "from the seed to it"
            about = f"The flow {way}, over what their sizes and distance predict"
            times = np.nan_to_num(own.times_expected(question, fit), nan=-1).round(2)
            amounts["times", "Times\npred.", about] = times
            if question.weighting == "gross":  # there is room for one of the two
                amounts = {column: own for column, own in amounts.items() if column[0] != "net"}
        if question.weighting == "gross":
            return own.ids, amounts, "in" if own.receives else "out", True
        return own.ids, amounts, "net", own.receives

    def _changes(self) -> tuple[list[str], dict[_Column, Any], str, bool]:
        question, shift = self._state.answer.question, self._state.answer.shift
        what = question.facets.words.unit.capitalize()
        what += (" in" if shift.receives else " out") if question.dataset.directed else ""
        since, until = (question.facets.time.words(w).replace("–", "–\n") for w in shift.windows)
        change = shift.after - shift.before
        amounts = {
            ("before", since, what): shift.before,
            ("after", until, what): shift.after,
            ("change", f"{what}\n+/−", "The later, less the earlier"): change,
        }
        return shift.ids, amounts, "change", bool(change[:1].sum() >= 0)
