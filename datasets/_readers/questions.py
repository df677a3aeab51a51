"""A question is no dead end: each of its answers is tried, and shown with what it gives."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from twosides.algorithms import InputError

from .._folders import path_of
from .._model.dataset import Dataset
from .._words import counted
from .direction import heaviest_tie
from .options import Unsettled

_MOST, _DEEPEST = 6, 3  # answers to a question, and questions that may follow it
_LARGEST = 20_000_000  # bytes; a larger file is not read again for each answer


@dataclass(frozen=True)
class Choice:
    added: dict[str, Any]  # the options that answer the question
    outcome: str


def merged(options: Mapping[str, Any], added: Mapping[str, Any]) -> dict[str, Any]:
    where = {**(options.get("where") or {}), **added.get("where", {})}
    return {**options, **added, **({"where": where} if where else {})}


def choices(
    question: Unsettled,
    path: str | os.PathLike[str],
    options: Mapping[str, Any],
    read: Callable[[dict[str, Any]], Dataset],
) -> list[Choice]:
    """The answers that give ties, at once or after more questions."""
    if path_of(path).stat().st_size > _LARGEST:
        untried = "not tried, as the file is large"
        return [Choice(added, untried) for added in (question.answers or [])[:_MOST]]

    def working(asked: Unsettled, given: Mapping[str, Any], depth: int) -> Iterator[Choice]:
        for added in (asked.answers or [])[: 2 * _MOST if depth == 0 else _MOST]:
            try:
                if (dataset := read(merged(given, added))).graph(weighting="gross").edges:
                    yield Choice(added, _outcome(dataset._as_told))
            except InputError as further:
                new = isinstance(further, Unsettled) and further.cause != asked.cause and further
                if new and depth < _DEEPEST and any(working(new, merged(given, added), depth + 1)):
                    yield Choice(added, "one more question follows")

    return list(islice(working(question, options, 0), _MOST))


def _outcome(dataset: Dataset) -> str:
    graph = dataset.graph(weighting="gross")
    counts = f"{counted(graph.nodes, 'node')}, {counted(graph.edges, 'edge')}"
    return f"{counts}; the heaviest runs {heaviest_tie(dataset)}"
