"""Serve the explorer, and open it in the browser."""

from argparse import ArgumentParser, Namespace
from typing import Any

from twosides.algorithms import InputError
from twosides.datasets._seam import CATALOGUE

from .._model import scope
from .._model.offer import SERVED, Offer
from .._serving.addresses import HOST, PublicUrl
from . import source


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
        "--public-url",
        action="append",
        default=[],
        metavar="URL",
        help="the address at which a proxy shows the page; repeat it for several. The server stays "
        "on loopback. It turns uploads and downloads off",
    )
    sharing.add_argument(
        "--allow-uploads", action="store_true", help="let every visitor open their own files"
    )
    sharing.add_argument(
        "--allow-downloads", action="store_true", help="let every visitor start downloads"
    )


def run(options: Namespace) -> None:
    if not 0 <= options.port <= 65535:
        raise InputError(f"The port must lie between 0 and 65535, not {options.port}.")
    for host in options.share:
        if not HOST.fullmatch(host):
            raise InputError(
                f"--share takes a host name or address, with no http://, not {host!r}."
            )
    public = [PublicUrl.parse(url) for url in options.public_url]
    first = served = None
    asked: dict[str, Any] = {}
    if options.source is not None:
        data, asked = source.with_scope(options)
        scope.read(data, **asked)  # a mistake is told here, and not to each visitor
        named = options.source in CATALOGUE and options.groups is None
        first, served = (options.source, None) if named else (SERVED, data)
    elif options.level or options.groups or options.within:
        raise InputError("--level, --groups and --within need a SOURCE.")
    offer = Offer(
        uploads=options.allow_uploads,
        downloads=options.allow_downloads,
        first=first,
        served=served,
        scope={name: value for name, value in asked.items() if value},
    )

    from .._serving.server import serve  # Panel takes seconds to import

    serve(offer, options.port, hosts=options.share, public=public, browser=not options.no_browser)
