"""A view as the query of a URL, and back.

Panel's own `location.sync` would turn the FIPS code 06075 into a number.
"""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

from twosides.algorithms._seam import PINS

from . import scope, settings
from .state import State

VERSION = 3
NAMES = (*scope.NAMES, *settings.READERS)
_LISTS = {*PINS, "within", "group"}
# Written even at their defaults, so that a link outlives a change of default.
_ALWAYS = ("seed", "years", "target", "size", "method", "weighting")
_FIRST_DEFAULTS: dict[str, Any] = {"method": "best", "zoom": False}  # which format 1 left unsaid


def query(state: State) -> str:
    """The whole view. A tab's own file has no link, so only the theme is kept for it."""
    pairs = {"v": str(VERSION)}
    if state.key is not None:
        pairs["data"] = state.key
        usual = settings.defaults(state.dataset) | {"tab": settings.TABS[0], "theme": "auto"}
        usual |= {"within": (), "level": None}
        for name in NAMES:
            value = getattr(state, name)
            of_a_pair = state.overview and name in settings.OF_A_PAIR
            if name == "overview" or of_a_pair or (name == "years" and value is None):
                continue
            if isinstance(value, scope.Together):
                pairs["group"] = text("group", value.keys)
            elif name in _ALWAYS or value != usual[name]:
                pairs[name] = text(name, value)
    elif state.theme != "auto":
        pairs["theme"] = state.theme
    return urlencode(pairs)


def view_of(state: State) -> dict[str, Any]:
    """The settings, to open the same view on the same places."""
    view = {name: getattr(state, name) for name in NAMES if name != "cut"}
    return view | {"seed": getattr(state.seed, "keys", state.seed)}


def follow(state: State, link: dict[str, str]) -> None:
    """Open the view that a link holds. Each bad value falls back, with a notice."""
    if link.get("v", "1") not in [str(version) for version in range(1, VERSION + 1)]:
        state.tell("This link comes from another version of twosides, and may not open whole.")
    view: dict[str, Any] = {name: link[name] for name in (*NAMES, "group") if name in link}
    for name in view.keys() & _LISTS:
        view[name] = [node for row in csv.reader(io.StringIO(view[name], "")) for node in row]
    if "group" in view:
        view["seed"] = view.pop("group")
    if link.get("v") == "1" and "data" in link:
        view = _FIRST_DEFAULTS | view
    if link.get("v") in ("1", "2"):  # these had no overview
        view["overview"] = False
    if view.get("theme") in ("light", "dark"):
        state.theme = view["theme"]
    offer = state.offer
    key = link.get("data", offer.opening())
    view = view if "data" in link else {**offer.scope, **view}
    if not offer.has(key):
        if key in offer.titles():
            state.tell(f"{offer.titles()[key]} is not on this computer yet.")
            state.awaited = (key, view)
            state.dialog = f"download:{key}"
        else:
            state.tell(f"This server offers no data set called {key[:80]!r}.")
        key, view = offer.opening(), {}
    state.open(key, view)


def spelt(choices: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    """For a page with no server: how a link writes these values, of which the first is usual."""
    return [
        {
            "name": name,
            "always": name in _ALWAYS,
            "values": [[text(name, value), value] for value in values],
        }
        for name, values in choices.items()
    ]


def text(name: str, value: Any) -> str:
    if value is None:
        return "either" if name == "side" else "none"
    if name in _LISTS:  # an id may hold a comma
        line = io.StringIO()
        csv.writer(line).writerow(value)
        return line.getvalue().removesuffix("\r\n")
    if isinstance(value, bool):
        return str(int(value))
    if type(value) is tuple:
        return "-".join(map(str, value))
    return str(value)
