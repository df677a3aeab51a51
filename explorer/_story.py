"""A result in plain words."""

from __future__ import annotations

from collections.abc import Hashable

from twosides.algorithms import Pair
from twosides.algorithms._pair import Rows
from twosides.datasets import Dataset

from . import _ties, _values
from ._question import METHODS, Question

WEIGHTINGS = {"net": "Net flows", "gross": "Gross flows", "relative": "Relative imbalance"}


def number(value: float) -> str:
    """Exact for counts, three figures for the rest."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def percent(share: float) -> str:
    return f"{100 * share:.0f}%" if share >= 0.095 else f"{100 * share:.2g}%"


def symbol(dataset: Dataset) -> str:
    return "F" if dataset.directed else "β"


def side_names(dataset: Dataset) -> tuple[str, str]:
    if not dataset.directed:
        return "Seed’s side", "Other side"
    return ("Origins" if dataset._wording.kind == "migration" else "Sources"), "Destinations"


def headline(question: Question, pair: Pair) -> str:
    dataset, words = question.dataset, question.dataset._wording
    left, right = (_group(dataset, pair, rows) for rows, _ in pair._ranked)
    if not dataset.directed:
        tied = "are tied to" if len(pair.left) > 1 else "is tied to"
        return f"{left} {'clashed with' if words.kind == 'conflict' else tied} {right}"
    if question.weighting == "relative":
        return f"Flows lean from {left} towards {right}"
    forward, back = _ties.totals(pair)
    unit = "" if words.unit == "weight" else f" {words.unit}"
    if question.weighting == "net" and forward > back:
        amount, out, into = f"a net {_round(forward - back)}{unit}", "lost", "gained"
    else:
        amount = f"{_round(forward)}{unit}" if unit else f"a flow of {_round(forward)}"
        out, into = "sent", "received"
    if pair.seed in pair.right:
        return f"{right} {into} {amount} from {left}"
    return f"{left} {out} {amount} to {right}"


def meaning(question: Question, pair: Pair) -> str:
    """What the ratio means here, as a share."""
    words, share = question.dataset._wording, f"{100 * (1 - pair.ratio):.0f}%"
    if question.dataset.directed:
        sources, _ = side_names(question.dataset)
        flow = {"net": "net flow", "relative": "imbalance"}.get(question.weighting or "", "flow")
        return (
            f"Of all the {flow} out of these {sources.lower()} and into these destinations, "
            f"{share} runs straight from the one group to the other."
        )
    count = len(pair.left) + len(pair.right)
    what = "conflict" if words.kind == "conflict" else "tie weight"
    return (
        f"{share} of the {what} of these {count:,} {words.places} is with the opposite side. "
        + ("The rest is with outsiders or within a side." if pair.ratio >= 0.005 else "")
    ).strip()


def caveat(pair: Pair, picked: bool) -> str:
    """Why this is not quite what the controls ask for."""
    if picked:
        return "Picked on the plot"
    if pair.over_limit:
        return "Over the size limit: no pair fits, so this is the seed with its best partner"
    if pair.target is not None and not pair.target_met:
        return f"Target {pair.target:g} not met: this is the tightest pair found"
    return ""


def passenger(pair: Pair) -> str:
    """A warning for a pair that is joined to its seed, but is not about it."""
    share = _ties.own_share(pair, pair.seed)
    if share is None:
        return "The seed is not in this pair"
    if share >= min(0.1, (1 - pair.ratio) / 2):
        return ""
    return f"Only {percent(share)} of the seed’s own ties cross"


def differences(pair: Pair, rival: Pair) -> tuple[set[Hashable], set[Hashable], set[Hashable]]:
    """The members only in `pair`, those only in `rival`, and those on opposite sides."""
    ours, theirs = {*pair.left, *pair.right}, {*rival.left, *rival.right}
    swapped = (set(pair.left) & set(rival.right)) | (set(pair.right) & set(rival.left))
    return ours - theirs, theirs - ours, swapped


def comparison(question: Question, pair: Pair, rival: Pair, rival_method: str) -> str:
    added, dropped, swapped = map(len, differences(pair, rival))
    counts = [(added, "added"), (dropped, "dropped"), (swapped, "changed side")]
    change = ", ".join(f"{count:,} {what}" for count, what in counts if count) or "the same pair"
    return (
        f"{METHODS[rival_method].label} → {METHODS[question.method].label}: "
        f"{symbol(question.dataset)} {rival.ratio:.3f} → {pair.ratio:.3f}; {change}"
    )


def raw_series(question: Question) -> str:
    if question.method == "clsz":
        return "pairs of clusters"
    evolving = question.dataset.directed and question.method == "paper"
    return "evolving sets" if evolving else "raw sweep"


def walk(pair: Pair) -> str:
    return "walk on the semi-double cover" if pair.graph.directed else "walk (σ∘p)"


def period(question: Question) -> str:
    return _values.span(question.years) if question.years else question.dataset.period


def _group(dataset: Dataset, pair: Pair, rows: Rows) -> str:
    """The seed or the heaviest member by name, and the rest by number."""
    graph, words = pair.graph, dataset._wording
    seed = graph.index(pair.seed)
    named = [seed, *(row for row in rows[:2] if row != seed)] if seed in rows else list(rows[:2])
    names = [
        f"{words.place.capitalize()} {n}" if n.isdigit() else n for n in map(graph._name, named)
    ]
    if len(rows) == 1:
        return names[0]
    if dataset.directed and seed not in rows and (len(rows) > 2 or "," in names[0]):
        return f"{len(rows):,} {words.places}"
    first = f"{names[0]}," if "," in names[0] else names[0]
    rest = names[1] if len(rows) == 2 else f"{len(rows) - 1:,} other {words.places}"
    return f"{first} and {rest}"


def _round(value: float) -> str:
    return number(float(f"{value:.3g}") if value >= 10_000 else value)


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
