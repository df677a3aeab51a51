"""Running every seed, in every window."""

from __future__ import annotations

import hashlib
import os
import platform
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from twosides.algorithms import Graph, InputError
from twosides.algorithms._seam import (
    METHODS,
    TIGHTEST,
    Side,
    check_count,
    check_positive,
    check_share,
    check_side,
    check_target,
)

from .._folders import path_of
from .._load import load
from .._model.dataset import Dataset, Progress
from .._model.facets import Groups
from .._model.ties import Years, check_years
from .checkpoint import Checkpoint, checkpoint_for
from .files import check_out, write_atlas
from .ranking import ranked_groups
from .search import CODE, Found, Search
from .table import Atlas, Row, window_rows
from .threads import Threads, Workers, cores

IN_ATLAS = sorted(key for key, method in METHODS.items() if method.in_atlas)
_MOST_WORKERS = 4096


def build_atlas(
    source: Any,
    out: str | os.PathLike[str] | None = None,
    *,
    years: Years | None = None,
    windows: Iterable[Years] | None = None,
    size: float | None = None,
    max_volume: float | None = None,
    target: float | None = None,
    side: Side | None = None,
    weighting: str | None = None,
    method: str = "best",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Atlas:
    """Search from every seed, and rank the distinct pairs.

    `method` is "best" for `find_pair`, or "natural" for `natural_pair`.
    `source` is a `Graph`, a `Dataset`, or whatever `load` opens. `years` is one window and
    `windows` a series. The limit is `size`, a share of each window's graph, or `max_volume`. By
    default "best" takes the data set's own size, and "natural" none. With `out` (.csv or
    .parquet) the atlas is written there, and the same call resumes an interrupted run.

    Seeds run on `workers` threads, by default one for each core, or on the Dask cluster whose
    `scheduler` has this address. `progress(share, words)` may raise, which stops the run.

    >>> atlas = build_atlas("wars", years=(1914, 1918), target=0.2)
    >>> atlas.seeds.set_index("name").loc["Germany", "ratio"].item() <= 0.2
    True
    """
    path = None if out is None else check_out(out)
    if path:
        refuse_to_replace(source, path)
    workers = check_workers(workers)
    data = source if isinstance(source, Graph) else load(source)
    chosen = windows_of(data, years, windows)
    plan = Plan(data, chosen, size, max_volume, target, side, weighting, method).checked()
    hired = threads(workers) if scheduler is None else _dask(scheduler, path, workers)
    return carry_out(plan, hired, path, progress or (lambda share, words: None))


def check_workers(workers: int | None) -> int | None:
    if workers is None:
        return None
    return check_count(workers, "The number of workers", most=_MOST_WORKERS)


def refuse_to_replace(source: Any, out: Path, what: str = "atlas") -> None:
    if isinstance(source, str | os.PathLike) and out.exists():
        given = path_of(source)
        if os.path.exists(given) and out.samefile(given):  # noqa: PTH110
            raise InputError(f"The {what} would replace its own source {out}: choose another name.")


@dataclass(frozen=True)
class Plan:
    """All that the content of an atlas depends on."""

    data: Graph | Dataset
    windows: tuple[Years | None, ...]
    size: float | None
    max_volume: float | None
    target: float | None
    side: Side | None
    weighting: str | None
    method: str = TIGHTEST.key

    def checked(self) -> Plan:
        """The plan with the data's defaults filled in, unless a value in it is bad."""
        data, size, max_volume, weighting = self.data, self.size, self.max_volume, self.weighting
        if isinstance(data, Dataset):
            weighting = data.weightings[0] if weighting is None else weighting
        elif weighting is not None:
            raise InputError("A graph has its weights already, so it takes no weighting.")
        elif len(set(map(str, data.labels))) < data.nodes:
            raise InputError("An atlas holds ids as text, but two labels read the same.")
        if self.method not in IN_ATLAS:
            raise InputError(f"An atlas's method is {' or '.join(IN_ATLAS)}, not {self.method!r}.")
        if max_volume is None:
            limited = not METHODS[self.method].own_size
            own = data._defaults.size if isinstance(data, Dataset) and limited else 1
            size = check_share(own if size is None else size, "The size")
        elif size is None:
            max_volume = check_positive(max_volume, "The volume limit")
        else:
            raise InputError("Give a size or a max_volume, not both.")
        target, side = check_target(self.target), check_side(self.side, data.directed)
        return Plan(data, self.windows, size, max_volume, target, side, weighting, self.method)

    def search(self, window: Years | None) -> Search:
        data = self.data
        graph = data if isinstance(data, Graph) else data.graph(window, self.weighting)
        limit = graph.volume * self.size if self.size else self.max_volume
        assert limit is not None
        return Search(graph, limit, self.target, self.side, self.method)

    def atlas(self, rows: list[Row]) -> Atlas:
        names = ("size", "max_volume", "target", "side", "weighting", "method")
        parameters = {
            "windows": [list(window) for window in self.windows if window],
            **{name: getattr(self, name) for name in names},
            "directed": self.data.directed,
            "code": CODE,
        }
        if isinstance(self.data, Graph):
            return Atlas("", "", "", parameters, rows)
        if made := Groups(self.data).recipe:
            parameters["made_by"] = [list(step) for step in made]
        return Atlas(self.data.name, self.data.citation, self.data.mark, parameters, rows)


def windows_of(
    data: Graph | Dataset, years: Years | None, windows: Iterable[Years] | None
) -> tuple[Years | None, ...]:
    """The windows in order and cut to the data. In a series, those with no rows are left out."""
    if isinstance(data, Graph):
        if years is not None or windows is not None:
            raise InputError("A graph has no time axis, so it takes no window of years.")
        return (None,)
    if windows is None:
        return (data._time.window(years) or data.years,)
    if years is not None:
        raise InputError("Give years or a series of windows, not both.")
    if not isinstance(windows, Iterable):
        raise InputError(f"A series of windows is a list such as [(1900, 1950)], not {windows!r}.")
    cut = {data._time.window(check_years(window)) or data.years for window in windows}
    filled = sorted(window for window in cut if window and data._time.within(window).any())
    if not filled:
        raise InputError(f"{data.name} has no ties in any of these windows.")
    return tuple(filled)


def carry_out(
    plan: Plan, hired: AbstractContextManager[Workers], out: Path | None, progress: Progress
) -> Atlas:
    rows: list[Row] = []
    with checkpoint_for(out) if out else nullcontext() as checkpoint:
        with hired as workers:
            for number, window in enumerate(plan.windows):
                search = plan.search(window)
                part = window_progress(progress, number, len(plan.windows))
                answers = answers_to(search, workers, checkpoint, part)
                groups = ranked_groups(search.graph, answers) if answers else []
                rows += window_rows(search.graph, window, groups)
        if not any(row["leads"] for row in rows):
            raise InputError("No node has a tie, so there is no pair to find.")
        atlas = plan.atlas(rows)
        if out:
            write_atlas(atlas, out)
    return atlas


def window_progress(progress: Progress, number: int, count: int) -> Progress:
    """The progress of one window, as a part of the whole."""
    where = f"Window {number + 1} of {count}: " if count > 1 else ""
    return lambda share, words: progress((number + share) / count, where + words)


def answers_to(
    search: Search, workers: Workers, checkpoint: Checkpoint | None, progress: Progress
) -> list[Found]:
    key, seeds = search.key(), search.seeds()
    answers = {found.row: found for found in (checkpoint.take(key) if checkpoint else [])}
    resumed = f" ({len(answers):,} from an earlier run)" if answers else ""
    sides: dict[bytes, bytes] = {}  # many seeds find the same pair, which is kept once

    def report() -> None:
        share = len(answers) / max(len(seeds), 1)
        progress(share, f"{len(answers):,} of {len(seeds):,} seeds searched{resumed}")

    report()
    if left_to_do := [row for row in seeds if row not in answers]:
        with closing(workers.answers(search, left_to_do)) as coming:
            for batch in coming:
                if checkpoint:
                    checkpoint.add(key, batch)
                for found in batch:
                    left, right = (sides.setdefault(s, s) for s in (found.left, found.right))
                    answers[found.row] = found._replace(left=left, right=right)
                report()
    return list(answers.values())


@contextmanager
def threads(count: int | None) -> Iterator[Workers]:
    count = count or cores()
    pool = ThreadPoolExecutor(count, "twosides-atlas")
    try:
        yield Threads(pool, count)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _dask(address: str, out: Path | None, most: int | None) -> AbstractContextManager[Workers]:
    if not isinstance(address, str) or not address.strip():  # Dask would pick one by itself
        raise InputError(f"A scheduler's address looks like tcp://127.0.0.1:8786, not {address!r}.")
    if find_spec("distributed") is None:
        raise InputError("A scheduler needs Dask: install it with `pip install distributed`.")
    from .cluster import connected

    run = (platform.node(), str(out.resolve())) if out else uuid.uuid4()
    return connected(address.strip(), hashlib.sha256(ascii(run).encode()).hexdigest()[:16], most)
