"""Every setting of a view: how it is read from a user, and what it opens on."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from twosides.algorithms import InputError
from twosides.algorithms._seam import NATURAL, PINS, TIGHTEST, TUNING, GraphTies, check_side
from twosides.datasets import Dataset
from twosides.datasets._seam import Facets, Years, span

from . import finding, parsing, scope
from .question import methods_for, usual

TABS = ("partners", "members", "atlas", "tours", "data")
OF_A_SEED = TABS[:2]
# A view that has one of these is of a seed's pair, and not the overview.
OF_A_PAIR = {"seed", "target", "size", "side", "method", "rival", "cut", "member", *TUNING, *PINS}
DRAWERS = ("timeline", "columns", "traits")


class Cut(NamedTuple):
    """A point of a plot."""

    series: str
    entry: int

    def __str__(self) -> str:
        return f"{self.series}-{self.entry}"


def _years(value: Any, dataset: Dataset) -> Years | None:
    if value is None:
        return dataset.years
    first, last = parsing.years(value)
    if dataset.years is None:
        raise InputError(f"{dataset.title} has no time axis, so it takes no years.")
    if last < dataset.years[0] or first > dataset.years[1]:
        window, covered = span((first, last)), span(dataset.years)
        raise InputError(f"The window {window} is empty: the data covers {covered}.")
    return max(first, dataset.years[0]), min(last, dataset.years[1])


def _side(value: Any, dataset: Dataset) -> Any:
    if value in (None, "either"):
        return None
    return check_side(parsing.choice(value, "side", ("left", "right", "either")), dataset.directed)


def _cut(value: Any, _: Dataset) -> Cut:
    if match := re.fullmatch(r"(sweep|frontier|curve)-(\d{1,9})", str(value)):
        return Cut(match[1], int(match[2]))
    raise InputError(f"A cut must look like sweep-12, not {value!r}.")


def _method(value: Any, dataset: Dataset) -> Any:
    return parsing.choice(value, "method for this data", methods_for(dataset))


def _drawer(value: Any, dataset: Dataset) -> Any:
    options = [name for name in DRAWERS if dataset.years or name != "timeline"]
    return value and parsing.choice(value, "drawer for this data", options)


def _seed(value: Any, dataset: Dataset) -> str:
    """A place that is no node may be the seed: its answer is that it has no ties."""
    return finding.resolve(dataset, value)


def _linked_seed(value: Any, dataset: Dataset, years: Years | None) -> str:
    """As `_seed`, with the places that only a map knows. Maps change with the window."""
    with suppress(InputError):
        return _seed(value, dataset)
    facets = Facets(dataset)
    windows = dict.fromkeys([years, facets.defaults.years, None])
    return finding.resolve(dataset, value, map(facets.places.map, windows))


def _places(value: Any, dataset: Dataset) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(dataset.resolve, scope.several(value))))


Reader = Callable[[Any, Dataset], Any]


def _optional(reader: Reader) -> Reader:
    return lambda value, dataset: None if value in (None, "", "none") else reader(value, dataset)


def _plain(reader: Callable[[Any], Any]) -> Reader:
    return lambda value, _: reader(value)


def _one_of(what: str, options: tuple[str, ...]) -> Reader:
    return lambda value, _: parsing.choice(value, what, options)


def _switch(what: str) -> Reader:
    return lambda v, _: v if isinstance(v, bool) else parsing.choice(v, what, ("0", "1")) == "1"


READERS: dict[str, Reader] = {
    "seed": _seed,
    "years": _years,
    "target": _optional(_plain(parsing.target)),
    "size": _plain(parsing.size),
    "side": _side,
    "method": _method,
    "rival": _optional(_method),
    "weighting": lambda value, dataset: parsing.choice(value, "weighting", dataset.weightings),
    "alpha": _optional(_plain(parsing.alpha)),
    "epsilon": _optional(_plain(parsing.epsilon)),
    "steps": _optional(_plain(parsing.steps)),
    **dict.fromkeys(PINS, _places),
    "versus": _optional(_years),
    "cut": _optional(_cut),
    "member": lambda value, dataset: None if value is None else dataset.resolve(value),
    "overview": _switch("setting for the overview"),
    "zoom": _switch("zoom"),
    "arcs": _switch("setting for arcs"),
    "flows": _switch("setting for flows"),
    "tab": _one_of("tab", TABS),
    "drawer": _drawer,
    "theme": _one_of("theme", ("auto", "light", "dark")),
}


def read(name: str, value: Any, dataset: Dataset) -> Any:
    return READERS[parsing.choice(name, "setting", READERS)](value, dataset)


def check(name: str, value: Any, dataset: Dataset) -> None:
    """For a program, which is better served by an error than by a seed that is no node."""
    if isinstance(read(name, value, dataset), finding.Absent):
        dataset.resolve(value)


def defaults(dataset: Dataset, method: str = NATURAL.key) -> dict[str, Any]:
    """The settings that a data set opens on, but for the seed."""
    given = Facets(dataset).defaults
    return {
        **dict.fromkeys(["rival", "versus", *TUNING, "cut", "member"]),
        **dict.fromkeys(PINS, ()),
        "years": given.years or dataset.years,
        **usual(dataset, method),
        "side": given.side,
        "method": method,
        "weighting": dataset.weightings[0],
        "zoom": True,
        "arcs": True,
        "flows": False,
        "drawer": "",
    }


def opening(source: Dataset, view: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The defaults, overruled by each good value of `view`, and a notice for each bad one."""
    values = scope.read(source, None, None)
    notices = []
    turn = {"within": -2, "level": -1, "seed": 1, "member": 2}
    for name, value in sorted(view.items(), key=lambda item: turn.get(item[0], 0)):
        dataset = getattr(values.get("seed"), "dataset", values["dataset"])
        try:
            if name in scope.NAMES:
                asked = {"level": values["level"], "within": values["within"], name: value}
                values |= scope.read(source, **asked)
            elif name == "seed":
                values[name] = _linked_seed(value, dataset, values.get("years"))
            else:
                values[name] = read(name, value, dataset)
        except InputError as error:
            notices.append(f"{error} The default is shown instead.")
    dataset = values["dataset"]
    # A view with one of these and no method was made for the tightest pair.
    pinned = any(values.get(name) for name in PINS)
    implied = TIGHTEST if view.keys() & {"target", "size", "cut"} and not pinned else NATURAL
    values.setdefault("overview", not view.keys() & OF_A_PAIR)
    if values["overview"] and (years := Facets(dataset).defaults.main_years):
        values.setdefault("years", years)
    values = defaults(dataset, values.get("method", implied.key)) | values
    if values["rival"] == values["method"]:
        values["rival"] = None
    if "seed" not in values:
        values["seed"] = first_seed(dataset, values["years"], values["weighting"])
    elif values["overview"]:
        values["seed"] = scope.lone(values["seed"])
    return values, notices


def first_seed(dataset: Dataset, years: Years | None, weighting: str) -> str:
    """The data set's own choice if it has ties in the window, else the busiest node."""
    seed = Facets(dataset).defaults.seed
    try:
        graph = dataset.graph(years, weighting)
    except InputError:
        return seed or dataset.ids[0]
    if seed is not None and any(GraphTies(graph).totals(seed)):
        return seed
    return str(graph.labels[int(GraphTies(graph).weights.argmax())])
