"""One HTML file with the whole answer. It has no script and asks for nothing outside itself."""

import base64
import json
from pathlib import Path
from typing import Any

from jinja2 import Environment

from twosides.datasets._seam import displayed

from .._drawing.palette import LEFT, RIGHT, hue
from .._words import records, story, why
from . import pictures, snippet, tables
from .view import AnyView, Panorama, Snapshot

_TEMPLATE = Environment(autoescape=True).from_string(
    Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
)


def write(view: AnyView) -> bytes:
    question = view.answer.question
    drawn = pictures.PICTURES if isinstance(view, Snapshot) else ["map"]
    images = {
        name: (title, base64.b64encode(pictures.image(name, "png", view, captioned=False)).decode())
        for name, (title, _) in pictures.PICTURES.items()
        if name in drawn
    }
    page = _TEMPLATE.render(
        headline=view.headline(),
        meaning=view.meaning(),
        subject=records.subject(question),
        dataset=question.dataset,
        view=view,
        record=json.dumps(view.record()),
        images=images,
        members=view.members(),
        displayed=displayed,
        number=story.number,
        times=why.times,
        snippet=snippet.lines(view),
        **(_of_a_seed(view) if isinstance(view, Snapshot) else _of_the_overview(view)),
    )
    return page.encode()


def _of_a_seed(view: Snapshot) -> dict[str, Any]:
    question = view.answer.question
    return {
        "partners": tables.partners(view),
        "unit": question.facets.words.unit,
        "side_words": story.side_words(question.dataset),
        "sides": dict(zip(("left", "right"), story.side_names(question.dataset), strict=True)),
        "colours": {"left": LEFT, "right": RIGHT},
    }


def _of_the_overview(view: Panorama) -> dict[str, Any]:
    question, main = view.answer.question, view.overview
    return {
        "pairs": view.pairs(),
        "others": records.versus_rows(question, main),
        "periods": list(map(question.facets.time.words, main.windows or ())),
        "between": records.between_rows(main),
        "unit": records.unit(question),
        "hues": list(map(hue, main.colours)),
        "name": question.facets.names.shown,
        "percent": story.percent,
    }
