"""A question is no dead end: each of its answers is tried, and shown with what it gives."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from twosides.algorithms import InputError

from .._folders import path_of
from .._model.dataset import Dataset
from .._words import counted
from .direction import heaviest_tie
from .options import Unsettled

_MOST = 6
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
    """The answers that open the file, or lead to another question."""
    answers = (question.answers or [])[:_MOST]
    if path_of(path).stat().st_size > _LARGEST:
        return [Choice(added, "") for added in answers]
    found = []
    for added in answers:
        try:
            found.append(Choice(added, _outcome(read(merged(options, added)))))
        except Unsettled as further:
            if further.answers and further.cause != question.cause:
                found.append(Choice(added, "one more question follows"))
        except InputError:
            pass
    return found


def _outcome(dataset: Dataset) -> str:
    graph = dataset.graph(weighting="gross")
    counts = f"{counted(graph.nodes, 'node')}, {counted(graph.edges, 'edge')}"
    return f"{counts}; the heaviest runs {heaviest_tie(dataset)}" if graph.edges else counts
