"""The answer in words, above the map."""

from typing import TypedDict

from twosides.datasets._seam import Facets

from .._model import assessing
from .._model.state import State
from .._wiring.component import script, styles
from .._words import changes, sentences, story, verdict
from .recorded import Json, Publishable, Published, Recording, Scope

_REAL = {"wars": "disputes", "simulated-migration": "migration"}
_TARGET = "\0"  # where the script puts the reader’s target; no name can hold it


class HeadlinePayload(TypedDict, total=False):
    title: str
    text: str
    problem: bool
    seed: str
    mark: str | None
    offer: str | None  # the real data set that can be downloaded
    pins: list[tuple[str, str]]
    facts: list[tuple[str, str]]
    preview: bool
    hint: str | None
    caveats: list[str]
    verdict: tuple[str, str, str] | None
    comparison: str
    changes: str


class Headline(Publishable):
    published = Published(frame="*", live="pins offer")

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.follow(self._draw, "answer", "pair", "preview", "cut", "check")
        self.follow(self._name_loading, "loading")

    def on_download(self, key: str) -> None:
        self._state.param.update(awaited=(key, {}), dialog=f"download:{key}")

    def on_assess(self, _: None) -> None:
        self._state.assess(asked=True)

    def record(self, scope: Scope, page: Recording) -> Json:
        own, state = super().record(scope, page), self._state
        if state.pair and not state.pair.target_met:  # one frame serves all such targets
            own["caveats"] = sentences.caveats(state.answer.question, state.pair, _TARGET)
        return own if state.check else own | {"verdict": None}

    def _verdict(self) -> tuple[str, str, str] | None:
        """Its kind, its words, and what stands behind them."""
        state = self._state
        if state.check:
            kind = state.check.verdict
            return (
                kind,
                verdict.briefly(state.pair, state.check),
                " ".join(verdict.sentences(state.pair, state.check)),
            )
        if state.cut or not state.answer.question.way.assessed:
            return None
        if state.jobs.in_background and assessing.is_quick(state.pair):
            return "checking", "Is it chance? Checking…", ""
        return "ask", "Is it chance? Check…", "This shuffles the whole graph, which takes a while."

    def _name_loading(self) -> None:
        state = self._state
        if state.answer is None:
            title = state.loading[1] if state.loading else state.dataset and state.dataset.title
            title = f"Loading “{title}”…" if title else "Loading…"
            self.present(HeadlinePayload(title=title, text="", facts=[]))

    def _draw(self) -> None:
        state = self._state
        if state.answer is None:
            return
        question, pair = state.answer.question, state.preview or state.pair
        dataset = question.dataset
        real = _REAL.get(state.key or "")
        shown: HeadlinePayload = {
            "mark": dataset.mark,
            "offer": real if real and state.offer.downloads and not state.offer.has(real) else None,
            "seed": question.seed,
            "pins": story.pins(question),
            "facts": [] if dataset.mark == "simulated" else [(story.period(question), "Period")],
        }
        if pair is None:
            way = "Remove a pin" if question.pins else f"Pick another {Facets(dataset).words.place}"
            hint = f"{way}, or change the controls below."
            shown |= {"title": state.answer.problem, "text": hint, "problem": True}
            self.present(shown)
            return
        share = story.percent(pair.volume / pair.graph.volume)
        about = (
            "The share of the members’ ties that do not cross: 0 is perfect. Those ties weigh "
            f"{story.number(pair.volume)} in all, or {share} of the graph."
        )
        shown["facts"] += [
            (f"{story.symbol(dataset)} = {pair.ratio:.3f}", about),
            (story.recovery(pair, dataset), "Against the planted pair"),
        ]
        if state.preview:
            shown["preview"] = True
        else:
            shown["caveats"] = sentences.caveats(question, pair)
            shown["hint"] = state.cut and "Picked on the plot"
            shown["verdict"] = self._verdict()
            shown["comparison"] = changes.of_methods(state.answer, pair)
            shown["changes"] = changes.of_windows(state.answer, pair)
        shown["title"] = sentences.headline(question, pair)
        shown["text"] = sentences.meaning(question, pair)
        self.present(shown)
