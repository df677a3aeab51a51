"""What a view declares in order to be on a published page."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypedDict

from twosides.algorithms import Pair
from twosides.datasets._seam import Years

from .._wiring.component import View

Json = dict[str, Any]
Scope = Literal["page", "theme", "window", "seed", "frame", "overview"]


class Published(TypedDict, total=False):
    """A view's parameters and its payload's fields, by what they depend on. "*" is the rest."""

    page: str
    theme: str
    window: str
    seed: str
    frame: str  # one of a seed's pairs
    overview: str  # in place of those two: the main pairs together, and then each alone
    live: str  # not recorded: these need a server, give the data's rows away, or are restored


@dataclass
class Recording:
    """What a view may use to pack its values. Its script gets the same, to unpack them."""

    numbers: dict[Any, int]  # of each id
    windows: Sequence[Years | None]
    pairs: list[Pair]  # of the seed's frames, which are recorded before the seed


class Publishable(View):
    """A script that must unpack values, or act in the server's place, exports `replay`."""

    published: ClassVar[Published]

    def choices(self) -> dict[str, Sequence[Any]]:
        """The settings that the page's address keeps for this view, each with its default first."""
        return {}

    def record(self, scope: Scope, page: Recording) -> Json:
        """Override this to pack the values, or to add some."""
        names, payload = self.published[scope].split(), json.loads(self.payload)
        if "*" in names:
            named = " ".join(map(str, self.published.values())).split()
            names += [field for field in payload if field not in named]
        values = payload | {name: getattr(self, name) for name in self.own_parameters()}
        return {name: values[name] for name in names if name in values}

    @classmethod
    def own_parameters(cls) -> Json:
        """Those that hold JSON beside the payload, with their defaults."""
        own = ((name, cls.param[name].default) for name in cls.param if name not in View.param)
        return {name: default for name, default in own if isinstance(default, str)}


def fixed(values: list[float], places: int) -> list[float]:
    return [_whole(round(value, places)) for value in values]


def rounded(value: Any, digits: int) -> Any:
    if isinstance(value, dict):
        return {key: rounded(inner, digits) for key, inner in value.items()}
    if isinstance(value, list):
        return [rounded(inner, digits) for inner in value]
    return _whole(float(f"{value:.{digits}g}")) if isinstance(value, float) else value


def _whole(value: float) -> float:
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else value
