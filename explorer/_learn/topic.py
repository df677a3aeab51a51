"""What every lesson is: a function from a graph and some settings to a list of steps."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from twosides.algorithms import InputError

from .pictures import Picture, Sides, cover, network
from .sketch import Sketch

ODD_CYCLE = "a round trip along an odd number of edges"


@dataclass(frozen=True)
class Step:
    """One screen of a lesson.

    In `says`, stars enclose the name of a node. In a line of `formulas`, `{a // b}` is a
    fraction, `_` and `^` lower and raise what follows, quotes hold words, and `$name` shows
    that entry of `facts`.
    """

    says: str
    pictures: Sequence[Picture]
    formulas: Sequence[str] = ()
    facts: Mapping[str, float] = field(default_factory=dict)
    yours: bool = False  # whether this is the step that shows what the student picks
    held: Mapping[str, float] = field(default_factory=dict)  # knobs that this step sets itself


@dataclass(frozen=True)
class Knob:
    """A slider, with the values that it stops at."""

    name: str
    label: str
    values: tuple[float, ...]
    default: float

    def read(self, given: object) -> float:
        for value in self.values:
            if given == value or given == f"{value:g}":
                return value
        stops = ", ".join(f"{value:g}" for value in self.values)
        raise InputError(f"The setting {self.name} must be one of {stops}, not {given!r}.")


@dataclass(frozen=True)
class Setup:
    """All that the steps of a lesson depend on."""

    sketch: Sketch
    knobs: Mapping[str, float] = field(default_factory=dict)
    sides: Sides | None = None  # the student's own pair
    point: int | None = None  # the sweep set that the student chose, by its size


@dataclass(frozen=True)
class Topic:
    key: str
    title: str
    about: str
    build: Callable[[Setup], Iterable[Step]]
    knobs: tuple[Knob, ...] = ()
    directed: bool = False
    picks_sides: bool = False
    sketch: str = ""  # the graph that it opens on, if it needs one of its own
    pause: float = 5.0  # seconds that a step stays while playing

    def setup(self, sketch: Sketch) -> Setup:
        return Setup(sketch, {knob.name: knob.default for knob in self.knobs})

    def steps(self, setup: Setup) -> list[Step]:
        """At least one step, whatever the student has done to the graph."""
        sketch = setup.sketch
        if sketch.degrees[:, sketch.row(sketch.seed)].any():
            return list(self.build(setup))
        says = (
            f"The seed *{sketch.seed}* has no edges, so it belongs to no pair and a walk from it "
            "goes nowhere. Give it an edge, or pick another seed."
        )
        return [Step(says, [network(sketch), cover(sketch)])]


def odd_cycle_told(cycle: Sequence[str]) -> str:
    return f"*{'–'.join(cycle)}* is an odd cycle: {ODD_CYCLE}."


def listed(names: Iterable[str]) -> str:
    *most, last = (f"*{name}*" for name in names)
    return f"{', '.join(most)} and {last}" if most else last
