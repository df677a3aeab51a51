"""The server's half of `connection.js`, which watches a page's websocket."""

import asyncio
import json
import time
from pathlib import Path
from typing import Any, TypedDict, Unpack

from bokeh.document import Document
from bokeh.document.events import MessageSentEvent
from panel.io.resources import LOCAL_DIST
from tornado.websocket import WebSocketClosedError

from .._wiring.delivery import loop_of

_SCRIPT, _STYLE, _TEMPLATE = (
    Path(__file__).with_name(name).read_text(encoding="utf-8")
    for name in ("connection.js", "connection.css", "page.html")
)
_BEAT = 4000  # milliseconds
_UNSEEN = 60  # seconds; a tab that opens in the background may never say that it is ready


class Watched(TypedDict, total=False):
    token: str
    local: bool
    panel: bool
    refusal: str


def _head(**facts: Unpack[Watched]) -> str:
    """It stands in the page itself, so it runs even if nothing else arrives."""
    given = json.dumps(facts).replace("<", r"\u003c")
    code = _SCRIPT.replace("\nexport ", "\n")  # a module would run too late
    return f"<style>{_STYLE}</style><script>{{\n{code}\nwatchConnection({given})\n}}</script>"


def watch(document: Document, *, token: str, local: bool, panel_serve: bool) -> None:
    """Make this page come back after a drop. It then asks for what is parked under the token."""
    document.template = _TEMPLATE
    document.template_variables["connection"] = _head(token=token, local=local, panel=panel_serve)
    # If the scripts come late, Bokeh has dropped the page's session, and the websocket starts
    # another. No HTML is made for that one, so Panel would take its styles from a CDN.
    document.template_variables["dist_url"] = LOCAL_DIST
    # Bokeh's own attempts would join a page to a new session that knows none of its models.
    document.config.update(reconnect_session=False, notify_connection_status=False)
    _start_beating(document, token)
    if (loop := loop_of(document)) and not loop.get_exception_handler():
        loop.set_exception_handler(_ignore_closed_tabs)


def _ignore_closed_tabs(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """A tab that closes while an answer is on its way is no fault."""
    if not isinstance(context.get("exception"), WebSocketClosedError):
        loop.default_exception_handler(context)


def _start_beating(document: Document, token: str) -> None:
    """A script cannot see a websocket's pings, so a dead link would look like an idle one.

    A beat holds the token, as the one in the page's head may be of a session that was dropped.
    """
    start = time.monotonic() + _UNSEEN

    def beat() -> None:
        if time.monotonic() >= start:
            document.callbacks.trigger_on_change(MessageSentEvent(document, "beat", token))

    def ready(_: Any) -> None:
        nonlocal start
        start = 0
        beat()

    document.on_event("document_ready", ready)
    document.add_periodic_callback(beat, _BEAT)


def refusal(words: str) -> str:
    """A whole page, for an address at which the server does not answer."""
    return (
        '<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>twosides</title>'
        f'<meta name="viewport" content="width=device-width">{_head(refusal=words)}<body></html>'
    )
