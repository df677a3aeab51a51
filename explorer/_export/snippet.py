"""The Python lines that reproduce a view. Every value goes through `repr`, so text stays text."""

from pathlib import Path
from typing import Any

from twosides.algorithms._seam import TUNING
from twosides.datasets._seam import Facets

from .._model.offer import SERVED
from .._words import records
from .view import Snapshot, wrapped

_SERIES = {"sweep": "pair.sweep", "frontier": "pair.frontier", "curve": "pair.curve.cuts"}


def _call(function: str, *values: str, **options: Any) -> str:
    arguments = [*values, *(f"{name}={value!r}" for name, value in options.items())]
    line = f"{function}({', '.join(arguments)})"
    return line if len(line) <= 80 else f"{function}(\n    {', '.join(arguments)}\n)"


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in wrapped(text, 86)]


def lines(view: Snapshot) -> str:
    question, pair = view.answer.question, view.pair
    dataset = question.dataset
    if view.key not in (None, SERVED):
        loading = _call("load", repr(view.key))
    else:
        path, options = Facets(dataset).recipe
        if path and view.key == SERVED:  # visitors have no use for the server's folders
            path = Path(path).name
        loading = _call("load", "your_data" if path is None else repr(path), **options)
    function, options = question.variant.function.__name__, question.arguments(pair.graph)
    search = _call(function, "graph", repr(question.seed), target=pair.target, **options)
    years, versus = view.windows().values()
    window: dict[str, Any] = {"years": years} if years else {}
    if len(dataset.weightings) > 1:
        window["weighting"] = question.weighting
    controls = {"seed": question.seed, **window, "target": pair.target, "size": question.size}
    controls |= {"side": question.side} if dataset.directed else {}
    controls |= {name: value for name, value in options.items() if name in TUNING}
    controls |= {name: list(nodes) for name, nodes in question.pins.items()}
    controls |= {"versus": versus} if versus else {}
    return "\n".join(
        [
            # Imports come first: Python reads an encoding from a comment on the first two lines.
            f"from twosides.algorithms import {'assess, ' if view.check else ''}{function}",
            "from twosides.datasets import load",
            "from twosides.explorer import Explorer",
            "",
            *_comment(f"twosides view, format {records.VERSION}. {view.settings()}"),
            *_comment(" ".join(view.warnings())),
            *_comment(view.credit()),
            f"data = {loading}",
            f"graph = {_call('data.graph', **window)}",
            f"pair = {search}",
            *(
                [f"pair = pair.at({_SERIES[view.cut.series]}, {view.cut.entry})"]
                if view.cut
                else []
            ),
            "print(pair.to_frame())",
            *(["print(assess(pair).verdict)"] if view.check else []),
            "",
            "# In a notebook, this opens the explorer on the same seed and sliders:",
            _call("Explorer", "data", **controls, method=question.method),
            "",
        ]
    )
