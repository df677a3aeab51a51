"""What each lesson draws is true, on its own graphs and on randomly edited ones."""

import json
import re
from dataclasses import asdict, replace
from functools import cache
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest

from twosides.algorithms import evolving_sets, loc_bipart_dc
from twosides.explorer._learn.course import TOPICS
from twosides.explorer._learn.curves import simplified_pagerank
from twosides.explorer._learn.sketch import SKETCHES, sketches_for

SLACK = 1e-9


def setups(key, count=25):
    """Each graph as it comes, then random ones, sparse to complete, with random settings."""
    topic, rng = TOPICS[key], np.random.default_rng(0)
    sketches = list(sketches_for(topic.directed).values())
    yield from map(topic.setup, sketches)
    for i in range(count):
        sketch = sketches[i % len(sketches)]
        possible = list((permutations if topic.directed else combinations)(sketch.nodes, 2))
        density = rng.choice([0, 0.08, 0.15, 0.3, 0.6, 1])
        first = possible[rng.integers(len(possible))]
        edges = frozenset([first, *(edge for edge in possible if rng.random() < density)])
        sides = {node: ("left", "right", None)[rng.integers(3)] for node in sketch.nodes}
        yield replace(
            topic.setup(replace(sketch, edges=edges, seed=first[rng.integers(2)])),
            knobs={knob.name: knob.values[rng.integers(len(knob.values))] for knob in topic.knobs},
            sides={node: side for node, side in sides.items() if side},
            point=int(rng.integers(1, len(sketch.nodes))),
        )


def runs(key):
    return [(setup, TOPICS[key].steps(setup)) for setup in setups(key)]


def opening(key):
    topic = TOPICS[key]
    return topic.steps(topic.setup(next(iter(sketches_for(topic.directed).values()))))


def arcs(sketch):
    return [*sketch.edges, *(() if sketch.directed else (edge[::-1] for edge in sketch.edges))]


def counted_ratio(sketch, sides):
    ends = [(sides.get(u) == "left") + (sides.get(v) == "right") for u, v in arcs(sketch)]
    return 1 - 2 * ends.count(2) / sum(ends) if any(ends) else 1


def pagerank_by_series(sketch, alpha, start):
    total, term = 0, alpha * np.ravel(start)
    while np.abs(term).sum() > 1e-13:
        total, term = total + term, (1 - alpha) * term @ lazy_walk(sketch)
    return np.reshape(total + term, (2, -1))


@cache
def lazy_walk(sketch):
    count = len(sketch.nodes)
    cover = np.zeros((2 * count, 2 * count))
    for u, v in arcs(sketch):
        cover[sketch.row(u), count + sketch.row(v)] = 1
    cover += cover.T
    cover += np.diag(cover.sum(axis=1) == 0)
    return (np.eye(2 * count) + cover / cover.sum(axis=1, keepdims=True)) / 2


def stacks(step):
    return {bars.kind: np.array(bars.values) for bars in step.pictures[1].bars}


def line(step, kind):
    return next(each for each in step.pictures[1].lines if each.kind == kind)


@pytest.mark.parametrize("key", TOPICS)
def test_every_step_can_be_drawn(key):
    for _, steps in runs(key):
        assert 2 < len(steps) < 500
        for step in steps:
            json.dumps(asdict(step), allow_nan=False)
            assert set(re.findall(r"\$(\w+)", " ".join(step.formulas))) <= step.facts.keys()
            assert step.says.count("*") % 2 == 0


@pytest.mark.parametrize("key", TOPICS)
@pytest.mark.parametrize("edges", ["", "bc-cd"])
def test_a_seed_with_no_edges_is_explained(key, edges):
    topic = TOPICS[key]
    sketch = next(iter(sketches_for(topic.directed).values())).with_edges(edges)
    (step,) = topic.steps(topic.setup(sketch))
    assert "has no edges" in step.says
    assert step.pictures[0].editable


@pytest.mark.parametrize("key", ["two-sides", "double-cover", "simplify", "sweep", "directed"])
def test_each_ratio_is_that_of_the_pair_on_show(key):
    for setup, steps in runs(key):
        for step in steps:
            if "ratio" not in step.facts:
                continue
            facts, truth = step.facts, counted_ratio(setup.sketch, step.pictures[0].sides)
            assert facts["ratio"] == pytest.approx(truth)
            assert facts.get("conductance", truth) == pytest.approx(truth)
            if facts.get("volume"):
                assert facts.get("cut", facts.get("wasted")) / facts["volume"] == pytest.approx(
                    truth
                )


