"""Where the data comes from, what was assumed in reading it, and what really ran."""

from typing import TypedDict

from twosides.datasets._seam import Facets

from .._model.state import State
from .._wiring.component import script, styles
from .._words import story, why
from .recorded import Json, Publishable, Published, Recording, Scope


class AboutPayload(TypedDict):
    sections: list[tuple[str, list[str | None]]]


class About(Publishable):
    published = Published(window="sections")

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state, sizing_mode="stretch_both")
        self.follow(self._draw, "answer", "fit")

    def record(self, scope: Scope, page: Recording) -> Json:
        *sections, _what_ran = super().record(scope, page)["sections"]
        return {"sections": sections}

    def _draw(self) -> None:
        answer = self._state.answer
        if answer is None:
            return
        dataset, graph = answer.question.dataset, answer.graph
        counts = graph and (
            f"{Facets(dataset).words.count(graph.labels)}, {graph.edges:,} "
            f"{'directed' if graph.directed else 'undirected'} ties, "
            f"total weight {story.number(graph.total_weight)}."
        )
        ran = answer.search.parameters if answer.search else {}
        payload = AboutPayload(
            sections=[
                (dataset.title, [counts, dataset.mark and f"This data is {dataset.mark}."]),
                (
                    "Notes",
                    [
                        *dataset.notes,
                        *(why.notes(answer.question, self._state.fit) if graph else ()),
                    ],
                ),
                ("Source", [dataset.citation, answer.locator.credit]),
                ("What ran", [", ".join(f"{k} = {story.setting(v)}" for k, v in ran.items())]),
            ]
        )
        self.present(payload)
