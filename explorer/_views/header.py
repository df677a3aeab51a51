"""The top bar: the data set, the search box, and the ways in and out."""

from typing import Any, NotRequired, TypedDict

from twosides.datasets._seam import Facets, Places, displayed

from .._model import finding
from .._model.state import State
from .._wiring.component import script, styles
from .._words import records
from .recorded import Json, Publishable, Published, Recording, Scope


class HeaderPayload(TypedDict):
    options: list[tuple[str, str]]
    for_study: list[tuple[str, str]]  # the options that stand under a heading
    key: str | None
    levels: list[tuple[str, str]]
    level: str
    place: str
    dark: bool
    page: bool
    uploads: bool
    dialog: str
    notices: int
    title: NotRequired[str]  # these two are on a published page
    citation: NotRequired[str]


class Header(Publishable):
    published = Published(page="place page", theme="dark")

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State, *, page: bool = True) -> None:
        super().__init__(state)
        self._page = page
        self._own: Any = None  # this tab's own file, which stays in the list
        self._working: set[str] = set()
        self._wished: str | None = None  # the level whose download is on offer
        self.follow(self._draw, "dataset", "loading", "dialog", "theme", "system_dark", "notices")
        self.follow(self._note_work, "work")
        self.follow(self._after_download, "dialog")

    def on_data(self, key: str) -> None:
        state = self._state
        state.notices = ()
        if key == "":
            state.show(self._own)
        elif state.offer.has(key):
            state.open(key)
        else:
            state.param.update(awaited=(key, {}), dialog=f"download:{key}")

    def on_level(self, key: str) -> None:
        state = self._state
        if download := self._download_for(key):
            state.dialog, self._wished = f"download:{download}", key
        else:
            state.change(level=key)

    def on_search(self, text: str) -> None:
        dataset, source = self._state.dataset, self._state.source
        if dataset is None:
            return

        maps = self._maps()
        self._state.run(
            "search",
            "Looking",
            lambda _: finding.matches(dataset, text[:200], maps, source),
            lambda found: self._send_msg({"text": text, "found": [list(one) for one in found]}),
        )

    def on_choose(self, text: str) -> None:
        """The id of a match, or a text with no true match, which is refused with the nearest."""
        state = self._state
        state.change(seed=state.dataset and finding.resolve(state.dataset, text, self._maps()))

    def record(self, scope: Scope, page: Recording) -> Json:
        own, dataset = super().record(scope, page), self._state.dataset
        if scope == "page":
            own.update(title=records.marked_title(dataset), citation=dataset.citation)
            own.update(options=[], for_study=[], levels=[])
        return own

    def _maps(self) -> list[Places]:
        answer = self._state.answer
        ours = answer and answer.question.facets.groups.seedless is self._state.dataset
        return [answer.places] if ours else []

    def _download_for(self, level: str | None) -> str:
        levels = Facets(self._state.source).groups.levels
        return next((one.download for one in levels if one.key == level), "")

    def _after_download(self) -> None:
        if self._wished and not self._state.dialog:
            level, self._wished = self._wished, None
            if level in self._state.source.levels:
                self._state.change(level=level)

    def _levels(self) -> list[tuple[str, str]]:
        source = self._state.source
        own = [(source.levels[0], f"By {Facets(source).words.place}")]
        return own + [
            (one.key, f"By {displayed(one.label, 40)}{' (download…)' if one.download else ''}")
            for one in Facets(source).groups.levels
            if self._state.offer.downloads or not one.download
        ]

    def _note_work(self) -> None:
        """The list looks on the disk for each data set, which is too dear for every search."""
        keys = {key for key, _, _ in self._state.work} - {"answer", "search"}
        if keys != self._working:
            self._working = keys
            self._draw()

    def _draw(self) -> None:
        state, offer = self._state, self._state.offer
        if state.dataset and state.key is None:
            self._own = state.source
        chosen, title = state.loading or (state.key, "")
        own = title if title and chosen is None else self._own and self._own.title
        options = [("", own)] if own else []
        for key, title in offer.titles().items():
            if offer.has(key):
                options.append((key, title))
            elif offer.downloads:
                options.append((key, f"{title} (download…)"))
        payload = HeaderPayload(
            options=[option for option in options if not offer.for_study(option[0])],
            for_study=[option for option in options if offer.for_study(option[0])],
            key=(chosen or "") if state.dataset or state.loading else None,
            levels=self._levels() if state.source else [],
            level=(state.level or state.source.levels[0]) if state.source else "",
            place=Facets(state.dataset).words.place if state.dataset else "place",
            dark=state.dark,
            page=self._page,
            uploads=offer.uploads,
            # A choice that came to nothing must put the list back as it was.
            dialog=state.dialog,
            notices=len(state.notices),
        )
        self.present(payload)
