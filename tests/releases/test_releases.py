"""What users wrote and stored with a release still works. Each folder was made by that commit."""

import json
import pickle
import runpy
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from twosides.algorithms import find_pair
from twosides.datasets import build_atlas, load, read_atlas
from twosides.explorer._model import links
from twosides.explorer._model.state import State

FIRST = Path(__file__).with_name("539ff63")
RELEASES = {
    name: (
        runpy.run_path(str(FIRST.with_name(name) / "program.py")),
        json.loads((FIRST.with_name(name) / "results.json").read_text(encoding="utf-8")),
    )
    for name in ("539ff63", "d7139f2")
}


@pytest.mark.parametrize("release", RELEASES)
def test_a_program_gives_what_it_gave(release):
    program, stored = RELEASES[release]
    results = json.loads(json.dumps(program["results"]()))
    for name, then in stored["program"].items():
        now = {key: results[name][key] for key in then} if isinstance(then, dict) else results[name]
        assert now == then, name


def test_a_pickled_graph_opens_and_can_be_searched():
    stored, graph = (
        pickle.loads((FIRST / "graph.pickle").read_bytes()),
        load("wars").graph((1850, 1900)),
    )
    assert stored.labels == graph.labels
    assert (stored.to_scipy() != graph.to_scipy()).nnz == 0
    assert repr(find_pair(stored, "135")) == repr(find_pair(graph, "135"))


def test_an_atlas_opens_and_is_what_the_same_call_gives():
    stored = read_atlas(FIRST / "atlas.parquet")
    assert stored.seeds.equals(build_atlas("wars", years=(1850, 1870), target=0.4).seeds)


@pytest.mark.parametrize("release", RELEASES)
def test_a_link_shows_the_same_pair(release):
    program, stored = RELEASES[release]
    for link, pair in stored["links"].items():
        state = State()
        links.follow(state, dict(parse_qsl(link)))
        assert (state.notices, state.whole, program["told"](state.pair)) == ((), None, pair), link