@pytest.mark.parametrize("key", ["pair", "odd-cycle", "even-cycle"])
def test_the_best_pair_is_that_of_brute_force(key):
    sketch, topic = SKETCHES[key], TOPICS["two-sides"]
    signs = np.array(list(product([1], *[(-1, 0, 1)] * (len(sketch.nodes) - 1))), np.int8)
    ends = [signs[:, [sketch.row(edge[end]) for edge in sketch.edges]] for end in (0, 1)]
    across, volume = (ends[0] * ends[1] < 0).sum(axis=1), (abs(ends[0]) + abs(ends[1])).sum(axis=1)
    assert topic.steps(topic.setup(sketch))[-1].facts["best"] == pytest.approx(
        (1 - 2 * across / volume).min()
    )


def test_each_push_keeps_the_invariant_and_the_last_meets_the_tolerance():
    for setup in setups("push", 8):
        sketch, alpha, steps = setup.sketch, setup.knobs["alpha"], TOPICS["push"].steps(setup)
        exact = pagerank_by_series(sketch, alpha, sketch.start)
        for step in steps:
            drawn = stacks(step)
            assert drawn["dry"] + pagerank_by_series(sketch, alpha, drawn["wet"]) == pytest.approx(
                exact, abs=SLACK
            )
            assert drawn["owed"] == pytest.approx(exact, abs=SLACK)
            assert drawn["outline"] == pytest.approx(exact, abs=SLACK)
        assert (drawn["wet"] <= setup.knobs["epsilon"] * sketch.degrees).all()


def test_simplify_leaves_one_copy_and_every_bar_fits_its_outline():
    for _, steps in runs("simplify"):
        p, kept = stacks(steps[0])["dry"], stacks(steps[3])["dry"]
        assert kept == pytest.approx(p - p.min(axis=0))
        assert "both" not in steps[4].pictures[0].sides.values()
        last = stacks(steps[5])
        assert (last["dry"] <= last["outline"] + SLACK).all()


def test_the_opening_graph_has_a_useless_set_that_leaks_less_than_its_pair():
    steps = opening("simplify")
    assert steps[1].pictures[0].sides == dict.fromkeys("abcdefg", "both")
    assert steps[1].facts["conductance"] == pytest.approx(2 / 42)
    assert steps[4].facts["ratio"] == pytest.approx(3 / 23)


def test_the_sweep_stops_where_the_library_does():
    for setup, steps in runs("sweep"):
        target, alpha = setup.knobs["target"], setup.knobs["alpha"]
        pair = loc_bipart_dc(
            setup.sketch.graph, setup.sketch.seed, target=target, alpha=alpha, epsilon=1e-9
        )
        assert steps[-1].facts["ratio"] == pytest.approx(pair.ratio)
        assert ("No set meets" in steps[-1].says) != pair.target_met
        assert all(step.facts["ratio"] > target for step in steps[1:-1])


def test_the_residual_is_small_and_belongs_to_the_simplified_pagerank():
    for setup in setups("simplify"):
        sketch, alpha = setup.sketch, setup.knobs["alpha"]
        p, r = simplified_pagerank(sketch, alpha, 0.003)
        assert (r <= 0.003 * sketch.degrees + SLACK).all()
        approximate = pagerank_by_series(sketch, alpha, sketch.start - r)
        assert p == pytest.approx((approximate - approximate[::-1]).clip(0), abs=SLACK)


@pytest.fixture(scope="module")
def curves():
    return runs("lovasz-simonovits")


def test_the_walks_curve_is_concave_and_never_rises(curves):
    for _, steps in curves:
        drawn = [line(step, "curve") for step in steps if "time" in step.facts]
        for earlier, later in pairwise(drawn):
            assert (later.y <= np.interp(later.x, earlier.x, earlier.y) + SLACK).all()
            slopes = np.diff(np.interp(np.arange(later.x[-1] + 1), later.x, later.y))
            assert (np.diff(slopes) <= 1e-7).all()


def test_the_chord_inequality_holds_at_every_point():
    topic = TOPICS["lovasz-simonovits"]
    for setup in setups(topic.key, 12):
        for point in range(1, len(setup.sketch.nodes) + 1):
            step = next(step for step in topic.steps(replace(setup, point=point)) if step.yours)
            chord, facts = line(step, "chord"), step.facts
            low, high = chord.x
            assert (high - low) / (high + low) == pytest.approx(
                counted_ratio(setup.sketch, step.pictures[0].sides)
            )
            assert sum(chord.y) / 2 - SLACK <= facts["height"] <= facts["bound"] + SLACK


