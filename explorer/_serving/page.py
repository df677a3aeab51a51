"""The page that a browser tab gets."""

from dataclasses import replace
from typing import Any

import panel as pn
from bokeh.document import Document
from panel.viewable import Viewable

from .._model import links
from .._model.offer import Offer
from .._model.state import State
from .._views.shell import Shell
from .._wiring.delivery import deliverer
from . import connection, parking

# Seconds. An answer this quick comes with the page; a slower one follows it.
_FIRST_ANSWER = 0.15
_OWN_FILE = 2.0  # at most; a parked file is read already


def page(offer: Offer, *, local: bool, panel_serve: bool = False) -> Viewable:
    """The lesson, or a new exploration on the view, that the tab's address holds.

    A local visitor may upload and download, whatever the offer says.
    """
    link = {
        name: values[-1].decode(errors="replace") for name, values in pn.state.session_args.items()
    }
    document: Document = pn.state.curdoc
    token = parking.new_token()
    connection.watch(document, token=token, local=local, panel_serve=panel_serve)
    if "lesson" in link:
        return _lessons(link)
    offer = replace(offer, uploads=True, downloads=True) if local else offer
    return _explorer(document, offer, link, token)


def _lessons(link: dict[str, str]) -> Viewable:
    from .._learn.lesson import learn_page

    return learn_page(link)


def _explorer(document: Document, offer: Offer, link: dict[str, str], token: str) -> Viewable:
    state = State(offer, deliverer(document))

    def close(_: Any) -> None:
        state.close()

    document.on_session_destroyed(close)
    parking.LOT.follow(state, token)
    earlier, shell = link.get("resume"), None
    if earlier:
        # Until this page has arrived, the browser may have to ask again.
        document.on_event("document_ready", lambda _: parking.LOT.forget(earlier))
    if earlier and parking.LOT.resume(state, earlier, link):
        # The list of data sets offers a tab's own file once it has seen it.
        state.jobs.wait(("data",), _OWN_FILE)
        shell = Shell(state, page=True)
    if shell is None or "data" in link:
        links.follow(state, link)
    state.settle(_FIRST_ANSWER)
    return Shell(state, page=True) if shell is None else shell
