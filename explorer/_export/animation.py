"""Play as an animated GIF: the seed's pair in each window, on one view of the map."""

import io
import json
from dataclasses import replace

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from twosides.algorithms import InputError, Pair
from twosides.datasets._seam import Facets

from .._drawing.palette import LIGHT
from .._drawing.scene import scene
from .._model import time_windows
from .._model.answer import Answer, answer
from .._words import records, sentences, story
from . import fonts
from .map_picture import draw_scene, names_in
from .pictures import drawing, letters_of, paragraphs
from .view import Snapshot

_FRAME_MS = 1100


def write(view: Snapshot) -> bytes:
    question, target = view.answer.question, view.pair.target
    if not (question.dataset.years and question.years):
        raise InputError("This data has no time axis, so there is nothing to play.")
    counted = question.facets.time.counted
    series = time_windows.series(question.dataset.years, question.years)
    windows = {counted(one): one for one in series}.values()  # stocks show each year once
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
    words = [_words(view, one, pair) for one, pair in zip(answers, pairs, strict=True)]
    titles, captions = (
        max(text.count("\n") + 1 for text in own) for own in zip(*words, strict=True)
    )
    bottom, top = 0.065 + 0.0185 * max(captions, 4), 0.965 - 0.032 * max(titles, 2)
    frames, boxed = [], set[str]()
    for at, (one, drawn, (title, caption)) in enumerate(zip(answers, scenes, words, strict=True)):
        view.progress(0.1 + 0.9 * at / len(answers), "Drawing each window")
        with drawing([title, caption, *names_in(drawn)]) as missing:
            figure = _worded(story.period(one.question), title, caption)
            draw_scene(
                figure.add_axes((0.01, bottom, 0.98, max(top - bottom, 0.3))), one, drawn, box
            )
            frames.append(_painted(figure))
            boxed |= missing & letters_of(figure)
    if boxed:
        view.tell(fonts.notice(boxed))
    file = io.BytesIO()
    years = [one.question.years for one in answers]
    record = view.record() | {"windows": [one and counted(one) for one in years]}
    options = {"duration": _FRAME_MS, "loop": 0, "comment": json.dumps(record)}
    frames[0].save(file, "gif", save_all=True, append_images=frames[1:], **options)
    return file.getvalue()


def _words(view: Snapshot, shown: Answer, pair: Pair | None) -> tuple[str, str]:
    """The title and the caption of one frame."""
    question = shown.question
    dataset, years = question.dataset, question.years
    assert years is not None
    own = replace(view, answer=shown, pair=pair or view.pair, check=None)
    breaks = map(story.break_in_series, Facets(dataset).time.breaks_in((years[0] - 1, years[1])))
    source = f"{records.marked_title(dataset)}. {own.credit()} {story.pinned(question)}"
    title = sentences.headline(question, pair) if pair else shown.problem
    warnings = " ".join(own.warnings() if pair else ())
    return paragraphs([title], 72), paragraphs([warnings, *breaks, source], 185)


def _worded(period: str, title: str, caption: str) -> Figure:
    figure = Figure((10, 6.4), dpi=100)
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
