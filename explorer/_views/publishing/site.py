"""publish: every seed's answers, found as an atlas's are, in one page."""

import hashlib
import os
import threading
import zlib
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from twosides.algorithms import InputError
from twosides.algorithms._seam import NATURAL, GraphTies, Side
from twosides.datasets import Dataset, load
from twosides.datasets._seam import (
    Facets,
    Found,
    Progress,
    Search,
    Years,
    answers_to,
    check_workers,
    check_writable,
    checkpoint_for,
    refuse_to_replace,
    threads,
    to_pass_on,
    window_progress,
    windows_of,
    write_whole,
)

from ..._drawing.ground import MOST_POINTS
from ..._model import finding, reasons, scope, settings, time_windows
from ..._wiring.component import as_json
from ..recorded import Json
from . import document
from .harvest import STOPS, Stage

_MOST_BYTES = 150 * 2**20  # of answers; a browser would struggle with more
_SAMPLE = 20  # seeds that must be in before the whole is judged by them


def publish(
    source: Any,
    out: str | os.PathLike[str],
    *,
    years: Years | None = None,
    windows: Iterable[Years] | None = None,
    seed: str | None = None,
    target: float | None = None,
    side: Side | None = None,
    weighting: str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Path:
    """Write one HTML page with the natural pair of every place, which needs no server.

    `source` is a `Dataset`, or whatever `load` opens. `years` is one window and `windows` a
    series; with neither, the data's years are cut in ten. The page opens on the main pairs, or
    on `seed` at `target`, to two decimals, if either is given. It holds results, and not the data's
    rows. As with `build_atlas`, seeds run on `workers` threads, `progress(share, words)` may raise
    to stop them, and the same call resumes.
    """
    path = check_writable(out)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The page's file name must end in .html, not {path.name!r}.")
    refuse_to_replace(source, path, "page")
    dataset = load(source)
    if dataset.years and years is None and windows is None:
        windows = time_windows.tenths(dataset.years)
    given = {"seed": seed, "target": target, "side": side, "weighting": weighting}
    view = {name: value for name, value in given.items() if value is not None}
    if seed is not None:
        settings.check("seed", seed, dataset)
    chosen = windows_of(dataset, years, windows)
    page(dataset, chosen, view, path, check_workers(workers), progress or (lambda *_: None))
    return path


def stop_for(target: float | None) -> float | None:
    """The nearest target that a page holds."""
    return target and max(round(target * STOPS), 1) / STOPS


def page(
    dataset: Dataset,
    windows: Iterable[Years | None],
    view: Json,
    out: Path | None,
    workers: int | None,
    progress: Progress,
) -> bytes:
    """`view` has the settings that the page opens on."""
    dataset, windows = to_pass_on(Facets(dataset).as_told), list(windows)
    if isinstance(
        seed := view.get("seed") and settings.read("seed", view["seed"], dataset), scope.Together
    ):
        # A page has one map, on which the group is one place.
        groups = Facets(seed.dataset).groups.steps[-1].argument
        dataset, view = dataset.grouped(groups), view | {"seed": next(iter(groups))}
    if len(dataset.ids) > MOST_POINTS:
        raise InputError(
            f"A published page holds at most {MOST_POINTS:,} {Facets(dataset).words.places}, and "
            f"this data has {len(dataset.ids):,}."
        )
    view = {name: settings.read(name, value, dataset) for name, value in view.items()}
    overview = view.pop("overview", not view.keys() & {"seed", "target"})
    target, defaults = stop_for(view.pop("target", None)), Facets(dataset).defaults
    usual = view.get("years") or (overview and defaults.main_years) or defaults.years
    view["years"] = max(windows, key=lambda one: _overlap(one, usual or dataset.years))
    stage, stages, sizes = Stage(dataset, view, windows), threading.local(), list[int]()
    site = stage.site(target, overview)
    absent = finding.absentees(dataset, map(Facets(dataset).places.map, windows))
    if isinstance(first := stage.state.seed, finding.Absent):  # from a map that is not passed on
        absent.setdefault(first, first.name)
    seeds = [*dataset.ids, *(finding.absent(*place) for place in absent.items())]

    def record(row: int, years: Years | None) -> bytes:
        if not hasattr(stages, "own"):
            stages.own = Stage(dataset, view, windows, "seed", "frame")
        packed = zlib.compress(as_json(stages.own.seed(seeds[row], years)).encode(), 1)
        if row < len(dataset.ids):  # the others hold no pair
            sizes.append(len(packed))
            _check_size(sizes, len(dataset.ids) * len(windows))
        return packed

    shared, records, main = [], [], Stage(dataset, view, windows, "overview")
    with checkpoint_for(out) if out else nullcontext() as checkpoint:
        with threads(workers) as hired:
            for number, years in enumerate(windows):
                shared.append(stage.window(years))
                if (graph := stage.state.answer.graph) is None:
                    raise InputError(stage.state.answer.problem)
                asked = graph, graph.volume, None, stage.state.side, NATURAL.key
                facts = as_json([dataset.ids, dataset.names, absent, dataset.mark, shared[-1]])
                traits = reasons.described(stage.state.question).traits
                facts += repr([(list(t.categories), t.values.tobytes()) for t in traits])
                search = _Records(
                    *asked, len(seeds), years, facts + repr(Facets(dataset).words), record
                )
                part = window_progress(progress, number, len(windows))
                found = sorted(answers_to(search, hired, checkpoint, part))
                records.append([one.left for one in found])
                shared[-1] |= main.overview(years)
        progress(1, "Writing the page")
        written = document.html(dataset, absent, site, shared, records)
        if out:
            write_whole(out, lambda file: file.write(written))
    return written


@dataclass(frozen=True)
class _Records(Search):
    """For the atlas's workers and its checkpoint, which keep a seed's record as a pair's side."""

    places: int
    years: Years | None
    facts: str  # all else that a record depends on
    record: Any

    def seeds(self) -> list[int]:
        return list(range(self.places))

    def run(self, row: int) -> Found:
        return Found(row, 0, 0, 0, True, False, self.record(row, self.years), b"")

    def key(self) -> bytes:
        rest = GraphTies(self.graph).fingerprint(named=True) + self.facts + _code()
        return hashlib.sha256(super().key() + rest.encode(errors="replace")).digest()[:16]


@cache
def _code() -> str:
    files = sorted(Path(__file__).parents[2].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def _overlap(window: Years | None, other: Years | None) -> float:
    if not (window and other):
        return 0
    (_, start), (end, _) = map(sorted, zip(window, other, strict=True))
    return (end - start + 1) / (max(window[1], other[1]) - min(window[0], other[0]) + 1)


def _check_size(sizes: list[int], count: int) -> None:
    if len(sizes) % _SAMPLE == 0 and (size := sum(sizes) / len(sizes) * count) > _MOST_BYTES:
        raise InputError(
            f"The page would hold about {size / 2**20:,.0f} MB of answers, and the limit is "
            f"{_MOST_BYTES // 2**20} MB: publish fewer windows, or a part of the data."
        )
