"""One HTML file with the whole answer. It has no script and asks for nothing outside itself."""

import base64
import json
from pathlib import Path

from jinja2 import Environment

from twosides.datasets._seam import displayed

from .._drawing.palette import LEFT, RIGHT
from .._words import records, sentences, story
from . import pictures, snippet, tables
from .view import Snapshot

_TEMPLATE = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")


def write(view: Snapshot) -> bytes:
    question, pair = view.answer.question, view.pair
    images = {
        name: (title, base64.b64encode(pictures.image(name, "png", view, captioned=False)).decode())
        for name, (title, _) in pictures.PICTURES.items()
    }
    page = (
        Environment(autoescape=True)
        .from_string(_TEMPLATE)
        .render(
            headline=sentences.headline(question, pair),
            meaning=sentences.meaning(question, pair),
            subject=records.subject(question),
            dataset=question.dataset,
            view=view,
            record=json.dumps(view.record()),
            images=images,
            members=tables.members(view),
            partners=tables.partners(view),
            unit=question.facets.words.unit,
            side_words=story.side_words(question.dataset),
            sides=dict(zip(("left", "right"), story.side_names(question.dataset), strict=True)),
            colours={"left": LEFT, "right": RIGHT},
            displayed=displayed,
            number=story.number,
            snippet=snippet.lines(view),
        )
    )
    return page.encode()
