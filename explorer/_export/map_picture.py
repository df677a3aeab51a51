"""The map's scene, drawn by Matplotlib."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from twosides.datasets._seam import printable

from .._drawing import lines
from .._drawing.palette import LEFT, LIGHT, PLAIN, RIGHT
from .._drawing.scene import Scene, point_size
from .._model.answer import Answer
from .._model.locator import Box, Locator
from .view import AnyView

_MOST_EDGES = 30_000
_DIRECTIONS = [(0, 1), (1, 0), (-1, 0), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)]
_GAPS = (5, 16, 30)  # points; past the first, a line leads from a name to its place
_STYLES: dict[str, dict[str, Any]] = {
    "left": {"facecolor": LEFT},
    "right": {"facecolor": RIGHT},
    "dark": {"facecolor": PLAIN[0]},
    "light": {"facecolor": PLAIN[1]},
    "outside": {"facecolor": LIGHT.outside},
    "blank": {"facecolor": LIGHT.blank, "edgecolor": LIGHT.land, "hatch": "//////"},
    "doubtful": {"facecolor": "none", "edgecolor": LIGHT.paper, "hatch": "\\" * 6},
    **{
        dash: {"facecolor": "none", "edgecolor": LIGHT.ink, "linestyle": dash, "linewidth": 0.9}
        for dash in ("solid", "dashed")
    },
}


def names_in(shown: Scene) -> list[str]:
    return [printable(text) for _, text, _ in shown.labels]


def draw_map(axes: Axes, view: AnyView) -> None:
    shown = view.scene()
    draw_scene(axes, view.answer, shown, (view.zoom and shown.frame) or view.answer.locator.box())


def draw_scene(axes: Axes, answer: Answer, shown: Scene, box: Box) -> None:
    """Draw last of all in a figure, since the names need its final layout."""
    locator = answer.locator
    _ground(axes, answer)
    _places(axes, locator, shown.outside, **_STYLES["outside"])
    tints = shown.tints or [LEFT] * len(shown.left) + [RIGHT] * len(shown.right)
    colours = np.array(list(map(to_rgb, tints)))
    paled = 1 - (1 - colours.reshape(-1, 3)) * np.array(shown.opacity)[:, None]
    _places(axes, locator, shown.left + shown.right, facecolor=paled)
    for kind, places in {"doubtful": shown.doubtful, **shown.outlined}.items():
        _places(axes, locator, places, **_STYLES[kind])
    for arc in shown.arcs:
        if lines.is_visible(arc, box[2] - box[0]):
            curve = Path(np.reshape(arc[:6], (3, 2)), [Path.MOVETO, Path.CURVE3, Path.CURVE3])
            pen: Any = {"lw": 0.7 * arc.width, "color": LIGHT.ink, "alpha": arc.alpha, "zorder": 4}
            style = "-|>" if arc.head else "-"
            axes.add_patch(FancyArrowPatch(path=curve, arrowstyle=style, mutation_scale=9, **pen))
    star: Any = {"marker": "*", "edgecolors": "w", "lw": 0.4, "zorder": 5}
    axes.scatter(locator.x[shown.seed], locator.y[shown.seed], 80, LIGHT.ink, **star)
    axes.set_axis_off()
    keys = {kind: Patch(**style) for kind, style in _STYLES.items()} | {
        "seed": Line2D([], [], color=LIGHT.ink, marker="*", markersize=9, linestyle=""),
        "doubtful": Patch(
            facecolor=RIGHT, edgecolor=LIGHT.paper, hatch=_STYLES["doubtful"]["hatch"]
        ),
    }
    below: Any = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "fontsize": 9}
    if shown.legend:
        kinds, words = zip(*shown.legend, strict=True)
        axes.legend([keys[kind] for kind in kinds], words, ncols=6, **below)
    _fit(axes, box)
    _names(axes, locator, shown)


def _ground(axes: Axes, answer: Answer) -> None:
    locator = answer.locator
    if land := locator.backdrop:
        x, y = land.as_one()
        axes.fill(x, y, facecolor=LIGHT.grid, edgecolor=LIGHT.paper, linewidth=0.5, zorder=0)
    if answer.graph and not locator.geographic:
        edges = lines.edges(answer)
        ends = np.stack([edges[c] for c in ("x0", "y0", "x1", "y1")], 1).reshape(-1, 2, 2)
        ends = ends[:: -(-len(ends) // _MOST_EDGES) or 1]
        alpha = min(0.4, 12 / np.sqrt(len(ends) + 1))
        axes.add_collection(
            LineCollection(list(ends), color=LIGHT.node, lw=0.4, alpha=alpha, rasterized=True)
        )
    tied = np.flatnonzero(answer.has_data)
    _places(axes, locator, tied[tied < locator.shape_count], facecolor=LIGHT.land)
    _places(axes, locator, tied[tied >= locator.shape_count], facecolor=LIGHT.node)
    _places(axes, locator, np.flatnonzero(~answer.has_data), **_STYLES["blank"])
    if locator.borders:
        axes.plot(*locator.borders, color=LIGHT.paper, linewidth=0.8)


def _places(axes: Axes, locator: Locator, places: Sequence[int] | Any, **style: Any) -> None:
    """`facecolor` may be an array with a colour for each place."""
    order = np.argsort(places)  # the largest shape comes first
    places, fill = np.array(places, int)[order], style.pop("facecolor")
    split = int(np.searchsorted(places, locator.shape_count))
    fills = np.split(fill[order], [split]) if isinstance(fill, np.ndarray) else [fill] * 2
    style = {"edgecolor": LIGHT.paper, "linewidth": 0.25, **style}
    shapes = [
        Path.make_compound_path(
            *(Path(np.vstack([ring, ring[:1]]), closed=True) for ring in locator.rings(place))
        )
        for place in places[:split]
    ]
    axes.add_collection(PathCollection(shapes, facecolor=fills[0], **style))
    if len(points := places[split:]):
        style |= {"facecolor": fills[1], "zorder": 3, "rasterized": len(points) > 5000}
        axes.scatter(
            locator.x[points], locator.y[points], (0.7 * point_size(locator)) ** 2, **style
        )


def _fit(axes: Axes, box: Box) -> None:
    """Fill the axes with the box, at one scale for x and y, and fix the figure's layout."""
    figure: Any = axes.figure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine("none")
    corners, pixels = np.reshape(box, (2, 2)), axes.bbox.size
    reach = pixels * (np.ptp(corners, axis=0) / pixels).max() / 2
    x, y = (corners.mean(axis=0) + np.outer([-1, 1], reach)).T
    axes.set(xlim=x, ylim=y)


