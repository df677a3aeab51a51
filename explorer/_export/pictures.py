"""The map and the plots as images. Matplotlib draws them, since Bokeh would need a browser."""

import io
import json
import threading
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path

from .._drawing import scene
from .._drawing.palette import LEFT, LIGHT, RIGHT
from .._model import sentences, story
from .._model.locator import Index, Locator
from .view import Snapshot, wrapped

_DRAWING = threading.Lock()  # Matplotlib's settings are global
_STYLE: Any = {
    "text.parse_math": False,  # a name with $ in it stays text
    "font.size": 10,
    "text.color": LIGHT.ink,
    "axes.edgecolor": LIGHT.muted,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "hatch.color": LIGHT.land,
    "hatch.linewidth": 0.6,
}
_MOST_EDGES = 30_000


def _places(axes: Axes, locator: Locator, numbers: Index, fill: str, **style: Any) -> None:
    shapes = [
        Path.make_compound_path(
            *(Path(np.vstack([r, r[:1]]), closed=True) for r in locator.rings(n))
        )
        for n in np.sort(numbers[numbers < locator.shape_count])
    ]
    style = {"facecolor": fill, "edgecolor": LIGHT.paper, "linewidth": 0.25, **style}
    axes.add_collection(PathCollection(shapes, **style))
    points = numbers[numbers >= locator.shape_count]
    size = (0.7 * scene.point_size(locator)) ** 2
    style["facecolor"] = LIGHT.node if fill == LIGHT.land else fill
    axes.scatter(
        locator.x[points], locator.y[points], size, zorder=3, rasterized=len(points) > 5000, **style
    )


