"""What a group or a region leaves out, in words and in plain values."""

from typing import Any

from twosides.algorithms._seam import Cache, first_few
from twosides.datasets import Dataset
from twosides.datasets._seam import Facets, displayed

from .._model.question import Question
from . import story

_LEFT_OUT: Cache[tuple[float | None]] = Cache()


def inside(question: Question) -> str:
    """How much there is between the members of the seed."""
    groups, words = question.facets.groups, question.facets.words
    if len(members := groups.members(question.seed)) < 2:
        return ""
    weight = groups.inside(question.seed, question.years)
    among = f"among its {len(members):,} {_last_parent(question).words.places}"
    if not weight:
        return f"No {'reported ' if words.partial else ''}ties {among}"
    if words.unit == "people" and not words.stocks:
        least = "At least " if words.partial else ""
        verb = "fled" if words.kind == "flight" else "moved"
        return f"{least}{story.about(weight)} people {verb} {among}"
    if words.unit == "weight":
        return f"A weight of {story.about(weight)} {among}"
    return f"{story.about(weight)} {words.unit} {among}"


def members(question: Question) -> str:
    nodes = question.facets.groups.members(question.seed)
    names = (story.in_a_table(question, _last_parent(question).names.plain(n)) for n in nodes)
    return first_few((name.replace(", ", " ") for name in names), 20, len(nodes)) if nodes else ""


def region(question: Question) -> str:
    if not (name := question.facets.groups.region):
        return ""
    share = _left_out(question)
    left = f"{story.percent(share)} of their ties, by weight" if share else "none of their ties"
    return f"Within {displayed(name)}, which leaves out {left}"


def lines(question: Question, *, seed: bool = True) -> list[str]:
    return [f"{text}." for text in (seed and inside(question), region(question)) if text]


def of_data(dataset: Dataset) -> dict[str, Any]:
    """Nothing for data as it was loaded."""
    groups, told = Facets(dataset).groups, dict[str, Any]()
    for step, (method, argument) in zip(groups.steps, groups.recipe, strict=True):
        if not step.for_a_seed:
            grouped = "level" if isinstance(argument, str) else "groups"
            told["within" if method == "within" else grouped] = argument
    return told


def of_question(question: Question, *, seed: bool = True) -> dict[str, Any]:
    groups, told = question.facets.groups, dict[str, Any]()
    if seed and (nodes := groups.members(question.seed)):
        name, weight = question.facets.names.plain, groups.inside(question.seed, question.years)
        told["group"] = {"name": name(question.seed), "members": list(nodes), "inside": weight}
    return told | ({"left_out": _left_out(question)} if groups.region else {})


def _last_parent(question: Question) -> Facets:
    steps = question.facets.groups.steps
    parent: Any = next(step.parent for step in steps[::-1] if question.seed in step.members)
    return Facets(parent)


def _left_out(question: Question) -> float | None:
    groups, years = question.facets.groups, question.years
    return _LEFT_OUT.get(question.dataset, years, lambda: (groups.left_out(years),))[0]
