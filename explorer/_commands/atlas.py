"""Search from every seed, and rank the distinct pairs."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import groupby

from twosides.algorithms._seam import METHODS, TIGHTEST, and_more
from twosides.datasets import Atlas, Dataset, build_atlas
from twosides.datasets._seam import (
    IN_ATLAS,
    Facets,
    Listing,
    check_out,
    counted,
    printable,
    span,
)

from .._model import settings
from .._words import records, story
from . import series, source, terminal


def add_arguments(parser: ArgumentParser) -> None:
    source.add_arguments(parser)
    parser.add_argument(
        "--out",
        required=True,
        metavar="FILE",
        help="a .csv or .parquet file; the same command resumes an interrupted run",
    )
    source.add_graph_arguments(parser)
    source.add_volume_argument(parser)
    parser.add_argument(
        "--target",
        metavar="R",
        help="give each seed its smallest pair with a ratio this low (default: its lowest ratio)",
    )
    parser.add_argument(
        "--side", metavar="left|right", help="seeds are sources or destinations (default: either)"
    )
    parser.add_argument(
        "--method", default=TIGHTEST.key, metavar="|".join(IN_ATLAS), help="default: %(default)s"
    )
    series.add_arguments(parser)
    running = parser.add_argument_group("where it runs")
    running.add_argument(
        "--workers", type=int, metavar="N", help="searches at once (default: one for each core)"
    )
    running.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def run(options: Namespace) -> None:
    out = check_out(options.out)
    source.refuse_to_write_over(options, out, "atlas")
    data = source.dataset(options)
    asked = {name: settings.read(name, getattr(options, name), data) for name in ("target", "side")}
    asked |= series.when(options, data) | source.limit(options)
    with series.resumable(out) as progress:
        atlas = build_atlas(
            data,
            out,
            weighting=source.weighting(options, data),
            method=options.method,
            workers=options.workers,
            scheduler=options.scheduler,
            progress=progress,
            **asked,
        )
    for note in (*data.notes, *_notes(atlas, data)):
        terminal.say(f"Note: {note}")
    if any(row["over_limit"] for row in Listing(atlas).seeds):
        source.hint_at_a_share(options)
    terminal.say(f"Wrote {len(Listing(atlas).seeds):,} rows to {out}.")
    print("\n".join(map(printable, _summary(atlas, data))))


def _notes(atlas: Atlas, data: Dataset) -> Iterator[str]:
    rows = Listing(atlas).seeds
    if count := sum(row["rank"] is None for row in rows):
        side = " on that side" if atlas.parameters["side"] else ""
        yield f"Seeds with no ties{side}, and so no pair: {count:,}."
    if count := sum(row["over_limit"] for row in rows):
        yield f"Seeds too large for the limit, given with their best single partner: {count:,}."
    count = sum(row["share"] is not None and row["share"] > 0.5 for row in rows)
    if count and not METHODS[atlas.parameters["method"]].own_size:
        usual = Facets(data).defaults.target if atlas.parameters["target"] is None else None
        target = f"--target {usual:g}" if usual else "a higher --target"
        yield (
            f"Seeds whose pair holds over half of the graph: {count:,}. "
            f"For more local pairs, give --method natural, {target} or a smaller --volume."
        )


def _summary(atlas: Atlas, data: Dataset) -> Iterator[str]:
    most = 3 if len(atlas.parameters["windows"]) > 1 else 10
    for window, rows in groupby(Listing(atlas).pairs, lambda r: (r["first_year"], r["last_year"])):
        pairs = list(rows)
        period = data.period if window[0] is None else span(window)
        title = records.marked_title(data)
        count = counted(len(pairs), "distinct pair")
        yield f"{title if period in title else f'{title}, {period}'}: {count}"
        yield f"rank {story.symbol(data):>6} volume  seeds  pair"
        for row in pairs[:most]:
            left, right = (story.listed(row[f"{side}_names"]) for side in ("left", "right"))
            flaw = " (target not met)" if not row["target_met"] else ""
            yield (
                f"{row['rank']:4} {row['ratio']:6.3f} {story.percent(row['share']):>6} "
                f"{row['group_size']:6,}  {left} {'→' if data.directed else '↔'} "
                f"{right}{' (over the limit)' if row['over_limit'] else flaw}"
            )
        if len(pairs) > most:
            yield f"     {and_more(len(pairs) - most)} in the file"
