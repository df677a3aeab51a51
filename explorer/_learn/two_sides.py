"""What β measures: build a pair node by node, spoil it, then try your own."""

from collections.abc import Iterator
from dataclasses import replace

from scipy.sparse.csgraph import breadth_first_order

from twosides.algorithms import find_pair, ratio
from twosides.datasets._seam import counted

from .pictures import Sides, Tally, edge_kind, lifted, network, on_side, sides_of
from .sketch import Sketch
from .topic import Setup, Step, Topic, listed, odd_cycle_told

_LEGEND = [("across", "crosses to the other side"), ("wasted", "wasted: same side, or outside")]


def best_sides(sketch: Sketch) -> dict[str, str]:
    """The sides of the best pair that the library finds around the seed."""
    pair = find_pair(sketch.graph, sketch.seed)
    return sides_of(lifted(pair.left, pair.right))


def ratio_of(sketch: Sketch, sides: Sides) -> float:
    return ratio(sketch.graph, on_side(sides, "left"), on_side(sides, "right"))


def _steps(setup: Setup) -> Iterator[Step]:
    sketch, seed = setup.sketch, setup.sketch.seed
    best = best_sides(sketch)
    lowest = ratio_of(sketch, best)
    rows = breadth_first_order(sketch.graph.to_scipy(), sketch.row(seed))[0]
    near = [sketch.nodes[row] for row in rows]

    sides = {seed: "left"}
    yield _step(
        sketch,
        sides,
        "Each circle is a node, such as a country. Each line is an edge: a tie between two nodes, "
        f"such as a war. Start with *{seed}*, the seed (★), on the left. Each square is one of its "
        "edges. None crosses to the other side yet, so β is 1.",
    )
    joining = [node for node in near[1:] if node in best]
    for node in joining:
        sides = sides | {node: best[node]}
        kinds = _kinds(sketch, sides, node)
        says = (
            f"Put *{node}* on the {best[node]}. It has {counted(len(kinds), 'edge')}, with "
            f"{kinds.count('across')} to the other side. Such an edge turns a square green at "
            "each end."
        )
        if node == joining[-1]:
            says = (
                f"With *{node}* on the {best[node]}, this is the best pair that the search finds: "
                f"{listed(on_side(sides, 'left'))} against {listed(on_side(sides, 'right'))}. "
                f"It wastes {lowest:.0%} of its squares."
            )
            inside = frozenset(edge for edge in sketch.edges if best.keys() >= set(edge))
            if cycle := replace(sketch, edges=inside).odd_cycle():
                says += f" {odd_cycle_told(cycle)} Its edges cannot all cross."
        yield _step(sketch, sides, says, node)

    turned = joining[0]
    spoilt = best | {turned: "left" if best[turned] == "right" else "right"}
    says = f"What if *{turned}* changes sides? An edge within a side is wasted at both ends."
    yield _step(sketch, spoilt, f"{says} {_against(sketch, spoilt, lowest)}", turned)
    if outsider := next((node for node in near if node not in best), None):
        larger = min(
            (best | {outsider: side} for side in ("left", "right")),
            key=lambda sides: ratio_of(sketch, sides),
        )
        says = f"What if *{outsider}* joins? All its edges now count, even those to outsiders."
        yield _step(sketch, larger, f"{says} {_against(sketch, larger, lowest)}", outsider)

    own = {seed: "left"} if setup.sides is None else setup.sides
    says = "Your turn: click a node to put it on the left, again for the right, again to drop it."
    yield _step(sketch, own, f"{says} {_against(sketch, own, lowest)}", best=lowest)


def _against(sketch: Sketch, sides: Sides, lowest: float) -> str:
    gap = ratio_of(sketch, sides) - lowest
    if gap < -1e-9:
        return f"This beats the {lowest:.3f} of the search, which keeps to pairs around the seed."
    if gap < 1e-9:
        return "This is as good as the best pair."
    return f"This is {gap:.3f} worse than the best pair."


def _kinds(sketch: Sketch, sides: Sides, node: str) -> list[str]:
    return sorted(edge_kind(sketch, sides, *edge) for edge in sketch.edges if node in edge)


def _step(
    sketch: Sketch, sides: Sides, says: str, marked: str = "", best: float | None = None
) -> Step:
    members = [*on_side(sides, "left"), *on_side(sides, "right")]
    columns = [(node, sides[node], _kinds(sketch, sides, node)) for node in members]
    squares = [kind for _, _, kinds in columns for kind in kinds]
    facts = {
        "wasted": squares.count("wasted"),
        "volume": len(squares),
        "ratio": ratio_of(sketch, sides),
    }
    share = "{$wasted // $volume} = " if squares else ""
    formulas = [
        'β = 1 − {2 e(L, R) // vol(L ∪ R)} = {"wasted" // "all squares"} = ' + share + "$ratio"
    ]
    if best is not None:
        facts["best"] = best
        formulas.append('"the best pair has" β = $best')
    tally = Tally("The edges of each member, one square each", columns, _LEGEND)
    return Step(
        says, [network(sketch, sides, marked=marked), tally], formulas, facts, best is not None
    )


TOPIC = Topic(
    "two-sides",
    "Two sides",
    "We look for two groups, left (L) and right (R), that deal mostly with each other, like two "
    "camps in a war. Count every edge of every member: that total is the pair’s volume. The ratio "
    "β is the share of it that fails to cross between the sides, so 0 is perfect and 1 is worst.",
    _steps,
    picks_sides=True,
    pause=3.0,
)
