"""The map and the plots as images. Matplotlib draws them, since Bokeh would need a browser."""

import io
import json
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from .._drawing import curves
from .._drawing.palette import LIGHT
from .._words import story
from . import fonts
from .key import LINE, draw_key, key_of
from .map_picture import draw_map, names_in
from .view import AnyView, Snapshot, wrapped

_DRAWING = threading.Lock()  # Matplotlib's settings are global
_STYLE: Any = {
    "text.parse_math": False,  # a name with $ in it stays text
    "svg.fonttype": "none",  # text stays text, in the fonts of whoever opens the file
    "font.size": 10,
    "text.color": LIGHT.ink,
    "axes.edgecolor": LIGHT.muted,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "hatch.color": LIGHT.land,
    "hatch.linewidth": 0.6,
}


def _sweep(axes: Axes, view: Snapshot) -> None:
    pair, question = view.pair, view.answer.question
    raw, frontier = pair.sweep, pair.frontier
    axes.step(
        raw.volumes, raw.ratios, where="post", color=LIGHT.node, label=question.variant.series
    )
    name = curves.frontier_name(question.way.own_size)
    axes.step(frontier.volumes, frontier.ratios, where="post", color=LIGHT.accent, lw=2, label=name)
    if question.way.own_size:
        own = pair.retarget(None)
        axes.plot(
            own.volume, own.ratio, "D", color=LIGHT.accent, mfc="none", ms=11, label="natural"
        )
    if pair.target:
        axes.axhline(pair.target, color=LIGHT.ink, linestyle="--", lw=1, label="target")
    axes.plot(pair.volume, pair.ratio, "o", color=LIGHT.ink, label="shown")
    fitted = curves.ratio_range(
        raw.ratios, frontier.ratios, [pair.ratio, pair.target or pair.ratio]
    )
    axes.set(xscale="log", ylim=fitted, ylabel=f"Ratio ({story.symbol(question.dataset)})")
    axes.set_xticks(curves.log_ticks(*axes.get_xlim()))
    axes.minorticks_off()
    _finish(axes)


def _curve(axes: Axes, view: Snapshot) -> None:
    pair = view.pair
    x, mass = curves.curve_outline(pair)
    axes.plot(x, mass, color=LIGHT.accent, lw=2, label=story.walk(pair))
    axes.plot(
        x, x / pair.curve.cover_volume, "--", color=LIGHT.ink, lw=1, label="even spread, x/vol(H)"
    )
    axes.plot(pair.volume, np.interp(pair.volume, x, mass), "o", color=LIGHT.ink, label="shown")
    axes.set(xlim=(0, x[-1]), ylim=(0, None), ylabel="Walk’s mass")
    axes.locator_params(axis="x", nbins=5)
    _finish(axes)


def _finish(axes: Axes) -> None:
    axes.set_xlabel("Size (volume)")
    axes.xaxis.set_major_formatter(lambda value, _: story.number(value))
    axes.grid(color=LIGHT.grid)
    axes.legend(fontsize=9)


PICTURES: dict[str, tuple[str, Callable[[Axes, Any], None]]] = {
    "map": ("Map", draw_map),
    "sweep": ("Tightness at each size", _sweep),
    "curve": ("Lovász–Simonovits curve", _curve),
}


@contextmanager
def drawing(texts: Iterable[str]) -> Iterator[set[str]]:
    """Sets the style, with fonts for these texts, and gives the letters that still have none."""
    with _DRAWING, mpl.rc_context(_STYLE), warnings.catch_warnings():
        mpl.rcParams["font.family"], missing = fonts.fonts_for(texts)
        warnings.filterwarnings("ignore", "Glyph .* missing from font")  # the caller tells the user
        warnings.filterwarnings("ignore", "Matplotlib currently does not support .* natively")
        yield missing


def letters_of(figure: Figure) -> set[str]:
    return {letter for text in figure.findobj(Text) for letter in text.get_text()}


def paragraphs(texts: Iterable[str], width: int) -> str:
    return "\n".join(line for text in texts for line in wrapped(text, width))


def image(name: str, kind: str, view: AnyView, *, captioned: bool = True) -> bytes:
    """One picture as PNG or SVG, with the parameters in its caption and in its metadata."""
    title, draw = PICTURES[name]
    width, height = (11, 7) if name == "map" else (6.4, 4.6) if captioned else (5.4, 3.4)
    names, key = [], key_of(view)
    if name == "map":
        title, names = view.headline(), names_in(view.scene())
    if key.entries and (period := story.period(view.answer.question)):
        title += f", {period}"  # the page has it beside the headline
    notes = [" ".join(view.warnings()), *view.findings(), view.settings(), view.credit()]
    file = io.BytesIO()
    with drawing([title, *notes, *names, *key.texts]) as missing:
        figure = Figure((width, height + LINE * key.lines), dpi=170, layout="constrained")
        if captioned:
            figure.suptitle(
                paragraphs([title], int(8 * width)), x=0.01, ha="left", size=13, weight="bold"
            )
            caption = paragraphs(notes, int(17.5 * width))
            figure.supxlabel(caption, x=0.01, ha="left", size=7, color=LIGHT.muted)
        if key.entries:
            axes, below = figure.subplots(2, height_ratios=[height - 1.2, LINE * key.lines])
            draw_key(below, key, key.lines)
        else:
            axes = figure.subplots()
        draw(axes, view)
        if kind == "svg":
            _without_halos(figure)
        elif missing := missing & letters_of(figure):
            view.tell(fonts.notice(missing))
        metadata = {"Description": json.dumps(view.record())}
        figure.savefig(file, format=kind, dpi=170, metadata=metadata)
    return file.getvalue()


def _without_halos(figure: Figure) -> None:
    """A halo turns a name into outlines, so in an SVG a pale plate takes its place."""
    for text in figure.findobj(Text):
        if text.get_path_effects():
            plate = {"boxstyle": "round,pad=0.12", "fc": "w", "ec": "none", "alpha": 0.6}
            text.set(path_effects=[], bbox=plate)
