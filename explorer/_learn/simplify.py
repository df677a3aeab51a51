"""Why a set of low conductance is not enough, and what σ does about it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from twosides.algorithms import conductance, simplify
from twosides.algorithms._seam import Vertex
from twosides.datasets._seam import counted

from .curves import NOISE, sweep_of
from .pictures import Bars, CoverPicture, Legend, bars, cover, network, on_side, sides_of
from .sketch import Sketch
from .topic import ODD_CYCLE, Knob, Setup, Step, Topic, listed, odd_cycle_told
from .two_sides import ratio_of


def _least_leaky(sketch: Sketch, order: list[Vertex]) -> tuple[list[Vertex], float]:
    """The sweep set that ordinary local clustering would choose in H, and its conductance."""
    # The last set may be all of H, which has no conductance.
    sizes = range(1, min(len(order), int(np.count_nonzero(sketch.degrees)) - 1) + 1)
    leak, size = min((round(conductance(sketch.cover, order[:size]), 12), size) for size in sizes)
    return order[:size], leak


def _steps(setup: Setup) -> Iterator[Step]:
    sketch, seed = setup.sketch, setup.sketch.seed
    p = sketch.pagerank(setup.knobs["alpha"], sketch.start)
    kept = simplify(p)

    def painted(stacks: list[Bars], legend: Legend, members: Sequence[Vertex] = ()) -> CoverPicture:
        return cover(sketch, members, stacks=stacks, top=float(p.max()), root=True, legend=legend)

    before, after = [("dry", "PageRank p")], [("dry", "simplified: σ∘p")]
    both, cycle = int(np.count_nonzero(p.min(axis=0) > NOISE)), sketch.odd_cycle()
    yield Step(
        "This is the dry paint, p, had we pushed for ever. "
        + (
            f"{odd_cycle_told(cycle)} It brings paint back on the wrong row, which leaves "
            f"{counted(both, 'node')} with paint on both copies."
            if cycle
            else f"No node has paint on both copies. That takes an odd cycle, {ODD_CYCLE}, and "
            "none is in reach. Add edges that make one, such as a triangle."
        ),
        [network(sketch, lit=list(pairwise(cycle))), painted([bars("dry", p)], before)],
        ["p = pr(α, seed)"],
    )

    members, leak = _least_leaky(sketch, sweep_of(sketch, p).order)
    twice = on_side(sides_of(members), "both")
    yield Step(
        "Ordinary clustering adds copies in order of paint per edge, and keeps the set that leaks "
        "least. "
        + (
            f"That set holds both copies of {listed(twice)}. No node can be on both sides, so it "
            "is no pair, however little it leaks."
            if twice
            else "Here that set holds no node twice, but nothing promised so."
        ),
        [network(sketch, sides_of(members)), painted([bars("dry", p)], before, members)],
        ["Φ(S) = $conductance", '"nodes on both sides:" $twice'],
        {"conductance": leak, "twice": len(twice)},
    )

    first, second = p[:, sketch.row(seed)]
    yield Step(
        "Paint on the first copy is a vote for left, and on the second a vote for right. Let "
        "opposite votes cancel: take from both copies as much as the lighter one has.",
        [
            network(sketch, marked=seed),
            painted(
                [bars("owed", p), bars("dry", kept, labelled=False)],
                [("owed", "cancels"), ("dry", "remains")],
            ),
        ],
        [
            "(σ∘p)(u_1) = max(0, p(u_1) − p(u_2))",
            f"(σ∘p)({seed}_1) = $first − $second = $kept",
        ],
        {"first": first, "second": second, "kept": kept[0, sketch.row(seed)]},
    )

    sweep = sweep_of(sketch, kept)
    yield Step(
        "Now each node has paint on one copy at most, so it has chosen a side. A node whose votes "
        "were nearly even keeps almost nothing, and will be the last to be picked.",
        [network(sketch, sides_of(sweep.order), lit=()), painted([bars("dry", kept)], after)],
        ['"paint that remains:" $mass'],
        {"mass": float(kept.sum())},
    )

    members = sweep.order[: sweep.best]
    yield Step(
        "Add copies in order of paint per edge again. Now no set can hold a node twice, so each "
        "is a true pair, and its conductance is its β. This one leaks least.",
        [network(sketch, sides_of(members)), painted([bars("dry", kept)], after, members)],
        ["Φ(S) = $conductance", "β(L, R) = $ratio"],
        {
            "conductance": conductance(sketch.cover, members),
            "ratio": ratio_of(sketch, sides_of(members)),
        },
    )

    late, early = simplify(sketch.walked(p)), sketch.walked(kept)
    yield Step(
        "The proof leans on this fact. Let W be a step of the walk that spreads the paint. "
        "Stepping and then cancelling never leaves more on a copy than cancelling and then "
        "stepping: every bar fits its outline.",
        [
            network(sketch),
            painted(
                [bars("dry", late), bars("outline", early, labelled=False)],
                [("dry", "step, then cancel"), ("outline", "cancel, then step")],
            ),
        ],
        ["σ∘(p W) ≤ (σ∘p) W", '"copies that break this:" $broken'],
        {"broken": int(np.count_nonzero(late > early + NOISE))},
    )


TOPIC = Topic(
    "simplify",
    "Simplify",
    "Every pair is a set in H, but not every set in H is a pair: it may hold both copies of a "
    "node. The simplify operator σ lets the paint on a node’s two copies cancel, so that every "
    "set we go on to try is a pair.",
    _steps,
    knobs=(Knob("alpha", "Share that dries (α)", (0.01, 0.02, 0.05, 0.1, 0.2, 0.5), 0.05),),
)
