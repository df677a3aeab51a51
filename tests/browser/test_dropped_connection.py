"""The page comes back by itself. Its wire, which also remaps the port, is really cut."""

import re
import sys
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import pytest
from playwright.sync_api import expect
from proxies import UNREACHABLE, Relay

from driver import BIN, running

LOST = "The connection to the server is lost"
SMALL = (1060, 600)  # quicker to paint
# The real command, except that an unused session lasts half a second and not 15.
TWOSIDES = """
import logging, sys
from twosides.explorer._commands.cli import main
from twosides.explorer._serving import server
logging.basicConfig()
logging.getLogger("bokeh.server.contexts").setLevel("DEBUG")
hasty = {"unused_session_lifetime_milliseconds": 500, "check_unused_sessions_milliseconds": 100}
gate = server.Gate
server.Gate = lambda *given, **options: gate(*given, **options | hasty)
sys.exit(main(["serve", "--port", "0", "--no-browser"]))
"""
PANEL = "serve explorer/app.py --port 0 --address 127.0.0.1 --log-level debug"
PANEL += " --unused-session-lifetime 500 --check-unused-sessions 100"
SERVERS = {
    "twosides": ([sys.executable, "-c", TWOSIDES], r"http://127\.0\.0\.1:\d+/"),
    "panel": ([BIN / "panel", *PANEL.split()], r"http://\S+:\d+/app"),
}


@pytest.fixture
def wire(server):
    relay = Relay(urlsplit(server.url).port)
    yield relay
    relay.close()


def with_file(tab, folder, stem):
    file = folder / f"{stem}.csv"
    file.write_text("from,to\n" + "".join(f"{stem}{u},{stem}{v}\n" for u in "ab" for v in "xyz"))
    tab.ready().press("Open your file…")
    tab.page.get_by_label("Data file", exact=True).set_input_files(file)
    tab.page.get_by_role("dialog").get_by_role("button", name="Open", exact=True).click()
    expect(tab.page.get_by_label("Data set").locator("option:checked")).to_have_text(file.name)
    tab.ready().page.get_by_placeholder("Find a").fill(f"{stem}y")
    tab.page.keyboard.press("Enter")
    tab.until(lambda: "data" not in tab.link())
    return tab.ready(f"{stem}y")


def lost(*tabs):
    for tab in tabs:
        expect(tab.page.get_by_role("alertdialog")).to_contain_text(LOST)


def back(*tabs):
    for tab in tabs:
        expect(tab.page.get_by_role("alertdialog")).to_have_count(0)
        tab.page.locator("h1").wait_for()
        tab.faults[:] = [fault for fault in tab.faults if not UNREACHABLE.search(fault)]


def test_each_tab_comes_back_to_its_own_file(visit, wire, tmp_path):
    one = with_file(visit(f"{wire.url}?data=wars", size=SMALL), tmp_path, "ant")
    data_tab = one.ready("anty").page.get_by_role("tab", name="Data")
    data_tab.click()
    expect(data_tab).to_have_attribute("aria-selected", "true")
    other = with_file(visit(f"{wire.url}?data=wars", size=SMALL), tmp_path, "bee")
    other.page.get_by_label("Data set").select_option("wars")
    other.until(lambda: other.link().get("data") == "wars")
    link = other.link()

    wire.cut()
    lost(one, other)
    with one.page.expect_request(lambda request: "resume=" in request.url) as asked:
        wire.mend()
    back(one, other)
    other.ready().until(lambda: other.link() == link)
    other.page.get_by_label("Data set").select_option("")
    expect(other.page.locator(".words")).to_contain_text("bee")
    one.ready("anty")
    expect(data_tab).to_have_attribute("aria-selected", "true")
    assert one.link() == {"v": "3"}

    one.page.reload(wait_until="commit")
    one.ready("anty")
    expect(one.page.locator(".notice")).to_have_count(0)

    # The token was used, so the server knows it no better than after a restart.
    other.page.goto(asked.value.url)
    expect(other.page.locator(".notice")).to_contain_text("no longer has your file")


def test_a_lesson_notices_silence_and_is_left_alone_while_idle(visit, wire):
    tab = visit(f"{wire.url}static/js/bokeh-gl.min.js")  # the clock must come before the page
    page, clock = tab.page, tab.page.clock
    clock.install(time=0)
    page.goto(f"{wire.url}?lesson=push")
    page.locator('.room[data-step="1"]').wait_for()
    tab.press("Step →")
    tab.until(lambda: tab.link().get("step") == "2")
    clock.pause_at(3600)
    clock.run_for(5000)
    page.evaluate("new Promise((heard) => Bokeh.documents[0].on_message('beat', heard))")
    wire.silence()
    clock.run_for(11_000)
    assert page.get_by_role("alertdialog").count() == 0
    clock.run_for(2000)
    assert page.get_by_role("alertdialog").count() == 1
    clock.resume()
    back(tab)
    tab.press("Step →")
    expect(page.locator('.room[data-step="3"]')).to_be_visible()


@pytest.mark.parametrize("name", SERVERS)
def test_a_late_page_works_and_asks_nobody_else(name, visit, tmp_path):
    """Bokeh has dropped its session. `visit` aborts any request that would leave, and fails."""
    with running(*SERVERS[name], cwd=Path(__file__).parents[2]) as server:
        tab = visit(urljoin(server.url, "static/js/bokeh-gl.min.js"), size=SMALL)
        page, held = tab.page, []
        page.route(re.compile(r"/bokeh\.min\.js"), lambda route: held.append(route), times=1)
        page.goto(f"{server.url}?data=wars&seed=740&years=1941-1945", wait_until="commit")
        tab.until(lambda: held and "Discarding session" in server.log())
        held[0].continue_()
        tab.ready("740")
        page.get_by_role("tab", name="Data").click()
        tab.until(lambda: tab.link().get("tab") == "data")
        assert tab.faults == []

        # The page has learnt the new session's token, by which a tab's own file comes back.
        with_file(tab, tmp_path, "ant")
        page.reload(wait_until="commit")
        expect(page.locator("h1")).to_contain_text(re.compile("ant[abxyz]"))
        tab.ready().context.close()
        assert "Traceback" not in server.log(), server.log()
