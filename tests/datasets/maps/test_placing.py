import pickle
import re
from dataclasses import replace
from itertools import product
from string import ascii_uppercase

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

from twosides.algorithms import InputError
from twosides.datasets import Dataset, load
from twosides.datasets._maps.choosing import place
from twosides.datasets._maps.deferred import AsNetwork
from twosides.datasets._model.ties import Ties


def chain(ids, names=None, years=None):
    """Each id sends 1 to the next."""
    ids = [str(node) for node in (ids.split() if isinstance(ids, str) else ids)]
    rows = np.arange(len(ids) - 1)
    ties = Ties(rows, rows + 1, np.ones(len(rows)), None if years is None else np.array(years))
    return Dataset("mine.csv", "mine.csv", ids, names or ids, True, ties, AsNetwork())


def drawn(dataset, years=None):
    places = dataset._places(years)
    shapes = places.shapes.anchors.ids if places.shapes else []
    ids = [*shapes, *(places.points.ids if places.points else [])]
    assert len(ids) == len(set(ids))
    return set(ids)


def noted(dataset, pattern):
    return any(re.search(pattern, note) for note in dataset.notes)


@pytest.mark.parametrize(
    ("ids", "columns", "first"),
    [
        ("NA ZA AO BW", (), "Namibia"),
        ("AUS NZL TUV SGP", (), "Australia"),
        ("AUS GMY UKG FRN", (), "Austria"),
        (["FRANCE", " germany", "Korea, Rep.", "cote d’ivoire", "Austria-Hungary"], (), "France"),
        ("Burma Siam India", (), "Burma"),
        ("840 124 484 276 250 392", (), "United States"),
        ("004 840 124", ("reporter", "partner"), "Afghanistan"),
        ("2 20 200 220 255 365 740", (), "United States"),
        ("2 365", ("ccode1", "ccode2"), "United States"),
        ("CA TX NY DC AK", (), "California"),
        ("CA DE IN", ("origin_state", "dest_state"), "California"),
        ("CA DE IN", ("from_country", "to_country"), "Canada"),
        ("Georgia Alabama Florida", (), "Georgia"),
        ("6 48 36", ("state_from", "state_to"), "California"),
        ("6075 6001.0 0500000US06013", (), "San Francisco, California"),
        ("1001 1003 1005 1007", (), "Autauga, Alabama"),
        ("12025 46113 51515 02232", (), "Dade, Florida"),
        ("09110 09190 36061", (), "Capitol Region, Connecticut"),
        (["Cook County, Illinois", "Lake County, IN"], (), "Cook County, Illinois"),
    ],
)
def test_places_are_recognised(ids, columns, first):
    dataset = place(chain(ids), column_names=columns)
    assert dataset.names[0] == first
    assert dataset._places().geographic
    assert set(dataset.ids) <= drawn(dataset)


@pytest.mark.parametrize("columns", [(), ("from_state", "to_state"), ("country", "county")])
@pytest.mark.parametrize(
    "ids",
    [
        range(1, 3),
        range(1, 7),
        range(51),
        range(1, 3000),
        range(1001, 1060),
        range(4, 44, 4),
        set(range(1, 52)) - {3},
    ],
    ids=range(7),
)
def test_numbered_nodes_are_no_places_whatever_the_headers_say(ids, columns):
    assert not place(chain(ids), column_names=columns)._places().geographic


@pytest.mark.parametrize(
    "ids",
    [
        "2 20 40",
        "10001 10002 10003 10004 10005 10012",
        "ATL ORD LAX DEN PHL JFK",
        "it is to be of or no up we",
        "Chad Alice Jordan Bob Eve",
        ["".join(pair) for pair in product(ascii_uppercase[:6], repeat=2)],
    ],
    ids=range(6),
)
def test_chance_matches_are_no_places(ids):
    assert not place(chain(ids))._places().geographic


def test_sparse_samples_of_numbers_are_no_places():
    rng = np.random.default_rng(0)
    for top, size in product([60, 1000, 9000, 60_000], [3, 8, 25] * 10):
        assert isinstance(place(chain(rng.choice(top, size, replace=False)))._draw_map, AsNetwork)


def test_the_real_files_are_told_apart(real_files):
    votes = np.loadtxt(real_files / "Wiki-Vote.txt", dtype=int)
    assert isinstance(place(chain(np.unique(votes)))._draw_map, AsNetwork)
    teams = re.findall('"(.*)"', (real_files / "football.net").read_text())
    football = place(chain(range(1, 36), teams))
    assert set(football.ids) <= drawn(football)
    assert football.resolve("GBR") == football.resolve("united kingdom") == "14"


