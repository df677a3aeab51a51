"""The download dialog's side of the server, driven by the messages that a browser sends."""

import base64
import io
import json
import os
import zipfile

import pytest

from twosides.datasets._catalogue import fetching, storing
from twosides.explorer._model.offer import Offer
from twosides.explorer._model.state import State
from twosides.explorer._views.dialogs.download import DownloadDialog

DISPUTES = b"disno,statea,stateb,year,war\n1,2,40,1962,0\n"
FILE = "dyadic_mid_4.03.csv"
YEAR = "countyoutflow1415.csv"
CUT = b"y1_statefips,y1_countyfips,y2_statefips,y2_countyfips,n2\n6,75,6,1,100\n"
WHOLE = CUT + b"6,75,6,13,40\n"


def zipped(member, content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as members:
        members.writestr(member, content)
    return archive.getvalue()


class Browser:
    def __init__(self, key="disputes", state=None, **offer):
        self.state = state or State(Offer(**offer))
        self.opened = []
        if state is None:
            self.state.open = lambda key, view: self.opened.append((key, view))
        self.state.param.update(dialog=f"download:{key}", awaited=(key, {"seed": "40"}))
        self.view = DownloadDialog(self.state)

    @property
    def shown(self):
        return json.loads(self.view.payload)

    def send(self, action, value=None):
        self.view._handle_msg(json.dumps([action, value]))

    def offer(self, *sizes):
        self.send("begin", {"transfer": 1, "files": sizes})

    def piece(self, at, data):
        self.send("piece", {"at": at, "bytes": base64.b64encode(data).decode()})

    def drop(self, name, data):
        self.offer((name, len(data)))
        while at := self.shown.get("wanted"):
            self.piece(at, data[at[2] : at[2] + 64])


@pytest.fixture(autouse=True)
def written(no_data, tmp_path, monkeypatch):
    """Gives the files in and around the cache. Only the disputes can be fetched."""

    def fetch(address, target, report):
        if target.path.name != FILE:
            raise storing.Failure("it is closed")
        target.store([DISPUTES])

    monkeypatch.setattr(fetching, "fetch", fetch)
    return lambda: [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("name", "data"),
    [("saved (1).zip", zipped(f"../../{FILE}", DISPUTES)), (f"../../{FILE}", DISPUTES)],
    ids=["zip", "table"],
)
def test_a_dropped_file_lands_in_the_cache_alone_and_opens(written, no_data, name, data):
    browser = Browser()
    browser.drop(name, data)
    assert written() == [no_data / "disputes" / FILE]
    assert (browser.state.dialog, browser.opened) == ("", [("disputes", {"seed": "40"})])


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("notes.txt", b"hello", f"Give {FILE}, or a zip with it"),
        ("other.zip", zipped("other.csv", DISPUTES), "not the publisher's file"),
        ("cut.zip", zipped(FILE, DISPUTES)[:50], "not a whole zip"),
        ("huge.zip", zipped(FILE, DISPUTES * 100), "far more than the data can"),
        (FILE, b"<!DOCTYPE html>", "a web page"),
        (FILE, b"", "is empty"),
    ],
    ids=["name", "member", "cut", "huge", "page", "empty"],
)
def test_an_unfit_file_is_refused_and_leaves_nothing(written, monkeypatch, name, data, cause):
    monkeypatch.setattr(storing, "LARGEST", 1000)
    browser = Browser()
    browser.drop(name, data)
    assert cause in browser.shown["error"]
    assert written() == []


def test_sizes_are_bounded_before_and_while_sending(written):
    browser = Browser()
    for sizes, cause in ([("a", 10**9)], "over 50 MB"), ([("a", 5 * 10**7)] * 6, "at most"):
        browser.offer(*sizes)
        assert cause in browser.shown["error"]
        assert browser.shown["wanted"] is None
    browser.offer((FILE, 5))
    browser.piece(browser.shown["wanted"], DISPUTES)
    assert "changed while" in browser.shown["error"]
    assert written() == []


@pytest.mark.parametrize("closed", ["downloads", "uploads"])
def test_a_server_that_is_closed_takes_no_file(written, closed):
    browser = Browser(**{closed: False})
    browser.drop(FILE, DISPUTES)
    browser.piece([1, 0, 0], DISPUTES)
    assert browser.shown["error"].startswith("This server does not")
    assert (browser.shown["folder"] is None) == (closed == "downloads")
    assert written() == []


@pytest.mark.parametrize("way", ["drop", "folder"])
def test_a_whole_file_replaces_a_cut_one_and_is_shown(no_data, way):
    Browser("irs").drop(YEAR, CUT)
    os.utime(no_data / "irs" / YEAR, (0, 0))
    state = State()
    state.open("irs")
    browser = Browser("all", state=state)
    if way == "drop":
        browser.drop(YEAR, WHOLE)
        assert browser.shown["stored"] == [YEAR]
    else:
        (no_data / "1415migrationdata.zip").write_bytes(zipped(YEAR, WHOLE))
        browser.send("look")
    assert len(state.dataset.ids) == 2
    browser.send("close")
    assert len(state.dataset.ids) == 3
    assert not state.outdated


@pytest.mark.parametrize(
    ("data", "cause"), [(CUT, "is cut off"), (WHOLE + b"6,75,6,x,1\n", "not a whole number")]
)
def test_a_worse_file_leaves_the_stored_one_and_says_why(written, data, cause):
    Browser("irs").drop(YEAR, WHOLE)
    browser = Browser("irs")
    browser.drop(YEAR, data)
    assert cause in browser.shown["error"]
    assert [path.read_bytes() for path in written()] == [WHOLE]


def test_a_file_that_would_be_shadowed_is_refused(written, no_data, tmp_path, monkeypatch):
    used = tmp_path / "data" / "irs" / YEAR
    used.parent.mkdir(parents=True)
    used.write_bytes(CUT)
    os.utime(used, (0, 0))
    monkeypatch.setenv("TWOSIDES_DATA", str(tmp_path / "data"))
    browser = Browser("irs")
    browser.drop(YEAR, WHOLE)
    assert f"{used} is read in its place" in browser.shown["error"]
    assert [path.read_bytes() for path in written()] == [CUT]
    (no_data / "irs" / YEAR).write_bytes(WHOLE)
    browser = Browser("irs")
    browser.send("look")
    assert f"{used} is read in its place" in browser.shown["error"]
    browser.drop(YEAR, CUT)
    assert browser.state.dialog == ""


def test_all_marks_each_failure_and_goes_on_with_the_rest():
    browser = Browser()
    browser.send("all")
    browser.send("start")
    first, *others = browser.shown["items"]
    assert (first["here"], first["cause"]) == (True, None)
    assert [("it is closed" in item["cause"], item["here"]) for item in others] == [
        (True, False)
    ] * 4
    browser.send("look")
    assert browser.shown["error"].startswith("Not there yet: adj.npz")
    browser.send("go")
    assert (browser.state.dialog, browser.opened) == ("", [("disputes", {"seed": "40"})])
