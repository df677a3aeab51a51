"""The explorer, for `panel serve explorer/app.py`."""

from twosides.explorer._model.offer import Offer
from twosides.explorer._serving.page import page
from twosides.explorer._serving.visitors import is_local, panel_origins

# Panel listens on every interface, so only its own machine may upload or download.
offer = Offer(uploads=False, downloads=False)
page(offer, local=is_local(panel_origins()), panel_serve=True).servable(title="twosides")
