"""Serve the explorer, and open it in the browser."""

import re
from argparse import ArgumentParser, Namespace

from twosides.algorithms import InputError
from twosides.datasets._seam import CATALOGUE

from .._model.offer import SERVED, Offer
from . import source, terminal

_HOST = re.compile(r"([\w.-]+|\[[\da-fA-F:]+\])(:\d{1,5})?")


def add_arguments(parser: ArgumentParser) -> None:
    source.add_arguments(parser, optional=True)
    parser.add_argument(
        "--port", type=int, default=5006, metavar="N", help="default: 5006; 0 takes any free port"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open the browser")
    sharing = parser.add_argument_group("serving a class")
    sharing.add_argument(
        "--share",
        action="append",
        default=[],
        metavar="HOST",
        help="listen on every interface, for browsers that reach this machine by this name or "
        "address; repeat it for several. It turns uploads and downloads off",
    )
    sharing.add_argument(
        "--allow-uploads", action="store_true", help="with --share: let visitors open their files"
    )
    sharing.add_argument(
        "--allow-downloads", action="store_true", help="with --share: let visitors start downloads"
    )


def run(options: Namespace) -> None:
    if not 0 <= options.port <= 65535:
        raise InputError(f"The port must lie between 0 and 65535, not {options.port}.")
    for host in options.share:
        if not _HOST.fullmatch(host):
            raise InputError(
                f"--share takes a host name or address, with no http://, not {host!r}."
            )
    first = served = None
    if options.source is not None:
        data = source.dataset(options)
        first, served = (options.source, None) if options.source in CATALOGUE else (SERVED, data)
    offer = Offer(
        uploads=options.allow_uploads or not options.share,
        downloads=options.allow_downloads or not options.share,
        first=first,
        served=served,
    )
    terminal.announce_compiling()

    from .._serving.server import serve  # Panel takes seconds to import

    serve(offer, options.port, hosts=options.share, browser=not options.no_browser)
