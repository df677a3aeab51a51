"""The explorer inside a Panel app of the user's own, served from this process."""

import asyncio
import sys
import threading
from pathlib import Path
from types import FunctionType

import panel as pn
from panel.io.server import get_server

from students import Student
from twosides import explorer
from twosides.explorer._model import jobs


def click_once(before=lambda: None):
    def app():
        return explorer.Explorer("wars", seed="Japan", years=(1941, 1945), target=0.5)

    async def visit():
        server = get_server(app, port=0, address="127.0.0.1", websocket_origin="*")
        server.start()
        try:
            student = await Student().open(f"http://127.0.0.1:{server.port}/")
            before()
            await student.click("2")
            student.close()
            assert student.errors == []
        finally:
            server.stop()

    asyncio.run(visit())


def ours_in_panel_or_bokeh():
    """The names in their modules and classes that stand for a function of the explorer."""
    folder = str(Path(explorer.__file__).parent)
    modules = [m for name, m in [*sys.modules.items()] if name.startswith(("panel", "bokeh"))]
    classes = [c for m in modules for c in [*vars(m).values()] if isinstance(c, type)]
    return [
        f"{owner.__name__}.{name}"
        for owner in {*modules, *classes}
        for name, value in [*vars(owner).items()]
        if type(value) is FunctionType and value.__code__.co_filename.startswith(folder)
    ]


def test_it_searches_off_the_event_loop_and_leaves_panels_functions_alone(monkeypatch):
    threads, run = set(), jobs.Jobs._run

    def noted(self, job):
        threads.add(type(threading.current_thread()))
        run(self, job)

    monkeypatch.setattr(jobs.Jobs, "_run", noted)
    click_once()
    assert threads == {threading.Timer}
    assert ours_in_panel_or_bokeh() == []


def test_an_answer_arrives_though_panels_sender_stops_early(monkeypatch):
    panel = pn.io.document
    queue = panel.schedule_write_events

    def queue_as_the_sender_stops(document, connections, events):
        queue(document, connections, events)
        if events:
            del panel._WRITE_BLOCK[document]

    def race():
        if hasattr(panel, "_WRITE_MSGS"):  # later releases have one sender, and no such race
            monkeypatch.setattr(panel, "schedule_write_events", queue_as_the_sender_stops)
            monkeypatch.setattr(panel, "write_events", queue_as_the_sender_stops)

    click_once(race)
