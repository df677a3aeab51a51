"""What the live views would send for each theme, window, seed, target and main pair.

Each view declares its part (see `recorded.py`). A *frame* is one pair of a seed's frontier.
"""

from collections.abc import Sequence

from twosides.algorithms._seam import NATURAL, PairTies
from twosides.datasets import Dataset
from twosides.datasets._seam import Years

from ..._model import assessing, links
from ..._model.offer import Offer
from ..._model.state import State
from ..layout import publishable
from ..recorded import Json, Recording, Scope

STOPS = 100  # of the target slider


class Stage:
    """The live views on a state of their own, with no browser. It is for one thread.

    Given scopes, it has only the views that record in them, since each one redraws at a change.
    """

    def __init__(
        self, dataset: Dataset, view: Json, windows: Sequence[Years | None], *scopes: Scope
    ) -> None:
        self.state = state = State(Offer(uploads=False, downloads=False))
        state.show(dataset, None, **view | {"overview": False})
        self._page = Recording({node: n for n, node in enumerate(dataset.ids)}, windows, [])
        self._opening = view["years"]
        self._views = {
            name: build(state)
            for name, build in publishable().items()
            if not scopes or build.published.keys() & scopes
        }

    def site(self, target: float | None, overview: bool) -> Json:
        """What the whole page shares: its views, its settings, and what no window changes."""
        themes, views = [], self._views
        for theme in ("light", "dark"):
            self.state.theme = theme
            themes.append(self._record("theme"))
        choices = {name: own for view in views.values() for name, own in view.choices().items()}
        first, *windows = (
            w and links.text("years", w) for w in (self._opening, *self._page.windows)
        )
        return {
            "views": {
                name: {
                    "script": str(view._esm).replace("export function", "function"),
                    "styles": "".join(view._stylesheets),
                    "parameters": view.own_parameters(),
                }
                for name, view in views.items()
            },
            "link_version": links.VERSION,
            "link": links.spelt({"method": [NATURAL.key], **choices}),
            "first": {
                "seed": self.state.seed,
                "years": first,
                "target": target,
                "overview": overview,
            },
            "windows": windows,
            "recorded": self._record("page") | columns(themes),
        }

    def window(self, years: Years | None) -> Json:
        self.state.change(years=years)
        return self._record("window")

    def overview(self, years: Years | None) -> Json:
        """Asked for window after window, a pair that lasts keeps its colour."""
        state, frames = self.state, []
        state.change(years=years, overview=True)
        for lit in (None, *range(len(state.answer.overview.pairs))):
            state.lit = lit
            frames.append(self._record("overview"))
        return columns(frames)

    def seed(self, node: str, years: Years | None) -> Json:
        """The frame on Auto comes first. `targets` has the least target that shows each frame."""
        state, numbers = self.state, self._page.numbers
        state.change(seed=node, years=years, target=None)
        found = state.answer.search
        if found:
            state.check = assessing.check_of(state.answer.question, found)
        frames, stops = [self._record("frame")], dict[tuple[float, bool], float]()
        self._page.pairs = pairs = [state.pair] if found else []
        for target in (stop / STOPS for stop in range(1, STOPS + 1) if found):
            pair = found.retarget(target)
            if stops.setdefault((pair.volume, pair.target_met), target) == target:
                state.change(target=target)
                frames.append(self._record("frame"))
                pairs.append(state.pair)
        labels = found.graph.labels if found else ()
        sides = [
            [[numbers[labels[row]] for row in rows] for rows, _ in PairTies(pair).ranked]
            for pair in pairs
        ]
        own = {"targets": [None, *stops.values()], "pairs": sides or [[[], []]]}
        return own | columns(frames) | self._record("seed")

    def _record(self, scope: Scope) -> Json:
        return {
            f"{scope} {name} {field}": value
            for name, view in self._views.items()
            if scope in view.published
            for field, value in view.record(scope, self._page).items()
        }


def columns(records: list[Json]) -> Json:
    """Each field's values side by side, since like next to like compresses well."""
    keys = dict.fromkeys(key for one in records for key in one)
    return {key: [one.get(key) for one in records] for key in keys}
