"""The Python lines that reproduce a view. Every value goes through `repr`, so text stays text."""

from pathlib import Path
from typing import Any, NamedTuple

from twosides.algorithms._seam import TUNING
from twosides.datasets._seam import CATALOGUE, Facets

from .._model.offer import SERVED
from .._model.question import Question
from .._words import records
from .view import AnyView, Snapshot, wrapped

_SERIES = {"sweep": "pair.sweep", "frontier": "pair.frontier", "curve": "pair.curve.cuts"}


def _call(function: str, *values: str, **options: Any) -> str:
    arguments = [*values, *(f"{name}={value!r}" for name, value in options.items())]
    line = f"{function}({', '.join(arguments)})"
    return line if len(line) <= 80 else f"{function}(\n    {', '.join(arguments)}\n)"


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in wrapped(text, 86)]


class _Own(NamedTuple):
    """What differs between the two kinds of view."""

    imports: str
    search: list[str]
    opens_on: str
    controls: dict[str, Any]


def lines(view: AnyView) -> str:
    question = view.answer.question
    dataset = question.dataset
    path, options = Facets(dataset).recipe
    if view.key not in (None, SERVED) or (path is None and dataset.name in CATALOGUE):
        loading = _call("load", repr(dataset.name if view.key in (None, SERVED) else view.key))
    else:
        if path and view.key == SERVED:  # visitors have no use for the server's folders
            path = Path(path).name
        loading = _call("load", "your_data" if path is None else repr(path), **options)
    steps = (_call(f"data.{how}", repr(what)) for how, what in Facets(dataset).groups.recipe)
    years, versus = view.windows().values()
    window: dict[str, Any] = {"years": years} if years else {}
    if len(dataset.weightings) > 1:
        window["weighting"] = question.weighting
    compared = {"versus": versus} if versus else {}
    if isinstance(view, Snapshot):
        own = _of_a_seed(view, window, compared)
    else:
        search = ["pairs = main_pairs(graph)", "for pair in pairs:", "    print(pair)"]
        own = _Own("main_pairs", search, "overview", {**window, **compared, "overview": True})
    return "\n".join(
        [
            # Imports come first: Python reads an encoding from a comment on the first two lines.
            f"from twosides.algorithms import {own.imports}",
            "from twosides.datasets import load",
            "from twosides.explorer import Explorer",
            "",
            *_comment(f"twosides view, format {records.VERSION}. {view.settings()}"),
            *_comment(" ".join(view.warnings())),
            *_comment(view.credit()),
            *(f"data = {call}" for call in (loading, *steps)),
            f"graph = {_call('data.graph', **window)}",
            *own.search,
            "",
            f"# In a notebook, this opens the explorer on the same {own.opens_on}:",
            _call("Explorer", "data", **own.controls),
            "",
        ]
    )


def _of_a_seed(view: Snapshot, window: dict[str, Any], compared: dict[str, Any]) -> _Own:
    question, pair = view.answer.question, view.pair
    function, options = question.variant.function.__name__, question.arguments(pair.graph)
    # A mapping names its group, and has no other id for it.
    seed = question.facets.names.plain(question.seed) if _is_mapped(question) else question.seed
    controls = {"seed": seed, **window, "target": pair.target, "size": question.size}
    controls |= {"side": question.side} if question.dataset.directed else {}
    controls |= {name: value for name, value in options.items() if name in TUNING}
    controls |= {name: list(nodes) for name, nodes in question.pins.items()}
    controls |= {**compared, "method": question.method}
    search = [
        f"pair = {_call(function, 'graph', repr(seed), target=pair.target, **options)}",
        *([f"pair = pair.at({_SERIES[view.cut.series]}, {view.cut.entry})"] if view.cut else []),
        "print(pair.to_frame())",
        *(["print(assess(pair).verdict)"] if view.check else []),
    ]
    return _Own(
        f"{'assess, ' if view.check else ''}{function}", search, "seed and sliders", controls
    )


def _is_mapped(question: Question) -> bool:
    return any(step.for_a_seed for step in question.facets.groups.steps)
