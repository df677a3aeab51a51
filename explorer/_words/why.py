"""In words: what parts a pair's sides, and what size and distance predict. No cause is claimed."""

from collections.abc import Hashable
from typing import Any

from twosides.algorithms import Pair
from twosides.algorithms._seam import Contrast, joined
from twosides.datasets._seam import Trait, displayed

from .._model.question import Question
from .._model.reasons import Excess, Expectation, described
from . import story

_USUAL = 1.5  # a search picks high values, so up to this many times is as predicted
_LARGE = (1e12, " trillion"), (1e9, " billion"), (1e6, " million")
_LONGEST = 40  # letters of a user's column or category


def line(question: Question, pair: Pair, fit: Expectation | None) -> str:
    """Empty if no trait stands out and there is no figure."""
    excess = fit and fit.of_pair(question, pair)
    told = [of_traits(question, pair), f"The flow is {compared(excess)}." if excess else ""]
    return " ".join(filter(None, told))


def of_traits(question: Question, pair: Pair) -> str:
    known = described(question)
    if not (told := known.compare(pair)[1]):
        return ""
    traits = [known.traits[one.trait] for one in told]
    shared = len({trait.when for trait in traits}) == 1
    where = "at the destinations" if pair.graph.directed else "on the other side"
    clauses = []
    for one, trait in zip(told, traits, strict=True):
        when = f", in {trait.when}" if trait.when and not shared else ""
        verb, side = (" is", f" {where}") if one is told[0] else ("", "")
        if one.category is None:
            what = f"{verb} {'higher' if one.right > one.left else 'lower'}{side}"
        else:
            often = "more" if one.right > one.left else "less"
            what = f"{verb} {often} often {category(trait, one.category)}{side}"
        right, left = values(trait, one)
        clauses.append(f"{label(trait)}{what} ({right}{trait.unit} against {left}{when})")
    text = ", and ".join(clauses) + (f", in {traits[0].when}" if shared and traits[0].when else "")
    return f"{text[0].upper()}{text[1:]}."


def brief(question: Question, pair: Pair, fit: Expectation | None) -> str:
    """For a row of a list: the first trait at the second side, and the figure."""
    known, excess = described(question), fit and fit.of_pair(question, pair)
    parts = []
    for one in known.compare(pair)[1][:1]:
        trait = known.traits[one.trait]
        right, left = values(trait, one)
        what = "" if one.category is None else f" {category(trait, one.category)}"
        link = "→" if pair.graph.directed else "↔"
        parts.append(f"{label(trait).removeprefix('the ')}{what} {left} {link} {right}")
    return " · ".join([*parts, *([f"{times(excess.times)}× predicted"] if excess else [])])


def compared(excess: Excess) -> str:
    how = "about" if 1 / _USUAL <= excess.times <= _USUAL else f"{times(excess.times)} times"
    return f"{how} what size and distance predict"


def in_full(question: Question, excess: Excess) -> str:
    flow, expected, unit = *map(story.about, excess), question.facets.words.unit
    return f"The gross flow across, in {unit}, is {flow}. Size and distance predict {expected}."


def times(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 9.95 else f"{ratio:.1f}" if ratio >= 0.1 else f"{ratio:.1g}"


def label(trait: Trait) -> str:
    return trait.label if trait.source else f"“{displayed(trait.label, _LONGEST)}”"


def category(trait: Trait, number: int) -> str:
    return f"“{displayed(trait.categories[number], _LONGEST)}”"


def value(trait: Trait, number: float, figures: int = 2) -> str:
    rounded = float(f"{number:.{figures}g}")
    size, word = next((one for one in _LARGE if abs(rounded) >= one[0]), (1, ""))
    return trait.form.format(f"{rounded / size:,.8g}{word}".replace("-", "−"))


def values(trait: Trait, contrast: Contrast) -> tuple[str, str]:
    """The right side's and the left's, in enough figures to show their gap."""
    right, left = contrast.right, contrast.left
    if contrast.category is not None:
        return f"{right:.0%}", f"{left:.0%}"
    size, gap = max(abs(right), abs(left)), abs(right - left)
    figures = next((n for n in range(2, 8) if gap * 10 ** (n - 1) >= size), 2)
    return value(trait, right, figures), value(trait, left, figures)


def notes(question: Question, fit: Expectation | None) -> list[str]:
    """Which traits there are and whose, and why a figure is missing."""
    sources: dict[str, list[str]] = {}
    for trait in described(question).traits:
        dated = f" ({trait.when})" if trait.when else ""
        sources.setdefault(trait.source, []).append(label(trait) + dated)
    told = [
        f"Traits: {joined(labels)}.{source and f' Source: {source}'}"
        for source, labels in sources.items()
    ]
    return [*told, *([fit.note] if fit and fit.note else [])]


def record(question: Question, pair: Pair, fit: Expectation) -> dict[str, Any]:
    known, excess = described(question), fit.of_pair(question, pair)
    found, told = known.compare(pair)
    return {
        "why": line(question, pair, fit) or None,
        "traits": [
            {
                "trait": (trait := known.traits[one.trait]).key,
                "year": int(trait.when) if trait.when else None,
                "category": None if one.category is None else trait.categories[one.category],
                "left": one.left,
                "right": one.right,
                "stands_out": one in told,
            }
            for one in (*told, *(one for one in found if one not in told))
        ],
        "gross_flow": excess and excess.flow,
        "expected_flow": excess and excess.expected,
        "times_expected": excess and excess.times,
    }


def of_members(question: Question, pair: Pair, fit: Expectation) -> dict[Hashable, dict[str, Any]]:
    """The further columns of each member."""
    traits, ratios = described(question).traits, fit.of_members(question, pair)

    def cell(trait: Trait, row: int) -> Any:
        if (own := trait.values.item(row)) != own:
            return None
        return trait.categories[int(own)] if trait.categories else own

    names = ["_".join(filter(None, ["trait", trait.key, trait.when])) for trait in traits]
    return {
        node: {
            **({"member_times_expected": ratios.get(node)} if fit.model else {}),
            **{n: cell(t, pair.graph.index(node)) for n, t in zip(names, traits, strict=True)},
        }
        for node in (*pair.left, *pair.right)
    }
