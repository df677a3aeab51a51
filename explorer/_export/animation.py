"""Play as an animated GIF: each window's pair or main pairs, on one view of the map."""

import io
import json
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from twosides.algorithms import InputError
from twosides.algorithms._seam import NATURAL
from twosides.datasets._seam import Facets, Years

from .._drawing.palette import LIGHT
from .._drawing.scene import Scene, scene
from .._model import time_windows
from .._model.answer import answer
from .._model.overview import overview
from .._words import records, story
from . import fonts
from .key import LINE, draw_key, key_of
from .map_picture import draw_scene, names_in
from .pictures import drawing, letters_of, paragraphs
from .view import AnyView, Panorama, Snapshot

_FRAME_MS = 1100
_HEIGHT = 6.4  # inches, without a key


class _Frame(NamedTuple):
    view: AnyView  # for a window in which the seed has no pair, it holds that of another
    found: bool
    scene: Scene
    title: str
    notes: tuple[str, str] = "", ""  # before the breaks in the series, and after the source


def write(view: AnyView) -> bytes:
    question = view.answer.question
    if not (question.dataset.years and question.years):
        raise InputError("This data has no time axis, so there is nothing to play.")
    counted = question.facets.time.counted
    series = time_windows.series(question.dataset.years, question.years)
    windows = {counted(one): one for one in series}.values()  # stocks show each year once
    frames: list[_Frame] = []
    for done, window in enumerate(windows):
        view.progress(0.3 * done / len(windows), "Searching each window")
        last = next((one.view for one in reversed(frames) if one.found), view)
        frames.append(_in_window(last, window))
    tied = [at for at, one in enumerate(frames) if one.found]
    frames = frames[tied[0] : tied[-1] + 1] if tied else [_frame(view)]
    pictures = _pictures(view, frames)
    file = io.BytesIO()
    years = [one.view.answer.question.years for one in frames]
    record = view.record() | {"windows": [one and counted(one) for one in years]}
    options = {"duration": _FRAME_MS, "loop": 0, "comment": json.dumps(record)}
    pictures[0].save(file, "gif", save_all=True, append_images=pictures[1:], **options)
    return file.getvalue()


def _in_window(last: AnyView, years: Years) -> _Frame:
    """`last` is the latest view that had a pair, whose colours carry on."""
    question = replace(last.answer.question, years=years)
    if isinstance(last, Panorama):
        shown = answer(question.by(NATURAL.key), None, shared=False)
        return _frame(replace(last, answer=shown, overview=overview(question).after(last.overview)))
    shown = answer(question, None, shared=False)
    own = replace(last, answer=shown, check=None)
    if shown.search:
        return _frame(replace(own, pair=shown.search.retarget(last.pair.target)))
    return _Frame(own, False, scene(shown, None), shown.problem, ("", story.pinned(question)))


def _frame(view: AnyView) -> _Frame:
    shown, warnings = view.answer, " ".join(view.warnings())
    if isinstance(view, Snapshot):
        notes = warnings, story.pinned(shown.question)
        return _Frame(view, True, view.scene(), view.headline(), notes)
    title = view.headline() if shown.graph else shown.problem
    return _Frame(view, bool(view.overview.pairs), view.scene(), title, (warnings, ""))


def _pictures(view: AnyView, frames: list[_Frame]) -> list[Image.Image]:
    """The map keeps its place and its extent in all of them."""
    whole, scenes = view.answer.locator.box(), [one.scene for one in frames]
    boxes = np.array([(view.zoom and one.frame) or whole for one in scenes if one.left] or [whole])
    box = (*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0))
    words, keys = list(map(_words, frames)), [key_of(one.view) for one in frames]
    titles, captions = (
        max(text.count("\n") + 1 for text in own) for own in zip(*words, strict=True)
    )
    lines = max(key.lines for key in keys)
    height = _HEIGHT + LINE * lines  # in inches, as are the next three
    foot = 0.18 + 0.12 * max(captions, 4)
    bottom, top = (
        foot + LINE * lines + (0.41 if lines else 0.23),
        height - 0.22 - 0.205 * max(titles, 2),
    )
    pictures, boxed = [], set[str]()
    for at, (one, key, (title, caption)) in enumerate(zip(frames, keys, words, strict=True)):
        view.progress(0.3 + 0.7 * at / len(frames), "Drawing each window")
        with drawing([title, caption, *names_in(one.scene), *key.texts]) as missing:
            figure = _worded(story.period(one.view.answer.question), title, caption, height)
            if key.entries:
                below = figure.add_axes((0.015, foot / height, 0.98, LINE * lines / height))
                draw_key(below, key, lines)
            axes = figure.add_axes((0.01, bottom / height, 0.98, max((top - bottom) / height, 0.3)))
            draw_scene(axes, one.view.answer, one.scene, box)
            pictures.append(_painted(figure))
            boxed |= missing & letters_of(figure)
    if boxed:
        view.tell(fonts.notice(boxed))
    return pictures


def _words(frame: _Frame) -> tuple[str, str]:
    """The title and the caption."""
    question, (warnings, pins) = frame.view.answer.question, frame.notes
    dataset, years = question.dataset, question.years
    assert years is not None
    breaks = map(story.break_in_series, Facets(dataset).time.breaks_in((years[0] - 1, years[1])))
    source = f"{records.marked_title(dataset)}. {frame.view.credit()} {pins}"
    return paragraphs([frame.title], 72), paragraphs([warnings, *breaks, source], 185)


def _worded(period: str, title: str, caption: str, height: float) -> Figure:
    figure = Figure((10, height), dpi=100)
    figure.text(
        0.015, 0.98, paragraphs([period], 9), va="top", size=17, weight="bold", color=LIGHT.accent
    )
    figure.text(0.185, 0.975, title, va="top", size=12, weight="bold")
    figure.text(0.015, 0.01, caption, va="bottom", size=7, color=LIGHT.muted)
    return figure


def _painted(figure: Figure) -> Image.Image:
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    return picture.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
