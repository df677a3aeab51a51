import json
import lzma

import pytest
import shapely

from twosides.datasets import load


def put(cache, content):
    (cache / "borders").mkdir(parents=True)
    (cache / "borders" / "cshapes_2_cow.topojson.xz").write_bytes(content)


def growing_germany():
    """A made-up file in which one state doubles its land in 1920."""
    arcs = [[[5, 45], [east, 45], [east, 55], [5, 55], [5, 45]] for east in (10, 15)]
    spans = ("1886-01-01", "1919-12-31"), ("1920-01-01", "2019-12-31")
    facts = {
        "cowcode": 255,
        "country_name": "Germany",
        "status": "independent",
        "caplong": 8,
        "caplat": 50,
    }
    geometries = [
        {"type": "Polygon", "arcs": [[at]], "properties": {**facts, "start": start, "end": end}}
        for at, (start, end) in enumerate(spans)
    ]
    return lzma.compress(
        json.dumps({"arcs": arcs, "objects": {"all": {"geometries": geometries}}}).encode()
    )


def shape(places, node):
    return shapely.geometry.shape(places.geometries([node])[0])


def test_borders_follow_the_last_year_as_soon_as_the_file_is_there(no_data):
    wars = load("wars")
    assert "Natural Earth" in wars._places((1900, 1918)).credit
    put(no_data, growing_germany())
    early, same, late = (wars._places((1900, last)) for last in (1910, 1918, 1930))
    assert (shape(early, "255").area, shape(late, "255").area) == (50, 100)
    assert early.shapes is same.shapes is not late.shapes
    assert "France" in early.points.names
    assert "1886, the earliest" in wars._places((1850, 1870)).credit
    assert "2019, the latest" in wars._places().credit


@pytest.mark.parametrize(
    "content", [b"<html>", lzma.compress(b"[]"), growing_germany()[:-20]], ids=range(3)
)
def test_a_damaged_file_leaves_the_borders_of_today(no_data, content):
    put(no_data, content)
    places = load("wars")._places()
    assert "cannot be read" in places.credit
    assert "Germany" in places.shapes.anchors.names


@pytest.mark.parametrize(
    ("years", "node", "point", "inside"),
    [
        ((1900, 1910), "255", (20.5, 54.6), True),  # Königsberg
        ((1914, 1918), "300", (14.4, 50.1), True),  # Prague
        ((1950, 1985), "365", (30.5, 50.4), True),  # Kyiv
        ((1990, 2010), "365", (30.5, 50.4), False),
    ],
)
def test_the_real_borders_are_those_of_history(real_data, years, node, point, inside):
    assert shape(load("disputes")._places(years), node).contains(shapely.Point(point)) == inside


def test_every_state_with_ties_is_drawn_once_on_a_light_map(real_data):
    disputes = load("disputes")
    for last in range(1830, 2020, 7):
        window = last - 14, last
        places = disputes._places(window)
        ids = [*places.shapes.anchors.ids, *(places.points.ids if places.points else ())]
        assert len(ids) == len(set(ids))
        assert set(disputes.graph(window).labels) <= set(ids)
        assert len(places.shapes.x) < 30_000


def test_a_state_that_is_gone_by_the_last_year_is_a_marker_at_its_capital(real_data):
    places = load("disputes")._places((1900, 1950))
    assert "300" in places.points.ids
    assert shape(places, "300").distance(shapely.Point(16.37, 48.21)) < 0.1
    assert "Bavaria" not in places.points.names
