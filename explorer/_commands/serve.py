"""Serve the explorer, and open it in the browser."""

from argparse import ArgumentParser, Namespace

from twosides.algorithms import InputError
from twosides.datasets._seam import CATALOGUE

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
    if options.source is not None:
        data = source.dataset(options)
        first, served = (options.source, None) if options.source in CATALOGUE else (SERVED, data)
    offer = Offer(
        uploads=options.allow_uploads,
        downloads=options.allow_downloads,
        first=first,
        served=served,
    )

    from .._serving.server import serve  # Panel takes seconds to import

    serve(offer, options.port, hosts=options.share, public=public, browser=not options.no_browser)