def _names(axes: Axes, locator: Locator, shown: Scene) -> None:
    """Each takes the first spot where it covers no other name and no member's middle."""
    members = [*shown.left[:300], *shown.right[:300], *(place for place, _, _ in shown.labels)]
    spots = axes.transData.transform(np.stack([locator.x[members], locator.y[members]], axis=1))
    taken = [Bbox([spot, spot]).padded(axes.figure.dpi / 24) for spot in spots]
    for (place, _, kind), text in zip(shown.labels, names_in(shown), strict=True):
        slight = kind in ("outside", "other")
        spot = locator.x.item(place), locator.y.item(place)
        if not axes.viewLim.contains(*spot):
            continue
        words: Any = {"size": 8, "zorder": 6, "textcoords": "offset points", "in_layout": False}
        words |= {"style": "italic"} if slight else {"weight": "bold"}
        words["path_effects"] = [withStroke(linewidth=2, foreground="w", alpha=0.8)]
        for gap, (dx, dy) in product(_GAPS, _DIRECTIONS):
            align: Any = {
                "ha": ("center", "left", "right")[dx],
                "va": ("center", "bottom", "top")[dy],
            }
            label = axes.annotate(text, spot, (gap * dx, gap * dy), **words, **align)
            extent = label.get_window_extent()
            label.remove()
            if not extent.count_overlaps(taken) and axes.bbox.count_contains(extent.corners()) == 4:
                taken.append(extent)
                line = {"arrowstyle": "-", "lw": 0.5, "ls": ":", "shrinkA": 0, "shrinkB": 0}
                align["arrowprops"] = line if gap > _GAPS[0] else None
                axes.annotate(text, spot, (gap * dx, gap * dy), **words, **align)
                break