def _map(axes: Axes, view: Snapshot) -> None:
    answer, pair, locator = view.answer, view.pair, view.answer.locator
    if land := locator.backdrop:
        x, y = land.as_one()
        axes.fill(x, y, facecolor=LIGHT.grid, edgecolor=LIGHT.paper, linewidth=0.5, zorder=0)
    if not locator.geographic:
        edges = scene.edges(answer)
        ends = np.stack([edges[c] for c in ("x0", "y0", "x1", "y1")], 1).reshape(-1, 2, 2)
        ends = ends[:: -(-len(ends) // _MOST_EDGES) or 1]
        alpha = min(0.4, 12 / np.sqrt(len(ends) + 1))
        axes.add_collection(
            LineCollection(list(ends), color=LIGHT.node, lw=0.4, alpha=alpha, rasterized=True)
        )
    _places(axes, locator, np.flatnonzero(answer.has_data), LIGHT.land)
    _places(
        axes,
        locator,
        np.flatnonzero(~answer.has_data),
        LIGHT.blank,
        hatch="//////",
        edgecolor=LIGHT.land,
    )
    if locator.borders:
        axes.plot(*locator.borders, color=LIGHT.paper, linewidth=0.8)
    left, right = locator.of_pair(pair)
    _places(axes, locator, left, LEFT)
    _places(axes, locator, right, RIGHT)
    box = locator.box(np.concatenate([left, right]) if view.zoom else None)
    arcs = scene.arcs(locator, pair if view.arcs else None)
    for i in np.flatnonzero(
        np.hypot(arcs["x1"] - arcs["x0"], arcs["y1"] - arcs["y0"]) > (box[2] - box[0]) / 45
    ):
        arrow = {"arrowstyle": "-|>" if pair.graph.directed else "-", "lw": 0.7 * arcs["width"][i]}
        arrow |= {"connectionstyle": f"arc3,rad={scene.BEND}", "color": LIGHT.ink, "alpha": 0.6}
        axes.annotate(
            "",
            (arcs["x1"][i], arcs["y1"][i]),
            (arcs["x0"][i], arcs["y0"][i]),
            arrowprops=arrow,
            zorder=4,
        )
    seed = locator.numbers([pair.seed])
    axes.scatter(
        locator.x[seed],
        locator.y[seed],
        80,
        LIGHT.ink,
        marker="*",
        edgecolors="w",
        lw=0.4,
        zorder=5,
    )
    for n in scene.labelled(answer, seed):
        plate = {"facecolor": "w", "alpha": 0.75, "linewidth": 0, "pad": 1}
        axes.annotate(
            locator.names[n][:60], (locator.x[n], locator.y[n]), (0, 8), textcoords="offset points",
            ha="center", size=8, bbox=plate, zorder=6,
        )  # fmt: skip
    axes.set(xlim=box[::2], ylim=box[1::2], aspect="equal")
    axes.set_axis_off()
    keys = {
        "left": Patch(color=LEFT),
        "right": Patch(color=RIGHT),
        "seed": Line2D([], [], color=LIGHT.ink, marker="*", markersize=9, linestyle=""),
        "land": Patch(color=LIGHT.land if locator.shapes else LIGHT.node),
        "blank": Patch(facecolor=LIGHT.blank, edgecolor=LIGHT.land, hatch="//////"),
    }
    kinds, labels = zip(*scene.legend(answer, pair), strict=True)
    axes.legend(
        [keys[k] for k in kinds],
        labels,
        ncols=5,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        fontsize=9,
    )


def _sweep(axes: Axes, view: Snapshot) -> None:
    pair, question = view.pair, view.answer.question
    raw, frontier = pair.sweep, pair.frontier
    axes.step(
        raw.volumes, raw.ratios, where="post", color=LIGHT.node, label=story.raw_series(question)
    )
    axes.step(
        frontier.volumes, frontier.ratios, where="post", color=LIGHT.accent, lw=2, label="frontier"
    )
    if question.method == "natural":
        own = pair.retarget(None)
        axes.plot(
            own.volume, own.ratio, "D", color=LIGHT.accent, mfc="none", ms=11, label="natural"
        )
    if pair.target:
        axes.axhline(pair.target, color=LIGHT.ink, linestyle="--", lw=1, label="target")
    axes.plot(pair.volume, pair.ratio, "o", color=LIGHT.ink, label="shown")
    axes.set(xscale="log", ylim=(-0.02, 1.02), ylabel=f"Ratio ({story.symbol(question.dataset)})")
    axes.set_xticks(scene.log_ticks(*axes.get_xlim()))
    axes.minorticks_off()
    _finish(axes)


def _curve(axes: Axes, view: Snapshot) -> None:
    pair = view.pair
    x, mass = scene.curve_outline(pair)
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


PICTURES: dict[str, tuple[str, Callable[[Axes, Snapshot], None]]] = {
    "map": ("Map", _map),
    "sweep": ("Tightness at each size", _sweep),
    "curve": ("Lovász–Simonovits curve", _curve),
}


def _paragraphs(texts: Iterable[str], width: int) -> str:
    return "\n".join(line for text in texts for line in wrapped(text, width))


def image(name: str, kind: str, view: Snapshot, *, captioned: bool = True) -> bytes:
    """One picture as PNG or SVG, with the parameters in its caption and in its metadata."""
    title, draw = PICTURES[name]
    width, height = (11, 7) if name == "map" else (6.4, 4.6) if captioned else (5.4, 3.4)
    if name == "map":
        title = sentences.headline(view.answer.question, view.pair)
    file = io.BytesIO()
    with _DRAWING, mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure((width, height), layout="constrained")
        draw(figure.subplots(), view)
        if captioned:
            figure.suptitle(
                _paragraphs([title], int(8 * width)), x=0.01, ha="left", size=13, weight="bold"
            )
            caption = _paragraphs([view.settings(), view.credit()], int(17.5 * width))
            figure.supxlabel(caption, x=0.01, ha="left", size=7, color=LIGHT.muted)
        metadata = {"Description": json.dumps(view.record())}
        figure.savefig(file, format=kind, dpi=170, metadata=metadata)
    return file.getvalue()
