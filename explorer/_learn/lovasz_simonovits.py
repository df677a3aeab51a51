"""The curve behind the proof: how it flattens, the chord inequality, and the envelope."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twosides.datasets._seam import counted

from .curves import Sweep, simplified_pagerank, sweep_of
from .pictures import Legend, Line, Mark, Plot, cut_and_volume, network, sides_of
from .sketch import EXPANDER, Sketch
from .topic import Knob, Setup, Step, Topic

_TIMES = (0, 1, 2, 4, 8, 16)
_TINY_ALPHA = 1e-4
_MOST_ROUNDS = 20_000  # the envelope holds for every t, and this many suffice to pick a good one
_EVEN, _GAP = ("even", "evenly spread"), ("gap", "widest gap")


def _steps(setup: Setup) -> Iterator[Step]:
    sketch, alpha, epsilon = setup.sketch, setup.knobs["alpha"], setup.knobs["epsilon"]
    yield from _mixing(sketch)

    p, r = simplified_pagerank(sketch, alpha, epsilon)
    sweep, residual = sweep_of(sketch, p), sweep_of(sketch, r)
    legend = [("curve", "simplified PageRank p"), _EVEN]
    yield Step(
        "The paper draws the curve of the simplified PageRank, which we now call p. Paint that "
        "cancels is gone, so this one flattens towards zero and not towards the dotted line. Each "
        "dot is a set that the sweep tries.",
        [network(sketch), _plot(sweep, [sweep.line("curve")], _dots(sweep), legend)],
        ['"paint that remains:" p[vol(H)] = $mass'],
        {"mass": sweep.at(sweep.end)},
    )
    size = min(setup.point or 3, len(sweep.order))
    yield _chord(sketch, alpha, sweep, residual, size, yours=True)
    yield _chord(sketch, alpha, sweep, residual, sweep.best, yours=False)
    yield _envelope(sketch, alpha, epsilon, own=True)
    yield _envelope(EXPANDER, _TINY_ALPHA, epsilon, own=False)


def _plot(
    sweep: Sweep, lines: list[Line], marks: list[Mark], legend: Legend, top: float = 1.0
) -> Plot:
    even = Line("even", [0, sweep.end], [0, 1])
    labels = "The Lovász–Simonovits curve", "volume x of a set in H", "most paint it can hold"
    return Plot(*labels, sweep.end, top, [even, *lines], marks, legend)


def _dots(sweep: Sweep, chosen: int = 0) -> list[Mark]:
    return [
        Mark(
            f"{side}{' chosen' if size == chosen else ''}",
            sweep.volumes[size],
            sweep.mass[size],
            "",
            size,
        )
        for size, side in enumerate(sides_of(sweep.order).values(), 1)
    ]


def _bend(sweep: Sweep) -> tuple[int, float]:
    """The size of the sweep set that lies furthest above the even line, and how far."""
    gaps = sweep.mass - sweep.volumes / sweep.end
    return int(gaps.round(12).argmax()), max(0.0, float(gaps.max()))


def _mixing(sketch: Sketch) -> Iterator[Step]:
    earlier: list[Line] = []
    legend = [("curve", "this graph"), ("rival", "an expander, to scale"), _EVEN, _GAP]
    for time in _TIMES:
        sweep, rival = (sweep_of(s, s.walked(s.start, time)) for s in (sketch, EXPANDER))
        (size, bend), (_, rival_bend) = _bend(sweep), _bend(rival)
        if time == 0:
            says = (
                "All the paint is on the seed, so a tiny set holds everything and the curve shoots "
                "up to 1. Paint spread evenly over all edges would give the dotted line."
            )
        elif time == 1:
            says = (
                "In one step of the walk, half of each copy’s paint flows to its neighbours, and "
                "the curve sinks. For comparison, the same walk runs on an expander: a graph in "
                "which every set leaks a lot."
            )
        elif bend > 2 * rival_bend + 0.02:
            says = (
                f"After {time} steps the expander’s curve is much the flatter. Ours is still bent, "
                "because paint is slow to leak out of the coloured set."
            )
        else:
            says = f"After {time} steps the paint has spread further. The curve can never rise."
        sides = sides_of(sweep.order[:size])
        if "both" in sides.values():
            says += " A node in two colours has both copies in the set."
        x, y = sweep.volumes[size], sweep.mass[size]
        lines = [
            *earlier,
            rival.line("rival", sweep.end / rival.end),
            Line("gap", [x, x], [y - bend, y]),
            sweep.line("curve"),
        ]
        yield Step(
            says,
            [
                network(sketch, sides, title="The set at the widest gap", lit=()),
                _plot(sweep, lines, [], legend),
            ],
            [
                f'"widest gap after" $time "step{"s" * (time != 1)}:" $bend',
                '"on the expander:" $expander',
            ],
            {"time": time, "bend": bend, "expander": rival_bend},
        )
        earlier.append(sweep.line("ghost"))


def _chord(
    sketch: Sketch, alpha: float, sweep: Sweep, residual: Sweep, size: int, yours: bool
) -> Step:
    members = sweep.order[:size]
    cut, volume = cut_and_volume(sketch, members)
    ends = [volume - cut, volume + cut]
    heights = [sweep.at(end) for end in ends]
    middle, height = sum(heights) / 2, sweep.at(volume)
    source = sweep_of(sketch, sketch.start).at(volume) + residual.at(volume)
    bound = alpha * source + (1 - alpha) * middle
    if yours:
        says = (
            f"Click any dot. This set has volume x = {volume} and leaks by c = "
            f"{counted(cut, 'edge')}. The dot can lie above the chord from x − c to x + c only by "
            "what α adds from the seed (s) and the wet paint (r)."
        )
    else:
        says = (
            "Long chords thus hold the curve nearly straight, and it can bend sharply only at a "
            f"set that leaks little. This is the sweep’s best set, with c = {cut} for x = "
            f"{volume}: the shortest chord for its volume."
        )
    if not cut:
        says = "Nothing leaves this set, so its chord has no length and the curve may bend freely."
    chord = Line("chord", ends, heights)
    close_up = _close_up(sweep, chord, size, bound)
    legend = [("curve", "simplified PageRank p"), ("chord", "chord")]
    top = 1.15 * sweep.at(sweep.end)
    end = max(sweep.end / 2, *ends)
    x = [*sweep.volumes.tolist(), end]
    plot = replace(
        _plot(sweep, [], _dots(sweep, size), legend, top),
        x_end=end,
        lines=[Line("curve", x, [sweep.at(each) for each in x]), chord],
        close_up=close_up,
    )
    return Step(
        says,
        [network(sketch, sides_of(members)), plot],
        [
            "p[x] ≤ α (s[x] + r[x]) + (1 − α) {p[x − c] + p[x + c] // 2}",
            "$height ≤ $alpha · $source + $rest · $middle = $bound",
        ],
        {
            "height": height,
            "alpha": alpha,
            "source": source,
            "rest": 1 - alpha,
            "middle": middle,
            "bound": bound,
        },
        yours,
    )


def _close_up(sweep: Sweep, chord: Line, size: int, bound: float) -> Plot:
    """The curve between the ends of the chord, magnified."""
    (low, high), (bottom, top) = chord.x, chord.y
    volume, height = sweep.volumes[size], sweep.mass[size]
    x = [low, *(each for each in sweep.volumes.tolist() if low < each < high), high]
    side = sides_of(sweep.order)[str(sweep.order[size - 1][0])]
    lines = [
        Line("curve", x, [sweep.at(each) for each in x]),
        chord,
        Line("drop", [volume, volume], [(bottom + top) / 2, bound]),
    ]
    marks = [
        Mark("chord below", low, bottom, "x − c" if high > low else "x"),
        Mark("chord below", high, top, "x + c" if high > low else ""),
        Mark(f"{side} chosen", volume, height),
        Mark("bound", volume, bound, f"limit {bound:.3g}"),
    ]
    # A set that nothing leaves has a chord of no length.
    reach, rise = max(high - volume, 1), max(top - bottom, bound - bottom, 0.01 * height)
    floor = bottom if high > low else bottom - rise
    corner = volume - reach, floor
    return Plot("Close-up", "", "", volume + reach, bottom + rise, lines, marks, (), *corner)


def _envelope(sketch: Sketch, alpha: float, epsilon: float, own: bool) -> Step:
    """The bound needs weights of at least 1, which every sketch has."""
    sweep = sweep_of(sketch, simplified_pagerank(sketch, alpha, epsilon)[0])
    phi, half = float(sweep.ratios[sweep.best]), sweep.end / 2

    def slack(x: float | np.ndarray, t: int | np.ndarray) -> np.ndarray:
        decay = np.sqrt(np.minimum(x, sweep.end - x)) * (1 - phi**2 / 8) ** t
        return np.asarray(alpha * t * (1 + epsilon * x) + decay)

    rounds = int(slack(half, np.arange(_MOST_ROUNDS)).argmin())
    x = np.linspace(0, sweep.end, 4 * int(sweep.end) + 1)
    limit = float(0.5 + slack(half, rounds))
    if not own:
        says = (
            f"This step sets its own graph, an expander, and α = {alpha:g}. Every set leaks "
            f"a lot, so the envelope holds the curve down to {limit:.3f} halfway. The theorem "
            "turns this round: a high curve means a good pair."
        )
    else:
        best = (
            f"it is lowest after {counted(rounds, 'repeat')}"
            if rounds
            else "no repeat lowers it, so the best t is 0"
        )
        verdict = "above 1 and says nothing" if limit >= 1 else "below 1, which is rare"
        says = (
            "Repeating the chord rule t times gives an envelope, if edges weigh at least 1. Here φ "
            f"is the least leak of any sweep set. With α = {alpha:g} {best}. Halfway it is "
            f"{verdict}."
        )
    y = x / sweep.end + slack(x, rounds)
    lines = [Line("envelope", x.tolist(), y.tolist()), sweep.line("curve")]
    legend = [("curve", "simplified PageRank p"), ("envelope", "envelope"), _EVEN]
    title = "The graph G" if own else "An expander, for this step only"
    return Step(
        says,
        [
            network(sketch, title=title, editable=own),
            _plot(sweep, lines, [], legend, 1.05 * float(y.max())),
        ],
        [
            "p[x] ≤ {x // vol(H)} + α t (1 + ε x) + √(min(x, vol(H) − x)) (1 − φ^2 / 8)^t",
            '"halfway," $height ≤ $limit "at" φ = $phi, t = $rounds',
        ],
        {"phi": phi, "rounds": rounds, "height": sweep.at(half), "limit": limit},
        held={} if own else {"alpha": alpha},
    )


TOPIC = Topic(
    "lovasz-simonovits",
    "Lovász–Simonovits",
    "Why must the sweep find a good pair? For each volume x, this curve shows the most paint that "
    "a set of that volume can hold. It flattens as the paint spreads, and stays bent only where "
    "some set leaks little.",
    _steps,
    knobs=(
        Knob("alpha", "Share that dries (α)", (0.0001, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2), 0.05),
        Knob("epsilon", "Tolerance (ε)", (1e-05, 0.0001, 0.001, 0.003, 0.01, 0.03), 0.0001),
    ),
)
