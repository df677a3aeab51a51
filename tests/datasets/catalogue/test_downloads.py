import errno
import hashlib
import io
import shutil
import socket
import ssl
import subprocess
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from twosides.algorithms import InputError
from twosides.datasets import MissingData, download, load
from twosides.datasets._catalogue import fetching, storing
from twosides.datasets._catalogue.downloads import ADDRESSES, DOWNLOADS
from twosides.datasets._catalogue.irs import file_name
from twosides.explorer._commands.cli import main

DISPUTES = "disno,statea,stateb,year,war\n" + "1,2,40,1962,0\n" * 20_000
IRS = b"y1_statefips,y1_countyfips,y2_statefips,y2_countyfips,n2\n6,75,6,1,100\n"
ZIP = "/wp-content/uploads/dyadic_mid_4.03_update.zip"
LAST = date.today().year - 1


def zipped(text, member="dyadic_mid_4.03_update/dyadic_mid_4.03.csv"):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr(member, text)
    return archive.getvalue()


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        extra = "list1" in self.path or "usdata" in self.path
        (server.extras if extra else server.asked).append(self.path)
        body = server.files.get(self.path)
        if isinstance(body, list):  # one answer after another; the last one stays
            body = body.pop(0) if body[1:] else body[0]
        if body is None:
            return self.send_error(404)
        if isinstance(body, tuple):
            self.send_response(body[0])
            for name, value in body[1].items():
                self.send_header(name, value)
            return self.end_headers()
        self.send_response(200)
        if server.fault == "small chunks":
            self.send_header("Transfer-Encoding", "chunked")
            self.end_headers()
            parts = [body[at : at + 25] for at in range(0, len(body), 25)] + [b""]
            return self.wfile.write(b"".join(b"%x\r\n%s\r\n" % (len(p), p) for p in parts))
        if server.fault != "no length":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if server.fault == "silent":
            return server.closing.wait(10)
        return self.wfile.write(body[: len(body) // 2] if server.fault == "cut" else body)

    def do_CONNECT(self):
        self.send_error(self.server.fault)

    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def server(no_data, monkeypatch):
    """Every test here downloads from this server alone."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Publisher)
    server.files, server.asked, server.fault = {ZIP: zipped(DISPUTES)}, [], None
    server.extras = []  # the requests for what only comes with other data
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


@pytest.fixture(autouse=True)
def slept(monkeypatch):
    """The pauses between tries, which take no time here."""
    pauses = []
    monkeypatch.setattr(fetching, "sleep", pauses.append)
    return pauses


def yearly(first, last):
    return {f"/pub/irs-soi/{file_name(year)}": IRS for year in range(first, last + 1)}


def left_behind(cache):
    return sorted(path.name for path in cache.glob("*/*"))


@pytest.mark.parametrize("fault", [None, "no length", "small chunks"])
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
        (b"<html>Moved</html>", None, "a web page came in place of the file"),
        (zipped(DISPUTES)[:-30], None, "not a whole zip archive"),
        ((403, {}), None, r"refuses this program \(status 403\), but may let a browser in"),
        ((503, {}), None, r"busy or out of order \(status 503\)"),
        ((302, {"Location": ZIP}), None, "redirects in a circle"),
        (zipped(DISPUTES, "other.csv"), None, "does not hold that file"),
        (zipped("disno,a,b\n1,2,3\n"), None, "no column 'statea'"),
    ],
    ids=["missing", "cut", "silent", "page", "zip", "403", "503", "loop", "member", "columns"],
)
def test_a_failure_leaves_nothing_and_says_what_to_do(
    server, no_data, monkeypatch, body, fault, cause
):
    if fault == "silent":
        monkeypatch.setattr(fetching, "TIMEOUT", 0.1)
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
        ("irs", (1990, 2012), "has files from 2011 on"),
        ("all", (2020, LAST + 1), f"none yet after {LAST}"),
        ("irs", (LAST + 1, None), f"none yet after {LAST}"),
        ("irs", ("soon", None), "a first and a last year"),
        ("irs", (2015, 2012), "reversed"),
    ],
)
def test_a_bad_request_contacts_no_server(server, name, years, cause):
    with pytest.raises(InputError, match=cause):
        download(name, years=years)
    assert server.asked == []


@pytest.mark.parametrize(
    ("answers", "tries", "seconds"),
    [
        ([(503, {}), (502, {}), IRS], 3, 1 + 3),
        ([(429, {"Retry-After": "20"}), IRS], 2, 20),
        ([(503, {"Retry-After": "Wed, 21 Oct 2015 07:28:00 GMT"}), IRS], 2, 1),
        ([(503, {"Retry-After": "soon"}), IRS], 2, 1),
    ],
)
def test_a_passing_fault_is_waited_out(server, slept, answers, tries, seconds):
    server.files = dict.fromkeys(yearly(2014, 2014), answers)
    assert download("irs", years=(2014, 2014))[0].read_bytes() == IRS
    assert (len(server.asked), sum(slept)) == (tries, seconds)


@pytest.mark.parametrize(
    ("answer", "asked", "cause"),
    [
        ((503, {}), 8, "status 503"),
        ((403, {}), 2, "status 403"),
        ((429, {"Retry-After": "3600"}), 1, "a pause of 60 minutes"),
    ],
)
def test_a_server_that_keeps_failing_is_not_asked_for_every_year(server, answer, asked, cause):
    server.files = dict.fromkeys(yearly(2011, LAST), answer)
    with pytest.raises(InputError, match=cause):
        download("irs")
    assert len(server.asked) == asked


def test_a_pause_says_why_and_can_be_cancelled(server, slept):
    server.files[ZIP] = 503, {"Retry-After": "30"}

    def cancel(share, words):
        if "again in 29 s" in words and "503" in words:
            raise LookupError

    with pytest.raises(LookupError):
        download("disputes", progress=cancel)
    assert (len(server.asked), sum(slept)) == (1, 1)


@pytest.mark.parametrize("answer", [None, (503, {})])
def test_one_year_that_fails_does_not_stop_the_others(server, no_data, answer):
    server.files = yearly(2011, LAST - 1) | dict.fromkeys(yearly(LAST - 2, LAST - 2), answer)
    with pytest.raises(InputError, match=f"{file_name(LAST - 2)} failed") as caught:
        download("irs")
    assert file_name(LAST) not in str(caught.value)
    assert len(left_behind(no_data)) == LAST - 2012
    server.files, server.asked = yearly(2011, LAST), []
    assert len(download("irs")) == LAST - 2010
    assert server.asked == [*yearly(LAST - 2, LAST - 2), *yearly(LAST, LAST)]


def test_a_year_that_is_not_out_fails_only_if_it_was_named(server):
    server.files = yearly(2011, LAST - 2)
    assert download("irs")[-1].name == file_name(LAST - 2)
    assert len(download("irs", years=(LAST - 3, None))) == 2
    for years in (LAST - 3, LAST), (LAST, None):
        with pytest.raises(InputError, match="may not be published yet"):
            download("irs", years=years)


def test_old_years_that_are_gone_are_not_taken_for_late_ones(server):
    server.files = yearly(2011, 2012)
    with pytest.raises(
        InputError, match=rf"1314\.csv failed.*404\)\. Also missing: 2014–{LAST - 5}"
    ):
        download("irs")


def test_all_shows_the_terms_and_reports_each_failure_after_the_rest(server, no_data, capsys):
    server.files = yearly(2011, LAST - 1) | {ZIP: (403, {})}
    assert main(["download", "all"]) == 2
    out, err = capsys.readouterr()
    assert [Path(line).name for line in out.splitlines()] == left_behind(no_data)
    assert len(left_behind(no_data)) == LAST - 2011
    before, _, after = err.partition("twosides: 4 of 5 downloads failed.")
    for name in "disputes", "migration", "refugees", "cshapes":
        assert DOWNLOADS[name].terms in before
        assert DOWNLOADS[name].by_hand in after
    with pytest.raises(InputError, match=r"(?s)status 403.*flows\.rda failed"):
        download("all")


def test_the_size_guard_counts_real_bytes(server, no_data, monkeypatch):
    body = zipped(DISPUTES)
    monkeypatch.setattr(storing, "LARGEST", len(body) - 1)
    server.fault = "small chunks"
    with pytest.raises(InputError, match="far more than the data can"):
        download("disputes")
    assert left_behind(no_data) == []
    monkeypatch.setattr(storing, "LARGEST", len(body))
    assert download("disputes")[0].read_text() == DISPUTES


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_a_bad_certificate_is_named_and_the_remedy_works(server, monkeypatch, tmp_path, slept):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes "
    command += "-subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    files = ["-keyout", key, "-out", certificate]
    subprocess.run([*command.split(), *files], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    monkeypatch.setenv("TWOSIDES_MIRROR", server.address.replace("http", "https"))
    with pytest.raises(InputError, match=r"certificate of 127.0.0.1 is not trusted \(self.signed"):
        download("disputes")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "absent.pem"))
    with pytest.raises(InputError, match=r"absent\.pem"):
        download("disputes")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
    assert download("disputes")
    assert slept == []


@pytest.mark.parametrize(
    ("error", "cause", "seconds"),
    [
        (socket.gaierror(socket.EAI_NONAME, "unknown"), "cannot be looked up", 0),
        (socket.gaierror(socket.EAI_AGAIN, "not now"), "cannot be looked up", 13),
        (TimeoutError(), "silent for 30 seconds", 13),
        (ConnectionRefusedError(), "cannot be reached", 13),
    ],
)
def test_a_connection_that_fails_is_named(monkeypatch, slept, error, cause, seconds):
    def fail(*args):
        raise error

    monkeypatch.setattr(socket, "getaddrinfo", fail)
    with pytest.raises(InputError, match=cause):
        download("disputes")
    assert sum(slept) == seconds


@pytest.mark.parametrize(("status", "cause"), [(407, "proxy wants a name"), (502, "proxy gives")])
def test_a_proxy_is_named_but_not_its_password(server, monkeypatch, status, cause):
    server.fault = status
    monkeypatch.setenv("TWOSIDES_MIRROR", server.address.replace("http", "https"))
    monkeypatch.setenv("https_proxy", server.address.replace("//", "//ann:secret@"))
    for name in "no_proxy", "NO_PROXY":
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(InputError, match=cause) as caught:
        download("disputes")
    assert "secret" not in str(caught.value)


def test_a_mirror_that_is_no_address_is_named(monkeypatch):
    monkeypatch.setenv("TWOSIDES_MIRROR", "no address")
    with pytest.raises(InputError, match="TWOSIDES_MIRROR"):
        download("disputes")


def test_a_full_disk_is_named(no_data, monkeypatch):
    def fail(*args):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(storing, "_write", fail)
    with pytest.raises(InputError, match=r"the disk that holds .* is full"):
        download("disputes")
    assert left_behind(no_data) == []


def put(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


@pytest.mark.parametrize(
    ("name", "where", "member"),
    [
        ("disputes", "disputes/dyadic_mid_4.03_update (1).zip", "update/dyadic_mid_4.03.csv"),
        ("disputes", "download", "../../../dyadic_mid_4.03.csv"),
        ("disputes", "dyadic_mid_4.03_update/dyadic_mid_4.03.csv", None),
        ("disputes", "disputes/dyadic_mid_4.03(2).csv", None),
        ("disputes-3.1", "MIDs.ZIP", "Dyadic MIDs 3.1.csv"),
    ],
)
def test_a_file_in_the_cache_is_taken_as_a_browser_left_it(server, no_data, name, where, member):
    text = "".join(DISPUTES.splitlines(keepends=True)[:4])
    put(no_data / where, zipped(text, member) if member else text.encode())
    assert [key for key, entry in DOWNLOADS.items() if entry.present()] == [name]
    assert load(name).graph().total_weight == 3
    assert download(name) == [no_data / "disputes" / DOWNLOADS[name].pattern]
    assert server.asked == []
    assert (no_data / where).exists()


def test_a_zip_adds_its_year_to_those_that_are_there(no_data):
    put(no_data / "irs" / "countyoutflow1415.csv", IRS)
    put(no_data / "irs" / "1516migrationdata.zip", zipped(IRS, "countyoutflow1516.csv"))
    assert load("irs").years == (2014, 2015)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(zipped(DISPUTES)[:999], "not a whole zip"), (zipped("a,b\n1,2\n"), "no column 'disno'")],
    ids=["cut", "columns"],
)
def test_an_unfit_zip_in_the_cache_is_named_and_can_be_replaced(no_data, content, cause):
    put(no_data / "saved.zip", content)
    assert not DOWNLOADS["disputes"].present()
    with pytest.raises(MissingData, match=rf"saved\.zip cannot be used: .*{cause}"):
        load("disputes")
    put(no_data / "saved.zip", zipped(DISPUTES))
    assert DOWNLOADS["disputes"].present()


def test_metro_areas_and_traits_come_with_the_data_and_may_fail(server, real_data):
    server.files |= yearly(2014, 2014)
    traits = urlsplit(ADDRESSES["traits"]).path
    server.files[traits] = (real_data / "traits" / "county_complete.rda").read_bytes()
    assert [path.name for path in download("irs", years=(2014, 2014))] == [file_name(2014)]
    assert any("list1_2020" in path for path in server.extras)
    assert (DOWNLOADS["traits"].present(), DOWNLOADS["metros"].present()) == (True, False)
