"""The page behind a real nginx, and behind Jupyter's proxy."""

import re
import shlex
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright
from proxies import free_ports, nginx

from driver import BIN, Tab, running, serving
from install_browser import system_chromium

ROOT = Path(__file__).parents[2]
RECIPE = dict(
    re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/hosting.md").read_text("utf-8"), re.S)
)
NAME = "class.example"
# nginx sets Host to the server's own address, and adds no header that tells of a proxy.
BARE = "proxy_http_version 1.1; proxy_set_header Upgrade $http_upgrade;"
BARE += "proxy_set_header Connection $http_connection;"
REFUSED = re.compile(r"[Ww]eb[Ss]ocket|status of 40[34]")


@pytest.fixture(scope="module")
def browser():
    """It finds the class's name on loopback, and no other name anywhere."""
    rules = f"MAP {NAME} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
    arguments = [f"--host-resolver-rules={rules}", "--no-proxy-server"]
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=system_chromium(), args=arguments)
        yield chromium
        chromium.close()


class Visitor(Tab):
    def _outside(self, route):
        if urlsplit(route.request.url).hostname == NAME:
            route.continue_()
        else:
            super()._outside(route)

    def is_offered_uploads(self):
        return self.ready().page.get_by_role("button", name="Open your file…").is_visible()

    def remedy(self):
        flag = self.page.get_by_role("alertdialog").locator("code").inner_text()
        self.context.close()
        self.faults = [fault for fault in self.faults if not REFUSED.search(fault)]
        return flag


@pytest.fixture
def visit(browser):
    tabs = []

    def open_tab(url, query="data=wars"):
        tabs.append(Visitor(browser, f"{url}?{query}", (1060, 600), ignore_https_errors=True))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.context.close()
    assert [fault for tab in tabs for fault in tab.faults] == []


@pytest.fixture(scope="module")
def site(server, tmp_path_factory):
    """One nginx before three servers: the recipe's, one with no flag, and `panel serve`."""
    folder, (secure, plain) = tmp_path_factory.mktemp("nginx"), free_ports(2)
    command = RECIPE["sh"].replace("example.org", f"{NAME}:{secure}")
    flags = [*shlex.split(command)[2:], "--public-url", f"http://{NAME}:{plain}/a/b"]
    panel = [BIN / "panel", "serve", "explorer/app.py", "--port", "0", "--address", "127.0.0.1"]
    with ExitStack() as stack:
        public = stack.enter_context(serving(*flags))
        app = stack.enter_context(running(panel, r"http://\S+:\d+/(?=app)", cwd=ROOT))
        recipe = (
            RECIPE["nginx"]
            .replace("listen 443", f"listen 127.0.0.1:{secure}")
            .replace("/etc/ssl/example.org", str(folder))
            .replace("example.org", NAME)
            .replace("http://127.0.0.1:5006", public.url.rstrip("/"))
        )
        to_panel = f"proxy_pass http://127.0.0.1:{urlsplit(app.url).port}/; {BARE}"
        others = f"""server {{
            listen 127.0.0.1:{plain};
            location /a/b/ {{ proxy_pass {public.url}; {BARE} }}
            location /unnamed/ {{ proxy_pass {server.url}; {BARE} }}
            location /kept/ {{ proxy_pass {server.url}; proxy_set_header Host $http_host; }}
            location /whole/ {{ proxy_pass {server.url.rstrip("/")}; }}
            location /panel/ {{ {to_panel} }}
            location /no-origin/ {{ {to_panel} proxy_set_header Origin ""; }}
        }}"""
        stack.enter_context(nginx(recipe + others, folder))
        secure_url, plain_url = f"https://{NAME}:{secure}", f"http://{NAME}:{plain}"
        yield SimpleNamespace(secure=secure_url, plain=plain_url, public=public)
        assert "Traceback" not in public.log() + app.log()


@pytest.mark.slow
def test_the_recipe_serves_a_class_over_https_from_loopback(site, visit):
    sockets = psutil.Process(site.public.process.pid).net_connections()
    assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
    assert f"{site.secure}/twosides/" in site.public.log()
    tab = visit(f"{site.secure}/twosides")
    assert tab.is_offered_uploads()
    expect(tab.page.get_by_text("download")).to_have_count(0)
    tab.page.get_by_role("tab", name="Data").click()
    tab.until(lambda: tab.link().get("tab") == "data")
    assert tab.page.url.startswith(f"{site.secure}/twosides/?")


def test_a_proxy_may_rewrite_the_host_and_strip_the_prefix(site, visit):
    page = visit(f"{site.plain}/a/b/", "lesson=push").page
    expect(page.locator('.room[data-step="1"]')).to_be_visible()


def test_only_the_servers_own_pages_may_open_a_websocket(site):
    own = urlsplit(site.public.url).netloc

    def status(host, origin):
        headers = {"Host": host, "Origin": origin, "Upgrade": "websocket", "Connection": "Upgrade"}
        with closing(HTTPConnection(own)) as connection:
            connection.request("GET", "/ws", headers=headers)
            return connection.getresponse().status

    admitted = 426  # Tornado goes on to ask for the protocol's version
    assert status(own, site.secure) == admitted
    assert status("localhost:8000", "http://localhost:8000") == admitted
    for origin in (site.secure.replace("https", "http"), "http://localhost:8000", "null"):
        assert status(own, origin) == 403
    assert status("other.example", "http://other.example") == 403


@pytest.mark.parametrize("path", ["unnamed", "kept", "whole"])
def test_an_address_that_was_not_named_gets_the_flag_to_add(site, visit, path):
    url = f"{site.plain}/{path}/"
    assert visit(url, "lesson=push").remedy() == f"--public-url {url}"


def test_a_websocket_that_panel_refuses_gets_panels_flag(site, visit):
    host = urlsplit(site.plain).netloc
    tab = visit(f"{site.plain}/panel/app", "lesson=push")
    assert tab.remedy() == f"--allow-websocket-origin {host}"


def test_a_visitor_is_not_local_though_the_proxy_hides_every_sign(site, visit):
    tab = visit(f"{site.plain}/no-origin/app")
    assert not tab.is_offered_uploads()
    expect(tab.page.get_by_text("download")).to_have_count(0)
    assert "forwarded" not in tab.link()


@pytest.mark.slow
def test_jupyters_proxy_needs_no_flag_and_its_visitor_is_not_local(server, visit, tmp_path):
    command = [BIN / "jupyter-server", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    env = {name: str(tmp_path / name) for name in folders}
    command += [
        f"--ServerApp.jpserver_extensions={name}=False" for name in ("jupyterlab", "jupyter_lsp")
    ]
    with running(command, r"http://127\.0\.0\.1:[1-9]\d+/\?token=\w+", env, tmp_path) as jupyter:
        root, token = jupyter.url.split("?")
        tab = visit(f"{root}proxy/{urlsplit(server.url).port}/", f"data=wars&{token}")
        assert not tab.is_offered_uploads()
        tab.context.close()
