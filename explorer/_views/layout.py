"""Where each view stands, on a live page and on a published one."""

from collections.abc import Sequence
from typing import Any, TypedDict

from panel.custom import Children

from .._model import links, settings
from .._model.state import State
from .._wiring.component import View, script, styles
from .about import About
from .atlas import AtlasTab
from .controls import Controls
from .header import Header
from .headline import Headline
from .map import Map
from .members import Members
from .pairs import PairsList
from .partners import PartnersTable
from .plots import CurvePlot, SweepPlot
from .recorded import Json, Publishable, Published, Recording, Scope
from .status import Status
from .tours import Tours

_THEMES = "auto", "light", "dark"
# A page knows only the components whose classes exist when it loads, so none is imported lazily.
PARTS: dict[str, type[View]] = {
    "header": Header,
    "headline": Headline,
    "map": Map,
    "controls": Controls,
    "sweep": SweepPlot,
    "curve": CurvePlot,
    "status": Status,
}
TABS: dict[str, tuple[str, type[View]]] = {
    "pairs": ("Main pairs", PairsList),
    "partners": ("Partners", PartnersTable),
    "members": ("Members", Members),
    "atlas": ("Atlas", AtlasTab),
    "tours": ("Tours", Tours),
    "data": ("Data", About),
}


class LayoutPayload(TypedDict):
    names: list[str]  # of the parts
    page: bool
    theme: str
    system_dark: bool
    tabs: list[tuple[str, str]]
    tab: str
    drawer: str
    overview: bool
    query: str | None


def publishable() -> dict[str, type[Publishable]]:
    """The views of a published page. The last holds the others."""
    tabs = {name: view for name, (_, view) in TABS.items()}
    views: dict[str, type[View]] = {**PARTS, **tabs, "layout": Layout}
    return {name: view for name, view in views.items() if issubclass(view, Publishable)}


class Layout(Publishable):
    parts = Children()
    published = Published(page="page tabs overview", overview="tabs overview")

    _esm = script(__file__)
    _stylesheets = styles(__file__)

    def __init__(self, state: State, page: bool = True, **parts: Any) -> None:
        self._page, self._names = page, list(parts)
        super().__init__(state, parts=list(parts.values()))
        self.follow(self._draw, "key", "dataset", "answer", "system_dark", *links.NAMES)

    def on_system_dark(self, dark: Any) -> None:
        self._state.system_dark = bool(dark)

    def choices(self) -> dict[str, Sequence[Any]]:
        tabs = [name for name in TABS if name in publishable() and name != "pairs"]
        return {"tab": tabs, "theme": _THEMES}

    def record(self, scope: Scope, page: Recording) -> Json:
        own = super().record(scope, page)
        return own | {"tabs": [tab for tab in own["tabs"] if tab[0] in publishable()]}

    def _draw(self) -> None:
        state = self._state
        hidden = settings.OF_A_SEED if state.whole else ["pairs"]
        payload = LayoutPayload(
            names=self._names,
            page=self._page,
            theme=state.theme,
            system_dark=state.system_dark,
            tabs=[(name, label) for name, (label, _) in TABS.items() if name not in hidden],
            tab=state.open_tab,
            drawer="" if state.whole and state.drawer != "timeline" else state.drawer,
            overview=bool(state.whole),
            query=links.query(state) if self._page and state.dataset else None,
        )
        self.present(payload)
