import socket
from urllib.parse import urlsplit

import pytest

from driver import Tab, chromium, serving


@pytest.fixture(scope="module")
def browser():
    """Playwright leaves an event loop running, which would send later tests' jobs to threads."""
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server():
    with serving() as running:
        yield running
        assert "Traceback" not in running.log(), running.log()


def has_stopped(url):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", urlsplit(url).port)) != 0


@pytest.fixture
def visit(browser, request):
    """Opens a query on the shared server, or a full address. No tab may have a fault."""
    tabs = []

    def open_tab(where="", **options):
        url = (
            where
            if where.startswith(("http", "file"))
            else request.getfixturevalue("server").url + where
        )
        tabs.append(Tab(browser, url, **options))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.context.close()
        # A tab that outlives the test's own server goes on asking for it.
        asking = [fault for fault in tab.faults if "resource: net::ERR_CONNECTION_" in fault]
        if asking and has_stopped(tab.page.url):
            tab.faults = [fault for fault in tab.faults if fault not in asking]
    assert [fault for tab in tabs for fault in tab.faults] == []
