"""The page that a browser tab gets."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import panel as pn
from bokeh.document import Document

from . import _link
from ._jobs import Deliver
from ._offer import Offer
from ._state import State
from ._views.shell import Shell

_TEMPLATE = Path(__file__).with_name("page.html").read_text(encoding="utf-8")


def deliver_to(document: Document) -> Deliver:
    """Runs a function under the document's lock, and sends its changes together."""

    def deliver(action: Callable[[], None]) -> None:
        def held() -> None:
            with pn.io.hold(document):
                action()

        if document.session_context is not None:  # else the tab has closed
            document.add_next_tick_callback(held)

    return deliver


def page(offer: Offer) -> pn.Template:
    """A new exploration, on the view that the tab's address holds."""
    link = {
        name: values[-1].decode(errors="replace") for name, values in pn.state.session_args.items()
    }
    document = pn.state.curdoc
    state = State(offer, deliver_to(document))

    def close(_: Any) -> None:
        state.jobs.close()

    document.on_session_destroyed(close)
    _link.follow(state, link)
    template = pn.Template(_TEMPLATE)
    template.add_panel("main", Shell(state, page=True))
    return template
