"""Play as an animated GIF: the seed's pair in each window, on one view of the map."""

import io
import json
from dataclasses import replace

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from twosides.algorithms import InputError
from twosides.datasets._seam import breaks_in, span

from .._drawing.palette import LIGHT
from .._drawing.scene import Scene, scene
from .._model import records, sentences, story, time_windows
from .._model.answer import Answer, answer
from .._model.locator import Box
from .map_picture import draw_scene
from .pictures import drawing, paragraphs
from .view import Snapshot

_FRAME_MS = 1100


def write(view: Snapshot) -> bytes:
    question, target = view.answer.question, view.pair.target
    if not (question.dataset.years and question.years):
        raise InputError("This data has no time axis, so there is nothing to play.")
    windows = time_windows.series(question.dataset.years, question.years)
    answers = []
    for done, window in enumerate(windows):
        view.progress(0.1 * done / len(windows), "Searching each window")
        answers.append(answer(replace(question, years=window), None, shared=False))
    tied = [at for at, one in enumerate(answers) if one.search]
    answers = answers[tied[0] : tied[-1] + 1] if tied else [view.answer]
    pairs = [one.search and one.search.retarget(target) for one in answers]
    scenes = [scene(one, pair, arcs=view.arcs) for one, pair in zip(answers, pairs, strict=True)]
    whole = view.answer.locator.box()
    boxes = np.array([(view.zoom and one.frame) or whole for one in scenes if one.left] or [whole])
    box = (*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0))
    frames = []
    for at, (one, pair) in enumerate(zip(answers, pairs, strict=True)):
        view.progress(0.1 + 0.9 * at / len(answers), "Drawing each window")
        title = sentences.headline(one.question, pair) if pair else one.problem
        frames.append(_frame(view, one, scenes[at], title, box))
    file = io.BytesIO()
    record = view.record() | {"windows": [one.question.years for one in answers]}
    options = {"duration": _FRAME_MS, "loop": 0, "comment": json.dumps(record)}
    frames[0].save(file, "gif", save_all=True, append_images=frames[1:], **options)
    return file.getvalue()


def _frame(view: Snapshot, shown: Answer, drawn: Scene, title: str, box: Box) -> Image.Image:
    dataset, years = shown.question.dataset, shown.question.years
    assert years is not None
    breaks = map(story.break_in_series, breaks_in(dataset, (years[0] - 1, years[1])))
    source = f"{records.marked_title(dataset)}. {view.credit()} {story.pinned(shown.question)}"
    with drawing():
        figure = Figure((10, 6.4), dpi=100)
        canvas = FigureCanvasAgg(figure)
        figure.text(0.015, 0.98, span(years), va="top", size=17, weight="bold", color=LIGHT.accent)
        figure.text(0.185, 0.975, paragraphs([title], 72), va="top", size=12, weight="bold")
        caption = paragraphs([*breaks, source], 185)
        figure.text(0.015, 0.01, caption, va="bottom", size=7, color=LIGHT.muted)
        draw_scene(figure.add_axes((0.01, 0.15, 0.98, 0.75)), shown, drawn, box)
        canvas.draw()
        picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    return picture.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
