"""The larger units that counties and countries lie in."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from .._model.dataset import DrawMap
from .._model.divisions import Division, Group
from . import gazetteer
from .gazetteer import Site

OnMap = Callable[[Mapping[str, Site]], DrawMap]


def divisions(name: str, sites: Mapping[str, Site], on_states: OnMap) -> list[Division]:
    """Those of the base map of this name, whose nodes have these sites."""
    if name == "counties":
        draw = partial(_draw_states, on_states)
        return [Division("state", "state", "states", partial(_states, sites), draw=draw)]
    return []


def _states(sites: Mapping[str, Site]) -> dict[str, Group]:
    states = {
        key: Group(key, site.name, site.spellings[1:])
        for key, site in gazetteer.us_states().items()
    }
    places = {**gazetteer.counties(), **sites}
    return {place: states[site.key[:2]] for place, site in places.items()}


def _draw_states(on_states: OnMap, keys: Sequence[str]) -> DrawMap:
    return on_states({key: gazetteer.us_states()[key] for key in keys})
