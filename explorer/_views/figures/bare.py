"""Bokeh plots with no more models than they need.

`bokeh.plotting` makes five glyphs for each renderer, and every model slows the opening of a page.
"""

import json
from typing import Any

from bokeh.embed import json_item
from bokeh.models import ColumnDataSource, Glyph, GlyphRenderer, Plot, Range1d


def bare_plot(name: str, **options: Any) -> Plot:
    """A transparent plot that fills its holder, with no toolbar."""
    return Plot(
        name=name,
        x_range=Range1d(0, 1),
        y_range=Range1d(0, 1),
        title=None,
        toolbar_location=None,
        context_menu=None,
        sizing_mode="stretch_both",
        background_fill_color=None,
        border_fill_color=None,
        outline_line_color=None,
        **options,
    )


def source(name: str, *columns: str) -> ColumnDataSource:
    return ColumnDataSource({column: [] for column in columns}, name=name)


def draw(plot: Plot, data: ColumnDataSource, glyph: Glyph, **options: Any) -> GlyphRenderer:
    unselectable = {"selection_glyph": None, "nonselection_glyph": None, "muted_glyph": None}
    renderer = GlyphRenderer(data_source=data, glyph=glyph, **unselectable, **options)
    plot.renderers.append(renderer)
    return renderer


def as_json(plot: Plot) -> str:
    """For `Bokeh.embed.embed_item`. The plot then lives in the browser alone."""
    return json.dumps(json_item(plot), separators=(",", ":"))
