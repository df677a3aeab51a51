"""The explorer, for `panel serve explorer/app.py`."""

from twosides.explorer._page import page
from twosides.explorer._server import offer_for_this_visitor

page(offer_for_this_visitor()).servable(title="twosides")