def test_two_spellings_become_one_node_with_a_note():
    dataset = place(chain("6075 6001 06075 6013"))
    assert dataset.ids == ("06075", "06001", "06013")
    assert dataset.graph().to_scipy().toarray().tolist() == [[0, 1, 1], [1, 0, 0], [0, 0, 0]]
    assert noted(dataset, "6075 = 06075")
    assert dataset.resolve("6013") == dataset.resolve("Contra Costa") == "06013"
    dataset = place(chain(["USA", "United States", "Peru"]))
    assert (dataset.ids, dataset.graph().edges) == (("USA", "Peru"), 1)
    assert noted(dataset, "loops: 1")


def test_a_forerunner_stays_apart_and_has_the_shape_while_its_successor_is_absent():
    dataset = place(chain("12025 12011 12099 12086", years=[1990, 1995, 2000]))
    assert len(dataset.ids) == 4
    assert "12025" in dataset._places((1990, 1990)).shapes.anchors.ids
    assert "12025" not in drawn(dataset, (2000, 2000))
    assert dataset._places().points.ids == ["12025"]
    assert len(place(chain("USSR Russia China")).ids) == 3


def test_what_does_not_match_is_listed_and_stays():
    dataset = place(chain("France Spain Atlantis Italy"))
    assert noted(dataset, "1 node has no place.*Atlantis")
    assert "Atlantis" in dataset.graph()
    assert "Atlantis" not in drawn(dataset)


def test_a_node_does_not_take_the_shape_of_an_unused_place_with_its_id():
    dataset = place(chain("SLV GMY UKG FRN"))
    anchors = dataset._places().shapes.anchors
    assert anchors.names[anchors.ids.index("SLV")] == "Slovenia"
    assert set(dataset.ids) <= drawn(dataset)


def test_the_map_can_be_chosen():
    assert place(chain("2 20 40"), map="world").names == ("United States", "Canada", "Cuba")
    assert place(chain("CA DE"), map="states").names == ("California", "Delaware")
    assert not place(chain("FRA DEU"), map="network")._places().geographic
    assert place(load("wars")) is load("wars")
    with pytest.raises(InputError, match="name or code of a county"):
        place(chain("a b"), map="counties")
    with pytest.raises(InputError, match="no map called 'moon'"):
        place(chain("a b"), map="moon")


def test_an_inset_is_drawn_only_where_the_data_is_and_exports_true_positions():
    assert "02" not in drawn(place(chain("CA TX HI")))
    dataset = place(chain("06075 15003 02020"))
    anchors = dataset._places().shapes.anchors
    y = dict(zip(anchors.ids, anchors.y, strict=True))
    assert y["02020"] < y["06075"]
    anchorage = shapely.geometry.shape(dataset._places().geometries(["02020"])[0])
    assert anchorage.contains(shapely.Point(-149.7, 61.15))


def test_regional_data_gets_the_counties_of_its_own_states():
    assert {fips[:2] for fips in drawn(place(chain("6075 6001 32003")))} == {"06", "32"}


CITIES = pd.DataFrame(
    {
        "row": ["1", "2", "3", "4"],
        "Code": ["LIS", "nap", "007", "OSL"],
        "Name": ["Lisbon", "Naples", "London", "Oslo"],
        "Lat": ["38,72", "40.85 N", "51.5", ""],
        "Lng": ["9.14 W", "14.27", "-0.12", ""],
    }
)


def test_a_table_of_places_is_matched_by_its_best_column():
    dataset = place(chain("LIS NAP 7 OSL XXX"), places=CITIES)
    assert dataset.names == ("Lisbon", "Naples", "London", "Oslo", "XXX")
    assert noted(dataset, "column 'Code'")
    assert noted(dataset, "2 nodes have no place.*Oslo; XXX")
    places = pickle.loads(pickle.dumps(dataset))._places()
    assert places.points.ids == ["LIS", "NAP", "7"]
    assert places.geometries(["LIS", "OSL"]) == [
        {"type": "Point", "coordinates": [-9.14, 38.72]},
        None,
    ]
    assert places.points.x[0] < places.points.x[2] < places.points.x[1]
    assert places.backdrop is not None


def test_labels_beat_a_row_counter_unless_the_column_is_named():
    dataset = chain("1 2", ["Naples", "Lisbon"])
    assert place(dataset, places=CITIES)._places().geometries(["1"])[0]["coordinates"][0] > 0
    by_row = place(dataset, places=CITIES, place_id="ROW")
    assert by_row._places().geometries(["1"])[0]["coordinates"][0] < 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"places": CITIES.drop(columns="Lat")}, "need a latitude and a longitude"),
        ({"places": CITIES.assign(Lat="north")}, "Row 1 .* 'north'"),
        ({"places": CITIES.assign(Lat="140")}, "may be swapped"),
        ({"places": CITIES.assign(Lat="")}, "has a position"),
        ({"places": CITIES.drop(columns="Code")}, "No column .* such as 'LIS'"),
        ({"places": CITIES[:0]}, "no rows"),
        ({"places": CITIES, "place_id": "iata"}, "no column 'iata'"),
        ({"places": CITIES, "map": "world"}, "not both"),
        ({"place_id": "Code"}, "no places were given"),
    ],
)
def test_unusable_places_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        place(chain("LIS NAP"), **options)


