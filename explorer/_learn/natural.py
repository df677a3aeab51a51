"""Why the lowest ratio is not yet an answer about the seed. This is our addition to the paper."""

from collections.abc import Iterator

from twosides.algorithms import InputError, Pair, find_pair, natural_pair
from twosides.algorithms._seam import factors

from .pictures import Line, Mark, Plot, Sides, network
from .topic import Setup, Step, Topic

_LEGEND = [("curve", "tightest pair of each size"), ("left", "the two answers")]
_SCORE = '"score" = "stay" · ∛("tight" · "own") · √"cohesion" / "members"^"0.08"'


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

    def step(name: str, says: str, formula: str, **facts: float) -> Step:
        marks = [
            Mark(f"left{' chosen' * (key == name)}", pair.volume, pair.ratio, key)
            for key, pair in answers.items()
            if key == name or tightest != natural
        ]
        graph = network(sketch, _sides(answers[name]), title=f"The {name} pair")
        return Step(says, [graph, _plot(sketch.graph.volume, [frontier], marks)], [formula], facts)

    def compared(name: str) -> tuple[str, dict[str, float]]:
        formula = f'"{name}:" "tightest" = $tightest, "natural" = $natural'
        return formula, {"tightest": getattr(theirs, name), "natural": getattr(ours, name)}

    yield step(
        "tightest",
        f"This is the tightest pair that holds *{seed}*, with {theirs.members} members. A ratio "
        "falls whenever a tighter pair is added, even one that has little to do with the seed.",
        "β = $ratio",
        ratio=tightest.ratio,
    )
    formula, facts = compared("cohesion")
    parted = "falls apart almost for free" if theirs.cohesion < 0.2 else "holds together"
    yield step(
        "tightest",
        "Cohesion asks whether the green edges make one piece. It is 1 for a star, and near 0 for "
        f"two pairs joined by a thread. The tightest pair {parted}.",
        formula,
        **facts,
    )
    formula, facts = compared("stay")
    yield step(
        "natural",
        f"Stay asks whether a walk from *{seed}* goes on crossing for three steps, beyond what "
        f"chance would give. Own asks how much of *{seed}* itself crosses. Far members add "
        "to neither.",
        formula,
        **facts,
    )
    formula, facts = compared("score")
    verdict = (
        "Here the tightest pair is natural too. Try the graph “Two pairs and a thread”."
        if natural == tightest
        else f"Its β is {natural.ratio:.3f} against {tightest.ratio:.3f}, but it is about *{seed}*."
    )
    last = step(
        "natural",
        f"The natural pair has the best score, in which every member has a small price. {verdict}",
        formula,
        **facts,
    )
    yield Step(last.says, last.pictures, [_SCORE, formula], facts)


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
