"""One HTML file with the whole answer. It has no script and asks for nothing outside itself."""

from __future__ import annotations

import base64
import json
from pathlib import Path

from jinja2 import Environment

from .. import _record, _sentences, _story
from .._palette import LEFT, RIGHT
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
            headline=_sentences.headline(question, pair),
            meaning=_sentences.meaning(question, pair),
            subject=_record.subject(question),
            dataset=question.dataset,
            view=view,
            record=json.dumps(view.record()),
            images=images,
            members=tables.members(view),
            sides=dict(zip(("left", "right"), _story.side_names(question.dataset), strict=True)),
            colours={"left": LEFT, "right": RIGHT},
            number=_story.number,
            snippet=snippet.lines(view),
        )
    )
    return page.encode()
