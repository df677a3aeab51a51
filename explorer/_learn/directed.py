"""The semi-double cover, the evolving set process on it, and why σ cannot be used there."""

from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np

from twosides.algorithms import evolving_sets, simplify
from twosides.algorithms._seam import Vertex

from .double_cover import SET_LEGEND
from .pictures import (
    Sides,
    bars,
    copy_name,
    cover,
    cut_and_volume,
    lifted,
    network,
    on_side,
    sides_of,
)
from .sketch import ONE_ARC, Sketch
from .topic import Knob, Setup, Step, Topic, listed
from .two_sides import best_sides, ratio_of

ROUNDS = 8
_LEGEND = [("dry", "chance q of a step into the last set"), ("threshold", "random threshold")]


def _steps(setup: Setup) -> Iterator[Step]:
    sketch = setup.sketch
    arc = [min(edge for edge in sketch.edges if sketch.seed in edge)]
    u, v = arc[0]
    yield Step(
        f"An arc is an edge with a direction. The one from *{u}* to *{v}* becomes just one edge, "
        f"from *{u}₁* to *{v}₂*. Read the first copy as “sends” and the second as “receives”, "
        "and the cover keeps the direction.",
        [network(sketch, lit=arc), cover(sketch, lit=arc)],
        ['u → v "becomes" u_1 v_2'],
    )
    yield _pair(
        sketch,
        best_sides(sketch) if setup.sides is None else setup.sides,
        "A pair is again one set. Its flow ratio F counts the arcs out of L and into R, and is "
        "the share that does not run from L to R. Click nodes to try other pairs.",
        yours=True,
    )
    yield from _evolution(sketch, int(setup.knobs["run"]))
    yield from _counterexample()


def _pair(sketch: Sketch, sides: Sides, says: str, yours: bool = False) -> Step:
    members = lifted(on_side(sides, "left"), on_side(sides, "right"))
    cut, volume = cut_and_volume(sketch, members)
    share = "{$cut // $volume} = " if volume else ""
    return Step(
        says,
        [network(sketch, sides), cover(sketch, members, legend=SET_LEGEND)],
        ['F(L, R) = {"edges that leave S" // vol(S)} = ' + share + "$ratio"],
        {"cut": cut, "volume": volume, "ratio": ratio_of(sketch, sides)},
        yours,
    )


def _evolution(sketch: Sketch, run: int) -> Iterator[Step]:
    sends = sketch.degrees[0, sketch.row(sketch.seed)] > 0
    sets = evolving_sets(
        sketch.graph, sketch.seed, ROUNDS, side="left" if sends else "right", rng=run
    )
    start = sets[0]
    pairs = [
        {node: side for node, side in sides_of(each.members).items() if side != "both"}
        for each in sets
    ]
    ratios = [round(ratio_of(sketch, pair), 12) for pair in pairs]
    counts = [cut_and_volume(sketch, each.members) for each in sets]
    leaks = [round(cut / volume, 12) for cut, volume in counts]
    yield Step(
        f"The evolving set process starts with the set S = {{{copy_name(start.walker)}}} and a "
        "walker (the ring) on it. Each round, every copy works out its chance q that one lazy "
        "step, which stays put half the time, would end in S.",
        [
            network(sketch, sides_of(start.members), lit=()),
            cover(sketch, start.members, lit=(), marked=start.walker),
        ],
        ['q(y) = {1 // 2} [y ∈ S] + {1 // 2} {"edges from y into S" // d(y)}'],
    )
    for number, (last, now) in enumerate(pairwise(sets), 1):
        inside = np.array([vertex in last.members for vertex in sketch.cover.labels], np.float64)
        chances = (sketch.walk @ inside).reshape(2, -1)
        walker = f"{'stays on' if now.walker == last.walker else 'moves to'} "
        changes = [
            _moved(now.members - last.members, "in"),
            _moved(last.members - now.members, "out"),
        ]
        yield Step(
            f"Round {number}: the walker {walker}{copy_name(now.walker)}, and a threshold is drawn "
            "at random below its bar. The new set is every copy whose bar reaches the line. "
            + (" ".join(filter(None, changes)) or "Nothing changes."),
            [
                network(sketch, sides_of(now.members), lit=()),
                cover(
                    sketch,
                    now.members,
                    marked=now.walker,
                    stacks=[bars("dry", chances, labelled=False)],
                    threshold=now.threshold,
                    legend=_LEGEND,
                ),
            ],
            [
                'S = "all" y "with" q(y) ≥ $threshold',
                '"its leak:" {cut(S) // vol(S)} = {$cut // $volume} = $leak',
                '"without nodes that it holds twice:" F = $paired',
            ],
            dict(zip(("cut", "volume"), counts[number], strict=True))
            | {"threshold": now.threshold, "leak": leaks[number], "paired": ratios[number]},
        )
    best, tightest = ratios.index(min(ratios)), leaks.index(min(leaks))
    says = (
        "A set becomes a pair once we drop each node that it holds twice. The lowest F, "
        f"{ratios[best]:.3f}, first came {f'in round {best}' if best else 'at the start'}. "
    )
    if leaks[tightest] < ratios[best]:
        twice = on_side(sides_of(sets[tightest].members), "both")
        says += (
            f"Round {tightest} leaked only {leaks[tightest]:.3f}, but held {listed(twice)} twice: "
            f"its pair has F = {ratios[tightest]:.3f}. "
        )
    says += "The process is random, so try another run."
    yield _pair(sketch, pairs[best], says)


def _moved(vertices: Collection[Vertex], way: str) -> str:
    return f"{way.title()}: {', '.join(sorted(map(copy_name, vertices)))}." if vertices else ""


def _counterexample() -> Iterator[Step]:
    sketch = ONE_ARC
    p = np.array([[0.5, 0.0], [0.5, 0.0]])
    late, early = simplify(sketch.walked(p)), sketch.walked(simplify(p))
    graph = network(sketch, title="The paper’s counterexample", editable=False)
    facts = {"late": float(late[1, 1]), "early": float(early[1, 1])}
    yield Step(
        "Why not push and simplify, as before? That proof needs “step, then cancel” never to "
        "leave more than “cancel, then step”. Try it on one arc, with half the paint on each copy "
        "of *a*.",
        [graph, cover(sketch, stacks=[bars("dry", p)], top=0.5, legend=[("dry", "paint p")])],
        ['"is" σ∘(p W) ≤ (σ∘p) W "?"'],
    )
    stacks = [bars("dry", late), bars("outline", early, labelled=False)]
    legend = [("dry", "step, then cancel"), ("outline", "cancel, then step: none anywhere")]
    yield Step(
        "Cancel first, and all the paint is gone. Step first, and *a₁* passes paint to *b₂*, but "
        "*a₂* has no edge to *b₁* to match it. The inequality fails at *b₂*, which is why the "
        "paper turns to evolving sets.",
        [graph, cover(sketch, marked=("b", 2), stacks=stacks, top=0.5, legend=legend)],
        ["(σ∘(p W))(b_2) = $late", "((σ∘p) W)(b_2) = $early"],
        facts,
    )


TOPIC = Topic(
    "directed",
    "Directed",
    "When edges have a direction, we want senders L and receivers R, with the flow running from "
    "L to R. The semi-double cover turns such a pair into one set. Cancelling paint is not safe "
    "there, so a random process grows the set.",
    _steps,
    knobs=(Knob("run", "Random run", tuple(range(1, 21)), 4),),
    directed=True,
    picks_sides=True,
    pause=4.0,
)
