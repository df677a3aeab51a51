"""The page that a browser tab gets."""

from pathlib import Path
from typing import Any

import panel as pn
from bokeh.document import Document
from panel.viewable import Viewable

from .._model import links
from .._model.offer import Offer
from .._model.state import State
from .._views.delivery import deliverer
from .._views.shell import Shell

_TEMPLATE = Path(__file__).with_name("page.html").read_text(encoding="utf-8")
# Seconds. An answer this quick comes with the page; a slower one follows it.
_FIRST_ANSWER = 0.15


def page(offer: Offer) -> Viewable:
    """The lesson, or a new exploration on the view, that the tab's address holds."""
    link = {
        name: values[-1].decode(errors="replace") for name, values in pn.state.session_args.items()
    }
    document: Document = pn.state.curdoc
    document.template = _TEMPLATE
    return _lessons(link) if "lesson" in link else _explorer(document, offer, link)


def _lessons(link: dict[str, str]) -> Viewable:
    from .._learn.lesson import learn_page

    return learn_page(link)


def _explorer(document: Document, offer: Offer, link: dict[str, str]) -> Viewable:
    state = State(offer, deliverer(document))

    def close(_: Any) -> None:
        state.close()

    document.on_session_destroyed(close)
    links.follow(state, link)
    state.settle(_FIRST_ANSWER)
    return Shell(state, page=True)
