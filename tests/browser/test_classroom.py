"""One server and many visitors. The waits and the memory are measured in the benchmarks."""

import asyncio
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlsplit

import numpy as np
import psutil
import pytest
from bokeh.util.token import generate_jwt_token
from playwright.sync_api import expect
from proxies import UNREACHABLE, Relay
from tornado.httpclient import AsyncHTTPClient, HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from driver import BIN, serving, until
from students import Student, lecture
from twosides.algorithms import find_pair
from twosides.datasets import load


def run(coroutine):
    with ThreadPoolExecutor(1) as thread:  # Playwright holds this thread's event loop
        return thread.submit(asyncio.run, coroutine).result()


@pytest.mark.slow
def test_thirty_students_each_get_their_own_answers(server):
    data = load("simulated-migration")
    graph = data.graph()
    seeds = np.random.default_rng(5).choice(data.ids, (30, 2), replace=False).tolist()
    result = run(lecture(f"{server.url}?data=simulated-migration&target=none", seeds, 5))
    assert (len(result.waits), result.errors, result.misdelivered) == (60, [], [])
    for _, seed in seeds:
        pair = find_pair(graph, seed, max_volume=0.05 * graph.volume)
        assert f"F = {pair.ratio:.3f}" in [text for text, _ in result.answers[seed]["facts"]]


def test_a_slow_query_blocks_nobody_and_can_be_cancelled(visit, server):
    slow = visit(f"{server.url}?v=2&data=simulated-migration").ready()
    before = slow.page.locator("h1").inner_text()
    slow.page.get_by_role("tab", name="Atlas").click()
    slow.press("Search from every seed")
    expect(slow.page.get_by_label("Atlas progress")).to_be_visible()
    slow.page.get_by_role("tab", name="Members").click()
    expect(slow.page.locator(".toast.busy")).to_be_visible()

    async def other():
        student = await Student().open(f"{server.url}?data=wars&seed=Japan&years=1941-1945")
        student.close()
        return student.answers[0]["seed"]

    assert run(other()) == "740"
    slow.page.locator(".toast.busy").get_by_text("Cancel").click()
    assert slow.ready().page.locator("h1").inner_text() == before


@pytest.mark.parametrize("closed", ["tab", "terminal"])
def test_an_upload_goes_with_its_tab_or_its_server(visit, tmp_path, closed):
    (tmp_path / "mine.csv").write_text("from,to\na,b\nb,c\n")
    with serving(env={"TMPDIR": str(tmp_path)}) as own:
        tab = visit(f"{own.url}?data=wars").ready()
        tab.press("Open your file…")
        tab.page.get_by_label("Data file", exact=True).set_input_files(tmp_path / "mine.csv")
        tab.until(lambda: list(tmp_path.glob("*/*/mine.csv")), "the upload")
        tab.context.close()
        if closed == "terminal":
            own.process.send_signal(signal.SIGHUP)
            assert own.process.wait(60) == 0
        until(lambda: not list(tmp_path.glob("twosides-upload-*")), "the upload to go")
        assert "Traceback" not in own.log()


def test_the_server_listens_on_loopback_stops_cleanly_and_may_be_restarted(visit, server):
    with serving() as own, closing(Relay(urlsplit(own.url).port)) as wire:
        sockets = psutil.Process(own.process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
        tab = visit(f"{wire.url}?data=wars&seed=Peru&years=1870-1900").ready("135")
        before = tab.page.locator("h1").inner_text()
        own.process.send_signal(signal.SIGINT)
        lost = tab.page.get_by_text("The connection to the server is lost")
        expect(lost).to_be_visible()
        assert own.process.wait(60) == 0
        assert own.log().endswith("Stopped.\n")
        assert "Traceback" not in own.log()

        wire.target = urlsplit(server.url).port  # another process answers at the same address
        expect(lost).to_have_count(0)
        expect(tab.ready("135").page.locator("h1")).to_have_text(before)
        expect(tab.page.locator(".notice")).to_have_count(0)
        tab.context.close()
        tab.faults = [fault for fault in tab.faults if not UNREACHABLE.search(fault)]


@pytest.mark.parametrize("shared", [(), ("--share", "Teacher.example")])
def test_a_name_that_is_not_the_servers_gets_one_sentence(shared):
    async def fetch(url, host):
        headers = {"Host": host, "Origin": f"http://{host}"}
        return await AsyncHTTPClient().fetch(url, headers=headers, raise_error=False)

    with serving(*shared) as own:
        port = urlsplit(own.url).port
        named = f"teacher.example:{port}" if shared else f"127.0.0.1:{port}"
        for host in (named, f"LocalHost:{port}"):
            assert run(fetch(f"{own.url}?lesson=push", host)).code == 200
        for host in ("other.example", "localhost.other.example", "teacher-example"):
            for path in ("", "ws"):
                reply = run(fetch(own.url + path, f"{host}:{port}"))
                assert reply.code == 403
                assert reply.body.decode().endswith(f"Open it at http://{named}/\n")


def test_a_port_in_use_gets_one_sentence():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        command = [BIN / "twosides", "serve", "--port", str(port), "--no-browser"]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 2
    assert (
        done.stderr.splitlines()[-1]
        == f"twosides: Port {port} is in use: choose another with --port."
    )
    assert "Traceback" not in done.stderr


def test_sharing_names_the_origins_and_turns_off_uploads_and_downloads(no_data, visit):
    async def connect(url, origin):
        request = HTTPRequest(f"ws{url.removeprefix('http')}ws", headers={"Origin": origin})
        (
            await websocket_connect(request, subprotocols=["bokeh", generate_jwt_token("tab")])
        ).close()

    with serving("--share", "teacher.example") as own:
        port = own.url.rstrip("/").rpartition(":")[2]
        run(connect(own.url, f"http://teacher.example:{port}"))
        with pytest.raises(HTTPClientError, match="403"):
            run(connect(own.url, f"http://other.example:{port}"))
        page = visit(own.url).ready().page
        expect(page.get_by_role("button", name="Open your file…")).to_be_hidden()
        expect(page.get_by_text("download")).to_have_count(0)
        page = visit(f"{own.url}?data=migration").ready().page
        expect(page.get_by_role("dialog")).to_contain_text("does not download data")
        expect(page.get_by_role("button", name="Download", exact=True)).to_be_hidden()
