"""The explorer as an object, for notebooks and for Panel apps of the user's own."""

from __future__ import annotations

import atexit
import weakref
from dataclasses import replace
from typing import Any

import panel as pn
import param
from panel.viewable import Viewer

from twosides.algorithms import InputError, Pair
from twosides.datasets import Dataset, load
from twosides.datasets._seam import CATALOGUE, with_groups

from ._model import scope, settings
from ._model.offer import Offer
from ._model.overview import overview as overview_of
from ._model.state import State
from ._views.map import Map
from ._views.plots import CurvePlot, SweepPlot
from ._views.shell import Shell
from ._wiring.component import Component
from ._wiring.delivery import deliverer
from ._wiring.notebook import displayed


class _Unset:
    def __repr__(self) -> str:
        return "<default>"


_UNSET: Any = _Unset()


def _control(name: str, doc: str) -> Any:
    def set_value(self: Explorer, value: Any) -> None:
        self._state.settle()
        if name not in scope.NAMES:
            settings.check(name, value, self._state.dataset)
        self._state.change(**{name: value})
        self._state.settle()

    return property(lambda self: getattr(self._state, name), set_value, doc=doc)


def _close(reference: weakref.ref[State]) -> None:
    if state := reference():
        state.close()


class Explorer(Viewer):
    """The whole explorer. It shows in a notebook, and `pair` is always the seed's answer.

    It opens on the main pairs, unless a seed is named, or something that only a seed's pair has.
    `source` is whatever `twosides.datasets.load` takes; `options` go to `load`.
    `groups`, a mapping or a table of places and their groups, is a level of your own.
    The other arguments are the controls, and start at the data set's defaults. Setting one
    waits for its answer. A bad value raises `InputError` and changes nothing. The method is
    "natural", or "best" if a `target` or a `size` is given and nothing is pinned.

    >>> explorer = Explorer("wars", seed="Japan", years=(1941, 1945))
    >>> "2" in explorer.pair.right
    True
    """

    pair = param.Parameter(constant=True, doc="The current answer; None if the seed has no ties.")

    seed = _control(
        "seed", "The seed's id. Set it to an id, a code or a name, or to a list of them."
    )
    level = _control("level", "One of the data set's `levels`, or None for its own.")
    within = _control("within", "The regions and places whose ties are kept; all if empty.")
    years = _control("years", "The first and last year of the window.")
    target = _control("target", "The ratio asked for, or None for the method's own answer.")
    size = _control("size", 'The largest volume, as a share of the graph: 0.05 or "5%".')
    side = _control("side", 'In directed data "left", "right", or None for either.')
    method = _control("method", '"natural", "best", "paper", or the baseline "lp" or "clsz".')
    weighting = _control("weighting", "One of the data set's `weightings`.")
    alpha = _control("alpha", 'α of the method "paper" on undirected data; None for its default.')
    epsilon = _control("epsilon", 'ε of the method "paper" on undirected data; None for 1/(20γ).')
    steps = _control("steps", 'The steps of "paper" on directed data; None for its default.')
    left = _control("left", "The places pinned to the left. A new seed clears all pins.")
    right = _control("right", "The places pinned to the right.")
    without = _control("without", "The places kept out of the pair.")
    versus = _control("versus", "The first and last year of a window to compare with, or None.")
    overview = _control("overview", "Whether the main pairs show. Setting a seed ends that.")
    theme = _control("theme", '"light", "dark", or "auto" to follow the notebook.')

    def __init__(
        self,
        source: Any = None,
        *,
        seed: Any = _UNSET,
        years: Any = _UNSET,
        target: float | None = _UNSET,
        size: float | str = _UNSET,
        side: str | None = _UNSET,
        method: str = _UNSET,
        weighting: str = _UNSET,
        alpha: float | None = _UNSET,
        epsilon: float | None = _UNSET,
        steps: int | None = _UNSET,
        left: Any = _UNSET,
        right: Any = _UNSET,
        without: Any = _UNSET,
        versus: Any = _UNSET,
        theme: str = _UNSET,
        overview: bool = _UNSET,
        level: str | None = None,
        within: Any = None,
        groups: Any = None,
        **options: Any,
    ) -> None:
        super().__init__()
        source = Offer().opening() if source is None else source
        whole = load(source, **options)
        if groups is not None:
            whole, level = with_groups(whole, scope.OWN, groups), level or scope.OWN
        dataset = scope.read(whole, level, within)["dataset"]
        controls = {"seed": seed, "years": years, "target": target, "size": size}
        controls |= {"side": side, "method": method, "weighting": weighting, "theme": theme}
        controls |= {"alpha": alpha, "epsilon": epsilon, "steps": steps, "overview": overview}
        controls |= {"left": left, "right": right, "without": without, "versus": versus}
        given = {name: value for name, value in controls.items() if value is not _UNSET}
        for name, value in given.items():
            settings.check(name, value, dataset)
        given.setdefault("years", settings.defaults(dataset)["years"])  # those of the seed's pair
        self._state = State(deliver=deliverer(pn.state.curdoc))
        atexit.register(_close, weakref.ref(self._state))
        self._state.param.watch(self._mirror, "pair")
        named = isinstance(source, str) and source in CATALOGUE and groups is None
        self._state.show(whole, source if named else None, level=level, within=within, **given)
        self._state.settle()
        if self._state.answer is None:
            raise InputError(" ".join(self._state.notices))

    @property
    def dataset(self) -> Dataset:
        """The data set on show: within its region, at its level, and with the seed as one node."""
        return self._state.question.dataset

    @property
    def main_pairs(self) -> list[Pair]:
        """The main pairs of the window on show, the heaviest first."""
        return list(overview_of(replace(self._state.question, dataset=self._state.dataset)).pairs)

    @property
    def map(self) -> Component:
        """The map alone, linked to this explorer."""
        return self._alone(Map, 480)

    @property
    def sweep_plot(self) -> Component:
        """The plot of ratio against volume alone, linked to this explorer."""
        return self._alone(SweepPlot, 300)

    @property
    def curve_plot(self) -> Component:
        """The Lovász–Simonovits curve alone, linked to this explorer."""
        return self._alone(CurvePlot, 300)

    def __panel__(self) -> Component:
        # A Bokeh figure can stand in one output only, so each display gets views of its own.
        return displayed(lambda: Shell(self._state, page=False))

    def __repr__(self) -> str:
        return f"Explorer({self.dataset.name!r}, seed={self.seed!r}, years={self.years})"

    def _alone(self, view: Any, height: int) -> Component:
        layout = {"sizing_mode": "stretch_width", "height": height}
        return displayed(lambda: view(self._state, **layout).alone())

    def _mirror(self, event: Any) -> None:
        with param.edit_constant(self):
            self.pair = event.new
