"""What a user can take away. Each file carries its parameters and the source of its data."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._model.answer import Answer
from . import animation, pictures, report, snippet, tables
from .view import AnyView, Snapshot


@dataclass(frozen=True)
class Export:
    group: str
    label: str
    ending: str
    mime: str
    write: Callable[[Any], bytes]  # of the kind of view whose list has it
    fits: Callable[[Answer], bool] = lambda _: True


EXPORTS = {
    "report": Export("Report", "HTML", "report.html", "text/html", report.write),
    "partners": Export("Partners", "CSV", "partners.csv", "text/csv", tables.partners_file),
    "csv": Export("Members", "CSV", "members.csv", "text/csv", tables.members_file),
    "geojson": Export(
        "Members",
        "GeoJSON",
        "members.geojson",
        "application/geo+json",
        tables.geojson_file,
        lambda answer: answer.locator.geographic,
    ),
    **{
        f"{name}-{kind}": Export(
            title, kind.upper(), f"{name}.{kind}", mime, partial(pictures.image, name, kind)
        )
        for name, (title, _) in pictures.PICTURES.items()
        for kind, mime in (("png", "image/png"), ("svg", "image/svg+xml"))
    },
    "gif": Export(
        "Play through the windows",
        "GIF",
        "play.gif",
        "image/gif",
        animation.write,
        lambda answer: len(set(answer.question.dataset.years or ())) > 1,
    ),
    "python": Export(
        "Python", "Script", "view.py", "text/x-python", lambda v: snippet.lines(v).encode()
    ),
}


OF_THE_OVERVIEW = {
    "report": EXPORTS["report"],
    "pairs": Export("Pairs", "CSV", "pairs.csv", "text/csv", tables.pairs_file),
    **{key: EXPORTS[key] for key in ("csv", "geojson", "map-png", "map-svg", "gif", "python")},
}


def exports_of(view: AnyView) -> dict[str, Export]:
    own = EXPORTS if isinstance(view, Snapshot) else OF_THE_OVERVIEW
    return {key: export for key, export in own.items() if export.fits(view.answer)}


def file_name(view: AnyView, export: Export) -> str:
    question = view.answer.question
    parts = [
        question.dataset.name,
        view.topic(),
        *(view.windows()["years"] or ()),
    ]
    return f"{file_stem(*parts)}-{export.ending}"


def file_stem(*parts: object) -> str:
    words = re.sub(r"\W+", "-", "-".join(map(str, parts))).strip("-").lower()
    return f"twosides-{words[:80]}"
