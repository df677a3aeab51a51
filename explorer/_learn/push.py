"""Algorithm 2, one `dcpush` at a time, beside the exact PageRank that it approaches."""

from collections.abc import Iterator

import numpy as np

from twosides.algorithms._seam import Floats, Vertex, pushes
from twosides.datasets._seam import counted

from .pictures import bars, copy_name, cover, cover_edges, network, sides_of
from .topic import Knob, Setup, Step, Topic

_LEGEND = [
    ("wet", "wet paint r"),
    ("dry", "dry paint p"),
    ("owed", "will dry here: pr(r)"),
    ("outline", "exact PageRank"),
]
_FORMULAS = [
    '"dry" $dry + "wet" $wet = $total',
    '"invariant:" p + pr(α, r) = pr(α, seed)',
    '"its largest error at any copy:" $error',
]


def _steps(setup: Setup) -> Iterator[Step]:
    sketch, alpha, epsilon = setup.sketch, setup.knobs["alpha"], setup.knobs["epsilon"]
    exact, edges = sketch.pagerank(alpha, sketch.start), cover_edges(sketch)

    def step(says: str, p: Floats, r: Floats, pushed: Vertex | None = None) -> Step:
        promised = p + sketch.pagerank(alpha, r)
        lit = [edge for edge in edges if pushed and edge[pushed[1] - 1] == pushed[0]]
        members = [pushed] if pushed else []
        stacks = [
            bars("wet", r),
            bars("owed", promised, 1, labelled=False),
            bars("dry", p, 1),
            bars("outline", exact, 1, labelled=False),
        ]
        top = float(exact.max())
        pictures = (
            network(sketch, sides_of(members), lit=lit),
            cover(sketch, members, lit=lit, stacks=stacks, top=top, root=True, legend=_LEGEND),
        )
        facts = {
            "error": round(float(np.abs(promised - exact).max()), 12),
            "dry": float(p.sum()),
            "wet": float(r.sum()),
            "total": round(float(p.sum() + r.sum()), 12),
        }
        return Step(says, pictures, _FORMULAS, facts)

    p, r = np.zeros_like(exact), sketch.start
    yield step(
        f"All the paint is wet, on *{sketch.seed}₁*. The outlines show where it would dry if we "
        "pushed for ever. Dry paint, plus what the wet paint will become, fills each outline "
        "exactly, and no push changes that.",
        p,
        r,
    )
    run = list(pushes(sketch.graph, sketch.seed, alpha, epsilon))
    for count, (vertex, p, after) in enumerate(run, 1):
        at = vertex[1] - 1, sketch.row(str(vertex[0]))
        wet, r = r[at], after
        yield step(
            f"Push {count}: {copy_name(vertex)} is wettest for its number of edges, with "
            f"{wet:.3f}. Of that, {alpha * wet:.3f} dries, {r[at]:.3f} stays wet, and "
            f"{r[at]:.3f} flows to its {counted(int(sketch.degrees[at]), 'neighbour')} in the "
            "other row.",
            p,
            r,
            vertex,
        )
    yield step(
        f"After push {len(run)}, every copy has less than ε = {epsilon:g} of wet "
        f"paint for each edge, so we stop. We pushed {np.count_nonzero(p)} of the {p.size} copies. "
        "The work depends on α and ε, and not on the size of the graph.",
        p,
        r,
    )


TOPIC = Topic(
    "push",
    "Push",
    "To find a set that hardly leaks, pour paint on the seed and see where it stays. A push takes "
    "one copy’s wet paint: the share α dries there, half of the rest stays wet, and half flows "
    "along its edges. The dry paint approaches the seed’s PageRank.",
    _steps,
    knobs=(
        Knob("alpha", "Share that dries (α)", (0.1, 0.15, 0.2, 0.3, 0.5), 0.2),
        Knob("epsilon", "Tolerance (ε)", (0.005, 0.01, 0.02, 0.05, 0.1), 0.01),
    ),
    pause=1.2,
)
