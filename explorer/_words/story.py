"""The words and figures that label a result."""

from collections.abc import Hashable
from typing import Any

from twosides.algorithms import Pair
from twosides.algorithms._seam import PINS
from twosides.datasets import Dataset
from twosides.datasets._seam import Break, Facets, displayed, with_postal_code

from .._model.question import Question

WEIGHTINGS = {"net": "Net flows", "gross": "Gross flows", "relative": "Relative imbalance"}


def number(value: float) -> str:
    """Exact for counts, three figures for the rest."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def about(value: float) -> str:
    """For a sentence: three figures of a large number."""
    return number(float(f"{value:.3g}") if value >= 10_000 else value)


def named(question: Question, node: str) -> str:
    return _whole(question, question.facets.names.plain(node))


def in_a_table(question: Question, name: str) -> str:
    return displayed(with_postal_code(name) if question.facets.words.place == "county" else name)


def in_a_list(question: Question, name: str, *, at_home: bool = True) -> str:
    """A county's state is in brackets, and is left out if it is the seed's."""
    county, _, state = name.rpartition(", ")
    if not (county and question.facets.words.place == "county"):
        return _whole(question, name)
    names, groups = question.facets.names, question.facets.groups
    if state == groups.region or (at_home and names.plain(question.seed).endswith(f", {state}")):
        return displayed(county)
    return displayed(f"{county} ({with_postal_code(name).rpartition(', ')[2]})")


def _whole(question: Question, name: str) -> str:
    place = question.facets.words.place.capitalize()
    return f"{place} {displayed(name)}" if name.isdigit() else displayed(name)


def percent(share: float) -> str:
    """Only all is 100%, and only nothing is 0%."""
    if 0.995 <= share < 1 - 1e-9:
        return "over 99%"
    return f"{100 * share:.0f}%" if share >= 0.095 else f"{100 * share:.2g}%"


def listed(names: str) -> str:
    """An atlas's list of names, for a reader."""
    return "; ".join(map(displayed, names.split("; ")))


def symbol(dataset: Dataset) -> str:
    return "F" if dataset.directed else "β"


def side_names(dataset: Dataset) -> tuple[str, str]:
    if not dataset.directed:
        return "Seed’s side", "Other side"
    return ("Sources" if Facets(dataset).words.kind == "ties" else "Origins"), "Destinations"


def side_words(dataset: Dataset) -> dict[str, str]:
    """What one member is."""
    left, right = (name.lower().removesuffix("s") for name in side_names(dataset))
    return {"left": left, "right": right} if dataset.directed else {"left": "own", "right": "other"}


def break_in_series(one: Break) -> str:
    return f"The series breaks in {one.year}: from then on, {one.cause}."


def pins(question: Question) -> list[tuple[str, str]]:
    """Each pinned place, with its pin in words."""
    where = {"left": "on the seed’s side", "right": "on the other side", "without": "kept out"}
    if question.dataset.directed:
        where |= _as_members(question.dataset)
    idle = dict.fromkeys(question.idle_pins, " (set aside: it has no such ties in this window)")
    return [
        (node, f"{question.facets.names.shown(node)} {where[name]}{idle.get(node, '')}")
        for name, nodes in question.pins.items()
        for node in nodes
    ]


def pin_choices(question: Question) -> dict[str, Any]:
    """For the menu of a place."""
    sides = ["Pin to the seed’s side", "Pin to the other side"]
    if question.dataset.directed:
        sides = [f"Pin {words}" for words in _as_members(question.dataset).values()]
    choices = list(zip(PINS, [*sides, "Keep it out"], strict=True))
    groups = question.facets.groups
    group = groups.members(question.seed) if groups.seedless is not question.dataset else ()
    return {"seed": question.seed, "group": group, "choices": choices, **question.pins}


def _as_members(dataset: Dataset) -> dict[str, str]:
    return {
        side: f"as {'an' if word[0] == 'o' else 'a'} {word}"
        for side, word in side_words(dataset).items()
    }


def pinned(question: Question) -> str:
    return f"Pinned: {'; '.join(words for _, words in pins(question))}." if question.pins else ""


def walk(pair: Pair) -> str:
    return "walk on the semi-double cover" if pair.graph.directed else "walk (σ∘p)"


def period(question: Question) -> str:
    dataset = question.dataset
    return Facets(dataset).time.words(question.years) if question.years else dataset.period


def planted(pair: Pair, dataset: Dataset) -> dict[Hashable, bool]:
    """Whether each node of the planted pair or of this one has the same side in both.

    It is empty if the two pairs are far apart, or if nothing was planted.
    """
    if not dataset.planted:
        return {}
    first, second = map(set, dataset.planted)
    ways = [(first, second)] if dataset.directed else [(first, second), (second, first)]
    same = max((a.intersection(pair.left) | b.intersection(pair.right) for a, b in ways), key=len)
    return {n: n in same for n in {*first, *second, *pair.left, *pair.right}} if same else {}


def recovery(pair: Pair, dataset: Dataset) -> str:
    """How much of the planted pair this is."""
    if not dataset.planted or not (found := sum(planted(pair, dataset).values())):
        return ""
    others = len(pair.left) + len(pair.right) - found
    return f"finds {found:,} of {sum(map(len, dataset.planted)):,} planted, and {others:,} others"


def setting(value: object) -> str:
    """A parameter of a search, short enough to read."""
    if isinstance(value, list | tuple):
        return f"({', '.join(map(setting, value))})"
    return f"{value:.4g}" if isinstance(value, float) else str(value)
