import hashlib
import io
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from twosides.algorithms import InputError
from twosides.datasets import download, load
from twosides.datasets._catalogue import fetching
from twosides.datasets._catalogue.downloads import ADDRESSES, DOWNLOADS

DISPUTES = "disno,statea,stateb,year,war\n" + "1,2,40,1962,0\n" * 20_000
IRS = b"y1_statefips,y1_countyfips,y2_statefips,y2_countyfips,n2\n6,75,6,1,100\n"
ZIP = "/wp-content/uploads/dyadic_mid_4.03_update.zip"


def zipped(text, member="dyadic_mid_4.03_update/dyadic_mid_4.03.csv"):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr(member, text)
    return archive.getvalue()


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.asked.append(self.path)
        body = server.files.get(self.path)
        if body is None:
            return self.send_error(404)
        self.send_response(200)
        if server.fault != "no length":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if server.fault == "silent":
            return server.closing.wait(10)
        return self.wfile.write(body[: len(body) // 2] if server.fault == "cut" else body)

    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def server(no_data, monkeypatch):
    """Every test here downloads from this server alone."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Publisher)
    server.files, server.asked, server.fault = {ZIP: zipped(DISPUTES)}, [], None
    server.closing = threading.Event()
    server.handle_error = lambda *args: None
    server.address = f"http://127.0.0.1:{server.server_port}"
    monkeypatch.setenv("TWOSIDES_MIRROR", server.address + "/")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.closing.set()
    server.shutdown()
    server.server_close()


def left_behind(cache):
    return sorted(path.name for path in cache.glob("*/*"))


@pytest.mark.parametrize("fault", [None, "no length"])
def test_a_download_reports_progress_and_can_then_be_loaded(server, no_data, fault):
    server.fault, shares = fault, []
    assert not DOWNLOADS["disputes"].present()
    paths = download("disputes", progress=lambda share, words: shares.append(share))
    assert paths == [no_data / "disputes" / "dyadic_mid_4.03.csv"]
    assert left_behind(no_data) == ["dyadic_mid_4.03.csv"]
    assert shares == sorted(shares)
    assert 0 == shares[0] < shares[1] < shares[-1] == 1
    assert load("disputes").graph().total_weight == 20_000


def test_a_sound_file_is_not_fetched_again_but_a_damaged_one_is(server):
    (path,) = download("disputes")
    download("disputes")
    assert len(server.asked) == 1
    path.write_text("damaged")
    download("disputes")
    assert path.read_text() == DISPUTES


@pytest.mark.parametrize(
    ("body", "fault", "cause"),
    [
        (None, None, "status 404"),
        (zipped(DISPUTES), "cut", "cut off"),
        (zipped(DISPUTES), "silent", "silent"),
        (b"<html>Moved</html>", None, "not a whole zip archive"),
        (zipped(DISPUTES, "other.csv"), None, "does not hold that file"),
        (zipped("disno,a,b\n1,2,3\n"), None, "no column 'statea'"),
    ],
    ids=["missing", "cut", "silent", "page", "member", "columns"],
)
def test_a_failure_leaves_nothing_and_says_what_to_do(
    server, no_data, monkeypatch, body, fault, cause
):
    if fault == "silent":
        monkeypatch.setattr(fetching, "TIMEOUT", 0.2)
    server.files[ZIP], server.fault = body, fault
    with pytest.raises(InputError, match=cause) as caught:
        download("disputes")
    assert DOWNLOADS["disputes"].by_hand in str(caught.value)
    assert left_behind(no_data) == []


def test_a_pinned_file_is_checked_by_its_hash(server, no_data, monkeypatch):
    monkeypatch.delenv("TWOSIDES_MIRROR")
    monkeypatch.setitem(ADDRESSES, "migration", server.address + "/adj.npz")
    server.files["/adj.npz"] = b"a matrix"
    with pytest.raises(InputError, match="checksum"):
        download("migration")
    assert left_behind(no_data) == []
    pinned = replace(DOWNLOADS["migration"], sha256=hashlib.sha256(b"a matrix").hexdigest())
    monkeypatch.setitem(DOWNLOADS, "migration", pinned)
    assert download("migration")[0].read_bytes() == b"a matrix"


@pytest.mark.parametrize("name", ["migration", "cshapes"])
def test_the_pinned_hashes_are_those_of_the_real_files(real_data, name):
    entry = DOWNLOADS[name]
    content = (real_data / entry.folder / entry.pattern).read_bytes()
    assert hashlib.sha256(content).hexdigest() == entry.sha256


@pytest.mark.parametrize("reason", [KeyboardInterrupt, BrokenPipeError, LookupError])
def test_progress_can_cancel(no_data, reason):
    def cancel(share, words):
        if share > 0.3:
            raise reason

    with pytest.raises(reason):
        download("disputes", progress=cancel)
    assert left_behind(no_data) == []


def test_two_downloads_at_once_leave_one_whole_file(no_data):
    together = threading.Barrier(2, timeout=30)

    def meet(share, words):
        if share == 0:
            together.wait()

    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: download("disputes", progress=meet), range(2))
    assert first == second
    assert first[0].read_text() == DISPUTES
    assert left_behind(no_data) == [first[0].name]


def test_only_the_chosen_years_are_fetched_and_finished_ones_stay(server, no_data):
    server.files = {f"/pub/irs-soi/countyoutflow{years}.csv": IRS for years in ("1819", "1920")}
    with pytest.raises(InputError, match=r'Get "countyoutflow2021\.csv"'):
        download("irs", years=(2018, 2020))
    assert left_behind(no_data) == ["countyoutflow1819.csv", "countyoutflow1920.csv"]


def test_a_cache_that_cannot_be_written_to_is_named(no_data):
    no_data.write_text("a file where the folder should be")
    with pytest.raises(InputError, match="cannot be written to"):
        download("disputes")


@pytest.mark.parametrize(
    ("name", "years", "cause"),
    [
        ("wars", None, "no download called 'wars'"),
        ("disputes-3.1", None, r'Get "dyadic MIDs 3\.1\.csv" from'),
        ("disputes", (1950, 1990), "no years to choose"),
        ("irs", (1990, 2012), "has files for 2011–2022"),
        ("irs", (2015, 2012), "reversed"),
    ],
)
def test_a_bad_request_contacts_no_server(server, name, years, cause):
    with pytest.raises(InputError, match=cause):
        download(name, years=years)
    assert server.asked == []
