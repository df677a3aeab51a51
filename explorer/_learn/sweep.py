"""Algorithm 1's last loop: the set grows until its ratio meets the target."""

from collections.abc import Iterator

from twosides.algorithms._seam import ROUNDING

from .curves import simplified_pagerank, sweep_of
from .pictures import Line, Mark, Plot, cut_and_volume, network, sides_of
from .topic import Knob, Setup, Step, Topic

EPSILON = 1e-9  # so small that the order is that of the exact PageRank
_LEGEND = [("curve", "sets tried"), ("ghost", "sets not tried"), ("target", "target")]


def _steps(setup: Setup) -> Iterator[Step]:
    sketch, target = setup.sketch, setup.knobs["target"]
    p, _ = simplified_pagerank(sketch, setup.knobs["alpha"], EPSILON)
    sweep = sweep_of(sketch, p)
    sides, end = sides_of(sweep.order), sketch.graph.volume
    x, y = sweep.volumes[1:].tolist(), sweep.ratios[1:].tolist()
    ranks = {node: str(rank) for rank, node in enumerate(sides, 1)}

    def step(says: str, size: int, tried: int) -> Step:
        members = sweep.order[:size]
        lines = [
            Line("target", [0, end], [target, target]),
            Line("ghost", x, y),
            Line("curve", x[:tried], y[:tried]),
        ]
        marks = [
            Mark(f"{side}{' chosen' if i + 1 == size else ''}", x[i], y[i], node)
            for i, (node, side) in enumerate(list(sides.items())[:tried])
        ]
        pictures = (
            network(sketch, sides_of(members), title="The graph G, with ranks", notes=ranks),
            Plot("The sweep", "volume of the set", "ratio β", end, 1, lines, marks, _LEGEND),
        )
        if not size:
            return Step(says, pictures, ['"rank by" {(σ∘p)(u) // d(u)} = {"paint" // "edges"}'])
        cut, volume = cut_and_volume(sketch, members)
        sign = "≤" if y[size - 1] <= target + ROUNDING else ">"
        formula = 'β = {"wasted" // "volume"} = {$cut // $volume} = $ratio ' + sign + " $target"
        facts = {"cut": cut, "volume": volume, "ratio": y[size - 1], "target": target}
        return Step(says, pictures, [formula], facts)

    yield step(
        "Rank the nodes by simplified paint per edge, so that a node does not come first just for "
        "having many edges. Each will join on the side of the copy that kept its paint.",
        0,
        0,
    )
    for size, (node, side) in enumerate(sides.items(), 1):
        joins = f"Number {size}, *{node}*, joins on the {side}."
        if y[size - 1] <= target + ROUNDING:
            says = (
                f"{joins} The ratio meets the target, so the sweep stops and answers with this "
                "pair. Move the target to see where else it would stop."
            )
            yield step(says, size, size)
            return
        change = y[size - 1] - sweep.ratios[size - 1]
        trend = "stays at" if abs(change) < 1e-9 else "falls to" if change < 0 else "rises to"
        trend = "starts at" if size == 1 else trend
        yield step(f"{joins} The ratio {trend} {y[size - 1]:.3f}, above the target.", size, size)
    yield step(
        "No set meets the target. The answer is then the lowest point of the curve, marked as "
        "“target not met”.",
        sweep.best,
        len(sides),
    )


TOPIC = Topic(
    "sweep",
    "Sweep",
    "There are far too many pairs to try them all, but the paint says which few are worth a try. "
    "Rank the nodes, add them one at a time, and stop at the first set whose ratio meets the "
    "target. The explorer draws this same plot beside its map.",
    _steps,
    knobs=(
        Knob("target", "Target (β)", tuple(i / 20 for i in range(1, 20)), 0.15),
        Knob("alpha", "Share that dries (α)", (0.01, 0.02, 0.05, 0.1, 0.2, 0.5), 0.1),
    ),
    pause=2.0,
)
