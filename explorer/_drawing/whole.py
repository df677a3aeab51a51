"""What the map shows of the main pairs."""

import numpy as np

from twosides.algorithms._seam import PairTies

from .._model.answer import Answer
from .._model.overview import COLOURED, Overview
from .._words import story, whole
from . import lines
from .palette import hue
from .scene import Scene, add_names, add_outline, blank_words, frame_of

_FAINT = 0.3  # the opacity of the fringe
_LEAST = 0.01  # of a side's heaviest: lighter fringe is left grey when the pairs show together


def main_scene(
    answer: Answer, overview: Overview, lit: int | None = None, *, arcs: bool = True
) -> Scene:
    """The first pairs together, or one alone. A place in two takes the colour of its larger
    part, and bears that pair's number first.
    """
    locator, shown = answer.locator, Scene([])
    numbers = range(len(overview.pairs))[:COLOURED] if lit is None else [lit]
    parts: dict[int, tuple[bool, float, str, int]] = {}
    named: dict[int, tuple[int, list[int]]] = {}
    for number in numbers:
        pair = overview.pairs[number]
        ties, places = PairTies(pair), locator.of_rows(pair.graph)
        for (rows, across), core, tint in zip(
            ties.ranked, ties.cores, hue(overview.colours[number]), strict=True
        ):
            members = places[rows], np.isin(rows, core), across
            worth = members[1] | (across >= (_LEAST * across[0] if lit is None else 0))
            for place, is_core, weight in zip(
                *(one[worth].tolist() for one in members), strict=True
            ):
                if place >= 0:
                    part = is_core, weight, tint, number
                    parts[place] = max(parts.get(place, part), part)
        for nodes in whole.leading(pair, 2, 0.4) if lit is None else whole.leading(pair, 5):
            for rank, place in enumerate(locator.numbers(nodes).tolist()):
                first, among = named.get(place, (rank, []))
                named[place] = min(first, rank), [*among, number]
        if arcs:
            heaviest = ties.crossing(1 if lit is None else 5)
            widths = lines.line_widths(heaviest.weight) if lit is not None else np.array([2.2])
            ends = np.array([heaviest.source, heaviest.target])
            shown.arcs += lines.between(locator, pair.graph, ends, widths, lines.STRONG)
    shown.left, shown.tints = list(parts), [tint for _, _, tint, _ in parts.values()]
    shown.opacity = [1 if is_core else _FAINT for is_core, *_ in parts.values()]
    for place, (_, among) in sorted(named.items(), key=lambda item: item[1][0]):
        marks = "".join(map(mark, dict.fromkeys([parts[place][3], *among])))
        add_names(shown, answer, [place], "main", f"{marks} {{}}")
    shown.frame = frame_of(locator, [place for place in parts if parts[place][0]])
    dataset = answer.question.dataset
    sides = story.side_names(dataset) if dataset.directed else ("One side", "The other")
    shown.legend += list(zip(("dark", "light"), sides, strict=True)) if parts else []
    middle = [node for node in overview.between if set(locator.numbers([node])) & parts.keys()]
    add_outline(shown, answer, "dashed", "Receives in one pair, sends in another", middle)
    if not answer.has_data.all():
        shown.legend.append(("blank", blank_words(answer)))
    return shown


def mark(number: int) -> str:
    return chr(ord("❶") + number) if number < 10 else f"{number + 1}."
