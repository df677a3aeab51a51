"""Levels, regions and groups as the seed, against sums over the rows."""

import json
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import InputError
from twosides.datasets import build_atlas, load, read_atlas
from twosides.explorer import Explorer, publish
from twosides.explorer._commands.cli import main
from twosides.explorer._drawing.scene import scene
from twosides.explorer._export import snippet
from twosides.explorer._export.view import Snapshot
from twosides.explorer._model import finding, links
from twosides.explorer._model.offer import SERVED, Offer
from twosides.explorer._model.state import State

OHIO, MICHIGAN, TEXAS = ["39035", "39049", "39061"], ["26163", "26125"], ["48201", "48113"]


@pytest.fixture(scope="module")
def rows():
    random, places = np.random.default_rng(4), OHIO + MICHIGAN + TEXAS
    ties = [(a, b, year) for a in places for b in places for year in (2001, 2002) if a != b]
    frame = pd.DataFrame(ties, columns=["origin_fips", "destination_fips", "year"])
    return frame.assign(people=random.integers(1, 900, len(frame)))


@pytest.fixture
def file(rows, tmp_path):
    rows.to_csv(path := tmp_path / "moves.csv", index=False)
    return str(path)


@pytest.fixture
def state(file):
    state = State(Offer(first=SERVED, served=load(file, directed=True)))
    state.open(SERVED, {"seed": OHIO[1]})
    return state


def moved(rows, sources, targets):
    return rows.people[rows.origin_fips.isin(sources) & rows.destination_fips.isin(targets)].sum()


def explained(capsys, *arguments):
    assert not main(["explain", *arguments, "--directed", "--json"])
    return json.loads(capsys.readouterr().out)


def test_a_repeated_seed_is_one_node_among_the_others(rows, file, capsys):
    told = explained(capsys, file, "--seed", OHIO[0], "--seed", "Wayne, MI")
    group = [OHIO[0], MICHIGAN[0]]
    assert told["group"]["inside"] == moved(rows, group, group)
    assert {row["id"]: (row["out"], row["in"]) for row in told["partners"]} == {
        other: (moved(rows, group, [other]), moved(rows, [other], group))
        for other in {*rows.origin_fips} - {*group}
    }


def test_a_region_comes_before_a_level_and_tells_what_it_leaves_out(rows, file, capsys):
    flags = "--within", "Ohio", "--within", "Texas", "--level", "state"
    told, kept = explained(capsys, file, "--seed", "Ohio", *flags), OHIO + TEXAS
    assert [(row["name"], row["out"]) for row in told["partners"]] == [
        ("Texas", moved(rows, OHIO, TEXAS))
    ]
    lost = moved(rows, kept, MICHIGAN) + moved(rows, MICHIGAN, kept)
    assert told["left_out"] == pytest.approx(lost / (lost + moved(rows, kept, kept)))


def test_a_file_of_groups_is_a_level(rows, file, capsys, tmp_path):
    lines = [f"{place},Lakes" for place in OHIO + MICHIGAN]
    (groups := tmp_path / "groups.csv").write_text("\n".join(["county,belt", *lines]))
    told = explained(capsys, file, "--seed", "Lakes", "--groups", str(groups))
    assert {row["id"]: row["out"] for row in told["partners"]} == {
        place: moved(rows, OHIO + MICHIGAN, [place]) for place in TEXAS
    }


def test_the_seed_and_the_pins_keep_their_places_through_a_level(state):
    state.change(without=[TEXAS[1], OHIO[0]])
    state.change(level="state")
    assert (state.seed, state.without, state.overview) == ("39", ("48",), False)
    assert state.pair.graph.nodes == 3
    state.change(level=None)
    assert state.seed == OHIO[1]


def test_a_seed_outside_a_new_region_gives_way_to_the_overview(state):
    state.change(within=["Texas", "Michigan"])
    assert state.whole and set(state.answer.graph.labels) == {*TEXAS, *MICHIGAN}
    state.change(seed=OHIO[0])
    assert state.answer.problem == "Cuyahoga, Ohio lies outside Texas + Michigan."


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"level": "planet"}, "no level 'planet'"),
        ({"within": [TEXAS[0]]}, "no ties within Harris"),
        ({"within": ["Atlantis"]}, "Atlantis"),
        ({"within": ["Texas"], "level": "state"}, "one node"),
        ({"seed": ["Ohio", "Texas", "Michigan"]}, "no other side"),
        ({"level": "state", "seed": "Nowhere"}, "Nowhere"),
    ],
)
def test_a_mistake_is_named_and_the_view_is_kept(state, change, message):
    before = links.query(state), state.answer
    with pytest.raises(InputError, match=message):
        state.change(**change)
    assert (links.query(state), state.answer) == before


def test_places_join_and_leave_the_seed_and_all_are_painted(state):
    state.join([OHIO[0]])
    state.join(TEXAS)
    state.join([OHIO[1]])
    shown, locator = scene(state.answer, state.pair), state.answer.locator
    side = shown.left if shown.seed[0] in shown.left else shown.right
    assert {locator.ids[n] for n in shown.outlined["solid"]} == {OHIO[0], *TEXAS}
    assert set(shown.outlined["solid"]) <= set(side)
    assert len(shown.opacity) == len(shown.left + shown.right)
    state.look_inside()
    assert state.whole and set(state.answer.graph.labels) == {OHIO[0], *TEXAS}


@pytest.mark.parametrize(
    "view",
    [
        {"seed": [OHIO[0], "Texas"], "years": 2002, "versus": 2001, "without": MICHIGAN[0]},
        {"seed": "Michigan", "within": ["Michigan", OHIO[0], TEXAS[0]]},
        {"level": "state", "seed": ["Ohio", "Texas"]},
    ],
)
def test_a_link_and_the_python_lines_give_the_same_pair(state, view, file, monkeypatch):
    state.change(**view)
    links.follow(other := State(state.offer), dict(parse_qsl(links.query(state))))
    assert not other.notices
    assert links.query(other) == links.query(state)
    assert (other.pair.left, other.pair.right) == (state.pair.left, state.pair.right)
    exec(snippet.lines(Snapshot(state.answer, state.pair)), made := {})
    assert made["pair"].to_frame().name.tolist() == state.pair.to_frame().name.tolist()


def test_the_explorer_the_atlas_and_a_page_take_groups(file, tmp_path):
    explorer = Explorer(file, directed=True, groups={"North": ["Ohio", "Michigan"]}, seed="North")
    assert set(explorer.pair.graph.labels) == {"North", *TEXAS}
    explorer.level = "state"
    assert set(explorer.dataset.names) == {"Ohio", "Michigan", "Texas"}
    build_atlas(explorer.dataset, out=tmp_path / "atlas.csv")
    assert read_atlas(tmp_path / "atlas.csv").parameters["made_by"] == [["grouped", "state"]]
    page = publish(
        load(file, directed=True), tmp_path / "page.html", seed=TEXAS, years=(2001, 2002)
    )
    assert page.stat().st_size > 10_000


def test_the_search_offers_a_city_s_county_and_its_metro_area(real_data):
    data = load("migration")
    for city, county, area in [
        ("Chicago", "Cook, Illinois", "Chicago area"),
        ("Las Vegas", "Clark, Nevada", "Las Vegas area"),
        ("Brooklyn", "Kings, New York", "New York area"),
    ]:
        first = [one.name for one in finding.matches(data, city) if not one.within][:2]
        assert sorted(first) == sorted([county, area])
    with pytest.raises(InputError, match="more than one"):
        finding.resolve(data, "Portland")