def test_the_curve_stays_under_its_envelope(curves):
    for setup, steps in curves:
        for step in steps[-2:]:
            assert f"α = {(setup.knobs | step.held)['alpha']:g}" in step.says
            curve, envelope = line(step, "curve"), line(step, "envelope")
            assert (np.interp(envelope.x, curve.x, curve.y) <= np.add(envelope.y, SLACK)).all()
        assert ("above 1" in steps[-2].says) == (steps[-2].facts["limit"] >= 1)
        assert steps[-1].facts["limit"] < 0.7
    assert opening("lovasz-simonovits")[-2].facts["limit"] > 1


def test_each_evolving_set_is_the_librarys_and_is_the_bars_that_reach_the_line():
    for setup, steps in runs("directed"):
        sketch = setup.sketch
        rounds = [step for step in steps if "threshold" in step.facts]
        side = "left" if any(u == sketch.seed for u, _ in sketch.edges) else "right"
        run = evolving_sets(
            sketch.graph, sketch.seed, len(rounds), side=side, rng=setup.knobs["run"]
        )
        for step, truth in zip(rounds, run[1:], strict=True):
            reaching = np.argwhere(stacks(step)["dry"] >= step.pictures[1].threshold)
            assert {(sketch.nodes[u], copy + 1) for copy, u in reaching} == truth.members
            assert set(step.pictures[1].members) == truth.members


def test_the_best_round_is_the_lowest_shown_and_a_lower_leak_is_explained():
    explained = 0
    for setup, steps in runs("directed"):
        rounds, last = steps[3:-3], steps[-3]
        for step in rounds:
            once = {node: side for node, side in step.pictures[0].sides.items() if side != "both"}
            assert step.facts["paired"] == pytest.approx(counted_ratio(setup.sketch, once))
        ratios, lowest = [1, *(step.facts["paired"] for step in rounds)], last.facts["ratio"]
        named = re.search(r"first came in round (\d)", last.says)
        assert lowest == pytest.approx(min(ratios)) == ratios[int(named[1]) if named else 0]
        lower = min(step.facts["leak"] for step in rounds) < lowest - SLACK
        assert ("leaked only" in last.says) == lower
        explained += lower
    assert explained


def test_a_named_odd_cycle_is_a_shortest_one_in_the_seeds_reach():
    for setup, steps in runs("simplify"):
        sketch = setup.sketch
        matrix = sketch.graph.to_scipy().toarray()
        reach = (
            np.linalg.matrix_power(matrix + np.eye(len(matrix)), 13)[sketch.row(sketch.seed)] > 0
        )
        odd = [
            k for k in range(3, 14, 2) if np.linalg.matrix_power(matrix, k).diagonal()[reach].any()
        ]
        named = re.search(r"\*([a-m–]+)\* is an odd cycle", steps[0].says)
        cycle = named[1].split("–") if named else []
        assert set(pairwise(cycle)) <= set(arcs(sketch))
        assert (len(set(cycle)), cycle[:1]) == (min(odd, default=0), cycle[-1:])


def test_the_natural_lessons_words_match_its_numbers_and_its_advice_works():
    topic, thread = TOPICS["natural"], SKETCHES["thread"]
    for setup in [*setups("natural", 10), *(topic.setup(thread.with_seed(u)) for u in "efh")]:
        first, _, third, last = topic.steps(setup)
        if first.pictures[0].sides != last.pictures[0].sides:
            for name in ("stay", "own"):
                ours, theirs = (
                    round(third.facts[f"{name}_{k}"], 3) for k in ("natural", "tightest")
                )
                told = re.search(rf"(?:([\d.]+) (more|less)|equal) {name}", third.says)
                gap = float(told[1] or 0) * (1 if told[2] == "more" else -1)
                assert gap == pytest.approx(ours - theirs)
            continue
        seed = re.search(r"make \*(\w)\* the seed", last.says)
        assert seed or (thread.title in last.says) == (setup.sketch.key != thread.key)
        advised = topic.steps(topic.setup(setup.sketch.with_seed(seed[1]) if seed else thread))
        assert advised[0].pictures[0].sides != advised[-1].pictures[0].sides


def test_the_counterexample_has_the_papers_values():
    assert opening("directed")[-1].facts == {"late": 0.25, "early": 0}
