"""Gets a change safely from any thread to a served page or a notebook."""

import asyncio
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import panel as pn
from bokeh.document import Document
from panel.io.state import set_curdoc

from .._model.jobs import Deliver

_LOOK_EVERY = 0.02  # seconds, while messages wait for a busy socket
_UNDER_WAY: set[asyncio.Task[None]] = set()  # an event loop holds its tasks only weakly


def deliverer(document: Document | None) -> Deliver | None:
    """The way back from a worker thread to this page or notebook. A plain script has none."""
    if (loop := loop_of(document)) is None:
        return None
    served = document is not None and document.session_context is not None

    def from_any_thread(action: Callable[[], None]) -> None:
        with suppress(RuntimeError):  # the loop has closed
            loop.call_soon_threadsafe(partial(_begin, document, action) if served else action)

    return from_any_thread


def deliver(document: Document | None, action: Callable[[], None]) -> None:
    """Run a function on a served page's event loop and under its lock. Elsewhere, run it now."""
    if document is not None and document.session_context and (send := deliverer(document)):
        send(action)
    else:
        action()


def reroute(channel: str, home: Deliver, then: Callable[[], None]) -> None:
    """Have a notebook's channel served by the thread that runs its cells, and run `then` there.

    JupyterLab gives each channel a thread of its own. Panel sends a patch in several messages,
    which two threads would shuffle, and on each receipt it discards the changes not yet sent.
    """
    comms = sys.modules["comm"].get_comm_manager().comms.values() if "comm" in sys.modules else ()
    for comm in [*comms]:
        if comm.target_name == channel and "handle_msg" not in vars(comm):
            comm.handle_msg = partial(_hand_over, home, comm.handle_msg)

    def go_home() -> None:
        home(then)

    (deliverer(None) or home)(go_home)  # once Panel has done with the present message


def _hand_over(home: Deliver, handle: Callable[[Any], None], message: Any) -> None:
    home(partial(handle, message))


def loop_of(document: Document | None) -> asyncio.AbstractEventLoop | None:
    """The server is asked first, since it may build a page on a worker thread."""
    with suppress(AttributeError):  # no server
        loop: Any = document.session_context.server_context.application_context.io_loop  # type: ignore[union-attr]
        if loop is not None:
            return getattr(loop, "asyncio_loop", loop)
    with suppress(RuntimeError):
        return asyncio.get_running_loop()
    return None


def _begin(document: Document, action: Callable[[], None]) -> None:
    task = asyncio.create_task(_apply(document, action))
    _UNDER_WAY.add(task)
    task.add_done_callback(_UNDER_WAY.discard)


async def _apply(document: Document, action: Callable[[], None]) -> None:
    """Send the changes of one action together.

    This takes the lock itself, since a callback that is added to a document is lost if another
    thread is just then emptying the document's held events.
    """

    async def locked(_: Document) -> None:
        with set_curdoc(document):
            if pn.state.loaded:
                with pn.io.hold(document):
                    action()
            else:  # Panel drops the changes made while a browser is still building the page
                pn.state.onload(lambda: deliver(document, action))

    if document.session_context is not None:  # else the tab has closed
        await document.session_context.with_locked_document(locked)
        await _see_off(document)


async def _see_off(document: Document) -> None:
    """Start Panel 1.9's sender again if it stops with messages of this page still queued.

    It sends while a flag is set, and the task that sent one batch may clear the flag after the
    next was queued. The page would then wait for its last update.
    """
    panel: Any = pn.io.document
    while document in getattr(panel, "_WRITE_MSGS", ()):
        if document not in panel._WRITE_BLOCK:
            panel.schedule_write_events(document, [], [])
        await asyncio.sleep(_LOOK_EVERY)
