"""Why the lowest ratio is not yet an answer about the seed. This is our addition to the paper."""

from collections.abc import Iterator

from twosides.algorithms import InputError, Pair, find_pair, natural_pair
from twosides.algorithms._seam import factors

from .pictures import Line, Mark, Plot, Sides, network
from .sketch import SKETCHES, Sketch
from .topic import Setup, Step, Topic

_LEGEND = [("curve", "tightest pair of each size"), ("left", "the two answers")]
_SCORE = '"score" = {"stay" · ∛("tight" · "own") · √"cohesion" // "members"^"0.08"}'


def _steps(setup: Setup) -> Iterator[Step]:
    sketch, seed = setup.sketch, setup.sketch.seed
    try:
        tightest, natural = find_pair(sketch.graph, seed), natural_pair(sketch.graph, seed)
    except InputError:
        says = (
            f"The seed *{seed}* has no edges, so it belongs to no pair. Add one, or pick another."
        )
        yield Step(says, [network(sketch), _plot(sketch.graph.volume, [], [])])
        return
    answers = {"tightest": tightest, "natural": natural}
    theirs, ours = factors(tightest), factors(natural)
    frontier = Line("curve", tightest.frontier.volumes.tolist(), tightest.frontier.ratios.tolist())

    same = _sides(tightest) == _sides(natural)

    def step(name: str, says: str, formulas: list[str], facts: dict[str, float]) -> Step:
        marks = [
            Mark(f"left{' chosen' if key == name else ''}", pair.volume, pair.ratio, key)
            for key, pair in answers.items()
            if key == name or not same
        ]
        graph = network(sketch, _sides(answers[name]), title=f"The {name} pair")
        return Step(says, [graph, _plot(sketch.graph.volume, [frontier], marks)], formulas, facts)

    def compared(*names: str) -> tuple[list[str], dict[str, float]]:
        lines = [f'"{n}: tightest" = ${n}_tightest, "natural" = ${n}_natural' for n in names]
        both = {"tightest": theirs, "natural": ours}
        return lines, {f"{n}_{key}": getattr(both[key], n) for n in names for key in both}

    def against(name: str) -> str:
        gap = round(getattr(ours, name), 3) - round(getattr(theirs, name), 3)
        return f"{abs(gap):.3f} {'more' if gap > 0 else 'less'} {name}" if gap else f"equal {name}"

    yield step(
        "tightest",
        f"This is the tightest pair that the search finds for *{seed}*, with {theirs.members} "
        "members. A ratio falls whenever a tighter pair is added, even one that has little to do "
        "with the seed.",
        ["β = $ratio"],
        {"ratio": tightest.ratio},
    )
    parted = "falls apart almost for free" if theirs.cohesion < 0.2 else "holds together"
    yield step(
        "tightest",
        "Cohesion asks whether the green edges make one piece. It is 1 for a star, and near 0 for "
        f"two pairs joined by a thread. The tightest pair {parted}.",
        *compared("cohesion"),
    )
    yield step(
        "natural",
        f"Stay asks whether a walk from *{seed}* goes on crossing for three steps, beyond what "
        f"chance would give. Own is the share of *{seed}*’s edges that cross. "
        + (
            "Here the two pairs are the same."
            if same
            else f"With {ours.members} members against {theirs.members}, the natural pair has "
            f"{against('stay')} and {against('own')}."
        ),
        *compared("stay", "own"),
    )
    lines, facts = compared("score")
    yield step(
        "natural",
        "The natural pair comes from a search for the best score, in which every member has a "
        "small price. "
        + (
            f"Here it is the tightest pair too. {_where_they_differ(sketch)}"
            if same
            else f"Its β is {natural.ratio:.3f}, against the tightest pair’s {tightest.ratio:.3f}."
        ),
        [_SCORE, *lines],
        facts,
    )


def _where_they_differ(sketch: Sketch) -> str:
    """What to try next: another seed of this graph if one will do, or else the lesson's graph."""
    graph, example = sketch.graph, SKETCHES[TOPIC.sketch]
    for node, degree in zip(sketch.nodes, sketch.degrees[0], strict=True):
        if degree and _sides(find_pair(graph, node)) != _sides(natural_pair(graph, node)):
            return f"To see them differ, make *{node}* the seed."
    if sketch.key == example.key:
        return "To see them differ, press “Undo edits”."
    return f"To see them differ, try the graph “{example.title}”."


def _sides(pair: Pair) -> Sides:
    return dict.fromkeys(map(str, pair.left), "left") | dict.fromkeys(map(str, pair.right), "right")


def _plot(volume: float, lines: list[Line], marks: list[Mark]) -> Plot:
    end = 1.1 * max(volume, 1)
    return Plot(
        "Ratio against size", "volume of the pair", "ratio β", end, 1, lines, marks, _LEGEND
    )


TOPIC = Topic(
    "natural",
    "Natural",
    "The paper looks for a low ratio. But whoever clicks a place wants that place’s own story, and "
    "the tightest pair may be mostly about others. So the explorer opens on the natural pair, "
    "which is our addition and is not in the paper.",
    _steps,
    sketch="thread",
)
