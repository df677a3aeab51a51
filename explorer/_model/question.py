"""One question about a data set, and the methods that can answer it.

The page, the notebook and the command line all ask through this module.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any

from twosides import algorithms
from twosides.algorithms import Graph, InputError, Pair
from twosides.algorithms._seam import Side, ties
from twosides.datasets import Dataset
from twosides.datasets._seam import Years, defaults_of, name_of, span

from . import parsing, time_windows

PINS = ("left", "right", "without")
TUNING = ("alpha", "epsilon", "steps")  # the parameters of the paper's methods


@dataclass(frozen=True)
class Question:
    """All that a search depends on. The target is not here: it only picks from the result."""

    dataset: Dataset
    seed: str
    years: Years | None = None
    size: float = 1.0
    side: Side | None = None
    method: str = "best"
    weighting: str | None = None
    alpha: float | None = None
    epsilon: float | None = None
    steps: int | None = None
    left: tuple[str, ...] = ()  # pinned there
    right: tuple[str, ...] = ()
    without: tuple[str, ...] = ()

    @property
    def pins(self) -> dict[str, tuple[str, ...]]:
        return {name: nodes for name in PINS if (nodes := getattr(self, name))}

    @property
    def key(self) -> Hashable:
        """All but the data set, which owns what is cached for the question."""
        return tuple(value for value in vars(self).values() if value is not self.dataset)

    def graph(self) -> Graph:
        return self.dataset.graph(self.years, self.weighting)

    def by(self, method: str) -> Question:
        """The same question, put to another method."""
        size = carried("size", self.size, self.dataset, self.method, method)
        pins: dict[str, Any] = {} if method == "natural" else dict.fromkeys(PINS, ())
        return replace(self, method=method, size=size, **pins)

    def call(self, graph: Graph) -> tuple[str, dict[str, Any]]:
        """The name of the library function that answers, and its keyword arguments."""
        name, options = METHODS[self.method].call(self, self.size * graph.volume)
        # None is the default of every option but `side`, where it means both.
        return name, {k: v for k, v in options.items() if v is not None or k == "side"}

    def search(self) -> Pair:
        """The best pair within the size, which carries the frontier for every target."""
        graph = self.graph()
        parsing.choice(self.method, "method for this data", methods_for(self.dataset))
        self._check_seed(graph)
        self._check_pins(graph)
        name, options = self.call(graph)
        pair: Pair = getattr(algorithms, name)(graph, self.seed, **options)
        return pair

    def _when(self) -> str:
        return f" in {span(time_windows.counted(self.dataset, self.years))}" if self.years else ""

    def _check_seed(self, graph: Graph) -> None:
        out, into = ties.sent_and_received(graph, self.seed)
        name = name_of(self.dataset, self.seed)
        if not out and not into:
            raise InputError(f"{name} has no ties{self._when()}, so it belongs to no pair.")
        if self.side == "left" and not out:
            raise InputError(
                f"Nothing flows out of {name}{self._when()}, so it cannot be a source."
            )
        if self.side == "right" and not into:
            raise InputError(
                f"Nothing flows into {name}{self._when()}, so it cannot be a destination."
            )

    def _check_pins(self, graph: Graph) -> None:
        if self.pins and self.method != "natural":
            raise InputError("Only the method natural takes pins.")
        for node in (*self.left, *self.right):
            if not any(ties.sent_and_received(graph, node)):
                name = name_of(self.dataset, node)
                raise InputError(
                    f"{name} has no ties{self._when()}, so it cannot be pinned to a side."
                )


Call = tuple[str, dict[str, Any]]


@dataclass(frozen=True)
class Method:
    label: str
    about: str
    call: Callable[[Question, float], Call]  # from the question and its largest volume
    directed: bool | None = None  # the one kind of graph that it is for


def _natural(question: Question, volume: float) -> Call:
    side = {"side": question.side} if question.side else {}
    # A place that has no ties in this window is out already.
    pins = {
        name: tied
        for name, nodes in question.pins.items()
        if (tied := [node for node in nodes if any(ties.sent_and_received(question.graph(), node))])
    }
    return "natural_pair", {"max_volume": volume if question.size < 1 else None, **side, **pins}


def _best(question: Question, volume: float) -> Call:
    side = {"side": question.side} if question.side else {}
    return "find_pair", {"max_volume": volume, **side}


def _paper(question: Question, volume: float) -> Call:
    tuning: dict[str, Any]
    if question.dataset.directed:
        tuning = {"side": question.side, "steps": question.steps}
        return "evo_cut_directed", {"max_volume": volume, **tuning}
    tuning = {"alpha": question.alpha, "epsilon": question.epsilon}
    return "loc_bipart_dc", {"volume": volume, "max_volume": volume, **tuning}


def _lp(question: Question, volume: float) -> Call:
    return "li_peng", {"volume": volume, "max_volume": volume}


def _clsz(question: Question, volume: float) -> Call:
    return "clsz_pair", {"side": question.side}


METHODS = {
    "natural": Method("Natural", "Ours: the seed’s own pair, at its own size.", _natural),
    "best": Method("Tightest", "Ours: the smallest pair that meets the target.", _best),
    "paper": Method("Paper", "The algorithm as Macgregor and Sun published it.", _paper),
    "lp": Method("LP", "The paper’s baseline: Li and Peng’s truncated walk.", _lp, False),
    "clsz": Method(
        "CLSZ",
        "The paper’s baseline: Cucuringu, Li, Sun and Zanetti’s clustering of the whole graph. "
        "It takes no size limit.",
        _clsz,
        True,
    ),
}


def usual(dataset: Dataset, method: str) -> dict[str, Any]:
    """The target and the size that a method opens on. The natural pair needs neither."""
    if method == "natural":
        return {"target": None, "size": 1.0}
    return {"target": defaults_of(dataset).target, "size": defaults_of(dataset).size}


def carried(name: str, value: Any, dataset: Dataset, old: str, new: str) -> Any:
    """The target or size after a change of method. Only one that the user chose is kept."""
    return usual(dataset, new)[name] if value == usual(dataset, old)[name] else value


def methods_for(dataset: Dataset) -> dict[str, Method]:
    return {key: m for key, m in METHODS.items() if m.directed in (None, dataset.directed)}
