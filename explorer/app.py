"""The explorer, for `panel serve explorer/app.py`."""

from twosides.explorer._serving.page import page
from twosides.explorer._serving.server import offer_for_this_visitor

page(offer_for_this_visitor()).servable(title="twosides")
