"""The methods that the command line, the page and an atlas offer, each described once."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._baselines.clsz import clsz_pair
from ._baselines.li_peng import li_peng
from ._natural.find import natural_pair
from ._pair import Pair
from ._paper.evo_cut import evo_cut_directed
from ._paper.loc_bipart import loc_bipart_dc
from ._tightest.find import find_pair

PINS = ("left", "right", "without")
TUNING = {"alpha": "α", "epsilon": "ε", "steps": "steps"}


@dataclass(frozen=True)
class Variant:
    """How a method searches one kind of graph."""

    function: Callable[..., Pair]
    options: tuple[str, ...]  # those of its keyword arguments that a user may set
    series: str = "raw sweep"  # what its pairs' `sweep` holds
    nested: bool = True  # whether each entry of that follows from the last
    lesson: str = "sweep"  # which explains it

    def arguments(self, **values: Any) -> dict[str, Any]:
        """Those of the values that it takes, and would not assume anyway."""
        usual = inspect.signature(self.function).parameters
        given = (name for name in self.options if values.get(name) is not None)
        return {name: values[name] for name in given if values[name] != usual[name].default}


@dataclass(frozen=True)
class Method:
    key: str
    label: str
    about: str
    undirected: Variant | None
    directed: Variant | None
    own_size: bool = False  # it has an answer of its own, and so needs no target and no size
    assessed: bool = False  # `assess` takes its pairs
    in_atlas: bool = False

    @property
    def variants(self) -> list[Variant]:
        return [one for one in (self.undirected, self.directed) if one]

    @property
    def takes_pins(self) -> bool:
        return all(set(PINS) <= set(one.options) for one in self.variants)

    def variant(self, directed: bool) -> Variant | None:
        return self.directed if directed else self.undirected


_NATURAL = Variant(natural_pair, ("max_volume", "side", *PINS))
_TIGHTEST = Variant(find_pair, ("max_volume", "side"))
NATURAL = Method(
    "natural",
    "Natural",
    "Ours: the seed’s own pair, at its own size.",
    _NATURAL,
    _NATURAL,
    own_size=True,
    assessed=True,
    in_atlas=True,
)
TIGHTEST = Method(
    "best",
    "Tightest",
    "Ours: the smallest pair that meets the target.",
    _TIGHTEST,
    _TIGHTEST,
    in_atlas=True,
)
PAPER = Method(
    "paper",
    "Paper",
    "The algorithm as Macgregor and Sun published it.",
    Variant(loc_bipart_dc, ("volume", "max_volume", "alpha", "epsilon")),
    Variant(evo_cut_directed, ("max_volume", "side", "steps"), "evolving sets", False, "directed"),
)
_LP = Method(
    "lp",
    "LP",
    "The paper’s baseline: Li and Peng’s truncated walk.",
    Variant(li_peng, ("volume", "max_volume")),
    None,
)
_CLSZ = Method(
    "clsz",
    "CLSZ",
    "The paper’s baseline: Cucuringu, Li, Sun and Zanetti’s clustering of the whole graph. "
    "It takes no size limit.",
    None,
    Variant(clsz_pair, ("side",), "pairs of clusters", False),
)
METHODS = {one.key: one for one in (NATURAL, TIGHTEST, PAPER, _LP, _CLSZ)}
