"""The HoloViews pictures, which are drawn on worker threads."""

import gc
import weakref

from bokeh.document import Document
from bokeh.io.doc import patch_curdoc

from twosides.algorithms import Graph, find_pair
from twosides.explorer._drawing.palette import LIGHT
from twosides.explorer._views.drawers import charts


def columns():
    pair = find_pair(Graph.from_scipy([[0, 1, 1], [1, 0, 0], [1, 0, 0]]), 0)
    return charts.columns(pair, [[0], [1, 2]], None, LIGHT)[0]


def test_drawing_leaves_the_tab_that_is_being_served_alone():
    """Bokeh's current document is one for the whole process, whichever thread asks."""
    other = Document()
    theme = other.theme
    with patch_curdoc(other):
        chart = columns()
    assert other.theme is theme and not other.session_destroyed_callbacks
    assert chart.document is None


def test_nothing_keeps_a_chart():
    chart = weakref.ref(columns())
    gc.collect()
    assert chart() is None
