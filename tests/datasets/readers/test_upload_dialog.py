"""The upload dialog's side of the server, driven by the messages that a browser sends."""

import base64
import gzip
import json
import tempfile

import pytest

from twosides.explorer._model.offer import Offer
from twosides.explorer._model.state import State
from twosides.explorer._views.dialogs.upload import Upload

FLOWS = b"from,to,n\nAnn,Bob,2\nBob,Cy,4\n"
PLACES = b"name,lat,lon\nAnn,1,2\nBob,3,4\nCy,5,1\n"


class Browser:
    def __init__(self, **offer):
        self.state = State(Offer(**offer))
        self.view = Upload(self.state, page=True)

    @property
    def shown(self):
        return json.loads(self.view.payload)

    def send(self, action, value=None):
        self.view._handle_msg(json.dumps([action, value]))

    def piece(self, at, data):
        self.send("piece", {"at": at, "bytes": base64.b64encode(data).decode()})

    def offer(self, *sizes):
        self.send("begin", {"transfer": 1, "role": "", "files": sizes})

    def upload(self, **files):
        self.offer(*((name, len(data)) for name, data in files.items()))
        while at := self.shown["wanted"]:
            self.piece(at, list(files.values())[at[1]][at[2] : at[2] + 16])


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return lambda: sorted(path.name for path in tmp_path.rglob("*") if path.is_file())


def test_files_arrive_in_pieces_and_go_with_the_tab(stored, tmp_path):
    browser = Browser()
    browser.upload(**{"p.csv": PLACES, "../../flows.csv": FLOWS})
    browser.send("option", {"name": "directed", "value": False})
    browser.send("open")
    data = browser.state.dataset
    assert (data.name, data.graph().total_weight) == ("../../flows.csv", 6)
    assert data._opened == ("../../flows.csv", {"directed": False, "places": "p.csv"})
    assert len(stored()) == 2
    browser.upload(other=FLOWS)
    assert stored() == ["other", "p.csv"]
    browser.state.close()
    assert not list(tmp_path.iterdir())


def test_places_may_come_first():
    browser = Browser()
    browser.upload(places=PLACES)
    browser.upload(flows=gzip.compress(FLOWS))
    assert browser.shown["preview"]["counts"][0] == "3 places"


def test_a_server_without_uploads_stores_nothing(stored):
    browser = Browser(uploads=False)
    browser.offer(("a.csv", len(FLOWS)))
    browser.piece([1, 0, 0], FLOWS)
    assert not stored()
    assert browser.state.notices == ("This server does not take uploads.",)


def test_no_more_is_stored_than_was_announced(stored):
    browser = Browser()
    browser.offer(("a.csv", 10**9 + 1))
    assert "limit" in browser.shown["error"]
    browser.offer(("a.csv", 5))
    browser.piece([1, 0, 0], FLOWS)
    assert "changed" in browser.shown["error"]
    assert not stored()


def test_a_stopped_transfer_keeps_the_earlier_file(stored):
    browser = Browser()
    browser.upload(first=FLOWS)
    browser.offer(("second", 100))
    browser.piece([1, 0, 0], b"a,b")
    browser.send("stop")
    browser.piece([1, 0, 3], b"\n")
    assert (stored(), browser.shown["ready"], browser.shown["error"]) == (["first"], True, "")


def test_a_visitor_cannot_name_a_file_of_the_server(tmp_path):
    (tmp_path / "private.csv").write_bytes(PLACES)
    browser = Browser()
    browser.upload(flows=FLOWS)
    browser.send("option", {"name": "places", "value": str(tmp_path / "private.csv")})
    assert browser.shown["error"]
    assert browser.shown["preview"]["counts"][0] == "3 nodes"


def test_a_question_shows_each_answer_and_takes_one():
    browser = Browser()
    rows = b"Ann,Bob,tonnes,10\nAnn,Bob,dollars,900\nBob,Cy,tonnes,3\nBob,Cy,dollars,200\n"
    browser.upload(trade=b"from,to,unit,value\n" + rows)
    answers = browser.shown["preview"]["answers"]
    [at] = [at for at, (label, _) in enumerate(answers) if "dollars" in label]
    assert len(answers) == 2
    assert "from Ann to Bob (900)" in answers[at][1]
    browser.send("answer", at)
    browser.send("open")
    assert browser.state.dataset.graph().total_weight == 1100


def test_corrected_edges_keep_the_places():
    browser = Browser()
    browser.upload(flows=FLOWS, places=PLACES)
    browser.upload(better=FLOWS + b"Cy,Ann,1\n")
    shown = browser.shown
    assert (shown["data"], shown["places"], shown["error"]) == ("better", "places", "")
    assert shown["preview"]["counts"][:2] == ["3 places", "3 directed edges"]


@pytest.mark.parametrize("first", [b"Bolivia", b"Ann"])
def test_the_places_of_other_edges_do_not_block_new_ones(first):
    browser = Browser()
    browser.upload(flows=FLOWS, places=PLACES)
    browser.upload(trade=b"from,to\n%s,Peru\nPeru,Chile\nChile,Spain\nSpain,Italy\n" % first)
    shown = browser.shown
    assert shown["ready"]
    assert shown["error"] == "places does not match these nodes, so it is not used."
    assert shown["preview"]["counts"][0] != "5 places"
    browser.send("drop_places")
    assert (browser.shown["places"], browser.shown["error"]) == (None, "")


@pytest.mark.parametrize("broken", [b"%PDF-1.4", b"from,to\n", b"name,lat,lon\nAnn,1,north\n"])
def test_a_broken_file_leaves_the_good_ones(stored, broken):
    browser = Browser()
    browser.upload(flows=FLOWS, places=PLACES)
    browser.send("option", {"name": "directed", "value": False})
    before = browser.shown
    for _ in range(2):
        browser.upload(broken=broken)
        assert browser.shown["error"]
        assert browser.shown | {"error": "", "spare": None} == before
    assert stored() == ["broken", "flows", "places"]
    browser.send("option", {"name": "weight_column", "value": "none"})
    browser.send("open")
    assert browser.state.dataset.graph().total_weight == 2
    assert stored() == ["flows", "places"]


def test_a_question_about_a_new_file_can_be_left():
    browser = Browser()
    browser.upload(flows=FLOWS, places=PLACES)
    browser.upload(signed=FLOWS + b"Cy,Ann,-1\n")
    assert (browser.shown["data"], browser.shown["spare"]) == ("signed", "flows")
    browser.send("switch")
    assert (browser.shown["data"], browser.shown["ready"]) == ("flows", True)


def test_the_places_do_not_respell_a_name():
    browser = Browser()
    places = b"code,name,lat,lon\nGeneve,Geneve,46,6\nBern,BERN,47,7\nZH,Zurich,47,8\n"
    browser.upload(flows="from,to\nGenève,Bern\nBern,ZH\n".encode(), places=places)
    browser.send("open")
    assert sorted(browser.state.dataset.names) == ["Bern", "Genève", "Zurich"]
