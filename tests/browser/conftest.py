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
    assert [fault for tab in tabs for fault in tab.faults] == []
