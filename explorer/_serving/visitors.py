"""Whether a visitor sits at the server's own machine."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from typing import Any

import panel as pn
from bokeh.settings import settings

from .addresses import is_loopback, name_in

_PROXY_HEADERS = ("forwarded", "via", "x-forwarded-", "x-real-ip", "x-proxycontextpath")


def panel_origins() -> list[str]:
    """The hosts that `panel serve` was told to admit. It hides its arguments from an app."""
    parser = ArgumentParser(add_help=False)
    parser.add_argument("--allow-websocket-origin", action="append", default=[], dest="hosts")
    hosts: list[str] = parser.parse_known_args(sys.orig_argv[1:])[0].hosts
    return hosts


def is_local(admitted: Sequence[str] = ()) -> bool:
    """Whether nothing suggests that the tab being built was opened from elsewhere.

    A proxy can make any request look local, so a server that admits a foreign host has no local
    visitors. `forwarded` is the browser's word that its address is not a loopback one.
    """
    document: Any = pn.state.curdoc
    request = document.session_context.request
    headers = {name.lower(): value for name, value in request.headers.items()}
    hosts = [headers.get("host", ""), *admitted, *settings.allowed_ws_origin()]
    if "origin" in headers:
        hosts.append(headers["origin"].partition("://")[2])
    return (
        is_loopback(getattr(request, "remote_ip", ""))
        and all(is_loopback(name_in(host.removesuffix(":*"))) for host in hosts)
        and not any(name.startswith(_PROXY_HEADERS) for name in headers)
        and "forwarded" not in pn.state.session_args
    )
