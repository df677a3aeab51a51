"""Gets a change safely from any thread to a served page."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any

import panel as pn
from bokeh.document import Document

from .._model.jobs import Deliver


def deliverer(document: Document | None) -> Deliver | None:
    """The way back from a worker thread to this event loop. A plain script has none."""
    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        return None
    served = document is not None and document.session_context is not None

    def from_any_thread(action: Callable[[], None]) -> None:
        # A callback that another thread adds to a document is lost if Panel is just then
        # emptying the document's held events. So the loop's own thread adds it.
        with suppress(RuntimeError):  # the loop has closed
            loop.call_soon_threadsafe(partial(deliver, document, action) if served else action)

    return from_any_thread


def deliver(document: Document, action: Callable[[], None]) -> None:
    """Run a function under the document's lock, and send its changes together.

    Panel drops the changes made while a browser is still building the page, so those wait.
    """

    def run() -> None:
        if pn.state.loaded:
            with pn.io.hold(document):
                action()
        else:
            pn.state.onload(lambda: deliver(document, action))

    _prevent_stalls()
    if document.session_context is not None:  # else the tab has closed
        document.add_next_tick_callback(run)


@cache
def _prevent_stalls() -> None:
    """Work round a race in Panel 1.9 that can leave a page waiting for its last update.

    Panel queues the messages for a busy socket, and sends them while a flag is set. The task that
    sent the previous batch may clear the flag after a new batch was queued, which then never goes.
    """
    panel: Any = pn.io.document
    if not all(hasattr(panel, name) for name in ("_dispatch_msgs", "_WRITE_MSGS", "_WRITE_BLOCK")):
        return
    dispatch = panel._dispatch_msgs

    async def dispatch_all(page: Document) -> None:
        if page in panel._WRITE_MSGS:
            panel._WRITE_BLOCK[page] = True
        await dispatch(page)

    panel._dispatch_msgs = dispatch_all
