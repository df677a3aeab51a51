"""The double cover turns a pair into one set, whose conductance is the pair's β."""

from collections.abc import Iterator

from twosides.algorithms import conductance
from twosides.datasets._seam import counted

from .pictures import Sides, cover, cover_edges, cut_and_volume, lifted, network, on_side
from .sketch import Sketch
from .topic import Setup, Step, Topic
from .two_sides import best_sides, ratio_of

SET_LEGEND = [("across", "stays inside the set"), ("wasted", "leaves the set")]


def _steps(setup: Setup) -> Iterator[Step]:
    yield from _construction(setup.sketch)
    sketch, best = setup.sketch, best_sides(setup.sketch)
    members = lifted(on_side(best, "left"), on_side(best, "right"))
    cut, volume = cut_and_volume(sketch, members)
    yield Step(
        "Take a pair in G. In H, choose the first copy of each left node and the second copy of "
        "each right node. The two groups have become one set, S.",
        [network(sketch, best, lit=()), cover(sketch, members, lit=())],
        ["S = L_1 ∪ R_2"],
    )
    yield _compared(
        sketch,
        best,
        "An edge that crosses the pair stays inside S, and every wasted edge leads out of it. "
        f"The members of S have {volume} edge ends, with {cut} leading out. That share is the "
        "conductance Φ of S: how much it leaks.",
    )
    yield _compared(
        sketch,
        best if setup.sides is None else setup.sides,
        "So β and Φ count the same thing, and a tight pair is a set that hardly leaks. "
        "Your turn: click nodes of G to change their sides, and try to make the two differ.",
        yours=True,
    )


def _construction(sketch: Sketch) -> Iterator[Step]:
    seed, edges = sketch.seed, cover_edges(sketch)
    own = [edge for edge in edges if seed in edge]
    other = next(v for u, v in own if u == seed)
    first = [(seed, other), (other, seed)]
    yield Step(
        f"Make two copies of each node. Read *{seed}₁* as “*{seed}* is on the left”, and "
        f"*{seed}₂* as “*{seed}* is on the right”.",
        [network(sketch), cover(sketch, only=())],
        ['u "becomes" u_1 "and" u_2'],
    )
    yield Step(
        f"The edge between *{seed}* and *{other}* becomes two edges: *{seed}₁* to *{other}₂*, and "
        f"*{other}₁* to *{seed}₂*. Both say that if one end is on the left, the other should be "
        "on the right.",
        [network(sketch, lit=first), cover(sketch, only=first, lit=first)],
        ['u v "becomes" u_1 v_2 "and" v_1 u_2'],
    )
    yield Step(
        f"Do the same for each edge of *{seed}*. Both copies get {counted(len(own) // 2, 'edge')}, "
        f"just as many as *{seed}* has.",
        [network(sketch, lit=own), cover(sketch, only=own, lit=own)],
        [f'"degree:" d({seed}_1) = d({seed}_2) = d({seed}) = $degree'],
        {"degree": len(own) // 2},
    )
    yield Step(
        "Do it for every edge, and H is complete. Each edge joins the top row to the bottom row, "
        "so a walk in H changes sides with every edge that it takes.",
        [network(sketch), cover(sketch)],
        ['"G has" $edges "edges, and H has" $doubled'],
        {"edges": sketch.graph.edges, "doubled": sketch.cover.edges},
    )


def _compared(sketch: Sketch, sides: Sides, says: str, yours: bool = False) -> Step:
    members = lifted(on_side(sides, "left"), on_side(sides, "right"))
    cut, volume = cut_and_volume(sketch, members)
    pictures = network(sketch, sides), cover(sketch, members, legend=SET_LEGEND)
    if not volume:
        says = "The pair has no edges, so there is nothing to count. Click a node that has some."
        return Step(says, pictures, yours=yours)
    facts = {
        "cut": cut,
        "volume": volume,
        "conductance": conductance(sketch.cover, members),
        "ratio": ratio_of(sketch, sides),
    }
    formulas = [
        'Φ(S) = {"edges that leave S" // vol(S)} = {$cut // $volume} = $conductance',
        "β(L, R) = $ratio",
    ]
    return Step(says, pictures, formulas, facts, yours)


TOPIC = Topic(
    "double-cover",
    "Double cover",
    "There are fast ways to find one group that few edges leave, but we want two groups with many "
    "edges between them. The double cover H is a graph made from G in which the second problem "
    "becomes the first: every pair in G is a single set in H.",
    _steps,
    picks_sides=True,
)
