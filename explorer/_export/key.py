"""The numbered key to a map of the main pairs."""

from collections.abc import Iterator
from typing import NamedTuple

from matplotlib.axes import Axes

from .._drawing.palette import LIGHT, hue
from .._drawing.whole import mark
from .._words import records, story, whole
from .view import AnyView, Panorama, wrapped

LINE = 0.23  # inches
_LETTERS = 23  # of a side


class KeyLine(NamedTuple):
    colours: tuple[str, str] | None  # None if the map does not show the pair
    name: str
    amount: str
    share: str


class Key(NamedTuple):
    entries: list[KeyLine]
    unit: str = ""

    @property
    def lines(self) -> int:
        """Two columns, under a heading."""
        return -(-len(self.entries) // 2) + bool(self.entries)

    @property
    def texts(self) -> list[str]:
        return [self.unit, *(entry.name for entry in self.entries)]


def key_of(view: AnyView) -> Key:
    if not isinstance(view, Panorama):
        return Key([])
    question, main = view.answer.question, view.overview
    link = " → " if question.dataset.directed else " ↔ "
    entries = [
        KeyLine(
            None if colour is None else hue(colour),
            link.join(_fitted(whole.brief_sides(question, pair, _LETTERS - 2))),
            story.about(amount),
            story.percent(amount / pair.graph.total_weight),
        )
        for pair, colour, amount in zip(main.pairs, main.colours, main.amounts, strict=True)
    ]
    return Key(entries, records.unit(question).capitalize())


def _fitted(sides: list[str]) -> Iterator[str]:
    """A side may take the room that the other leaves."""
    for side, other in zip(sides, reversed(sides), strict=True):
        first, *rest = wrapped(side, max(_LETTERS, 2 * _LETTERS - len(other))) or [""]
        yield first + "…" * bool(rest)


def draw_key(axes: Axes, key: Key, lines: int) -> None:
    """The axes have room for so many lines."""
    axes.set(xlim=(0, 2), ylim=(lines - 0.5, -0.5))
    axes.set_axis_off()

    def put(x: float, y: float, text: str, align: str, size: float = 8.5, ink: str = "") -> None:
        axes.text(x, y, text, ha=align, va="center", size=size, c=ink or LIGHT.ink, in_layout=False)

    for at, entry in enumerate(key.entries):
        x, y = divmod(at, key.lines - 1)
        if not y:
            put(x + 0.865, 0, key.unit, "right", 7.5, LIGHT.muted)
            put(x + 0.965, 0, "Share", "right", 7.5, LIGHT.muted)
            if x and not key.entries[-1].colours:
                put(x, 0, "A pair with no colours is not on the map", "left", 7.5, LIGHT.muted)
        y += 1
        axes.plot([x, x + 0.965], [y - 0.5] * 2, color=LIGHT.grid, lw=0.6)
        put(x, y, mark(at), "left", 11)
        if entry.colours:
            axes.barh(y, 0.02, 0.56, [x + 0.036, x + 0.056], color=entry.colours)
        put(x + 0.088, y, entry.name, "left")
        put(x + 0.865, y, entry.amount, "right")
        put(x + 0.965, y, entry.share.replace("over ", ">"), "right")
