"""The lessons in order, and where a student stands in them. It holds no widget."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

import param

from twosides.algorithms import InputError

from .._model import parsing
from .._model.jobs import Deliver, Jobs
from . import directed, double_cover, lovasz_simonovits, natural, push, simplify, sweep, two_sides
from .pictures import NetworkPicture, on_side
from .sketch import SKETCHES, Sketch, sketches_for
from .topic import Setup, Step, Topic

VERSION = "1"
TOPICS: dict[str, Topic] = {
    module.TOPIC.key: module.TOPIC
    for module in (
        two_sides,
        double_cover,
        push,
        simplify,
        sweep,
        lovasz_simonovits,
        directed,
        natural,
    )
}
_NEXT_SIDE = {None: "left", "left": "right", "right": None, "both": None}


class Course(param.Parameterized):
    """Steps are worked out in the background, as the first after an install waits for Numba."""

    steps = param.Parameter((), doc="Those of the last setup that was worked out; none at first.")
    position = param.Integer(0)
    theme = param.String("auto")
    notices = param.Parameter(())

    def __init__(self, deliver: Deliver | None = None) -> None:
        super().__init__()
        self._jobs = Jobs(deliver, lambda _: None)
        # A student's graph follows them from lesson to lesson.
        self._sketches = {kind: next(iter(sketches_for(kind).values())) for kind in (False, True)}
        # A lesson with a graph of its own keeps to it, unless the student has changed some edges.
        self._own = {key: SKETCHES[topic.sketch] for key, topic in TOPICS.items() if topic.sketch}
        self.topic = next(iter(TOPICS.values()))
        self.setup = self.topic.setup(self._sketches[False])

    @property
    def step(self) -> Step:
        step: Step = self.steps[self.position]
        return step

    @property
    def edited(self) -> bool:
        return self.setup.sketch != SKETCHES[self.setup.sketch.key]

    def open(self, key: str, view: Mapping[str, Any] | None = None) -> None:
        """Start a lesson, as a link's values set it up. Each bad one falls back, with a notice."""
        self.topic = TOPICS[parsing.choice(key, "lesson", TOPICS)]
        sketch = self._sketches[self.topic.directed]
        sketch = sketch if sketch.rewired else self._own.get(key, sketch)
        setup, notices, position = self.topic.setup(sketch), [], 0
        view = view or {}
        names = ["graph", "edges", "seed", "left", "right", "point", *setup.knobs, "step", "theme"]
        for name in filter(view.__contains__, names):
            try:
                if name == "step":
                    position = parsing.whole(view[name], "step", 10_000) - 1
                elif name == "theme":
                    self.theme = parsing.choice(view[name], "theme", ("auto", "light", "dark"))
                else:
                    setup = self._with(setup, name, view[name])
            except InputError as error:
                notices.append(str(error))
        self.setup = setup
        self.param.update(steps=(), position=0, notices=tuple(notices))
        self._work_out(setup, lambda _: position)

    def go(self, position: int) -> None:
        self.param.update(position=max(0, min(position, len(self.steps) - 1)), notices=())

    def change(self, name: str, value: Any) -> None:
        """Set the graph, the seed, a knob or the chosen point."""
        setup = self._with(self.setup, name, value)
        self._work_out(setup, self._yours if name == "point" else self._same_place())

    def toggle_edge(self, u: str, v: str) -> None:
        setup = replace(self.setup, sketch=self.setup.sketch.toggled(u, v))
        self._work_out(setup, self._same_place())

    def cycle_side(self, node: str) -> None:
        """Move a node of the pair on show: from outside to left, to right, and out again."""
        self.setup.sketch.row(node)
        self.settle(1.0)  # a quick second click builds on the first
        if not self.steps:
            return
        shown = next(p.sides for p in self.step.pictures if isinstance(p, NetworkPicture))
        moved = {**shown, node: _NEXT_SIDE[shown.get(node)]}
        sides = {node: side for node, side in moved.items() if side and side != "both"}
        self._work_out(replace(self.setup, sides=sides), self._yours)

    def settle(self, patience: float = math.inf) -> None:
        """Block until the steps belong to the setup, or this many seconds have passed."""
        self._jobs.wait(("steps",), patience)

    def tell(self, notice: str) -> None:
        self.notices = (*self.notices[-2:], notice)

    def query(self) -> str:
        """The link to this very step, which `open` reads back."""
        setup, sketch = self.setup, self.setup.sketch
        pairs = {"lesson": self.topic.key, "v": VERSION, "graph": sketch.key, "seed": sketch.seed}
        if sketch.rewired:
            pairs["edges"] = "-".join(map("".join, sorted(sketch.edges)))
        if setup.sides is not None:
            pairs |= {side: "".join(on_side(setup.sides, side)) for side in ("left", "right")}
        if setup.point:
            pairs["point"] = str(setup.point)
        pairs |= {name: f"{value:g}" for name, value in setup.knobs.items()}
        pairs["step"] = str(self.position + 1)
        if self.theme != "auto":
            pairs["theme"] = self.theme
        # A server drops an empty value from a query, and no edges is not the same as no edit.
        return urlencode({name: value or "-" for name, value in pairs.items()})

    def _with(self, setup: Setup, name: str, value: Any) -> Setup:
        sketch: Sketch = setup.sketch
        if name == "graph":
            offered = sketches_for(self.topic.directed)
            return Setup(offered[parsing.choice(value, "graph", offered)], setup.knobs)
        if name == "edges":
            return replace(setup, sketch=sketch.with_edges(str(value)))
        if name == "seed":
            return replace(setup, sketch=sketch.with_seed(value))
        if name in ("left", "right"):
            nodes = [sketch.nodes[sketch.row(node)] for node in str(value).strip("-")]
            return replace(setup, sides={**(setup.sides or {}), **dict.fromkeys(nodes, name)})
        if name == "point":
            return replace(setup, point=parsing.whole(value, "point", len(sketch.nodes)))
        knobs = {knob.name: knob for knob in self.topic.knobs}
        knob = knobs[parsing.choice(name, "setting", knobs)]
        return replace(setup, knobs={**setup.knobs, name: knob.read(value)})

    def _same_place(self) -> Callable[[list[Step]], int]:
        """Whoever edits at the end of a lesson wants to see its new end."""
        at_end = 0 < self.position == len(self.steps) - 1
        return lambda steps: len(steps) - 1 if at_end else self.position

    def _yours(self, steps: list[Step]) -> int:
        return next((i for i, step in enumerate(steps) if step.yours), 0)

    def _work_out(self, setup: Setup, place: Callable[[list[Step]], int]) -> None:
        topic, self.setup = self.topic, setup
        sketch = setup.sketch
        if topic.sketch:
            self._own[topic.key] = SKETCHES[sketch.key] if sketch.rewired else sketch
        if not topic.sketch or sketch.rewired or self._sketches[topic.directed].rewired:
            self._sketches[topic.directed] = sketch

        def show(steps: list[Step]) -> None:
            with param.parameterized.batch_call_watchers(self):
                self.param.update(position=min(place(steps), len(steps) - 1), steps=steps)
                self.param.trigger("steps")  # equal steps may still come from a new setup

        def failed(error: InputError) -> None:
            self.tell(str(error))

        self._jobs.start("steps", topic.title, lambda _: topic.steps(setup), show, failed)
