"""The answer in words, above the map."""

from typing import Any

from twosides.datasets._seam import wording_of

from .._model import sentences, story
from .._model.state import State
from .component import View, script, styles

_REAL = {"wars": "disputes", "simulated-migration": "migration"}


class Headline(View):
    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.follow(self._draw, "answer", "pair", "preview", "cut")

    def on_download(self, key: str) -> None:
        self._state.param.update(awaited=(key, {}), dialog=f"download:{key}")

    def _draw(self) -> None:
        state = self._state
        if state.answer is None:
            self.present(title="Loading…", text="", facts=[])
            return
        question, pair = state.answer.question, state.preview or state.pair
        dataset = question.dataset
        real = _REAL.get(state.key or "")
        shown: dict[str, Any] = {
            "mark": dataset.mark,
            "offer": real if real and state.offer.downloads and not state.offer.has(real) else None,
            "seed": question.seed,
            "facts": [] if dataset.mark == "simulated" else [[story.period(question), "Period"]],
        }
        if pair is None:
            hint = f"Pick another {wording_of(dataset).place}, or change the controls below."
            self.present(title=state.answer.problem, text=hint, problem=True, **shown)
            return
        share = story.percent(pair.volume / pair.graph.volume)
        shown["facts"] += [
            [f"{story.symbol(dataset)} = {pair.ratio:.3f}", "The ratio: 0 is perfect, 1 is worst"],
            [
                f"volume {story.number(pair.volume)} ({share})",
                "The weight of all the members’ ties",
            ],
        ]
        shown["facts"].append([story.recovery(pair, dataset), "Against the planted pair"])
        if state.preview:
            shown["hint"] = "Preview: click to keep"
        else:
            shown["caveats"] = sentences.caveats(question, pair)
            shown["hint"] = state.cut and "Picked on the plot"
            if rival := state.answer.rival_at(state.target):
                shown["comparison"] = story.comparison(
                    question, pair, rival, state.answer.rival_method
                )
        self.present(
            title=sentences.headline(question, pair),
            text=sentences.meaning(question, pair),
            **shown,
        )
