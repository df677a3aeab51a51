"""Works round a race in Panel 1.9 that can leave a page waiting for its last update.

Panel queues the messages for a busy socket, and sends them while a flag is set. The task that
sent the previous batch may clear the flag after a new batch was queued, which then never goes.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from panel.io import document


@cache
def prevent() -> None:
    panel: Any = document
    if not all(hasattr(panel, name) for name in ("_dispatch_msgs", "_WRITE_MSGS", "_WRITE_BLOCK")):
        return
    dispatch = panel._dispatch_msgs

    async def dispatch_all(page: Any) -> None:
        if page in panel._WRITE_MSGS:
            panel._WRITE_BLOCK[page] = True
        await dispatch(page)

    panel._dispatch_msgs = dispatch_all
