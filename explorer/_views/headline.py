"""The answer in words, above the map."""

from typing import TypedDict

from twosides.datasets._seam import Facets, span

from .._model import assessing, links, reasons
from .._model.state import State
from .._wiring.component import script, styles
from .._words import caveats, changes, groups, sentences, story, whole, why
from .recorded import Json, Publishable, Published, Recording, Scope

_REAL = {"wars": "disputes", "simulated-migration": "migration"}
_TARGET = "\0"  # where the script puts the reader’s target; no name can hold it


class HeadlinePayload(TypedDict, total=False):
    title: str
    text: str
    why: str | None  # empty while it keeps its room for a line that may come
    why_opens: bool
    problem: bool
    overview: str  # "filling" or "done", if it is on show
    seed: str
    mark: str | None
    offer: str | None  # the real data set that can be downloaded
    pins: list[tuple[str, str]]
    facts: list[tuple[str, str]]
    region: str
    within: list[str]  # its regions and places, if the page can change them
    stranger: str  # the seed, if it lies outside
    opens: bool  # whether the seed has members to look at
    preview: bool
    hint: str | None
    caveats: list[str]
    doubt: str
    check: str | None  # "running", or "ask" where it waits to be asked for
    spells: list[tuple[str, str]]  # in which the seed has ties, in words and as a setting
    comparison: str
    changes: list[str]


class Headline(Publishable):
    published = Published(
        frame="*", overview="*", live="pins offer within stranger opens why_opens"
    )

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._asked = None
        self.follow(self._draw, "answer", "pair", "preview", "cut", "check", "lit", "main", "fit")
        self.follow(state.find_main, "answer")
        self.follow(self._name_loading, "loading")

    def on_download(self, key: str) -> None:
        self._state.param.update(awaited=(key, {}), dialog=f"download:{key}")

    def on_inside(self, _: None) -> None:
        self._state.look_inside()

    def on_assess(self, _: None) -> None:
        self._asked = self._state.pair
        self._state.assess(asked=True)

    def record(self, scope: Scope, page: Recording) -> Json:
        own, state = super().record(scope, page), self._state
        if state.pair and not state.pair.target_met:  # one frame serves all such targets
            own["caveats"] = caveats.limits(state.answer.question, state.pair, _TARGET)
        if own.get("spells"):  # a reader has only the page's windows
            time, row = state.question.facets.time, state.question.facets.names.rows[state.seed]
            spells = time.spells(row, 1000)
            windows = [
                w for w in page.windows if w and any(a <= w[1] and w[0] <= b for a, b in spells)
            ]
            own["spells"] = [(span(w), links.text("years", w)) for w in windows]
        return own | {"check": None}

    def _check(self) -> str | None:
        state = self._state
        if state.check or state.cut or not state.answer.question.way.assessed:
            return None
        return "running" if state.jobs.in_background and assessing.is_quick(state.pair) else "ask"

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
        answer, question, pair = state.answer, state.answer.question, state.preview or state.pair
        dataset = question.dataset
        real = _REAL.get(state.key or "")
        shown: HeadlinePayload = {
            "mark": dataset.mark,
            "offer": real if real and state.offer.downloads and not state.offer.has(real) else None,
            "seed": question.seed,
            "pins": story.pins(question),
            "region": groups.region(question),
            "within": list(state.within),
            "facts": [] if dataset.mark == "simulated" else [(story.period(question), "Period")],
        }
        if main := answer.overview:
            told = whole.headline(question, main), whole.meaning(question, main)
            title, text = told if state.lit is None else whole.of_one(question, main, state.lit)
            shown |= {"title": title if answer.graph else answer.problem, "text": text, "pins": []}
            shown |= {"seed": "", "overview": "done" if main.done else "filling"}
            if state.lit is not None:
                shown["why"] = why.line(question, main.pairs[state.lit], state.fit) or None
            self.present(shown | {"changes": whole.of_windows(question, main)})
            return
        shown["facts"].append((groups.inside(question), groups.members(question)))
        shown["opens"] = len(question.facets.groups.below(question.seed, state.source)) > 2
        if state.within and question.seed not in question.facets.names.rows:
            shown["stranger"] = (
                question.seed if question.seed in Facets(state.source).names.rows else ""
            )
        if answer.shift and not state.preview:
            compared = None if state.cut else pair
            shown["changes"] = changes.of_windows(question, answer.shift, answer.then, compared)
        if pair is None:
            row = question.facets.names.rows.get(question.seed)
            spells = [] if row is None or answer.partners else question.facets.time.spells(row)
            way = "Remove a pin" if question.pins else f"Pick another {Facets(dataset).words.place}"
            shown["spells"] = [(span(years), links.text("years", years)) for years in spells]
            shown["text"] = (
                f"{way}, or change the controls below." if answer.partners else f"{way}."
            )
            self.present(shown | {"title": answer.problem, "problem": True})
            return
        if pair.target or state.cut or state.preview or not question.way.own_size:
            about = "The share of the members’ ties that do not cross: 0 is perfect."
            shown["facts"].append((f"{story.symbol(dataset)} = {pair.ratio:.3f}", about))
        shown["facts"].append((story.recovery(pair, dataset), "Against the planted pair"))
        if state.preview:
            shown["preview"] = True
        else:
            shown["caveats"] = caveats.limits(question, pair)
            shown["doubt"] = caveats.doubt(question, pair, state.check)
            if state.check and self._asked is pair and not shown["doubt"]:
                shown["facts"].append(("The check raised no doubt", "Much noise passes it too."))
            shown["hint"] = state.cut and "Picked on the plot"
            shown["check"] = self._check()
            shown["comparison"] = changes.of_methods(answer, pair)
        shown["title"] = sentences.headline(question, pair)
        shown["text"] = sentences.meaning(question, pair)
        shown["why_opens"] = bool(reasons.described(question).traits)
        room = shown["why_opens"] or state.fit is None or state.fit.model
        shown["why"] = why.line(question, pair, state.fit) if room else None
        if state.main and state.main[0] is answer.graph:
            shown["text"] += f" {whole.in_between(question, state.main[1])}".rstrip()
        self.present(shown)
