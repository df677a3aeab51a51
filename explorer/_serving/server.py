"""The web server behind `twosides serve`."""

import asyncio
import errno
import gc
import logging
import signal
import sys
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from socket import socket
from typing import Any

from bokeh.core.validation import silence
from bokeh.core.validation.warnings import EMPTY_LAYOUT
from bokeh.server.server import BaseServer
from bokeh.settings import settings as bokeh_settings
from panel.io.application import build_applications
from panel.io.server import get_static_routes
from panel.viewable import Viewable
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets

from twosides.algorithms import InputError
from twosides.algorithms._seam import compile_all
from twosides.datasets._seam import Facets, remove_abandoned

from .._model.offer import Offer
from .addresses import LOOPBACK, Addresses, PublicUrl
from .gate import Gate
from .page import page
from .visitors import is_local


class _PromptServer(HTTPServer):
    """Bokeh writes a message in three parts, and TCP would hold two until the first's receipt."""

    def handle_stream(self, stream: Any, address: Any) -> None:
        stream.set_nodelay(True)
        stream.set_nodelay = lambda _: None  # Tornado turns it off as a websocket opens
        super().handle_stream(stream, address)


def _stop_signals() -> list[int]:
    """With a closed terminal too, so that the uploads are removed, unless `nohup` is in use."""
    hang_up = getattr(signal, "SIGHUP", None)
    heeded = [hang_up] if hang_up and signal.getsignal(hang_up) != signal.SIG_IGN else []
    return [signal.SIGINT, signal.SIGTERM, *heeded]


def _warm(offer: Offer) -> None:
    """Load the first data set, its map and the search while the browser starts."""
    # Panel asks each model for names that it lacks, and Bokeh would look for a spelling each time.
    bokeh_settings.perform_error_diagnostics = False
    with suppress(InputError):  # the first visitor is told
        dataset = offer.load(offer.opening())
        Facets(dataset).places.map(Facets(dataset).defaults.years)
    compile_all()


def serve(
    offer: Offer, port: int, *, hosts: Sequence[str], public: Sequence[PublicUrl], browser: bool
) -> None:
    """Serve until Ctrl-C. Others reach this machine as one of `hosts`, or at a public URL.

    `offer` is what anyone may do. With neither of those, a local visitor may do everything.
    """
    remove_abandoned()
    with suppress(KeyboardInterrupt):
        asyncio.run(_serve(offer, port, hosts, public, browser))
    with suppress(OSError):  # the terminal has closed
        print("Stopped.", file=sys.stderr)


def _listen(address: str, port: int) -> list[socket]:
    try:
        return bind_sockets(port, address)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(f"Port {port} is in use: choose another with --port.") from None
        raise InputError(f"Cannot listen on {address}, port {port}: {error}.") from None


async def _serve(
    offer: Offer, port: int, hosts: Sequence[str], public: Sequence[PublicUrl], browser: bool
) -> None:
    def visit() -> Viewable:
        return page(offer, local=not (hosts or public) and is_local())

    silence(EMPTY_LAYOUT)  # a closed drawer or dialog
    sockets = _listen("0.0.0.0" if hosts else LOOPBACK, port)
    addresses = Addresses(sockets[0].getsockname()[1], hosts, public)
    gate = Gate(
        build_applications(visit, title="twosides", location=False),
        addresses,
        extra_patterns=get_static_routes({}),
        use_index=False,
        keep_alive_milliseconds=20_000,
        check_unused_sessions_milliseconds=5_000,
    )
    http = _PromptServer(gate)
    http.add_sockets(sockets)
    server = BaseServer(IOLoop.current(), gate, http)
    stopped = asyncio.Event()
    loop = asyncio.get_running_loop()
    for stop in _stop_signals():
        signal.signal(stop, lambda *_: loop.call_soon_threadsafe(stopped.set))
    server.start()
    urls = addresses.urls
    print(f"twosides is at {' and '.join(urls)} (Ctrl-C stops it)", file=sys.stderr, flush=True)
    gc.freeze()  # each full collection would stall every tab while it walks the libraries
    threading.Thread(target=_warm, args=(offer,), daemon=True).start()
    if browser:
        threading.Thread(target=webbrowser.open, args=(urls[0],), daemon=True).start()
    await stopped.wait()
    logging.disable()  # a message or a job that the stop cuts short is no fault
    server.stop()
