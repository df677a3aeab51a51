"""The state of one exploration, the views that show it, the page and the command line."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._explorer import Explorer
    from ._learn.lesson import Lesson
    from ._views.publishing.site import publish

__all__ = ["Explorer", "Lesson", "publish"]

_HOMES = {
    "Explorer": "._explorer",
    "Lesson": "._learn.lesson",
    "publish": "._views.publishing.site",
}


def __getattr__(name: str) -> Any:
    # Panel takes seconds to import, and `twosides find` must not pay for it.
    if name in _HOMES:
        return getattr(import_module(_HOMES[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