def districts(crs):
    boxes = [shapely.box(7 + at, 46, 8 + at, 47) for at in range(4)]
    frame = geopandas.GeoDataFrame({"code": [1.0, 2.0, 2.0, 3.0]}, geometry=boxes, crs=4326)
    return frame.to_crs(crs)


@pytest.mark.parametrize("crs", [4326, 2056, 3857])
def test_shapes_in_any_crs_export_longitude_and_latitude(crs):
    places = place(chain("1 2"), places=districts(crs))._places()
    first, second = map(shapely.geometry.shape, places.geometries(["1", "2"]))
    assert first.bounds == pytest.approx((7, 46, 8, 47), abs=1e-5)
    assert second.area == pytest.approx(2, abs=1e-4)
    assert len(places.shapes.anchors.ids) == 3


def test_shapes_with_no_known_crs_are_drawn_flat():
    dataset = place(chain("1 2"), places=districts(2056).set_crs(None, allow_override=True))
    assert not dataset._places().geographic
    assert {"1", "2"} <= drawn(dataset)
    assert noted(dataset, "not known")


def test_detailed_shapes_are_thinned_for_drawing_alone():
    discs = [shapely.Point(at, 50).buffer(0.4, quad_segs=10_000) for at in range(3)]
    frame = geopandas.GeoDataFrame(index=list("abc"), geometry=discs, crs=4326)
    places = place(chain("a b c"), places=frame)._places()
    assert len(places.shapes.x) < 5000
    assert len(places.geometries(["a"])[0]["coordinates"][0][0]) == 40_001


@pytest.mark.parametrize(
    "points",
    [
        [(178, -18), (-172, -14), (175, -37)],
        [(0, 89), (120, 75), (-100, 70)],
        [(0, 0), (180, 0), (0, -90)],
        [(8.5, 47.3), (8.5, 47.3), (8.5, 47.3)],
        [(166, -78), (0, -90), (-64, -65)],
    ],
    ids=["antimeridian", "arctic", "antipodes", "one spot", "antarctic"],
)
def test_points_anywhere_are_drawn(points):
    table = pd.DataFrame(points, columns=["lon", "lat"]).assign(id=list("abc"))
    places = place(chain("a b c"), places=table)._places()
    assert np.isfinite([places.points.x, places.points.y]).all()
    assert places.backdrop is None or not np.isinf(places.backdrop.x).any()
    if points[0] == (178, -18):
        assert np.ptp(places.points.x) < 2000  # km


def test_the_real_airports_and_cantons(real_files):
    airports = pd.read_csv(real_files / "airports.csv", dtype=str, keep_default_na=False)
    flights = pd.read_csv(real_files / "flights-airport.csv")
    for codes in sorted({*flights.origin, *flights.destination}), list(airports.iata):
        dataset = place(chain(codes), places=airports)
        assert drawn(dataset) == set(codes)
        assert "Census" in dataset._places().credit
    cantons = geopandas.read_file(real_files / "swiss-cantons.geojson")
    dataset = place(chain("ZH BE GE"), places=cantons)
    assert dataset.resolve("zurich") == "ZH"
    assert len(drawn(dataset)) == 26


def test_a_files_own_layout_is_kept_and_completed():
    layout = np.array([[0, 0], [10, 0], [np.nan, np.nan], [10, 5.0]])
    points = place(chain("a b c d"), layout=layout)._places().points
    positions = np.column_stack([points.x, points.y])
    scale = (positions[1, 0] - positions[0, 0]) / 10
    assert (positions[[1, 3]] - positions[0]) / scale == pytest.approx(layout[[1, 3]], abs=1e-4)
    assert np.hypot(*((positions[2] - positions[0]) / scale - (10, 2.5))) < 1


def test_a_layout_of_zeros_is_no_layout():
    points = place(chain("a b c d"), layout=np.zeros((4, 2)))._places().points
    assert len(set(points.x)) == 4


def test_a_large_graph_opens_on_a_small_share_unless_it_has_a_size():
    large = chain(range(2000))
    assert (place(chain("a b"))._defaults.size, place(large)._defaults.size) == (1, 0.05)
    assert place(replace(large, _defaults=replace(large._defaults, size=0.5)))._defaults.size == 0.5
