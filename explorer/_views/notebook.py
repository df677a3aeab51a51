"""Loads Panel's scripts into a notebook."""

import panel as pn


def prepare_notebook() -> None:
    """Inline, since Panel would otherwise fetch its scripts from a CDN."""
    if not pn.extension._loaded:
        pn.extension(inline=True)
