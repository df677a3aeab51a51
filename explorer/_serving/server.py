"""The web server behind `twosides serve`."""

import asyncio
import errno
import ipaddress
import logging
import re
import signal
import sys
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import panel as pn
from panel.io.server import get_server
from tornado.web import RequestHandler
from tornado.websocket import WebSocketClosedError

from twosides.algorithms import InputError
from twosides.algorithms._seam import warm_up
from twosides.datasets._seam import defaults_of, places_of

from .._model.offer import Offer
from .page import page

LOOPBACK = "127.0.0.1"


def is_loopback(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"


def offer_for_this_visitor() -> Offer:
    """`panel serve` listens on every interface, so only its own machine may upload or download."""
    document: Any = pn.state.curdoc
    request = document.session_context.request
    host = urlsplit(f"//{request.headers.get('Host', '')}").hostname
    local = is_loopback(host) and is_loopback(getattr(request, "remote_ip", None))
    return Offer(uploads=local, downloads=local)


def _ignore_closed_tabs(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """A tab that closes while an answer is on its way is no fault."""
    if not isinstance(context.get("exception"), WebSocketClosedError):
        loop.default_exception_handler(context)


class _OtherHost(RequestHandler):
    """Refuses a name that is not the server's.

    Tornado admits any websocket whose origin equals its host, so the origins alone would let in
    a foreign site that points its own name at this machine.
    """

    def initialize(self, address: str) -> None:
        self._address = address

    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(f"twosides does not answer to this name. Open it at {self._address}\n")


def _admit(application: Any, hosts: Sequence[str]) -> None:
    """Answer only at these hosts, each with its port. Others are pointed to the last."""
    application._websocket_origins = set(hosts)
    names = "|".join(re.escape(host.rpartition(":")[0]) for host in hosts)
    refusal = (".*", _OtherHost, {"address": f"http://{hosts[-1]}/"})
    application.add_handlers(f"(?!(?:{names})$).*", [refusal])


def _stop_signals() -> list[int]:
    """With a closed terminal too, so that the uploads are removed, unless `nohup` is in use."""
    hang_up = getattr(signal, "SIGHUP", None)
    heeded = [hang_up] if hang_up and signal.getsignal(hang_up) != signal.SIG_IGN else []
    return [signal.SIGINT, signal.SIGTERM, *heeded]


def _warm(offer: Offer) -> None:
    """Load the search, the first data set and its map while the browser starts."""
    warm_up()
    with suppress(InputError):  # the first visitor is told
        dataset = offer.load(offer.opening())
        places_of(dataset, defaults_of(dataset).years)


def serve(offer: Offer, port: int, *, hosts: Sequence[str], browser: bool) -> None:
    """Serve until Ctrl-C. `hosts` are the names by which others reach this machine."""
    with suppress(KeyboardInterrupt):
        asyncio.run(_serve(offer, port, hosts, browser))
    with suppress(OSError):  # the terminal has closed
        print("Stopped.", file=sys.stderr)


async def _serve(offer: Offer, port: int, hosts: Sequence[str], browser: bool) -> None:
    address = "0.0.0.0" if hosts else LOOPBACK
    try:
        server = get_server(
            lambda: page(offer),
            port=port,
            address=address,
            title="twosides",
            location=False,
            keep_alive_milliseconds=20_000,
            check_unused_sessions_milliseconds=5_000,
        )
    except (OSError, SystemExit) as error:
        # Bokeh reports the socket's own error only as the cause of its exit.
        cause = error if isinstance(error, OSError) else error.__context__
        if getattr(cause, "errno", None) == errno.EADDRINUSE:
            raise InputError(f"Port {port} is in use: choose another with --port.") from None
        raise InputError(f"Cannot listen on {address}, port {port}: {cause}.") from None
    # The port is known only now, since port 0 asks for any free one.
    named = [host if ":" in host.rpartition("]")[2] else f"{host}:{server.port}" for host in hosts]
    own = [f"localhost:{server.port}", f"{LOOPBACK}:{server.port}"]
    _admit(server._tornado, [host.lower() for host in (*own, *named)])
    stopped = asyncio.Event()
    loop = asyncio.get_running_loop()
    loop.set_exception_handler(_ignore_closed_tabs)
    for stop in _stop_signals():
        signal.signal(stop, lambda *_: loop.call_soon_threadsafe(stopped.set))
    server.start()
    urls = [f"http://{host}/" for host in (own[1], *named)]
    print(f"twosides is at {' and '.join(urls)} (Ctrl-C stops it)", file=sys.stderr, flush=True)
    threading.Thread(target=_warm, args=(offer,), daemon=True).start()
    if browser:
        threading.Thread(target=webbrowser.open, args=(urls[0],), daemon=True).start()
    await stopped.wait()
    logging.disable()  # a message or a job that the stop cuts short is no fault
    server.stop()
