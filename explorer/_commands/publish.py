"""Write one web page with every place's natural pair, which needs no server."""

from argparse import ArgumentParser, Namespace

from twosides.datasets._seam import check_writable

from . import series, source, terminal


def add_arguments(parser: ArgumentParser) -> None:
    source.add_arguments(parser)
    about = "an .html file; the same command resumes an interrupted run"
    parser.add_argument("--out", required=True, metavar="FILE", help=about)
    about = "the place that the page opens on; repeat it to make several places one"
    parser.add_argument("--seed", action="append", metavar="X", help=about)
    about = "the target that it opens at, to two decimals (default: the natural pair)"
    parser.add_argument("--target", metavar="T", help=about)
    source.add_graph_arguments(parser, "all, cut in ten")
    about = "seeds are sources or destinations (default: each one's main direction)"
    parser.add_argument("--side", metavar="left|right", help=about)
    series.add_arguments(parser)
    about = "searches at once (default: one for each core)"
    parser.add_argument("--workers", type=int, metavar="N", help=about)


def run(options: Namespace) -> None:
    from .._views.publishing.site import publish

    out = check_writable(options.out)
    source.refuse_to_write_over(options, out, "page")
    data = source.dataset(options)
    names = "seed", "target", "side", "weighting", "workers"
    asked = {name: getattr(options, name) for name in names}
    if any(getattr(options, name) is not None for name in ("years", "windows", "width", "step")):
        asked |= series.when(options, data)
    with series.resumable(out) as progress:
        publish(data, out, progress=progress, **asked)
    for note in data.notes:
        terminal.say(f"Note: {note}")
    terminal.say(f"Wrote {out} ({out.stat().st_size / 1e6:.1f} MB).")
